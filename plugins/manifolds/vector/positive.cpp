// Vectors of positive numbers: all of them, and those that sum to 1.
#include "manifolds/vector/sphere.hpp"

namespace {

using namespace rimini::manifolds;

constexpr double smallest_normal = std::numeric_limits<double>::min();

void require_positive(Index n, const double* x) {
    const double* bad = std::find_if(x, x + n, [](double entry) { return entry <= 0; });
    if (bad != x + n)
        fail(RIMINI_ERROR_POINT, "has ", *bad, " at index ", bad - x, ", but every entry must be above 0");
}

// The metric is Σ uv/x², which is flat in the logarithms of the entries. A tangent is stored as v/x, their rates.
class Positive {
public:
    Positive(const Options& options, rimini_manifold_info& info) : n_(options.integer("n")) {
        info.size = info.dimension = n_;
        info.curvature_min = info.curvature_max = 0;
    }

    void project_point(double* x, double* defect) const {
        require_positive(n_, x);
        *defect = 0;
    }

    void random_point(double* x) const {
        for (Index i = 0; i < n_; ++i) x[i] = std::exp(x[i] / 2);
    }

    void project_tangent(const double* x, const double* ambient, double* v) const {
        for (Index i = 0; i < n_; ++i) v[i] = ambient[i] / x[i];
    }

    void to_ambient(const double* x, const double* v, double* ambient) const {
        for (Index i = 0; i < n_; ++i) ambient[i] = x[i] * v[i];
    }

    void convert_gradient(const double* x, const double* euclidean, double* gradient) const {
        to_ambient(x, euclidean, gradient);
    }

    void convert_hessian(const double* x, const double* gradient, const double* v, const double* euclidean,
                         double* product) const {
        for (Index i = 0; i < n_; ++i) product[i] = x[i] * (euclidean[i] + gradient[i] * v[i]);
    }

    void clean_tangent(const double* /*x*/, double* /*v*/) const {}
    void transport(const double* /*x*/, const double* /*y*/, Index /*count*/, double* /*tangents*/) const {}
    void vector_transport(const double* /*x*/, const double* /*y*/, Index /*count*/, double* /*tangents*/) const {}

    // A long step goes in two halves, since its factor may be out of range where its end is not.
    Status exp(const double* x, const double* d, double t, double* y) const {
        for (Index i = 0; i < n_; ++i) {
            const double rate = t * d[i];
            y[i] = std::abs(rate) < 700 ? x[i] * std::exp(rate) : x[i] * std::exp(rate / 2) * std::exp(rate / 2);
            if (!(y[i] >= std::min(x[i], smallest_normal) && y[i] < infinity)) return RIMINI_CANNOT_EVALUATE;
        }
        return RIMINI_OK;
    }

    void log(const double* x, Index count, const double* points, double* tangents) const {
        for (Index j = 0; j < count; ++j) {
            for (Index i = 0; i < n_; ++i) tangents[j * n_ + i] = log_of_ratio(points[j * n_ + i], x[i]);
        }
    }

private:
    static double log_of_ratio(double y, double x) {
        const double ratio = y / x;
        if (ratio > 0.5 && ratio < 2) return std::log1p((y - x) / x);
        return std::isnormal(ratio) ? std::log(ratio) : std::log(y) - std::log(x);
    }

    Index n_;
};

// The Fisher-Rao metric Σ uv/x. With z = √x, which a point caches, that is part of a sphere of radius 2. A tangent is
// stored as v/z, which is tangent to the unit sphere at z.
//
// A geodesic reaches the boundary in a finite time, and exp lets it rebound there: z changes sign and x = z² does not.
// A cost of x is smooth in z across the boundary, so a minimum that lies on it is found as quickly as any other.
class Simplex {
public:
    Simplex(const Options& options, rimini_manifold_info& info)
        : n_(options.integer("n")), sphere_(n_, info), scratch_(n_) {
        info.point_size = 2 * n_;
        info.curvature_min = info.curvature_max = 0.25;
    }

    void project_point(double* x, double* defect) const {
        require_positive(n_, x);
        const double total = sum(x);
        if (total == infinity) fail(RIMINI_ERROR_POINT, "has entries whose sum overflows, but must be 1");
        *defect = std::abs(total - 1);
        for (Index i = 0; i < n_; ++i) set_entry(x, i, *defect > 2 * epsilon ? x[i] / total : x[i]);
    }

    void random_point(double* x) const {
        for (Index i = 0; i < n_; ++i) x[i] = std::exp(x[i] / 2);
        double defect = 0;
        project_point(x, &defect);
    }

    void project_tangent(const double* x, const double* ambient, double* v) const {
        for (Index i = 0; i < n_; ++i) v[i] = ambient[i] / root(x)[i];
        clean_twice(x, v);
    }

