// Everything that the command prints goes through here.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/json.hpp"

namespace rimini::cli {

// To the standard output.
void print(std::string_view text);
// "rimini: KIND: TEXT" to the standard error.
void tell_user(std::string_view kind, std::string_view text);

bool can_show_progress();
// Replaces the last such line; empty text removes it.
void show_progress(std::string_view text);

// Rows of cells, for a terminal or a page.
using Grid = std::vector<std::vector<std::string>>;

std::string aligned(const Grid& grid, std::string_view indent = "");
std::string wrapped(std::string_view text, std::string_view indent);

// A value for people to read; nothing for an object, or a list that is too long for a line.
std::string readable(const Json& value, int digits = 12);
// A row of name and value for each member that is readable, and for the members of members.
Grid facts(const Json& object, int digits = 12);

}  // namespace rimini::cli
