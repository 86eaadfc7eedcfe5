#include "spec.hpp"

#include <rimini/kit/error.hpp>

#include <algorithm>
#include <cmath>

namespace rimini::core {
namespace {

char lower_letter(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }
bool is_letter(char c) { return (lower_letter(c) >= 'a' && lower_letter(c) <= 'z') || c == '_'; }
bool is_token_part(char c) { return is_letter(c) || (c >= '0' && c <= '9') || c == '.' || c == '+' || c == '-'; }
bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

class Parser {
public:
    explicit Parser(std::string_view text) : text_(text) {}

    Spec whole_spec() {
        Spec spec{token("a name"), {}};
        if (accept('(')) spec.arguments = arguments_in_parentheses(1);
        expect_end("the end");
        return spec;
    }

    std::vector<Argument> whole_list() {
        std::vector<Argument> list = at_end() ? std::vector<Argument>() : arguments(1);
        expect_end("a comma or the end");
        return list;
    }

private:
    std::vector<Argument> arguments_in_parentheses(int depth) {
        if (depth > deepest_spec) {
            kit::fail(RIMINI_ERROR_SPEC, "the spec ", quoted(), " is nested more than ", deepest_spec, " deep");
        }
        if (accept(')')) return {};
        std::vector<Argument> list = arguments(depth);
        if (!accept(')')) refuse("a comma or ')'");
        return list;
    }

    std::vector<Argument> arguments(int depth) {
        std::vector<Argument> list;
        do {
            Argument argument{{}, token("an option or a value")};
            if (accept('=')) argument.key = std::exchange(argument.value, token("a value"));
            if (accept('(')) argument.value = to_text({argument.value, arguments_in_parentheses(depth + 1)});
            list.push_back(std::move(argument));
        } while (accept(','));
        return list;
    }

    std::string token(const char* expected) {
        skip_spaces();
        const std::size_t begin = position_;
        while (position_ < text_.size() && is_token_part(text_[position_])) ++position_;
        if (position_ == begin) refuse(expected);
        return lower_case(text_.substr(begin, position_ - begin));
    }

    bool accept(char mark) {
        if (at_end() || text_[position_] != mark) return false;
        ++position_;
        return true;
    }

    bool at_end() {
        skip_spaces();
        return position_ == text_.size();
    }

    void skip_spaces() {
        while (position_ < text_.size() && is_space(text_[position_])) ++position_;
    }

    void expect_end(const char* expected) {
        if (!at_end()) refuse(expected);
    }

    [[noreturn]] void refuse(const char* expected) const {
        kit::fail(RIMINI_ERROR_SPEC, "cannot read the spec ", quoted(), ": expected ", expected,
                  position_ == text_.size() ? " at its end" : kit::text(" at character ", position_ + 1));
    }

    [[nodiscard]] std::string quoted() const {
        constexpr std::size_t shown = 120;
        return kit::text('"', text_.substr(0, shown), text_.size() > shown ? "...\"" : "\"");
    }

    std::string_view text_;
    std::size_t position_ = 0;
};

}  // namespace

Spec parse_spec(std::string_view text) { return Parser(text).whole_spec(); }

std::vector<Argument> parse_arguments(std::string_view text) { return Parser(text).whole_list(); }

std::string to_text(const Spec& spec) {
    std::string text = spec.name;
    const char* separator = "(";
    for (const Argument& argument : spec.arguments) {
        text.append(std::exchange(separator, ", ")).append(argument.key);
        text.append(argument.key.empty() ? "" : "=").append(argument.value);
    }
    if (!spec.arguments.empty()) text += ')';
    return text;
}

std::optional<double> parse_number(std::string_view text) {
    if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
    std::string digits = lower_case(text);
    std::replace(digits.begin(), digits.end(), 'd', 'e');
    double value = 0;
    const char* end = digits.data() + digits.size();
    const auto [stop, error] = std::from_chars(digits.data(), end, value);
    if (error != std::errc() || stop != end || std::isnan(value)) return std::nullopt;
    return value;
}

std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& c : lower) c = lower_letter(c);
    return lower;
}

bool same_name(std::string_view a, std::string_view b) noexcept {
    return std::ranges::equal(a, b, {}, lower_letter, lower_letter);
}

}  // namespace rimini::core
