// The hyperboloid: x = (s, sqrt(1 + |s|^2)), with the time coordinate last and the Minkowski metric.
//
// A tangent is stored as n numbers in the frame that was carried from the origin to x, so the metric is the dot
// product. Minkowski products cancel completely from a radius of about 18, so nothing here forms one: every formula
// splits the spatial parts along s and across it, and turns a difference of large terms into a quotient. What remains
// is that coordinates at radius r fix a point only to about 1e-16 e^r across the ray.
#include <rimini/kit/manifold.hpp>

namespace {

using namespace rimini::kit;

class Hyperbolic {
public:
    Hyperbolic(const Options& options, rimini_manifold_info& info) : n_(options.integer("n")), axis_(n_), across_(n_) {
        info.size = n_ + 1;
        info.dimension = info.tangent_size = n_;
        info.curvature_min = info.curvature_max = -1;
    }

    void project_point(double* x, double* defect) const {
        const double time = time_of(x);
        if (x[n_] <= 0) fail(RIMINI_ERROR_POINT, "has the time coordinate ", x[n_], ", which is last and positive");
        if (time > largest_time) fail(RIMINI_ERROR_POINT, "is further than 345 from the origin");
        *defect = std::abs(x[n_] - time) / time;
        x[n_] = time;
    }

    // At a distance of about 1 from the origin, in any dimension.
    void random_point(double* x) const {
        scale(n_, 1 / std::sqrt(static_cast<double>(n_)), x);
        x[n_] = time_of(x);
    }

    void project_tangent(const double* x, const double* ambient, double* v) {
        const double radius = aim_axis(x);
        std::copy_n(ambient, n_, v);
        const double radial = remove_axis(v) / x[n_];
        // The projection multiplies a normal part by the radius squared. Far out that would ruin a tangent that was
        // saved with few digits, so such a one keeps its spatial part.
        const double normal = radius * radial - ambient[n_];
        const bool tangent = std::abs(normal) <= (radius > 4 ? 1e-4 : 0) * norm(n_, ambient);
        add_scaled(n_, tangent ? radial : radial + radius * normal, axis_.data(), v);
    }

    void to_ambient(const double* x, const double* v, double* ambient) const {
        ambient[n_] = dot(n_, x, v);
        for (Index i = 0; i < n_; ++i) ambient[i] = v[i] + ambient[n_] / (1 + x[n_]) * x[i];
    }

    void clean_tangent(const double* /*x*/, double* /*v*/) const {}

    // The transpose of to_ambient.
    void convert_gradient(const double* x, const double* euclidean, double* gradient) const {
        const double along = dot(n_, x, euclidean) / (1 + x[n_]) + euclidean[n_];
        for (Index i = 0; i < n_; ++i) gradient[i] = euclidean[i] + along * x[i];
    }

    void convert_hessian(const double* x, const double* gradient, const double* v, const double* euclidean,
                         double* product) const {
        convert_gradient(x, euclidean, product);
        add_scaled(n_, dot(n_ + 1, x, gradient), v, product);
    }

    Status exp(const double* x, const double* d, double t, double* y) {
        const double length = t * norm(n_, d);
        const double stretch = length == 0 ? t : t * (std::sinh(length) / length);
        for (Index i = 0; i < n_; ++i) y[i] = stretch * d[i];

        // Boost that point from around the origin to around x.
        const double radius = aim_axis(x);
        const double along = remove_axis(y);
        const double outward = radius * std::cosh(length);
        double radial = outward + x[n_] * along;
        if (radial < 0.5 * outward) {
            const double sum = outward - x[n_] * along;
            radial = (radius - along) / sum * (radius + along) + radius / sum * radius * dot(n_, y, y);
        }
        add_scaled(n_, radial, axis_.data(), y);
        y[n_] = time_of(y);
        return y[n_] <= largest_time ? RIMINI_OK : RIMINI_CANNOT_EVALUATE;
    }

