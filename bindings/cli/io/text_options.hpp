#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace rimini::cli {

// The user's answers to what a file leaves open.
struct TextOptions {
    std::string encoding;
    std::string separator;
    std::optional<bool> header;
    std::int64_t skip = 0;
    bool decimal_comma = false;
};

}  // namespace rimini::cli