    void to_ambient(const double* x, const double* v, double* ambient) const {
        for (Index i = 0; i < n_; ++i) ambient[i] = root(x)[i] * v[i];
    }

    void clean_tangent(const double* x, double* v) const { sphere_.clean_tangent(root(x), v); }

    void convert_gradient(const double* x, const double* euclidean, double* gradient) const {
        to_ambient(x, euclidean, gradient);
        clean_twice(x, gradient);
    }

    void convert_hessian(const double* x, const double* gradient, const double* v, const double* euclidean,
                         double* product) const {
        const double mean = dot(n_, x, gradient);
        for (Index i = 0; i < n_; ++i) product[i] = root(x)[i] * euclidean[i] + 0.5 * (gradient[i] - mean) * v[i];
        clean_twice(x, product);
    }

    Status exp(const double* x, const double* d, double t, double* y) const {
        return square(sphere_.exp(root(x), d, t / 2, y), y);
    }

    Status retract(const double* x, const double* d, double t, double* y) const {
        return square(sphere_.retract(root(x), d, t / 2, y), y);
    }

    void carry_geodesic(const double* x, const double* d, double t, const double* /*y*/, Index count,
                        double* tangents) {
        sphere_.exp(root(x), d, t / 2, scratch_.data());
        sphere_.carry_geodesic(root(x), d, t / 2, scratch_.data(), count, tangents);
        rebound(count, tangents);
    }

    void carry_retraction(const double* x, const double* d, double t, const double* /*y*/, Index count,
                          double* tangents) {
        sphere_.retract(root(x), d, t / 2, scratch_.data());
        sphere_.carry_retraction(root(x), d, t / 2, scratch_.data(), count, tangents);
        rebound(count, tangents);
    }

    // The difference of the roots comes from that of the entries, which is exact where it is small.
    void log(const double* x, Index count, const double* points, double* tangents) const {
        for (Index j = 0; j < count; ++j) {
            const double* y = points + j * 2 * n_;
            double* v = tangents + j * n_;
            for (Index i = 0; i < n_; ++i) v[i] = (y[i] - x[i]) / (root(y)[i] + root(x)[i]);
            clean_tangent(x, v);
            scale(n_, 2 * angle_over_sine(dot(n_, root(x), root(y))), v);
        }
    }

    Status inverse_retract(const double* x, const double* y, double* v) const {
        const Status status = sphere_.inverse_retract(root(x), root(y), v);
        scale(n_, 2, v);
        return status;
    }

    void transport(const double* x, const double* y, Index count, double* tangents) {
        sphere_.transport(root(x), root(y), count, tangents);
    }

    // Projecting the ambient vector would multiply it without bound near the boundary.
    void vector_transport(const double* x, const double* y, Index count, double* tangents) {
        transport(x, y, count, tangents);
    }

private:
    [[nodiscard]] const double* root(const double* x) const { return x + n_; }

    // Compensated, so that a long vector is not rescaled by the rounding of its sum.
    [[nodiscard]] double sum(const double* x) const {
        double total = 0, lost = 0;
        for (Index i = 0; i < n_ && total < infinity; ++i) {
            const double term = x[i] - lost, next = total + term;
            lost = (next - total) - term;
            total = next;
        }
        return total;
    }

    void set_entry(double* x, Index i, double value) const {
        x[i] = std::max(value, smallest_normal);
        x[n_ + i] = std::sqrt(x[i]);
    }

    void clean_twice(const double* x, double* v) const {
        clean_tangent(x, v);
        clean_tangent(x, v);
    }

    // Makes a point of the unit vector in y.
    Status square(Status status, double* y) const {
        for (Index i = 0; i < n_; ++i) set_entry(y, i, y[i] * y[i]);
        return status;
    }

    // Reflects tangents in each wall that the unit vector in scratch_ lies behind.
    void rebound(Index count, double* tangents) const {
        for (Index j = 0; j < count; ++j) {
            for (Index i = 0; i < n_; ++i) tangents[j * n_ + i] *= std::copysign(1.0, scratch_[i]);
        }
    }

    Index n_;
    Sphere<> sphere_;
    Block scratch_;
};

constexpr Option length = integer("n", "The length of a point.", 1).required();

}  // namespace

RIMINI_EXPORT(manifold<Positive>({"positive",
                                  "Vectors of n positive numbers, with distances between their logarithms. Flat.",
                                  "positive(n=3)",
                                  {length}}),
              manifold<Simplex>({"simplex",
                                 "Vectors of n positive numbers that sum to 1, with the Fisher-Rao metric. "
                                 "Curvature 1/4.",
                                 "simplex(n=4)",
                                 {length}}))
