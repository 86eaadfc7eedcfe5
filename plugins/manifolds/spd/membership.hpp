// Which matrices count as symmetric and positive definite. Both tests compare an entry with the diagonal entries of
// its row and column, so neither depends on the matrix's scale, nor on the units of its variables.
#pragma once

#include <rimini/kit/host.hpp>

#include "kernels/kernels.hpp"

namespace rimini::spd {

using kernels::Index;

// A matrix is definite if it stays so after losing this share of its diagonal. Rounding alone lets about half of all
// singular matrices pass a plain Cholesky factorization.
constexpr double definite_margin(Index n) { return 8 * static_cast<double>(n) * kit::epsilon; }

// The largest |a[i,j] − conj a[j,i]| / (2·√|a[i,i]·a[j,j]|). `roots` is room for n numbers.
template <class Scalar>
double asymmetry(const kernels::View<Scalar>& a, double* roots) {
    double largest = 0;
    for (Index j = 0; j < a.rows; ++j) {
        roots[j] = std::sqrt(std::abs(a(j, j)));
        for (Index i = 0; i <= j; ++i) {
            const double gap = std::abs(0.5 * a(i, j) - 0.5 * kernels::conjugate(a(j, i)));
            if (gap > largest * roots[i] * roots[j]) largest = gap / roots[i] / roots[j];
        }
    }
    return largest;
}

template <class Scalar>
[[nodiscard]] bool is_definite(const kernels::Dense<Scalar>& dense, const kernels::View<Scalar>& a,
                               const kernels::View<Scalar>& spare) {
    assign(spare, a);
    for (Index i = 0; i < a.rows; ++i) spare(i, i) *= 1 - definite_margin(a.rows);
    return dense.cholesky(spare);
}

// Writes the Cholesky factor of a Hermitian matrix if it is definite.
template <class Scalar>
[[nodiscard]] bool factor_if_definite(const kernels::Dense<Scalar>& dense, const kernels::View<Scalar>& a,
                                      const kernels::View<Scalar>& lower) {
    if (!is_definite(dense, a, lower)) return false;
    assign(lower, a);
    return dense.cholesky(lower);
}

// The end of a sentence about a Hermitian matrix that failed the test.
template <class Scalar>
std::string not_definite(const kernels::Dense<Scalar>& dense, const kernels::View<Scalar>& a) {
    kernels::HermitianEigen<Scalar> eigen(dense, a.rows);
    if (!eigen.compute(a)) return "is not positive definite";
    const double smallest = eigen.values.front(), largest = eigen.values.back();
    if (largest <= 0) return kit::text("is not positive definite (largest eigenvalue = ", largest, ")");
    return kit::text("is not positive definite (smallest/largest eigenvalue = ", smallest / largest,
                     smallest > 0 ? ", which rounding cannot tell from 0)" : ")");
}

}  // namespace rimini::spd
