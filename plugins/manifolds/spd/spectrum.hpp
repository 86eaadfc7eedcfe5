// The eigendecomposition of M·Mᴴ from M, with small eigenvalues as accurate as an SVD of M would give them.
#pragma once

#include <numbers>

#include "kernels/kernels.hpp"

namespace rimini::spd {

using kernels::Index;

template <class Scalar>
class GramSpectrum {
public:
    // Eigenvalues below this share of the largest have lost four digits to the forming of M·Mᴴ.
    static constexpr double small_share = 1e-4;

    GramSpectrum(const kernels::Dense<Scalar>& dense, Index n)
        : vectors(n, n),
          values(n),
          dense_(dense),
          m_(n, n),
          image_(n, n),
          gram_(n, n),
          work_(kernels::eigen_work_size(n), 1) {}

    // False if m is singular or not finite. Small eigenvalues are computed again, within their own invariant subspace,
    // if the ratio of the extreme ones is below `tolerated_ratio`.
    [[nodiscard]] bool compute(const kernels::View<const Scalar>& m, double tolerated_ratio = small_share) {
        const Index n = m.rows;
        const double largest = largest_entry(m);
        if (!(largest > 0)) return false;
        scale = kernels::binary_scale(largest);
        assign(m_, m, 1 / scale);
        dense_.multiply_lower(gram_, m_, adjoint(m_));
        if (!dense_.routines().eigen(gram_, values.data(), vectors, work_.data)) return false;
        for (Index k = n; values[0] < std::min(tolerated_ratio, small_share) * values[k - 1] && values[k - 1] > 0;) {
            const double bound = small_share * values[k - 1];
            k = std::lower_bound(values.begin(), values.begin() + k, bound) - values.begin();
            if (!refine(k)) return false;
        }
        return values[0] > 0;
    }

    [[nodiscard]] double singular_value(Index i) const { return scale * std::sqrt(values[i]); }

    // The logarithm of eigenvalue i, times 2^exponent.
    [[nodiscard]] double log_value(Index i, double exponent = 0) const {
        return std::log(values[i]) + (2 * std::ilogb(scale) + exponent) * std::numbers::ln2;
    }

    // M·Mᴴ = scale²·vectors·diag(values)·vectorsᴴ, with values ascending up to rounding.
    kernels::Matrix<Scalar> vectors;
    std::vector<double> values;
    double scale = 1;

private:
    bool refine(Index k) {
        const Index n = m_.rows;
        const auto basis = vectors.block(0, 0, n, k), image = image_.block(0, 0, n, k), gram = gram_.block(0, 0, k, k);
        dense_.multiply(image, adjoint(m_), basis);
        dense_.multiply(gram, adjoint(image), image);
        if (!dense_.routines().eigen(gram, values.data(), gram, work_.data)) return false;
        assign(image, basis);
        dense_.multiply(basis, image, gram);
        return true;
    }

    kernels::Dense<Scalar> dense_;
    kernels::Matrix<Scalar> m_, image_, gram_, work_;
};

}  // namespace rimini::spd
