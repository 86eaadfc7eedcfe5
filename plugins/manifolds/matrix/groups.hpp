// Orthogonal, unitary and rotation matrices of any size. A tangent is the ambient matrix XΩ with Ω skew.
// The metric is invariant on both sides, so geodesics are X·exp(tΩ).
#pragma once

#include "manifolds/matrix/bases.hpp"
#include "manifolds/matrix/unitary_log.hpp"

namespace rimini::manifolds {

template <class Scalar>
class Unitary : public Bases<Scalar> {
    using Base = Bases<Scalar>;

protected:
    using Base::dense_, Base::n_, Base::size_, Base::square_, Base::tall, Base::tall_;

public:
    Unitary(const Options& options, rimini_manifold_info& info)
        : Base(options.host(), {options.integer("n"), options.integer("n")}, info),
          omega_(n_, n_),
          exponential_(dense_, n_),
          log_(options.host(), n_) {
        const bool complex = info.is_complex != 0;
        info.diameter = pi * std::sqrt(static_cast<double>(complex ? n_ : n_ - n_ % 2));
        info.curvature_min = !complex && n_ == 3 ? 0.125 : 0;
        info.curvature_max = info.dimension < 2 ? 0 : complex ? 0.5 : n_ == 3 ? 0.125 : 0.25;
    }

    Status exp(const double* x, const double* d, double t, double* y) {
        read_velocity(x, d, t);
        computed(exponential_.compute(omega_, omega_));
        dense_.multiply(tall(y), tall(x), omega_);
        return Base::settle(y);
    }

    void carry_geodesic(const double* x, const double* d, double t, const double* y, Index count, double* tangents) {
        read_velocity(x, d, t);
        carry_along_omega(x, y, count, tangents);
    }

    Status log(const double* x, Index count, const double* points, double* tangents) {
        Status status = RIMINI_OK;
        for (Index j = 0; j < count; ++j) {
            status = std::max(status, find_velocity(x, points + j * size_));
            dense_.multiply(tall(tangents + j * size_), tall(x), omega_);
        }
        return status;
    }

    Status transport(const double* x, const double* y, Index count, double* tangents) {
        const Status status = find_velocity(x, y);
        carry_along_omega(x, y, count, tangents);
        return status;
    }

private:
    void read_velocity(const double* x, const double* d, double t) {
        dense_.multiply(omega_, adjoint(tall(x)), tall(d), t);
        symmetrize(omega_, -1);
    }

    // Y − X is exact where the two are close, so a short log keeps its digits.
    Status find_velocity(const double* x, const double* y) {
        Base::combine(y, -1, x);
        dense_.multiply(omega_, adjoint(tall(x)), tall_);
        return log_.compute(omega_);
    }

    // XΞ goes to Y·exp(−Ω/2)·Ξ·exp(Ω/2).
    void carry_along_omega(const double* x, const double* y, Index count, double* tangents) {
        assign(omega_, omega_, 0.5);
        computed(exponential_.compute(omega_, omega_));
        for (double* v = tangents; v < tangents + count * size_; v += size_) {
            dense_.multiply(square_, adjoint(tall(x)), tall(v));
            dense_.multiply(tall_, square_, omega_);
            dense_.multiply(square_, adjoint(omega_), tall_);
            symmetrize(square_, -1);
            dense_.multiply(tall(v), tall(y), square_);
        }
    }

    Matrix<Scalar> omega_;
    Exponential<Scalar> exponential_;
    UnitaryLog<Scalar> log_;
};

// The orthogonal matrices of determinant 1.
class Rotation : public Unitary<double> {
public:
    Rotation(const Options& options, rimini_manifold_info& info) : Unitary(options, info), lu_(dense_, n_) {}

    // The nearest rotation to a matrix of negative determinant reverses its weakest singular direction. A reflection
    // has no weakest one.
    [[gnu::noinline]] void project_point(double* x, double* defect) {
        Unitary::project_point(x, defect);
        if (!reflects(x)) return;
        if (*defect < 1e-3) fail(RIMINI_ERROR_POINT, "has determinant -1, not 1: it is a reflection. Negate a column.");
        const View<double> weakest = svd_.v.column(n_ - 1), image = tall_.column(0);
        dense_.multiply(image, tall(x), weakest);
        dense_.multiply(tall(x), image, adjoint(weakest), -2, 1);
        computed(settle(x) == RIMINI_OK);
        *defect = std::max(*defect, 1 + svd_.values.back());
    }

    // Uniform.
    [[gnu::noinline]] void random_point(double* x) {
        computed(settle(x) == RIMINI_OK);
        if (reflects(x)) scale(n_, -1, x);
    }

private:
    bool reflects(const double* x) { return lu_.compute(tall(x)) && lu_.determinant() < 0; }

    Lu<double> lu_;
};

}  // namespace rimini::manifolds
