// What the manifolds of n×p matrices with orthonormal columns share, real or complex.
//
// Points and tangents are plain matrices, and the metric is Re tr(UᴴV). The retraction is the polar factor of X + V,
// which is of second order and, unlike a QR factor, has no signs to choose. A direction caches the singular values
// and right singular vectors of V. Every new point is made orthonormal again, so rounding does not build up.
#pragma once

#include <rimini/kit/manifold.hpp>

#include "kernels/kernels.hpp"
#include "manifolds/angles.hpp"

namespace rimini::manifolds {

using namespace kit;
using namespace kernels;
using kit::Index;

struct Shape {
    Index n, p;
};

inline Shape shape_of(const Options& options) {
    const Index n = options.integer("n"), p = options.integer("p");
    if (p > n) {
        fail(RIMINI_ERROR_SPEC, "p = ", p, " is larger than n = ", n, ", and no more than n columns of length n are ",
             "orthonormal. Swap the two, or lower p.");
    }
    return {n, p};
}

// Turns the verdict of a decomposition into RIMINI_CANNOT_EVALUATE.
inline void computed(bool succeeded) {
    if (!succeeded) fail(RIMINI_CANNOT_EVALUATE);
}

template <class Scalar>
double frobenius_norm(const View<Scalar>& contiguous) {
    return norm(contiguous.rows * contiguous.columns * doubles_in<Scalar>, doubles(contiguous.data));
}

template <class Scalar>
void add_identity(const View<Scalar>& a, double factor = 1) {
    for (Index i = 0; i < a.columns; ++i) a(i, i) += factor;
}

// The real part, where Scalar is real.
template <class Scalar>
Scalar narrow(Complex z) {
    if constexpr (std::is_same_v<Scalar, double>) {
        return z.real();
    } else {
        return z;
    }
}

// Whether a point is the matrix itself, or the subspace that its columns span.
enum class Meaning { basis, span };

template <class Scalar>
class Frames {
public:
    Frames(const Host& host, Shape shape, Meaning meaning, rimini_manifold_info& info)
        : n_(shape.n),
          p_(shape.p),
          size_(checked_size(n_, p_ * parts)),
          meaning_(meaning),
          dense_(host),
          tall_(n_, p_),
          square_(p_, p_),
          svd_(dense_, p_, p_),
          scaled_(p_, p_),
          eigen_(dense_, p_),
          qr_(dense_, p_) {
        info.size = size_;
        info.direction_size = size_ + p_ + parts * p_ * p_;
        info.rows = n_;
        info.columns = p_;
        info.is_complex = parts - 1;
        const Index constraints = meaning == Meaning::span ? parts * p_ * p_ : p_ + parts * p_ * (p_ - 1) / 2;
        info.dimension = size_ - constraints;
    }

    // The defect is the largest distance of a singular value from 1.
    void project_point(double* x, double* defect) {
        if (polish(x)) {
            *defect = largest_entry(square_) / 2;
            return;
        }
        if (!take_polar_factor(x)) fail(RIMINI_ERROR_POINT, "has entries too large for orthonormal columns");
        if (svd_.values.front() == 0) fail(RIMINI_ERROR_POINT, "is zero, but must have orthonormal columns");
        *defect = std::max(svd_.values.front() - 1, 1 - svd_.values.back());
    }

    void project_tangent(const double* x, const double* ambient, double* v) {
        std::copy_n(ambient, size_, v);
        make_tangent(x, v);
    }

    void clean_tangent(const double* x, double* v) {
        dense_.multiply(square_, adjoint(tall(x)), tall(v));
        if (meaning_ == Meaning::basis) symmetrize(square_);
        dense_.multiply(tall(v), tall(x), square_, -1, 1);
        if (meaning_ == Meaning::span && n_ == p_) std::fill_n(v, size_, 0.0);
    }

    void convert_hessian(const double* x, const double* gradient, const double* v, const double* euclidean,
                         double* product) {
        dense_.multiply(square_, adjoint(tall(x)), tall(gradient));
        symmetrize(square_);
        std::copy_n(euclidean, size_, product);
        dense_.multiply(tall(product), tall(v), square_, -1, 1);
        make_tangent(x, product);
    }

