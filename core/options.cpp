#include "options.hpp"

#include <algorithm>
#include <numeric>

namespace rimini::core {
namespace {

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
            diagonal = row[j];
            row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
        }
    }
    return row.back();
}

std::optional<double> parse_switch(std::string_view word) {
    if (word == "true" || word == "yes" || word == "on") return 1;
    if (word == "false" || word == "no" || word == "off") return 0;
    return std::nullopt;
}

std::string range_text(const Declaration& option) {
    std::string range;
    if (option.minimum > -kit::infinity) {
        range = text(option.has(RIMINI_OPTION_ABOVE_MINIMUM) ? "above " : "at least ", kit::Exact{option.minimum});
    }
    if (option.maximum < kit::infinity)
        range += text(range.empty() ? "" : " and ", "at most ", kit::Exact{option.maximum});
    return range;
}

OptionValue read_number(const Declaration& option, std::string_view owner, const std::string& value) {
    const auto refuse = [&](const std::string& expected) {
        fail(RIMINI_ERROR_SPEC, owner, ": ", option.name, " must be ", expected, ", not ", value);
    };
    const bool integer = option.type == RIMINI_OPTION_INTEGER;
    std::optional<double> parsed = parse_number(value);
    if (!parsed && integer && option.minimum == 0 && option.maximum == 1) parsed = parse_switch(value);
    const double number = parsed.value_or(not_a_number);
    if (!std::isfinite(number)) refuse("a finite number");
    if (integer && number != std::floor(number)) refuse("a whole number");
    const bool on_open_end = number == option.minimum && option.has(RIMINI_OPTION_ABOVE_MINIMUM);
    if (number < option.minimum || number > option.maximum || on_open_end) refuse(range_text(option));
    return {integer && std::abs(number) < 1e18 ? text(static_cast<Index>(number)) : text(kit::Exact{number}), number};
}

Names names_of(const Declarations& declarations, const Declarations& others) {
    Names names;
    for (const Declarations* list : {&declarations, &others}) {
        for (const Declaration& option : *list) names.push_back(option.name);
    }
    return names;
}

}  // namespace

Names split_names(const char* list) {
    Names names;
    bool in_name = false;
    for (const char c : lower_case(list != nullptr ? list : "")) {
        const bool was_in_name = std::exchange(in_name, c != ',' && c != ' ');
        if (in_name && !was_in_name) names.emplace_back();
        if (in_name) names.back() += c;
    }
    return names;
}

std::string join_names(const Names& names) {
    std::string list;
    for (const std::string& name : names) list.append(list.empty() ? "" : ", ").append(name);
    return list;
}

std::string suggestion(std::string_view unknown, const Names& known) {
    if (known.empty()) return "; there are none";
    const std::string wanted = lower_case(unknown.substr(0, 64));
    const std::string* nearest = &known.front();
    std::size_t least = std::string::npos;
    for (const std::string& name : known) {
        const std::string lower = lower_case(name);
        const bool abbreviated = wanted.size() > 2 && lower.find(wanted) != std::string::npos;
        const std::size_t distance = std::min(edit_distance(wanted, lower), abbreviated ? 2 : std::string::npos);
        if (distance < least) nearest = &name;
        least = std::min(least, distance);
    }
    if (least <= (wanted.size() + 1) / 2) return text("; did you mean ", *nearest, "?");
    return text("; the nearest is ", *nearest, ", of: ", join_names(known));
}

Declaration::Declaration(const rimini_option& option)
    : name(option.name),
      key(lower_case(name)),
      help(option.help != nullptr ? option.help : ""),
      type(option.type),
      flags(option.flags),
      minimum(option.minimum),
      maximum(option.maximum),
      choices(split_names(option.choices)) {
    if (minimum == 0 && maximum == 0) {
        if (!has(RIMINI_OPTION_ABOVE_MINIMUM)) minimum = -kit::infinity;
        maximum = kit::infinity;
    }
    if (!(minimum <= maximum)) {
        fail(RIMINI_ERROR_SPEC, name, " has the minimum ", minimum, " and the maximum ", maximum,
             ", which no value meets. Give INFINITY for no maximum");
    }
    if (option.default_value != nullptr) by_default = read("a declared default", lower_case(option.default_value));
}

