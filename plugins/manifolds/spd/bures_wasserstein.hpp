// The metric of optimal transport between Gaussians: ⟨V, V⟩ = tr(Z·V)/2, where X·Z + Z·X = V. A point block is X, U
// and λ. A tangent is stored as Uᴴ·V·U with entry (i, j) divided by √(2λᵢ + 2λⱼ). Geodesics (I + t·Z)·X·(I + t·Z) end
// at the boundary of the cone, curvature has no upper bound, and parallel transport has no closed form.
#pragma once

#include "manifolds/spd/cone.hpp"

namespace rimini::spd {

template <class Scalar>
class BuresWasserstein : public SpectralCone<Scalar> {
    using Base = SpectralCone<Scalar>;
    using Base::matrix, Base::congruence, Base::weigh, Base::basis, Base::eigenvalues;
    using Base::n_, Base::size_, Base::dense_, Base::gram_, Base::first_, Base::second_;

public:
    BuresWasserstein(const kit::Options& options, rimini_manifold_info& info)
        : Base(options, info), point_size_(2 * size_ + n_) {
        info.point_size = point_size_;
        if (n_ > 1) info.curvature_max = kit::infinity;
    }

    void project_point(double* x, double* defect) { *defect = this->admit_and_diagonalize(x); }

    void random_point(double* x) {
        this->make_definite(x);
        this->admit_and_diagonalize(x);
    }

    void project_tangent(const double* x, const double* ambient, double* v) {
        congruence(matrix(v), adjoint(basis(x)), matrix(ambient));
        weigh(matrix(v), [&](Index i, Index j) { return 1 / unit(x, i, j); });
    }

    void to_ambient(const double* x, const double* v, double* ambient) {
        generate(first_, [&](Index i, Index j) { return matrix(v)(i, j) * unit(x, i, j); });
        congruence(matrix(ambient), basis(x), first_);
    }

    // 2·(G·X + X·G)
    void convert_gradient(const double* x, const double* euclidean, double* gradient) {
        congruence(matrix(gradient), adjoint(basis(x)), matrix(euclidean));
        weigh(matrix(gradient), [&](Index i, Index j) { return unit(x, i, j); });
    }

    // 2·(H·X + X·H) + 4·sym(G·Z·X)
    void convert_hessian(const double* x, const double* euclidean_gradient, const double* v,
                         const double* euclidean_product, double* product) {
        congruence(first_, adjoint(basis(x)), matrix(euclidean_gradient));
        generate(second_, [&](Index i, Index j) { return lyapunov(x, v, i, j) * eigenvalues(x)[j]; });
        dense_.multiply(matrix(product), first_, second_, 4);
        symmetrize(matrix(product));
        weigh(matrix(product), [&](Index i, Index j) { return 1 / unit(x, i, j); });
        convert_gradient(x, euclidean_product, kernels::doubles(first_.data));
        add(matrix(product), first_);
    }

    Status exp(const double* x, const double* d, double t, double* y) {
        generate(first_, [&](Index i, Index j) { return (i == j ? 1.0 : 0.0) + t * lyapunov(x, d, i, j); });
        if (!is_definite(dense_, first_, second_)) return RIMINI_CANNOT_EVALUATE;
        weigh(first_, [&](Index /*i*/, Index j) { return root(x, j); });
        dense_.multiply(second_, basis(x), first_);
        dense_.multiply(matrix(y), second_, adjoint(second_));
        symmetrize(matrix(y));
        const bool valid = is_definite(dense_, matrix(y), first_) && this->diagonalize(second_, y);
        return valid ? RIMINI_OK : RIMINI_CANNOT_EVALUATE;
    }

    Status log(const double* x, Index count, const double* points, double* tangents) {
        for (Index k = 0; k < count; ++k) {
            if (!log_of(x, points + k * point_size_, matrix(tangents, k))) return RIMINI_CANNOT_EVALUATE;
        }
        return RIMINI_OK;
    }

private:
    double root(const double* x, Index i) const { return std::sqrt(eigenvalues(x)[i]); }
    double unit(const double* x, Index i, Index j) const {
        return 2 * std::sqrt(0.5 * eigenvalues(x)[i] + 0.5 * eigenvalues(x)[j]);
    }

    // An entry of Z in the eigenbasis.
    Scalar lyapunov(const double* x, const double* v, Index i, Index j) const {
        return 2.0 * matrix(v)(i, j) / unit(x, i, j);
    }

    // In the eigenbasis, Z = Λ^(−1/2)·(K − Λ)·Λ^(−1/2) with K² = Λ^(1/2)·Y·Λ^(1/2). That difference cancels for close
    // points, so Z comes from K·W + W·Λ = Λ^(1/2)·(Y − X), where W = Λ^(1/2)·Z.
    bool log_of(const double* x, const double* y, const View<Scalar>& v) {
        dense_.multiply(first_, adjoint(basis(x)), basis(y));
        weigh(first_, [&](Index i, Index j) { return root(x, i) * root(y, j); });
        if (!gram_.compute(first_)) return false;
        const double largest = root(x, n_ - 1);
        this->subtract(first_, y, x);
        congruence(first_, adjoint(basis(x)), first_);
        weigh(first_, [&](Index i, Index /*j*/) { return root(x, i) / largest; });
        dense_.multiply(second_, adjoint(gram_.vectors), first_);
        weigh(second_, [&](Index i, Index j) { return 1 / (gram_.singular_value(i) + eigenvalues(x)[j]); });
        dense_.multiply(first_, gram_.vectors, second_);
        // Of each pair of entries, the one in the row of the larger eigenvalue is the more accurate.
        generate(v, [&](Index i, Index j) {
            const Scalar entry = i >= j ? first_(i, j) : kernels::conjugate(first_(j, i));
            return entry * (largest / root(x, std::max(i, j)) * 0.5 * unit(x, i, j));
        });
        symmetrize(v);
        return true;
    }

    Index point_size_;
};

}  // namespace rimini::spd
