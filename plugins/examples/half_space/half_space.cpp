// Poincare's half-space, a complete manifold: n numbers of which the last, the height, is positive. The metric is the
// dot product over the squared height, and the curvature is -1. Points and tangents are plain arrays.
//
// Distances come from asinh, since acosh loses half the digits of a short one.
#include <Eigen/Core>
#include <rimini/kit/manifold.hpp>

namespace {

using namespace rimini::kit;

class HalfSpace {
public:
    HalfSpace(const Options& options, rimini_manifold_info& info)
        : n_(options.integer("n")), last_(n_ - 1), mirror_(n_) {
        info.size = info.dimension = n_;
        info.curvature_min = info.curvature_max = -1;
    }

    void project_point(double* x, double* defect) const {
        if (x[last_] <= 0)
            fail(RIMINI_ERROR_POINT, "has the height ", x[last_], ", which is last and must be positive");
        *defect = 0;
    }

    void random_point(double* x) const { x[last_] = std::exp(x[last_] / 2); }

    void project_tangent(const double* /*x*/, const double* ambient, double* v) const { out(v) = in(ambient); }

    void inner(const double* x, const double* u, Index count, const double* tangents, double* products) const {
        for (Index j = 0; j < count; ++j) products[j] = (in(u) / x[last_]).dot(in(tangents + j * n_) / x[last_]);
    }

    void convert_gradient(const double* x, const double* euclidean, double* gradient) const {
        out(gradient) = x[last_] * x[last_] * in(euclidean);
    }

    void convert_hessian(const double* x, const double* gradient, const double* v, const double* euclidean,
                         double* product) const {
        out(product) = x[last_] * in(euclidean) + v[last_] * in(gradient)-gradient[last_] * in(v);
        product[last_] += in(v).dot(in(gradient));
        out(product) *= x[last_];
    }

    // Geodesics are half-circles that stand on the boundary, and vertical lines.
    Status exp(const double* x, const double* v, double t, double* y) const {
        const double speed = in(v).norm();
        const double length = t * speed / x[last_];
        const double rise = speed > 0 ? v[last_] / speed : 0;
        const double growth = 2 / ((1 - rise) * std::exp(length) + (1 + rise) * std::exp(-length));
        out(y) = in(x) + (speed > 0 ? x[last_] * growth * std::sinh(length) / speed : 0) * in(v);
        y[last_] = x[last_] * growth;
        return y[last_] > 0 && in(y).allFinite() ? RIMINI_OK : RIMINI_CANNOT_EVALUATE;
    }

    void distance(const double* x, const double* y, double* distance) const {
        *distance = 2 * std::asinh((in(y)-in(x)).norm() / (2 * std::sqrt(x[last_]) * std::sqrt(y[last_])));
    }

    void log(const double* x, Index count, const double* points, double* tangents) const {
        for (Index j = 0; j < count; ++j) {
            const double* y = points + j * n_;
            auto v = out(tangents + j * n_);
            v = (in(y)-in(x)) / x[last_];
            v[last_] += v.squaredNorm() / 2;
            double length = 0;
            distance(x, y, &length);
            v = x[last_] * length * v.normalized();
        }
    }

    // Two reflections: in the boundary, and along the line from the mirror image of x to y.
    void transport(const double* x, const double* y, Index count, double* tangents) {
        mirror_ = in(y)-in(x);
        mirror_[last_] = y[last_] + x[last_];
        mirror_.normalize();
        for (Index j = 0; j < count; ++j) {
            auto v = out(tangents + j * n_);
            v[last_] = -v[last_];
            v -= 2 * mirror_.dot(v) * mirror_;
            v *= y[last_] / x[last_];
        }
    }

private:
    [[nodiscard]] Eigen::Map<const Eigen::VectorXd> in(const double* values) const { return {values, n_}; }
    [[nodiscard]] Eigen::Map<Eigen::VectorXd> out(double* values) const { return {values, n_}; }

    Index n_;
    Index last_;
    Eigen::VectorXd mirror_;  // scratch space, so that nothing is allocated while iterating
};

}  // namespace

RIMINI_EXPORT(manifold<HalfSpace>({"half_space",
                                   "Poincare's half-space: n numbers of which the last is positive. Curvature -1.",
                                   "half_space(n=3)",
                                   {integer("n", "The dimension.", 1).required()}}))
