// Positive definite matrices, real (spd) and complex (hpd), under three metrics.
#include "manifolds/spd/affine_invariant.hpp"
#include "manifolds/spd/bures_wasserstein.hpp"
#include "manifolds/spd/log_euclidean.hpp"

namespace {

using namespace rimini;

template <class Scalar>
void* make(const kit::Options& options, rimini_manifold_info& info) {
    const std::string metric = options.text("metric");
    if (metric == "log_euclidean") return kit::make_manifold<spd::LogEuclidean<Scalar>>(options, info);
    if (metric == "bures_wasserstein") return kit::make_manifold<spd::BuresWasserstein<Scalar>>(options, info);
    return kit::make_manifold<spd::AffineInvariant<Scalar>>(options, info);
}

template <class Scalar>
kit::Plugin positive_definite(const char* name, const char* help, const char* example) {
    return kit::manifold<spd::AffineInvariant<Scalar>, make<Scalar>>(
        {name,
         help,
         example,
         {kit::integer("n", "The rows and columns of a point.", 1).required(),
          kit::word("metric",
                    "Curvature is -1/2 to 0 for affine_invariant, 0 for log_euclidean, and at least 0 for "
                    "bures_wasserstein, which has no parallel transport.",
                    "affine_invariant, log_euclidean, bures_wasserstein")
              .by_default("affine_invariant")}});
}

}  // namespace

RIMINI_EXPORT(positive_definite<double>("spd", "Symmetric positive definite n by n matrices.", "spd(n=3)"),
              positive_definite<kernels::Complex>("hpd", "Hermitian positive definite n by n matrices.", "hpd(n=3)"))
