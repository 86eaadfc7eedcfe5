// A mean that is large enough to be spread over threads.
#pragma once

#include "support/harness.hpp"

namespace harness {

inline Vector random_points(const Manifold& manifold, int first, int count) {
    Vector points;
    for (int seed = first; seed < first + count; ++seed) {
        const Vector point = manifold.random_point(seed);
        points.insert(points.end(), point.begin(), point.end());
    }
    return points;
}

inline Problem spd_mean_problem(const Context& context) {
    const Manifold manifold("spd(n=8)", context);
    Problem problem(manifold, "frechet_mean");
    problem.set_dense("points", manifold.size(), random_points(manifold, 0, 600));
    return problem;
}

inline Vector spd_mean(const Context& context) {
    const Problem problem = spd_mean_problem(context);
    return Solver(problem).run(problem.initial_point());
}

}  // namespace harness
