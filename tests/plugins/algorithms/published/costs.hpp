// Costs with known minimizers, for the tests of the published methods and of Catalyst.
#pragma once

#include "support/harness.hpp"

#include <cstdio>

namespace costs {

using namespace harness;

inline std::string digits(double value) {
    char buffer[32];
    std::snprintf(buffer, sizeof buffer, "%.17g", value);
    return buffer;
}

// "name(options)" with further options.
inline std::string with(const std::string& spec, const std::string& options) {
    return spec.back() == ')' ? spec.substr(0, spec.size() - 1) + ", " + options + ")" : spec + "(" + options + ")";
}

inline std::string exactly(const std::string& spec, int64_t steps) {
    return with(spec, "gradient_tolerance=0, max_iterations=" + std::to_string(steps));
}

inline bool refused_spec(const Problem& problem, const std::string& spec, const std::string& part) {
    rimini_solver* solver = nullptr;
    const bool as_expected = refused(rimini_solver_create(problem, spec.c_str(), &solver), part);
    rimini_solver_destroy(solver);
    return as_expected;
}

inline Vector scaled(double factor, Vector v) {
    for (double& entry : v) entry *= factor;
    return v;
}

inline double largest_rise(const Vector& values) {
    double rise = 0;
    for (std::size_t k = 1; k < values.size(); ++k) rise = std::max(rise, values[k] - values[k - 1]);
    return rise;
}

// scale x^T diag(d) x / 2 + offset
inline Problem quadratic(const std::string& manifold, const Vector& d, double scale = 1, double offset = 0) {
    return {Manifold(manifold), [=](const double* x, double* gradient) {
                double cost = 0;
                for (std::size_t i = 0; i < d.size(); ++i) {
                    gradient[i] = scale * d[i] * x[i];
                    cost += gradient[i] * x[i] / 2;
                }
                return cost + offset;
            }};
}

// tr X - log det X on spd(2), least at the identity.
inline Problem trace_minus_log_det() {
    return {Manifold("spd(n=2)"), [](const double* x, double* gradient) {
                const double det = x[0] * x[3] - x[1] * x[2];
                gradient[0] = 1 - x[3] / det;
                gradient[1] = gradient[2] = x[1] / det;
                gradient[3] = 1 - x[0] / det;
                return x[0] + x[3] - std::log(det);
            }};
}

// Pairs of points on opposite sides of a centre, which is therefore their mean. They and the start lie on the sphere of
// the given radius around it.
struct BalancedMean {
    BalancedMean(const std::string& spec, double radius)
        : manifold(spec), problem(manifold, "frechet_mean"), centre(manifold.random_point(1)) {
        const auto towards = [&](int64_t seed, double length) {
            const Vector v = manifold.log(centre, manifold.random_point(seed));
            return manifold.exp(centre, scaled(length / std::sqrt(manifold.inner(centre, v, v)), v));
        };
        Vector points;
        for (int64_t seed = 2; seed < 5; ++seed) {
            for (const double side : {radius, -radius}) {
                const Vector point = towards(seed, side);
                points.insert(points.end(), point.begin(), point.end());
            }
        }
        problem.set_dense("points", manifold.size(), points);
        start = towards(5, radius);
        least_cost = radius * radius / 2;
    }

    Manifold manifold;
    Problem problem;
    Vector centre, start;
    double least_cost = 0;
};

}  // namespace costs
