// Text in any encoding becomes UTF-8 here, once, before any reader sees it.
#pragma once

#include <string>
#include <string_view>

#include "io/file.hpp"
#include "io/message.hpp"

namespace rimini::cli {

// `encoding` is a name that iconv knows, or empty to go by the content. Binary files are refused.
void decode_text(File& file, const std::string& encoding, Notes& notes);

// How many bytes at the start of `text` are well-formed UTF-8.
std::size_t valid_utf8_length(std::string_view text);

}  // namespace rimini::cli
