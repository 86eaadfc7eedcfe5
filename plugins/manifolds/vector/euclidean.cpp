// Flat space. Points and tangents are n plain numbers, and the metric is the dot product.
#include <rimini/kit/manifold.hpp>

namespace {

using namespace rimini::kit;

class Euclidean {
public:
    Euclidean(const Options& options, rimini_manifold_info& info) : n_(options.integer("n")) {
        info.size = info.dimension = n_;
        info.curvature_min = info.curvature_max = 0;
    }

    void project_point(double* /*x*/, double* defect) const { *defect = 0; }
    void project_tangent(const double* /*x*/, const double* ambient, double* v) const { std::copy_n(ambient, n_, v); }
    void clean_tangent(const double* /*x*/, double* /*v*/) const {}
    void transport(const double* /*x*/, const double* /*y*/, Index /*count*/, double* /*tangents*/) const {}

    void exp(const double* x, const double* d, double t, double* y) const {
        for (Index i = 0; i < n_; ++i) y[i] = x[i] + t * d[i];
    }

    void log(const double* x, Index count, const double* points, double* tangents) const {
        for (Index j = 0; j < count; ++j) {
            for (Index i = 0; i < n_; ++i) tangents[j * n_ + i] = points[j * n_ + i] - x[i];
        }
    }

    void convert_hessian(const double* /*x*/, const double* /*gradient*/, const double* /*v*/, const double* euclidean,
                         double* product) const {
        std::copy_n(euclidean, n_, product);
    }

private:
    Index n_;
};

}  // namespace

RIMINI_EXPORT(manifold<Euclidean>({"euclidean",
                                   "Flat space of n numbers.",
                                   "euclidean(n=3)",
                                   {integer("n", "The length of a point.", 1).required()}}))