    void log(const double* x, Index count, const double* points, double* tangents) {
        const double radius = aim_axis(x);
        for (Index j = 0; j < count; ++j) {
            double* v = tangents + j * n_;
            const Sighting y = sight(x, radius, points + j * (n_ + 1), v);
            add_scaled(n_, y.radial, axis_.data(), v);
            if (y.sinh > 0) scale(n_, std::asinh(y.sinh) / y.sinh, v);
        }
    }

    void distance(const double* x, const double* y, double* distance) {
        *distance = std::asinh(sight(x, aim_axis(x), y, across_.data()).sinh);
    }

    // The frames at x and y differ by a rotation in the plane of the two, through the area of the triangle that they
    // make with the origin.
    void transport(const double* x, const double* y, Index count, double* tangents) {
        const double radius = aim_axis(x);
        const Sighting seen = sight(x, radius, y, across_.data());
        if (seen.across < std::numeric_limits<double>::min()) return;
        scale(n_, 1 / seen.across, across_.data());
        const double tangent_of_half = -radius * seen.across / (1 + x[n_] + y[n_] + std::hypot(1, seen.sinh));
        const double sine = 2 * tangent_of_half / (1 + tangent_of_half * tangent_of_half);
        const double versine = sine * tangent_of_half;
        for (Index j = 0; j < count; ++j) {
            double* v = tangents + j * n_;
            const double a = dot(n_, axis_.data(), v);
            const double b = dot(n_, across_.data(), v);
            add_scaled(n_, -versine * a - sine * b, axis_.data(), v);
            add_scaled(n_, sine * a - versine * b, across_.data(), v);
        }
    }

    // Projecting the ambient vector would change its length exponentially with the distance.
    void vector_transport(const double* x, const double* y, Index count, double* tangents) {
        transport(x, y, count, tangents);
    }

private:
    // Products of two coordinates must not overflow.
    static constexpr double largest_time = 4e149;

    // The spatial part of y after the boost that takes x to the origin.
    struct Sighting {
        double radial;
        double across;
        double sinh;  // its length, which is the sinh of the distance
    };

    [[nodiscard]] double time_of(const double* x) const { return std::hypot(1, norm(n_, x)); }

    // Makes the axis the direction of x's spatial part, or zero at the origin, and returns that part's length.
    double aim_axis(const double* x) {
        const double radius = norm(n_, x);
        for (Index i = 0; i < n_; ++i) axis_[i] = radius > 0 ? x[i] / radius : 0;
        return radius;
    }

    // Returns what it removed. The second pass takes out the rounding of the first.
    double remove_axis(double* v) const {
        double along = 0;
        for (int pass = 0; pass < 2; ++pass) {
            const double part = dot(n_, axis_.data(), v);
            add_scaled(n_, -part, axis_.data(), v);
            along += part;
        }
        return along;
    }

    // Also writes the part of y across the axis.
    Sighting sight(const double* x, double radius, const double* y, double* across) const {
        // The difference keeps the digits of a y near x, and would lose those of a y much nearer to the origin.
        const double base = y[n_] > 0.5 * x[n_] ? 1 : 0;
        for (Index i = 0; i < n_; ++i) across[i] = y[i] - base * x[i];
        const double offset = remove_axis(across);
        const double along = offset + base * radius;
        const double beyond = offset - (1 - base) * radius;
        const double width = norm(n_, across);

        double radial = x[n_] * along - radius * y[n_];
        if (along > 0) {
            const double sum = x[n_] * along + radius * y[n_];
            radial = beyond * ((along + radius) / sum) - radius * width / sum * (radius * width);
        }
        return {radial, width, std::hypot(radial, width)};
    }

    Index n_;
    Block axis_;
    Block across_;
};

}  // namespace

RIMINI_EXPORT(manifold<Hyperbolic>({"hyperbolic",
                                    "The hyperboloid in n + 1 numbers, with the time coordinate last. Curvature -1.",
                                    "hyperbolic(n=3)",
                                    {integer("n", "The dimension.", 1).required()}}))
