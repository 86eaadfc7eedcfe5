// Small costs with known minimizers, for the tests of solvers.
#pragma once

#include "support/harness.hpp"

namespace harness {

// offset + scale * x'Dx
inline Problem::Cost quadratic(const Vector& diagonal, double scale = 1, double offset = 0) {
    return [=](const double* x, double* gradient) {
        double cost = 0;
        for (std::size_t i = 0; i < diagonal.size(); ++i) {
            cost += diagonal[i] * x[i] * x[i];
            gradient[i] = 2 * scale * diagonal[i] * x[i];
        }
        return offset + scale * cost;
    };
}

// x'diag(1, 2, ...)x as a plain callback, which allocates nothing. `user` may point to a counter.
inline int32_t ramp(void* user, int64_t size, const double* x, double* cost, double* gradient) {
    if (user != nullptr) ++*static_cast<int*>(user);
    *cost = 0;
    for (int64_t i = 0; i < size; ++i) {
        const auto weight = static_cast<double>(i + 1);
        *cost += weight * x[i] * x[i];
        if (gradient != nullptr) gradient[i] = 2 * weight * x[i];
    }
    return 0;
}

inline int32_t ramp_hessian(void* /*user*/, int64_t size, const double* /*x*/, const double* v, double* product) {
    for (int64_t i = 0; i < size; ++i) product[i] = 2 * static_cast<double>(i + 1) * v[i];
    return 0;
}

inline Vector uniform_unit_vector(std::size_t size) {
    Vector x(size, 1 / std::sqrt(static_cast<double>(size)));
    return x;
}

// Every algorithm for a smooth cost, with only the constants that it cannot do without.
inline std::vector<std::string> every_algorithm(const std::string& mu = "1") {
    return {"auto",
            "lbfgs",
            "cg",
            "bb",
            "trust_regions",
            "rnag",
            "rgd",
            "rnag_c",
            "sirnag",
            "ragdsdr",
            "rnag_sc(mu=" + mu + ")",
            "ragd(mu=" + mu + ")",
            "catalyst",
            "proximal_gradient"};
}

inline std::vector<std::string> practical_algorithms() {
    return {"auto", "lbfgs", "cg", "bb", "trust_regions", "rnag"};
}

}  // namespace harness
