#include "io/number.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <limits>
#include <string>

#include "io/message.hpp"

namespace rimini::cli {
namespace {

constexpr std::string_view typographic_minus = "\xE2\x88\x92";

std::string_view without_sign(std::string_view text) {
    if (text.starts_with(typographic_minus)) return text.substr(typographic_minus.size());
    return text.starts_with('-') || text.starts_with('+') ? text.substr(1) : text;
}

// The same number as C writes it, if it is one.
std::string in_c_notation(std::string_view text) {
    std::string plain;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const char c = text[i];
        const bool after_digit = i > 0 && is_digit(text[i - 1]);
        if (text.substr(i).starts_with(typographic_minus)) {
            plain += '-';
            i += typographic_minus.size() - 1;
        } else if (c == ',' && i + 1 < text.size() && is_digit(text[i + 1])) {
            plain += '.';
        } else if (c == 'D' || c == 'd') {
            plain += 'e';
        } else if ((c == '+' || c == '-') && after_digit && i + 4 == text.size() && text[i + 1] != '0' &&
                   without_sign(text).find('.') <= 1) {
            plain += {'e', c};  // Fortran drops the letter from an exponent of three digits: 0.1234-100
        } else if (c != '+' || i > 0) {
            plain += c;
        }
    }
    return plain;
}

template <class Number, std::size_t count>
constexpr std::array<Number, count> powers_of_ten = [] {
    std::array<Number, count> powers{1};
    for (std::size_t i = 1; i < count; ++i) powers[i] = 10 * powers[i - 1];
    return powers;
}();

// Appends up to eight digits to `number`, all at once, and returns how many. It looks at eight bytes.
inline int scan_eight_digits(const char* at, std::uint64_t& number) {
    std::uint64_t word = 0;
    std::memcpy(&word, at, sizeof word);
    word ^= 0x3030303030303030;
    const int count = std::countr_zero(((word + 0x7676767676767676) | word) & 0x8080808080808080) / 8;
    if (count == 0) return 0;
    word <<= 64 - 8 * count;
    word = (word * 10 + (word >> 8)) & 0x00FF00FF00FF00FF;
    word = (word * 100 + (word >> 16)) & 0x0000FFFF0000FFFF;
    word = (word * 10000 + (word >> 32)) & 0xFFFFFFFF;
    number = number * powers_of_ten<std::uint64_t, 9>[count] + word;
    return count;
}

// It stops after 24 digits.
inline const char* scan_digits(const char* at, std::uint64_t& number) {
    for (int i = 0; i < 3; ++i) {
        const int count = scan_eight_digits(at, number);
        at += count;
        if (count < 8) break;
    }
    return at;
}

// Numbers as programs print them, in half the time of from_chars; null for any other. It may look this far ahead.
constexpr std::ptrdiff_t look_ahead = 64;
constexpr bool has_extended_precision =
    std::numeric_limits<long double>::digits == 64 && std::endian::native == std::endian::little;

// With 64 bits, 19 digits and 10²⁷ are exact, so their product or quotient is rounded once. Rounding it again to a
// double gives the nearest one, unless the first rounding landed half way between two.
inline const char* scan_usual_number(const char* at, double& value) {
    constexpr const auto& powers = powers_of_ten<long double, 28>;
    const int is_negative = static_cast<int>(*at == '-');
    const char* first_digit = at + is_negative;
    std::uint64_t digits = 0;
    for (at = first_digit; is_digit(*at) && at - first_digit < 20; ++at) digits = 10 * digits + (*at - '0');
    const std::ptrdiff_t whole_digits = at - first_digit;
    std::ptrdiff_t exponent = 0;
    if (*at == '.') {
        const char* fraction = at + 1;
        at = scan_digits(fraction, digits);
        exponent = fraction - at;
    }
    if (whole_digits == 0 || whole_digits - exponent > 19) return nullptr;
    if (*at == 'e' || *at == 'E') {
        if ((at[1] != '+' && at[1] != '-') || !is_digit(at[2]) || !is_digit(at[3]) || is_digit(at[4])) return nullptr;
        const int size = 10 * (at[2] - '0') + (at[3] - '0');
        exponent += at[1] == '-' ? -size : size;
        at += 4;
    }
    if (std::abs(exponent) >= std::ssize(powers)) return nullptr;
    const long double extended = exponent < 0 ? digits / powers[-exponent] : digits * powers[exponent];
    std::uint64_t significand = 0;
    std::memcpy(&significand, &extended, sizeof significand);
    if ((significand & 0x7FF) == 0x400) return nullptr;
    value = static_cast<double>(extended) * (1 - 2 * is_negative);
    return at;
}

}  // namespace

const char* scan_number(const char* first, const char* last, double& value) {
    if (has_extended_precision && last - first >= look_ahead) {
        if (const char* end = scan_usual_number(first, value)) return end;
    }
    const auto [end, error] = std::from_chars(first, last, value);
    return error == std::errc() && std::isfinite(value) ? end : nullptr;
}

std::optional<double> parse_number(std::string_view text) {
    if (!starts_like_number(text)) return std::nullopt;
    double value = 0;
    if (scan_number(text.begin(), text.end(), value) == text.end()) return value;

    const std::string plain = in_c_notation(text);
    const auto [end, error] = std::from_chars(plain.data(), plain.data() + plain.size(), value);
    if (end != plain.data() + plain.size()) return std::nullopt;
    // from_chars does not tell underflow, which rounds to 0, from overflow.
    if (error == std::errc::result_out_of_range) value = std::strtod(plain.c_str(), nullptr);
    return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

std::optional<std::int64_t> parse_integer(std::string_view text) {
    std::int64_t value = 0;
    const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
    return error == std::errc() && end == text.end() ? std::optional(value) : std::nullopt;
}

bool marks_missing_value(std::string_view text) {
    constexpr std::array<std::string_view, 12> marks{"na",  "n/a",      "nan", "null", "none", "missing",
                                                     "inf", "infinity", "?",   "#n/a", "#nv",  "\xE2\x88\x9E"};
    if (text == "-" || text.starts_with("###")) return true;
    if (text.size() > 2 && text.starts_with('#') && (text.ends_with('!') || text.ends_with('?'))) {
        return text[1] >= 'A' && text[1] <= 'Z' && text.find(' ') == std::string_view::npos;
    }
    return text.size() < 12 && std::find(marks.begin(), marks.end(), lower_case(without_sign(text))) != marks.end();
}

bool starts_like_number(std::string_view text) {
    text = without_sign(text);
    if (text.starts_with('.') || text.starts_with(',')) text.remove_prefix(1);
    return !text.empty() && is_digit(text[0]);
}

bool could_group_thousands(std::string_view text) {
    text = without_sign(text);
    const std::size_t comma = text.find(',');
    return comma >= 1 && comma <= 3 && text[0] != '0' && text.size() == comma + 4 &&
           std::all_of(text.begin() + comma + 1, text.end(), is_digit);
}

}  // namespace rimini::cli
