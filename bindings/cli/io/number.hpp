// Numbers as people and programs write them.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace rimini::cli {

// Reads the plain decimal that starts at `first`, and returns its end, or null if there is none. This is the fast
// path: what it declines may still be a number to parse_number.
const char* scan_number(const char* first, const char* last, double& value);

// A finite number with a point or a comma, a leading + or typographic minus, and an exponent as C or Fortran write it.
std::optional<double> parse_number(std::string_view text);

std::optional<std::int64_t> parse_integer(std::string_view text);

// NA, NaN, infinities, and the errors of spreadsheets.
bool marks_missing_value(std::string_view text);

bool starts_like_number(std::string_view text);

// 1,234 but not 0,234 or 1,23.
bool could_group_thousands(std::string_view text);

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }

}  // namespace rimini::cli
