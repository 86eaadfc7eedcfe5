#include "io/message.hpp"

#include <array>
#include <charconv>
#include <cmath>

namespace rimini::cli {

bool is_whole(double value) { return std::abs(value) <= 0x1p53 && value == std::trunc(value); }

std::string exact(double value) {
    if (is_whole(value)) return std::to_string(static_cast<std::int64_t>(value));
    std::array<char, 32> buffer{};
    return {buffer.data(), std::to_chars(buffer.begin(), buffer.end(), value).ptr};
}

std::string rounded(double value, int digits) {
    std::array<char, 32> buffer{};
    return {buffer.data(), std::to_chars(buffer.begin(), buffer.end(), value, std::chars_format::general, digits).ptr};
}

std::string excerpt(std::string_view text) {
    constexpr std::size_t longest = 60;
    std::string shown;
    for (const char c : text) {
        const auto byte = static_cast<unsigned char>(c);
        const bool continues_a_character = (byte & 0xC0) == 0x80;
        if (shown.size() >= longest + (continues_a_character ? 3 : 0)) return shown + "...";
        shown += byte < 0x20 || byte == 0x7F ? ' ' : c;
    }
    return shown;
}

std::string in_quotes(std::string_view text) { return concat('"', excerpt(text), '"'); }

std::string join(const std::vector<std::string>& parts, std::string_view between) {
    std::string text;
    for (std::size_t i = 0; i < parts.size(); ++i) {
        if (i > 0) text += between;
        text += parts[i];
    }
    return text;
}

std::string some_of(const std::vector<std::string>& parts) {
    constexpr std::size_t most = 12;
    if (parts.size() <= most) return join(parts, ", ");
    return concat(join({parts.begin(), parts.begin() + most}, ", "), " and ", parts.size() - most, " more");
}

std::string counted(std::int64_t count, std::string_view noun) {
    return concat(count, ' ', noun, count == 1 ? "" : "s");
}

std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& c : lower) {
        if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
    }
    return lower;
}

}  // namespace rimini::cli
