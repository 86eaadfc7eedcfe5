// The principal logarithm of a unitary matrix M. That of a real M is real, at and near half turns too.
//
// The Hermitian part of M has the cosines of the angles as eigenvalues, and commutes with the skew part S. Away from
// half turns the log is S·θ/sin θ, a smooth function of the cosine. Near them it is πJ − S·φ/sin φ with φ = π − θ,
// where J is S with each sine replaced by 1. Only J is sensitive, and any J that nearly commutes with S will do.
#pragma once

#include "manifolds/matrix/frames.hpp"

namespace rimini::manifolds {

template <class Scalar>
class UnitaryLog {
public:
    UnitaryLog(const Host& host, Index n)
        : n_(n),
          dense_(host),
          skew_(n, n),
          work_(n, n),
          sign_(n, n),
          padded_(n, n),
          cosines_(dense_, n),
          sines_(Dense<Complex>(host), n),
          qr_(dense_, n),
          ratios_(n) {}

    // Replaces M − I by log M.
    Status compute(const View<Scalar>& a) {
        assign(skew_, a);
        symmetrize(skew_, -1);
        symmetrize(a);
        computed(cosines_.compute(a));
        const View<Scalar>& basis = cosines_.vectors;
        dense_.multiply(work_, skew_, basis);
        dense_.multiply(skew_, adjoint(basis), work_);

        const Index k = count_large_angles();
        const Status status = k > 0 ? find_sign(k) : RIMINI_OK;
        for (Index j = 0; j < n_; ++j) ratios_[j] = j < k ? -angle_over_sine(-cosine(j)) : angle_over_sine(cosine(j));
        generate(skew_, [&](Index i, Index j) {
            return (i < k) == (j < k) ? 0.5 * (ratios_[i] + ratios_[j]) * skew_(i, j) : Scalar(0);
        });
        add(skew_.block(0, 0, k, k), sign_.block(0, 0, k, k), pi);

        dense_.multiply(work_, basis, skew_);
        dense_.multiply(a, work_, adjoint(basis));
        symmetrize(a, -1);
        return status;
    }

private:
    [[nodiscard]] double cosine(Index j) const { return j < n_ ? 1 + cosines_.values[j] : infinity; }

    // Splits the cosines at their widest gap where both formulas are well conditioned.
    [[nodiscard]] Index count_large_angles() const {
        constexpr double lowest = -0.8, highest = -0.3;
        if (cosine(0) > lowest) return 0;
        Index split = 0;
        double widest = 0;
        for (Index k = 1; cosine(k - 1) < highest; ++k) {
            if (const double gap = cosine(k) - cosine(k - 1); cosine(k) > lowest && gap > widest) {
                widest = gap;
                split = k;
            }
        }
        return split;
    }

    // Writes J for the leading k×k block of skew_ to that block of sign_.
    Status find_sign(Index k) {
        generate(padded_, [&](Index i, Index j) {
            return i < k && j < k ? Complex(0, -1) * skew_(i, j) : Complex(i == j ? 2 : 0);  // 2 is above every sine
        });
        computed(sines_.compute(padded_));
        const View<Complex> vectors = sines_.vectors.block(0, 0, k, k);
        const View<Scalar> basis = work_.block(0, 0, k, k), turned = skew_image(k);
        if constexpr (std::is_same_v<Scalar, Complex>) {
            assign(basis, vectors);
            generate(turned, [&](Index i, Index j) { return Complex(0, sines_.values[j] < 0 ? -1 : 1) * basis(i, j); });
        } else {
            if (k % 2 != 0) fail(RIMINI_ERROR_POINT, "no geodesic joins matrices with determinants of opposite signs");
            // The real and imaginary parts of an eigenvector span a plane of the rotation. Rounding may spoil that for
            // sines near 0, which come last, so the QR factor keeps the other planes and completes those.
            generate(basis, [&](Index i, Index j) {
                const Complex entry = vectors(i, k - 1 - j / 2);
                return j % 2 == 0 ? entry.real() : entry.imag();
            });
            computed(qr_.compute_in_place(basis));
            generate(turned, [&](Index i, Index j) { return j % 2 == 0 ? -basis(i, j + 1) : basis(i, j - 1); });
        }
        dense_.multiply(sign_.block(0, 0, k, k), turned, adjoint(basis));
        const auto vanishes = [](double sine) { return std::abs(sine) <= 8 * epsilon; };
        return std::any_of(sines_.values.begin(), sines_.values.end(), vanishes) ? RIMINI_NOT_UNIQUE : RIMINI_OK;
    }

    // Room for J times a basis, in storage that the eigendecomposition is done with.
    [[nodiscard]] View<Scalar> skew_image(Index k) const { return view<Scalar>(doubles(padded_.data), k, k); }

    Index n_;
    Dense<Scalar> dense_;
    Matrix<Scalar> skew_, work_, sign_;
    Matrix<Complex> padded_;
    HermitianEigen<Scalar> cosines_;
    HermitianEigen<Complex> sines_;
    Qr<Scalar> qr_;
    std::vector<double> ratios_;
};

}  // namespace rimini::manifolds
