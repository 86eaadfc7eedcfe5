// What the bundled flows tell the flow check about themselves.
#pragma once

#include <cstdint>

namespace rimini::flows {

inline constexpr const char* equation_extension = "rimini.flow_equation/1";

// X' + g(X) = 0 if the order is 1, else X'' + (nu / t + friction) X' + g(X) = 0.
struct Equation {
    std::int64_t order;
    double nu;
    double friction;
};

}  // namespace rimini::flows
