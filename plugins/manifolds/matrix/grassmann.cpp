// Subspaces of dimension p. A point is any orthonormal basis X, and a tangent is a matrix V with XᴴV = 0.
//
// A tangent belongs to its basis: for the basis XQ the same tangent is VQ. So operations on two points first turn one
// basis to face the other, by the SVD of XᴴY, whose values are the cosines of the principal angles. The sines are
// never taken from those; they are the lengths in the part of Y outside X.
#include "manifolds/matrix/frames.hpp"

namespace {

using namespace rimini::manifolds;

template <class Scalar>
class Grassmann : public Frames<Scalar> {
    using Base = Frames<Scalar>;
    using Base::combine, Base::compose, Base::of_lengths, Base::tall;
    using Base::dense_, Base::n_, Base::p_, Base::size_, Base::square_, Base::svd_, Base::tall_;

public:
    Grassmann(const Options& options, rimini_manifold_info& info)
        : Base(options.host(), shape_of(options), Meaning::span, info),
          spare_(n_, p_),
          overlap_(p_, p_),
          weights_(p_, p_) {
        const Index angles = std::min(p_, n_ - p_);
        const bool complex = info.is_complex != 0;
        info.diameter = pi / 2 * std::sqrt(static_cast<double>(angles));
        info.curvature_min = angles != 1 ? 0 : complex && n_ == 2 ? 4 : 1;
        info.curvature_max = angles == 0 ? 0 : complex ? 4 : angles == 1 ? 1 : 2;
    }

    void prepare_geodesic(const double* x, double* d) { Base::prepare_retraction(x, d); }

    Status exp(const double* x, const double* d, double t, double* y) {
        dense_.multiply(tall(y), tall(x), of_lengths(d, t, [](double angle) { return std::cos(angle); }));
        dense_.multiply(tall(y), tall(d), of_lengths(d, t, sinc), t, 1);
        return Base::settle(y);
    }

    // Edelman, Arias and Smith, Theorem 2.4, in terms of the step tV instead of its left singular vectors.
    void carry_geodesic(const double* x, const double* d, double t, const double* y, Index count, double* tangents) {
        const auto versine_over_square = [](double angle) { return 0.5 * sinc(angle / 2) * sinc(angle / 2); };
        assign(tall_, tall(d), t);
        dense_.multiply(spare_, tall(x), of_lengths(d, t, sinc));
        dense_.multiply(spare_, tall_, of_lengths(d, t, versine_over_square), 1, 1);
        for (double* v = tangents; v < tangents + count * size_; v += size_) {
            dense_.multiply(overlap_, adjoint(tall_), tall(v));
            dense_.multiply(tall(v), spare_, overlap_, -1, 1);
            Base::clean_tangent(y, v);
        }
    }

    // Parallel transport along the shortest geodesic to y, which costs no more per tangent than a projection.
    void carry_retraction(const double* x, const double* d, double t, const double* y, Index count, double* tangents) {
        combine(x, 1, y);
        of_lengths(d, t, [](double slope) { return 1 / (1 + 1 / std::hypot(1, slope)); });
        for (Index j = 0; j < count; ++j) tilt(y, tangents + j * size_);
    }

    Status transport(const double* x, const double* y, Index count, double* tangents) {
        const Status status = face(x, y);
        dense_.multiply(overlap_, svd_.u, adjoint(svd_.v));
        for (double* v = tangents; v < tangents + count * size_; v += size_) {
            dense_.multiply(spare_, tall(v), overlap_);
            std::copy_n(doubles(spare_.data), size_, v);
        }
        std::copy_n(y, size_, doubles(tall_.data));
        dense_.multiply(tall_, tall(x), overlap_, 1, 1);
        const auto weight = [&](Index j) { return 1 / (1 + svd_.values[j]); };
        compose(svd_.v, weight, svd_.v);
        for (Index j = 0; j < count; ++j) tilt(y, tangents + j * size_);
        return status;
    }

    // A projection would ignore the change of basis.
    void vector_transport(const double* x, const double* y, Index count, double* tangents) {
        transport(x, y, count, tangents);
    }

    Status log(const double* x, Index count, const double* points, double* tangents) {
        Status status = RIMINI_OK;
        for (Index j = 0; j < count; ++j) {
            status = std::max(status, face(x, points + j * size_));
            stretch(x, points + j * size_, angle_over_sine, tangents + j * size_);
        }
        return status;
    }

    // Y(XᴴY)⁻¹ − X. The retraction reaches no right angle.
    Status inverse_retract(const double* x, const double* y, double* v) {
        if (face(x, y) == RIMINI_NOT_UNIQUE) return RIMINI_CANNOT_EVALUATE;
        const auto secant = [](double cosine) { return 1 / cosine; };
        stretch(x, y, secant, v);
        return RIMINI_OK;
    }

private:
    // Leaves the SVD of XᴴY in svd_.
    Status face(const double* x, const double* y) {
        dense_.multiply(overlap_, adjoint(tall(x)), tall(y));
        computed(svd_.compute(overlap_));
        return svd_.values.back() > 8 * epsilon ? RIMINI_OK : RIMINI_NOT_UNIQUE;
    }

    // After `face`: the part of Y outside X, in X's basis, with each principal direction multiplied by f(cosine).
    void stretch(const double* x, const double* y, double (*f)(double), double* v) {
        combine(y, -1, x);  // exact where the bases are close
        Base::make_tangent(x, doubles(tall_.data));
        const auto factor = [&](Index j) { return f(svd_.values[j]); };
        dense_.multiply(tall(v), tall_, compose(svd_.v, factor, svd_.u));
    }

    // V −= (X + Y)(I + YᴴX)⁻¹YᴴV for bases that face each other, with the sum in tall_ and the inverse in square_.
    // The result is tangent at Y even if V had drifted.
    void tilt(const double* y, double* v) {
        dense_.multiply(overlap_, adjoint(tall(y)), tall(v));
        dense_.multiply(weights_, square_, overlap_);
        dense_.multiply(tall(v), tall_, weights_, -1, 1);
    }

    Matrix<Scalar> spare_, overlap_, weights_;
};

std::vector<Option> sizes() {
    return {integer("n", "The dimension of the whole space.", 1).required(),
            integer("p", "The dimension of a subspace, at most n.", 1).required()};
}

}  // namespace

RIMINI_EXPORT(manifold<Grassmann<double>>({"grassmann",
                                           "Subspaces of dimension p, each given by any orthonormal n by p basis.",
                                           "grassmann(n=5, p=2)", sizes()}),
              manifold<Grassmann<Complex>>({"complex_grassmann",
                                            "Complex subspaces of dimension p, each given by any orthonormal n by p "
                                            "basis.",
                                            "complex_grassmann(n=5, p=2)", sizes()}))
