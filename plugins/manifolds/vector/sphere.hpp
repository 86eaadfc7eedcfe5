// Unit vectors, with the ambient dot product. Points and tangents are plain arrays.
//
// Angles come from atan2 of a sine and a cosine, since acos loses half the digits near 0 and pi. Every new point is
// normalized and every carried tangent projected, or their rounding errors would grow geometrically.
#pragma once

#include <rimini/kit/manifold.hpp>

#include "manifolds/angles.hpp"

namespace rimini::manifolds {

using namespace kit;

// A length that is known while compiling unrolls the loops. 0 stands for any.
template <Index fixed = 0>
class Sphere {
public:
    Sphere(Index size, rimini_manifold_info& info) : n_(size), scratch_(size) {
        info.size = size;
        info.dimension = size - 1;
        info.curvature_min = info.curvature_max = 1;
        info.diameter = pi;
    }

    void project_point(double* x, double* defect) const {
        const double length = norm(n(), x);
        if (length == 0 || length == infinity) fail(RIMINI_ERROR_POINT, "has length ", length, ", not 1");
        *defect = std::abs(length - 1);
        if (*defect <= epsilon) return;
        for (Index i = 0; i < n(); ++i) x[i] /= length;
    }

    // Twice, because the first pass leaves a normal part of the size of the rounding in a large ambient vector.
    void project_tangent(const double* x, const double* ambient, double* v) const {
        const double along = dot(n(), x, ambient);
        for (Index i = 0; i < n(); ++i) v[i] = ambient[i] - along * x[i];
        clean_tangent(x, v);
    }

    void clean_tangent(const double* x, double* v) const { add_scaled(n(), -dot(n(), x, v), x, v); }

    Status exp(const double* x, const double* d, double t, double* y) const {
        const double angle = t * norm(n(), d);
        const double cosine = std::cos(angle), sine = std::sin(angle);  // one call for both
        return unit_combination<true>(cosine, x, angle == 0 ? t : t * (sine / angle), d, y);
    }

    Status retract(const double* x, const double* d, double t, double* y) const {
        return unit_combination<false>(1, x, t, d, y);
    }

    void carry_geodesic(const double* x, const double* d, double t, const double* y, Index count,
                        double* tangents) const {
        const double length = norm(n(), d);
        turn(x, d, length, std::cos(t * length), std::sin(t * length), count, tangents);
        for (Index j = 0; j < count; ++j) clean_tangent(y, tangents + j * n());
    }

    // The retraction follows the great circle for less than a right angle, where this is parallel transport. The
    // result is tangent at y even if the tangent had drifted.
    void carry_retraction(const double* x, const double* /*d*/, double /*t*/, const double* y, Index count,
                          double* tangents) const {
        const double weight = 1 / (1 + dot(n(), x, y));
        for (Index j = 0; j < count; ++j) {
            double* v = tangents + j * n();
            const double along = weight * dot(n(), y, v);
            for (Index i = 0; i < n(); ++i) v[i] -= along * (x[i] + y[i]);
        }
    }

    Status log(const double* x, Index count, const double* points, double* tangents) const {
        Status status = RIMINI_OK;
        for (Index j = 0; j < count; ++j) {
            double* v = tangents + j * n();
            const Bearing to = bearing(x, points + j * n(), v);
            if (to.length > 0) scale(n(), std::atan2(to.sine, to.cosine) / to.length, v);
            if (!to.unique) status = RIMINI_NOT_UNIQUE;
        }
        return status;
    }

    void distance(const double* x, const double* y, double* distance) {
        const Bearing to = bearing(x, y, scratch_.data());
        *distance = std::atan2(to.sine, to.cosine);
    }

    Status transport(const double* x, const double* y, Index count, double* tangents) {
        const Bearing to = bearing(x, y, scratch_.data());
        turn(x, scratch_.data(), to.length, to.cosine, to.sine, count, tangents);
        return to.unique ? RIMINI_OK : RIMINI_NOT_UNIQUE;
    }

    // The retraction reaches only the open hemisphere around x.
    Status inverse_retract(const double* x, const double* y, double* v) const {
        const Bearing to = bearing(x, y, v);
        if (to.cosine <= 0) return RIMINI_CANNOT_EVALUATE;
        scale(n(), 1 / to.cosine, v);
        return RIMINI_OK;
    }

    void convert_hessian(const double* x, const double* gradient, const double* v, const double* euclidean,
                         double* product) const {
        std::copy_n(euclidean, n(), product);
        add_scaled(n(), -dot(n(), x, gradient), v, product);
        clean_tangent(x, product);
    }

private:
    [[nodiscard]] Index n() const { return fixed > 0 ? fixed : n_; }

    struct Bearing {
        double cosine;
        double sine;
        double length;  // of the tangent that was written: the sine, except at the antipode
        bool unique;
    };

    // Writes a tangent at x that points to y. The difference from the nearer of x and -x is exact where it is small.
    Bearing bearing(const double* x, const double* y, double* v) const {
        const double cosine = dot(n(), x, y);
        const double side = cosine < 0 ? -1 : 1;
        for (Index i = 0; i < n(); ++i) v[i] = y[i] - side * x[i];
        clean_tangent(x, v);
        const double sine = norm(n(), v);
        if (cosine > 0 || sine > 2 * epsilon) return {cosine, sine, sine, true};
        if (n() == 1) fail(RIMINI_ERROR_POINT, "no geodesic joins the two points of a sphere with n = 1");

        const auto by_magnitude = [](double a, double b) { return std::abs(a) < std::abs(b); };
        std::fill_n(v, n(), 0.0);
        v[std::min_element(x, x + n(), by_magnitude) - x] = 1;
        clean_tangent(x, v);
        return {-1, 0, norm(n(), v), false};
    }

    // For a sum that should have length 1 already, a Newton step spares the root and the division.
    template <bool unit_expected>
    Status unit_combination(double a, const double* x, double b, const double* d, double* y) const {
        double registers[std::max<Index>(fixed, 1)];
        double* sum = fixed > 0 ? registers : y;
        for (Index i = 0; i < n(); ++i) sum[i] = a * x[i] + b * d[i];
        const double excess = unit_expected ? dot(n(), sum, sum) - 1 : 1;
        const double inverse = std::abs(excess) < 1e-8 ? 1 - 0.5 * excess : 1 / norm(n(), sum);
        for (Index i = 0; i < n(); ++i) y[i] = inverse * sum[i];
        return inverse > 0 ? RIMINI_OK : RIMINI_CANNOT_EVALUATE;
    }

    // Rotates tangents in the plane of x and d.
    void turn(const double* x, const double* d, double length, double cosine, double sine, Index count,
              double* tangents) const {
        if (length < std::numeric_limits<double>::min()) return;
        const double inverse = 1 / length;
        const double towards_d = (cosine - 1) * inverse;
        for (Index j = 0; j < count; ++j) {
            double* v = tangents + j * n();
            const double along = dot(n(), d, v) * inverse;
            const double a = along * towards_d;
            const double b = along * sine;
            for (Index i = 0; i < n(); ++i) v[i] += a * d[i] - b * x[i];
        }
    }

    Index n_;
    Block scratch_;
};

}  // namespace rimini::manifolds
