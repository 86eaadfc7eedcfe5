// A spec is refused with a sentence, or it prints as text that parses to the same spec.
#include <rimini/kit/error.hpp>

#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "spec.hpp"

using namespace rimini::core;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string text(data, data + size);
    if (std::isnan(parse_number(text).value_or(0))) std::abort();
    Spec spec;
    try {
        spec = text.starts_with(',') ? Spec{"list", parse_arguments(text.substr(1))} : parse_spec(text);
    } catch (const rimini::kit::Error& refusal) {
        if (*refusal.what() == '\0') std::abort();
        return 0;
    }
    const std::string printed = to_text(spec);
    if (to_text(parse_spec(printed)) != printed) std::abort();
    for (const Argument& argument : spec.arguments) {
        if (to_text(parse_spec(argument.value)) != argument.value) std::abort();
        parse_number(argument.value);
    }
    return 0;
}
