// What the three metrics on positive definite matrices share. Each stores its tangents as Hermitian matrices in which
// the metric is the dot product.
#pragma once

#include <rimini/kit/manifold.hpp>

#include "manifolds/spd/extension.hpp"
#include "manifolds/spd/membership.hpp"
#include "manifolds/spd/spectrum.hpp"

namespace rimini::spd {

using kernels::adjoint;
using kernels::Operand;
using kernels::View;
using kit::Status;

template <class Scalar>
class Cone {
public:
    void clean_tangent(const double* /*x*/, double* v) const { symmetrize(matrix(v)); }

    const void* extension(std::string_view name) const { return name == extension_name ? &extension_ : nullptr; }

protected:
    Cone(const kit::Options& options, rimini_manifold_info& info)
        : n_(options.integer("n")),
          size_(kit::checked_size(n_ * kernels::doubles_in<Scalar>, n_)),
          dense_(options.host()),
          eigen_(dense_, n_),
          gram_(dense_, n_),
          first_(n_, n_),
          second_(n_, n_),
          inner_(n_, n_),
          extension_{n_, kernels::doubles_in<Scalar> == 2, options.text("metric") == "affine_invariant"} {
        info.size = size_;
        info.dimension = extension_.is_complex ? n_ * n_ : n_ * (n_ + 1) / 2;
        info.rows = info.columns = n_;
        info.is_complex = extension_.is_complex ? 1 : 0;
        info.curvature_min = info.curvature_max = 0;
    }

    // The matrix number k of a block.
    View<Scalar> matrix(double* block, Index k = 0) const { return kernels::view<Scalar>(block + k * size_, n_, n_); }
    View<const Scalar> matrix(const double* block, Index k = 0) const {
        return kernels::view<Scalar>(block + k * size_, n_, n_);
    }

    // Symmetrizes coordinates, writes their Cholesky factor, and returns how far they moved.
    double admit(double* x, const View<Scalar>& lower) {
        const double defect = asymmetry(matrix(x), eigen_.values.data());
        symmetrize(matrix(x));
        if (!factor_if_definite(dense_, matrix(x), lower))
            kit::fail(RIMINI_ERROR_POINT, not_definite(dense_, matrix(x)));
        return defect;
    }

    // Turns normal numbers into the exponential of a Hermitian matrix whose eigenvalues are of order 1 for any n.
    void make_definite(double* x) {
        symmetrize(matrix(x));
        if (!eigen_.compute(matrix(x))) kit::fail(RIMINI_ERROR_NUMERICAL, "no random point could be made");
        eigen_.apply([&](double value) { return std::exp(value / std::sqrt(size_ / n_)); }, matrix(x));
        symmetrize(matrix(x));
    }

    // out = the Hermitian part of a·middle·aᴴ. out may be middle.
    void congruence(const View<Scalar>& out, const Operand<Scalar>& a, const Operand<Scalar>& middle) {
        dense_.multiply(inner_, a, middle);
        dense_.multiply(out, inner_, {a.stored, !a.is_adjoint});
        symmetrize(out);
    }

    // out = u·diag(value(i))·uᴴ
    template <class Value>
    void compose(const View<Scalar>& out, const View<const Scalar>& u, Value value) {
        for (Index j = 0; j < n_; ++j) assign(inner_.column(j), u.column(j), value(j));
        dense_.multiply(out, inner_, adjoint(u));
        symmetrize(out);
    }

    // a[i,j] *= factor(i, j)
    template <class Factor>
    static void weigh(const View<Scalar>& a, Factor factor) {
        generate(a, [&](Index i, Index j) { return a(i, j) * factor(i, j); });
    }

    // out = y − x, of two points' coordinates
    void subtract(const View<Scalar>& out, const double* y, const double* x) const {
        assign(out, matrix(y));
        add(out, matrix(x), -1);
    }

    double norm(const View<Scalar>& a) const { return kit::norm(size_, kernels::doubles(a.data)); }

    Index n_;
    Index size_;
    kernels::Dense<Scalar> dense_;
    kernels::HermitianEigen<Scalar> eigen_;
    GramSpectrum<Scalar> gram_;
    kernels::Matrix<Scalar> first_, second_;

private:
    kernels::Matrix<Scalar> inner_;
    Extension extension_;
};

// A base for metrics whose point blocks are X, its eigenvectors U, and then its eigenvalues λ, ascending.
template <class Scalar>
class SpectralCone : public Cone<Scalar> {
protected:
    using Cone<Scalar>::Cone;
    using Cone<Scalar>::matrix, Cone<Scalar>::gram_;

    View<const Scalar> basis(const double* x) const { return matrix(x, 1); }
    const double* eigenvalues(const double* x) const { return x + 2 * this->size_; }

    // Fills U and λ from a factor of X.
    [[nodiscard]] bool diagonalize(const View<Scalar>& factor, double* x) {
        if (!gram_.compute(factor)) return false;
        assign(matrix(x, 1), gram_.vectors);
        double* values = x + 2 * this->size_;
        for (Index i = 0; i < this->n_; ++i) values[i] = gram_.values[i] * gram_.scale * gram_.scale;
        return values[0] > 0 && kit::all_finite(this->n_, values);
    }

    double admit_and_diagonalize(double* x) {
        const double defect = this->admit(x, this->first_);
        if (!diagonalize(this->first_, x))
            kit::fail(RIMINI_ERROR_POINT, "has eigenvalues beyond the range of a double");
        return defect;
    }
};

}  // namespace rimini::spd
