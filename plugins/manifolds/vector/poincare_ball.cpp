// The open unit ball with the metric (2/g)² times the dot product, where g = 1 − |x|² is the gap to the boundary.
//
// A tangent is stored as 2/g times its ambient vector, so the metric is the dot product. The Möbius sums are arranged
// around y − x and the gaps, so that nothing cancels. What remains is that coordinates at radius r fix a point only to
// about 1e-16 e^r.
#include <rimini/kit/manifold.hpp>

namespace {

using namespace rimini::kit;

class PoincareBall {
public:
    PoincareBall(const Options& options, rimini_manifold_info& info) : n_(options.integer("n")), chord_(n_) {
        info.size = info.dimension = n_;
        info.curvature_min = info.curvature_max = -1;
    }

    void project_point(double* x, double* defect) const {
        if (!(gap(x) > 0)) fail(RIMINI_ERROR_POINT, "has length ", Exact{norm(n_, x)}, ", but must be shorter than 1");
        *defect = 0;
    }

    // At a distance of about 1 from the origin, in any dimension.
    void random_point(double* x) const {
        const double root = std::sqrt(static_cast<double>(n_));
        scale(n_, 1 / (root + std::hypot(root, norm(n_, x))), x);
    }

    void project_tangent(const double* x, const double* ambient, double* v) const { scaled(2 / gap(x), ambient, v); }
    void to_ambient(const double* x, const double* v, double* ambient) const { scaled(gap(x) / 2, v, ambient); }
    void clean_tangent(const double* /*x*/, double* /*v*/) const {}

    void convert_gradient(const double* x, const double* euclidean, double* gradient) const {
        to_ambient(x, euclidean, gradient);
    }

    void convert_hessian(const double* x, const double* gradient, const double* v, const double* euclidean,
                         double* product) const {
        const double half_gap = gap(x) / 2, xv = dot(n_, x, v), gv = dot(n_, gradient, v), xg = dot(n_, x, gradient);
        for (Index i = 0; i < n_; ++i) {
            product[i] = half_gap * (euclidean[i] - xv * gradient[i] - gv * x[i] + xg * v[i]);
        }
    }

    // x ⊕ u = x + g(x)·(u + |u|²x) / (|x + u|² + g(x)g(u)), for the end u of the same step from the origin.
    Status exp(const double* x, const double* d, double t, double* y) const {
        const double half = t * norm(n_, d) / 2, radius = std::tanh(half), cosh = std::cosh(half), gap_x = gap(x);
        const double to_u = half == 0 ? t / 2 : t / 2 * (radius / half);
        for (Index i = 0; i < n_; ++i) y[i] = x[i] + to_u * d[i];
        const double weight = gap_x / (dot(n_, y, y) + gap_x / (cosh * cosh));
        for (Index i = 0; i < n_; ++i) y[i] = x[i] + weight * (to_u * d[i] + radius * radius * x[i]);
        return gap(y) > 0 && std::abs(radius) < 1 ? RIMINI_OK : RIMINI_CANNOT_EVALUATE;
    }

    // The direction of (−x) ⊕ y is that of g(x)·(y − x) − |y − x|²x.
    void log(const double* x, Index count, const double* points, double* tangents) const {
        const double gap_x = gap(x);
        for (Index j = 0; j < count; ++j) {
            const double* y = points + j * n_;
            double* v = tangents + j * n_;
            const double chord = subtract(y, x, v);
            if (chord == 0) continue;
            for (Index i = 0; i < n_; ++i) v[i] = gap_x * (v[i] / chord) - chord * x[i];
            scale(n_, length_of(chord, gap_x, gap(y)) / norm(n_, v), v);
        }
    }

    void distance(const double* x, const double* y, double* distance) {
        *distance = length_of(subtract(y, x, chord_.data()), gap(x), gap(y));
    }

    // The gyration: a rotation in the plane of x and y by twice the argument of α − iβ, with α = 1 − x·y and β the
    // area that they span.
    void transport(const double* x, const double* y, Index count, double* tangents) {
        const double* c = chord_.data();
        subtract(y, x, chord_.data());
        const double xx = dot(n_, x, x), xc = dot(n_, x, c), cc = dot(n_, c, c);
        const double alpha = (1 - xx) - xc;
        const double weight = 2 / (alpha * alpha + std::max(xx * cc - xc * xc, 0.0));
        for (Index j = 0; j < count; ++j) {
            double* v = tangents + j * n_;
            const double xv = dot(n_, x, v), cv = dot(n_, c, v);
            add_scaled(n_, weight * (xc * xv - xx * cv - alpha * xv), c, v);
            add_scaled(n_, weight * (xc * cv - cc * xv + alpha * cv), x, v);
        }
    }

    // Projecting the ambient vector would change its length exponentially with the distance.
    void vector_transport(const double* x, const double* y, Index count, double* tangents) {
        transport(x, y, count, tangents);
    }

private:
    [[nodiscard]] double gap(const double* x) const { return 1 - dot(n_, x, x); }

    static double length_of(double chord, double gap_x, double gap_y) {
        return 2 * std::asinh(chord / std::sqrt(gap_x * gap_y));
    }

    void scaled(double factor, const double* from, double* to) const {
        for (Index i = 0; i < n_; ++i) to[i] = factor * from[i];
    }

    // Returns the length of the difference.
    double subtract(const double* y, const double* x, double* difference) const {
        for (Index i = 0; i < n_; ++i) difference[i] = y[i] - x[i];
        return norm(n_, difference);
    }

    Index n_;
    Block chord_;
};

}  // namespace

RIMINI_EXPORT(manifold<PoincareBall>({"poincare_ball",
                                      "Hyperbolic space as the vectors of n numbers that are shorter than 1. "
                                      "Curvature -1.",
                                      "poincare_ball(n=3)",
                                      {integer("n", "The dimension.", 1).required()}}))
