// Sentences for the user: refusals, and notes on what a reader decided.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace rimini::cli {

// The user's file or arguments cannot be used. The text names the thing, the value and the way out.
class BadInput : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

// What was skipped or assumed while reading, so that nothing happens in silence.
using Notes = std::vector<std::string>;

// Whether it is an integer, and small enough to be a count or an id.
bool is_whole(double value);
// The shortest text that reads back as the same double; whole numbers have no exponent.
std::string exact(double value);
std::string rounded(double value, int digits);

template <class Part>
void append(std::string& text, const Part& part) {
    if constexpr (std::is_floating_point_v<Part>) {
        text += exact(part);
    } else if constexpr (std::is_integral_v<Part> && !std::is_same_v<Part, char>) {
        text += std::to_string(part);
    } else {
        text += part;
    }
}

template <class... Parts>
std::string concat(const Parts&... parts) {
    std::string text;
    (append(text, parts), ...);
    return text;
}

template <class... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void refuse(const Parts&... parts) {
    throw BadInput(concat(parts...));
}

// Text from a file, cut short and without control characters, for use in a sentence.
std::string excerpt(std::string_view text);
std::string in_quotes(std::string_view text);

std::string join(const std::vector<std::string>& parts, std::string_view between);
// The first few parts, and how many more there are.
std::string some_of(const std::vector<std::string>& parts);
// "1 row", "2 rows".
std::string counted(std::int64_t count, std::string_view noun);
std::string lower_case(std::string_view text);

}  // namespace rimini::cli