    void prepare_retraction(const double* /*x*/, double* d) {
        double unit = 1;
        dense_.multiply(square_, adjoint(tall(d)), tall(d));
        if (const double largest = largest_entry(square_); !(largest > 1e-200 && largest < 1e200)) {
            unit = binary_scale(largest_entry(tall(d)));
            assign(tall_, tall(d), 1 / unit);
            dense_.multiply(square_, adjoint(tall_), tall_);
        }
        computed(eigen_.compute(square_));
        for (Index j = 0; j < p_; ++j) d[size_ + j] = unit * std::sqrt(std::max(eigen_.values[j], 0.0));
        assign(view<Scalar>(d + size_ + p_, p_, p_), eigen_.vectors);
    }

    // (X + tV)(I + t²VᴴV)^(−1/2)
    Status retract(const double* x, const double* d, double t, double* y) {
        combine(x, t, d);
        dense_.multiply(tall(y), tall_, of_lengths(d, t, [](double s) { return 1 / std::hypot(1, s); }));
        return settle(y);
    }

protected:
    static constexpr Index parts = doubles_in<Scalar>;

    [[nodiscard]] View<Scalar> tall(double* a) const { return view<Scalar>(a, n_, p_); }
    [[nodiscard]] View<const Scalar> tall(const double* a) const { return view<Scalar>(a, n_, p_); }

    // tall_ = a + factor·b
    void combine(const double* a, double factor, const double* b) {
        std::copy_n(a, size_, doubles(tall_.data));
        dense_.axpy(size_, factor, b, doubles(tall_.data));
    }

    // square_ = left·diag(entry(j))·rightᴴ
    template <class Entry>
    const View<Scalar>& compose(View<const Scalar> left, const Entry& entry, View<const Scalar> right) {
        for (Index j = 0; j < p_; ++j) assign(scaled_.column(j), left.column(j), entry(j));
        dense_.multiply(square_, scaled_, adjoint(right));
        return square_;
    }

    // square_ = W·f(t·S)·Wᴴ, for the prepared direction U·S·Wᴴ.
    template <class Function>
    const View<Scalar>& of_lengths(const double* d, double t, const Function& f) {
        const View<const Scalar> vectors = view<Scalar>(d + size_ + p_, p_, p_);
        const auto entry = [&](Index j) { return f(t * d[size_ + j]); };
        return compose(vectors, entry, vectors);
    }

    // Removes the rounding from the end of a step.
    Status settle(double* y) { return polish(y) || take_polar_factor(y) ? RIMINI_OK : RIMINI_CANNOT_EVALUATE; }

    // A large normal part leaves its rounding behind, which takes a second pass.
    void make_tangent(const double* x, double* v) {
        clean_tangent(x, v);
        if (!(frobenius_norm(square_) < 8 * std::sqrt(dense_.dot(size_, v, v)))) clean_tangent(x, v);
    }

    Index n_, p_, size_;
    Meaning meaning_;
    Dense<Scalar> dense_;
    Matrix<Scalar> tall_, square_;
    Svd<Scalar> svd_;

private:
    // One Newton step towards the polar factor, if that is enough. Leaves the earlier XᴴX − I in square_.
    bool polish(double* x) {
        dense_.multiply(square_, adjoint(tall(x)), tall(x));
        add_identity(square_, -1);
        if (largest_entry(square_) <= 4 * epsilon) return true;
        if (!(frobenius_norm(square_) < 1e-8)) return false;
        dense_.multiply(tall_, tall(x), square_);
        dense_.axpy(size_, -0.5, doubles(tall_.data), x);
        return true;
    }

    // Leaves the singular values and right singular vectors in svd_.
    bool take_polar_factor(double* x) {
        std::copy_n(x, size_, doubles(tall_.data));
        if (!qr_.compute_in_place(tall_) || !svd_.compute(qr_.r)) return false;
        dense_.multiply(square_, svd_.u, adjoint(svd_.v));
        dense_.multiply(tall(x), tall_, square_);
        return polish(x);
    }

    Matrix<Scalar> scaled_;
    HermitianEigen<Scalar> eigen_;
    Qr<Scalar> qr_;
};

}  // namespace rimini::manifolds
