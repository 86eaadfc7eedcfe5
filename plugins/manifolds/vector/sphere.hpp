// Unit vectors, with the ambient dot product. Points and tangents are plain arrays; a direction caches its length.
//
// Angles come from atan2 of a sine and a cosine, since acos loses half the digits near 0 and pi. Every new point is
// normalized and every carried tangent projected, or their rounding errors would grow geometrically.
#pragma once

#include <rimini/kit/manifold.hpp>

#include <numbers>

namespace rimini::manifolds {

using namespace kit;

class Sphere {
public:
    Sphere(const Options& options, rimini_manifold_info& info) : Sphere(options.integer("n"), info) {}

    Sphere(Index n, rimini_manifold_info& info) : n_(n), scratch_(n) {
        info.size = n;
        info.dimension = n - 1;
        info.direction_size = n + 1;
        info.curvature_min = info.curvature_max = 1;
        info.diameter = std::numbers::pi;
    }

    void project_point(double* x, double* defect) const {
        const double length = norm(n_, x);
        if (length == 0 || length == infinity) fail(RIMINI_ERROR_POINT, "has length ", length, ", not 1");
        *defect = std::abs(length - 1);
        if (*defect <= epsilon) return;
        for (Index i = 0; i < n_; ++i) x[i] /= length;
    }

    // Twice, because the first pass leaves a normal part of the size of the rounding in a large ambient vector.
    void project_tangent(const double* x, const double* ambient, double* v) const {
        const double along = dot(n_, x, ambient);
        for (Index i = 0; i < n_; ++i) v[i] = ambient[i] - along * x[i];
        clean_tangent(x, v);
    }

    void clean_tangent(const double* x, double* v) const { add_scaled(n_, -dot(n_, x, v), x, v); }

    void prepare_geodesic(const double* /*x*/, double* d) const { d[n_] = norm(n_, d); }
    void prepare_retraction(const double* x, double* d) const { prepare_geodesic(x, d); }

    Status exp(const double* x, const double* d, double t, double* y) const {
        const double angle = t * d[n_];
        return unit_combination(std::cos(angle), x, angle == 0 ? t : std::sin(angle) / d[n_], d, y);
    }

    Status retract(const double* x, const double* d, double t, double* y) const {
        return unit_combination(1, x, t, d, y);
    }

    void carry_geodesic(const double* x, const double* d, double t, const double* y, Index count,
                        double* tangents) const {
        const double angle = t * d[n_];
        turn(x, d, d[n_], std::cos(angle), std::sin(angle), count, tangents);
        for (Index j = 0; j < count; ++j) clean_tangent(y, tangents + j * n_);
    }

    // The retraction follows the same great circle, so this too is parallel transport.
    void carry_retraction(const double* x, const double* d, double t, const double* /*y*/, Index count,
                          double* tangents) const {
        const double slope = t * d[n_];
        const double cosine = 1 / std::sqrt(1 + slope * slope);
        turn(x, d, d[n_], cosine, slope * cosine, count, tangents);
    }

    Status log(const double* x, Index count, const double* points, double* tangents) const {
        Status status = RIMINI_OK;
        for (Index j = 0; j < count; ++j) {
            double* v = tangents + j * n_;
            const Bearing to = bearing(x, points + j * n_, v);
            if (to.length > 0) scale(n_, std::atan2(to.sine, to.cosine) / to.length, v);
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
        scale(n_, 1 / to.cosine, v);
        return RIMINI_OK;
    }

    void convert_hessian(const double* x, const double* gradient, const double* v, const double* euclidean,
                         double* product) const {
        std::copy_n(euclidean, n_, product);
        add_scaled(n_, -dot(n_, x, gradient), v, product);
        clean_tangent(x, product);
    }

private:
    struct Bearing {
        double cosine;
        double sine;
        double length;  // of the tangent that was written: the sine, except at the antipode
        bool unique;
    };

    // Writes a tangent at x that points to y. The difference from the nearer of x and -x is exact where it is small.
    Bearing bearing(const double* x, const double* y, double* v) const {
        const double cosine = dot(n_, x, y);
        const double side = cosine < 0 ? -1 : 1;
        for (Index i = 0; i < n_; ++i) v[i] = y[i] - side * x[i];
        clean_tangent(x, v);
        const double sine = norm(n_, v);
        if (cosine > 0 || sine > 2 * epsilon) return {cosine, sine, sine, true};
        if (n_ == 1) fail(RIMINI_ERROR_POINT, "no geodesic joins the two points of a sphere with n = 1");

        const auto by_magnitude = [](double a, double b) { return std::abs(a) < std::abs(b); };
        std::fill_n(v, n_, 0.0);
        v[std::min_element(x, x + n_, by_magnitude) - x] = 1;
        clean_tangent(x, v);
        return {-1, 0, norm(n_, v), false};
    }

    Status unit_combination(double a, const double* x, double b, const double* d, double* y) const {
        for (Index i = 0; i < n_; ++i) y[i] = a * x[i] + b * d[i];
        const double length = norm(n_, y);
        if (!std::isfinite(length)) return RIMINI_CANNOT_EVALUATE;
        scale(n_, 1 / length, y);
        return RIMINI_OK;
    }

    // Rotates tangents in the plane of x and d.
    void turn(const double* x, const double* d, double length, double cosine, double sine, Index count,
              double* tangents) const {
        if (length < std::numeric_limits<double>::min()) return;
        const double inverse = 1 / length;
        const double towards_d = (cosine - 1) * inverse;
        for (Index j = 0; j < count; ++j) {
            double* v = tangents + j * n_;
            const double along = dot(n_, d, v) * inverse;
            const double a = along * towards_d;
            const double b = along * sine;
            for (Index i = 0; i < n_; ++i) v[i] += a * d[i] - b * x[i];
        }
    }

    Index n_;
    Block scratch_;
};

}  // namespace rimini::manifolds
