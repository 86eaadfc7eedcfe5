// The metric tr(X⁻¹·U·X⁻¹·V). extension.hpp says how points and tangents are stored; a direction adds the eigenvectors
// and eigenvalues of its tangent. The factor moves with the point, A ← A·exp(t·S/2), which makes parallel transport
// along a step the identity. Hazards: close points lose their distance in A⁻¹·Y·A⁻ᴴ ≈ I, and distant ones their small
// eigenvalues.
#pragma once

#include "manifolds/spd/cone.hpp"

namespace rimini::spd {

template <class Scalar>
class AffineInvariant : public Cone<Scalar> {
    using Base = Cone<Scalar>;
    using Base::matrix, Base::congruence, Base::compose;
    using Base::n_, Base::size_, Base::dense_, Base::eigen_, Base::gram_, Base::first_, Base::second_;

public:
    AffineInvariant(const kit::Options& options, rimini_manifold_info& info) : Base(options, info), logs_(n_) {
        info.point_size = 3 * size_;
        info.direction_size = 2 * size_ + n_;
        if (n_ > 1) info.curvature_min = -0.5;
    }

    void project_point(double* x, double* defect) {
        *defect = this->admit(x, factor(x));
        set_identity(inverse(x));
        dense_.solve_right(factor(x), kernels::Triangle::lower, inverse(x));
    }

    void random_point(double* x) {
        double defect = 0;
        this->make_definite(x);
        project_point(x, &defect);
    }

    void project_tangent(const double* x, const double* ambient, double* v) {
        congruence(matrix(v), inverse(x), matrix(ambient));
    }

    void to_ambient(const double* x, const double* v, double* ambient) {
        congruence(matrix(ambient), factor(x), matrix(v));
    }

    void convert_gradient(const double* x, const double* euclidean, double* gradient) {
        congruence(matrix(gradient), adjoint(factor(x)), matrix(euclidean));
    }

    // X·H·X + sym(V·G·X), in stored form.
    void convert_hessian(const double* x, const double* euclidean_gradient, const double* v,
                         const double* euclidean_product, double* product) {
        congruence(first_, adjoint(factor(x)), matrix(euclidean_gradient));
        convert_gradient(x, euclidean_product, product);
        dense_.multiply(matrix(product), matrix(v), first_, 1, 1);
        symmetrize(matrix(product));
    }

    Status prepare_geodesic(const double* /*x*/, double* d) {
        if (!eigen_.compute(matrix(d))) return RIMINI_CANNOT_EVALUATE;
        assign(matrix(d, 1), eigen_.vectors);
        std::copy_n(eigen_.values.data(), n_, d + 2 * size_);
        return RIMINI_OK;
    }

    Status exp(const double* x, const double* d, double t, double* y) {
        const double* rates = d + 2 * size_;
        // A short step is added as a correction, so that it is not lost in the rounding of U·Uᴴ.
        const bool is_short = std::abs(t) * std::max(-rates[0], rates[n_ - 1]) < 1;
        const auto half_step = [&](double half) -> const View<Scalar>& {
            compose(first_, matrix(d, 1),
                    [&](Index i) { return is_short ? std::expm1(half * rates[i]) : std::exp(half * rates[i]); });
            return first_;
        };
        std::copy_n(x + size_, 2 * size_, y + size_);
        dense_.multiply(factor(y), factor(x), half_step(t / 2), 1, is_short ? 1 : 0);
        dense_.multiply(inverse(y), half_step(-t / 2), inverse(x), 1, is_short ? 1 : 0);
        correct_inverse(y);
        dense_.multiply(matrix(y), factor(y), adjoint(factor(y)));
        symmetrize(matrix(y));
        return is_definite(dense_, matrix(y), first_) ? RIMINI_OK : RIMINI_CANNOT_EVALUATE;
    }

    void carry_geodesic(const double* /*x*/, const double* /*d*/, double /*t*/, const double* /*y*/, Index /*count*/,
                        double* /*tangents*/) const {}

    Status log(const double* x, Index count, const double* points, double* tangents) {
        for (Index k = 0; k < count; ++k) {
            const View<Scalar>* u = relative_logs(x, points + 3 * k * size_);
            if (u == nullptr) return RIMINI_CANNOT_EVALUATE;
            compose(matrix(tangents, k), *u, [&](Index i) { return logs_[i]; });
        }
        return RIMINI_OK;
    }

    Status distance(const double* x, const double* y, double* length) {
        if (relative_logs(x, y) == nullptr) return RIMINI_CANNOT_EVALUATE;
        *length = kit::norm(n_, logs_.data());
        return RIMINI_OK;
    }

    // Stored tangents turn by Mᴴ·(M·Mᴴ)^(−1/2), the unitary factor of M = A_x⁻¹·A_y.
    Status transport(const double* x, const double* y, Index count, double* tangents) {
        dense_.multiply(first_, inverse(x), factor(y));
        if (!gram_.compute(first_)) return RIMINI_CANNOT_EVALUATE;
        dense_.multiply(second_, adjoint(first_), gram_.vectors);
        for (Index j = 0; j < n_; ++j) assign(second_.column(j), second_.column(j), 1 / gram_.singular_value(j));
        dense_.multiply(first_, second_, adjoint(gram_.vectors));
        for (Index k = 0; k < count; ++k) congruence(matrix(tangents, k), first_, matrix(tangents, k));
        return RIMINI_OK;
    }

    Status vector_transport(const double* x, const double* y, Index count, double* tangents) {
        return transport(x, y, count, tangents);
    }

private:
    auto factor(auto* x) const { return matrix(x, 1); }
    auto inverse(auto* x) const { return matrix(x, 2); }

    // One Newton step, B += (I − B·A)·B, so that the two do not drift apart over many steps.
    void correct_inverse(double* y) {
        set_identity(first_);
        dense_.multiply(first_, inverse(y), factor(y), -1, 1);
        assign(second_, inverse(y));
        dense_.multiply(inverse(y), first_, second_, 1, 1);
    }

    // Leaves the logarithms of the eigenvalues of A⁻¹·Y·A⁻ᴴ in logs_, and returns its eigenvectors, or nullptr.
    const View<Scalar>* relative_logs(const double* x, const double* y) {
        this->subtract(first_, y, x);
        congruence(first_, inverse(x), first_);
        if (this->norm(first_) < 0.5) {
            if (!eigen_.compute(first_)) return nullptr;
            for (Index i = 0; i < n_; ++i) logs_[i] = std::log1p(eigen_.values[i]);
            return &eigen_.vectors;
        }
        dense_.multiply(first_, inverse(x), factor(y));
        if (!gram_.compute(first_)) return nullptr;
        for (Index i = 0; i < n_; ++i) logs_[i] = gram_.log_value(i);
        return &gram_.vectors;
    }

    std::vector<double> logs_;
};

}  // namespace rimini::spd