OptionValue Declaration::read(std::string_view owner, const std::string& value) const {
    if (type == RIMINI_OPTION_NUMBER || type == RIMINI_OPTION_INTEGER) return read_number(*this, owner, value);
    if (!choices.empty() && std::find(choices.begin(), choices.end(), value) == choices.end()) {
        fail(RIMINI_ERROR_SPEC, owner, ": ", name, " must be one of ", join_names(choices), ", not ", value);
    }
    return {value, parse_number(value).value_or(not_a_number)};
}

Declarations declare(std::initializer_list<kit::Option> options) {
    Declarations declarations;
    for (const kit::Option& option : options) declarations.emplace_back(option.raw);
    return declarations;
}

const Declaration* find_declaration(const Declarations& declarations, std::string_view name) {
    for (const Declaration& option : declarations) {
        if (same_name(option.key, name)) return &option;
    }
    return nullptr;
}

}  // namespace rimini::core

using namespace rimini::core;

rimini_options::rimini_options(const Spec& spec, const Declarations& declarations, const Declarations& others)
    : name_(spec.name), declarations_(&declarations), given_(declarations.size()) {
    std::size_t position = 0;
    for (const auto& [key, value] : spec.arguments) {
        const Declaration* option = find_declaration(declarations, key);
        if (key.empty()) {
            if (position == declarations.size()) {
                fail(RIMINI_ERROR_SPEC, name_, ": no option is left for the value ", value, "; write it as key=value");
            }
            option = &declarations[position];
            if (!option->has(RIMINI_OPTION_REPEATED)) ++position;
        } else if (option == nullptr) {
            fail(RIMINI_ERROR_SPEC, name_, " has no option ", key, suggestion(key, names_of(declarations, others)));
        }
        std::vector<OptionValue>& values = given_[option - declarations.data()];
        if (!values.empty() && !option->has(RIMINI_OPTION_REPEATED)) {
            fail(RIMINI_ERROR_SPEC, name_, ": ", option->name, " is given twice");
        }
        values.push_back(option->read(name_, value));
    }
    for (const Declaration& option : declarations) {
        if (option.has(RIMINI_OPTION_REQUIRED) && count(option.key) == 0) {
            fail(RIMINI_ERROR_SPEC, name_, " needs the option ", option.name, ". ", option.help);
        }
    }
}

std::int32_t rimini_options::count(std::string_view name) const {
    const Declaration* option = find_declaration(*declarations_, name);
    return option == nullptr ? 0 : static_cast<std::int32_t>(given_[option - declarations_->data()].size());
}

const OptionValue* rimini_options::value(std::string_view name, std::int32_t index) const {
    const Declaration* option = find_declaration(*declarations_, name);
    if (option == nullptr) return nullptr;
    const std::vector<OptionValue>& values = given_[option - declarations_->data()];
    if (static_cast<std::size_t>(index) < values.size()) return &values[index];
    return index == 0 && option->by_default ? &*option->by_default : nullptr;
}

double rimini_options::number(std::string_view name) const {
    const OptionValue* found = value(name);
    return found != nullptr ? found->number : not_a_number;
}

Spec rimini_options::explicit_spec() const {
    Spec spec{name_, {}};
    for (std::size_t i = 0; i < given_.size(); ++i) {
        const Declaration& option = (*declarations_)[i];
        const bool positional = i == 0 && (option.has(RIMINI_OPTION_REPEATED));
        for (const OptionValue& given : given_[i]) spec.arguments.push_back({positional ? "" : option.key, given.text});
    }
    return spec;
}

std::string rimini_options::identity() const {
    Spec spec = explicit_spec();
    std::erase_if(spec.arguments, [&](const Argument& argument) {
        const Declaration* option = find_declaration(*declarations_, argument.key);
        return option != nullptr && option->by_default && option->by_default->text == argument.value;
    });
    return to_text(spec);
}
