#pragma once

#include "reference/trajectories.hpp"
#include "support/harness.hpp"

namespace fixtures {

using namespace harness;

inline Problem reference_problem(const reference::Case& entry, const Context& context = shared_context()) {
    Problem problem(Manifold(entry.manifold, context), entry.problem.c_str());
    problem.set_dense(entry.data_name.c_str(), entry.data_rows, entry.data);
    return problem;
}

// offset + sum of k_i x_i^2 / 2
inline Problem quadratic(const Manifold& manifold, const Vector& stiffness, double offset = 0) {
    return {manifold, [=](const double* x, double* gradient) {
                double cost = offset;
                for (std::size_t i = 0; i < stiffness.size(); ++i) {
                    gradient[i] = stiffness[i] * x[i];
                    cost += gradient[i] * x[i] / 2;
                }
                return cost;
            }};
}

inline Problem spring(double stiffness, double offset = 0) {
    return quadratic(Manifold("euclidean(n=1)"), {stiffness}, offset);
}

// -x^3 / 3, whose gradient flow from 1 is 1 / (1 - t).
inline Problem cliff() {
    return {Manifold("euclidean(n=1)"), [](const double* x, double* gradient) {
                gradient[0] = -x[0] * x[0];
                return gradient[0] * x[0] / 3;
            }};
}

}  // namespace fixtures
