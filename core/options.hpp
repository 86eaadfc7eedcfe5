// Declared options, and the values of a spec checked against them.
#pragma once

#include <rimini/kit/declare.hpp>

#include "error.hpp"
#include "spec.hpp"

namespace rimini::core {

using Names = std::vector<std::string>;

// "a, b" as its names, and back.
Names split_names(const char* list);
std::string join_names(const Names& names);
// The end of a message about an unknown name: the nearest known one, or else all of them.
std::string suggestion(std::string_view unknown, const Names& known);

struct OptionValue {
    std::string text;
    double number;
};

struct Declaration {
    explicit Declaration(const rimini_option& option);

    // Checks the type and the range. `owner` is named in a refusal.
    [[nodiscard]] OptionValue read(std::string_view owner, const std::string& value) const;
    [[nodiscard]] bool has(std::int32_t flag) const { return (flags & flag) != 0; }

    std::string name;
    std::string key;  // the name in lower case
    std::string help;
    std::int32_t type;
    std::int32_t flags;
    double minimum;
    double maximum;
    Names choices;
    std::optional<OptionValue> by_default;
};

using Declarations = std::vector<Declaration>;

Declarations declare(std::initializer_list<kit::Option> options);
const Declaration* find_declaration(const Declarations& declarations, std::string_view name);

}  // namespace rimini::core

struct rimini_options {
    using Declarations = rimini::core::Declarations;
    using OptionValue = rimini::core::OptionValue;

    // `others` are options that the caller has taken out already; they only help to suggest a name.
    rimini_options(const rimini::core::Spec& spec, const Declarations& declarations, const Declarations& others = {});

    [[nodiscard]] std::int32_t count(std::string_view name) const;
    // The value as given or by default, else null.
    [[nodiscard]] const OptionValue* value(std::string_view name, std::int32_t index = 0) const;
    [[nodiscard]] double number(std::string_view name) const;
    // The given values in declared order, each with its key.
    [[nodiscard]] rimini::core::Spec explicit_spec() const;
    // The same text for every way of writing the same choice, so without the values that are defaults.
    [[nodiscard]] std::string identity() const;

private:
    std::string name_;
    const Declarations* declarations_;
    std::vector<std::vector<OptionValue>> given_;
};
