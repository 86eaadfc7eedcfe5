// Formulas of the SPD mean that hold for one matrix (Number = double) as for one in each lane.
#pragma once

namespace rimini::frechet {

// z·coth z − 1, with z half the difference of the logarithms of the eigenvalues a and b: what curvature adds to the
// Hessian of d²/2 in the plane of their eigenvectors.
template <class Number>
Number curvature_excess(Number a, Number b, Number log_a, Number log_b) {
    const Number z = 0.5 * (log_a - log_b), square = z * z;
    const auto close = square < 2.5e-3;
    const Number series = square * (1.0 / 3 - square * (1.0 / 45 - square * (2.0 / 945 - square * (1.0 / 4725))));
    return close ? series : z * (a + b) / (close ? a : a - b) - 1;
}

// The error to expect in the logarithm of a matrix of this condition, in units of epsilon. It stops growing with the
// condition where small eigenvalues are computed again from the factor.
template <class Number>
Number logarithm_error(Number root_of_condition) {
    const Number condition = root_of_condition * root_of_condition, cap = Number{} + 1e4;
    return 0.1 *
           ((condition < cap ? condition : cap) + (root_of_condition < 1e4 * cap ? root_of_condition : 1e4 * cap));
}

}  // namespace rimini::frechet
