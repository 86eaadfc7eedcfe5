// Whole files in, and whole files out.
#pragma once

#include <string>
#include <string_view>

namespace rimini::cli {

struct File {
    std::string name;
    std::string bytes;
};

// "-" is the standard input.
File read_file(const std::string& path);

// Refuses a path that replace_file could not write, so that a long run is not lost at its end.
void check_writable(const std::string& path);

// A reader of the path sees the old content or the new, never a part.
void replace_file(const std::string& path, std::string_view bytes);

bool file_exists(const std::string& path);
bool same_file(const std::string& a, const std::string& b);

// In lower case, with its dot; empty if there is none.
std::string extension(std::string_view path);

}  // namespace rimini::cli
