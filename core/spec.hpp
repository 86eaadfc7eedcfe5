// The text by which things are chosen: name(value, key=value, ...), where a value is a number, a word or a spec.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace rimini::core {

inline constexpr int deepest_spec = 16;

// Keys and values are in lower case and without spaces. A nested spec stays text until its own plugin takes it.
struct Argument {
    std::string key;  // empty for a value that is known by its position
    std::string value;
};

struct Spec {
    std::string name;
    std::vector<Argument> arguments;
};

Spec parse_spec(std::string_view text);
// A list of arguments with no name and no parentheses.
std::vector<Argument> parse_arguments(std::string_view text);
std::string to_text(const Spec& spec);

// Takes Fortran's 1d-8 too, and ignores the locale. NaN and numbers beyond the range of a double are not numbers.
std::optional<double> parse_number(std::string_view text);
std::string lower_case(std::string_view text);
// Whether the two differ only in letter case.
bool same_name(std::string_view a, std::string_view b) noexcept;

}  // namespace rimini::core
