// Matrices with orthonormal columns, each a point of its own: what the Stiefel manifolds and the groups share.
// A tangent is a matrix V for which XᴴV is skew.
#pragma once

#include "manifolds/matrix/frames.hpp"

namespace rimini::manifolds {

template <class Scalar>
class Bases : public Frames<Scalar> {
    using Base = Frames<Scalar>;

protected:
    using Base::dense_, Base::p_, Base::size_, Base::square_, Base::tall;

public:
    Bases(const Host& host, Shape shape, rimini_manifold_info& info)
        : Base(host, shape, Meaning::basis, info), complex_(host), schur_(dense_, p_), solution_(p_, p_) {}

    void vector_transport(const double* /*x*/, const double* y, Index count, double* tangents) {
        for (Index j = 0; j < count; ++j) Base::clean_tangent(y, tangents + j * size_);
    }

    // YS − X, for the positive definite S that makes it tangent.
    Status inverse_retract(const double* x, const double* y, double* v) {
        dense_.multiply(square_, adjoint(tall(x)), tall(y));
        if (!solve_lyapunov()) return RIMINI_CANNOT_EVALUATE;
        dense_.multiply(tall(v), tall(y), square_);
        dense_.axpy(size_, -1, x, v);
        Base::clean_tangent(x, v);
        return RIMINI_OK;
    }

private:
    // Replaces M in square_ by the S with MS + SMᴴ = 2I (Bartels and Stewart). False unless S is positive definite.
    bool solve_lyapunov() {
        if (!schur_.compute(square_)) return false;
        const View<Complex> t = schur_.t, s = solution_;
        for (Index j = 0; j < p_; ++j) {
            if (t(j, j).real() <= 8 * epsilon) return false;
        }
        for (Index j = p_ - 1; j >= 0; --j) {
            for (Index i = p_ - 1; i >= 0; --i) {
                Complex rest = i == j ? 2 : 0;
                for (Index k = i + 1; k < p_; ++k) rest -= t(i, k) * s(k, j);
                for (Index k = j + 1; k < p_; ++k) rest -= s(i, k) * std::conj(t(j, k));
                s(i, j) = rest / (t(i, i) + std::conj(t(j, j)));
            }
        }
        complex_.multiply(t, schur_.u, s);
        complex_.multiply(s, t, adjoint(schur_.u));
        generate(square_, [&](Index i, Index j) { return narrow<Scalar>(s(i, j)); });
        return true;
    }

    Dense<Complex> complex_;
    Schur schur_;
    Matrix<Complex> solution_;
};

}  // namespace rimini::manifolds
