// Algorithms that each know the form of one built-in problem.
#include "algorithms/specialized/rayleigh_ritz.hpp"

namespace rimini::specialized {

using kit::algorithm;

RIMINI_EXPORT(algorithm<RayleighRitz>({"rayleigh_ritz",
                                       "For rayleigh: exact minimization over a small restarted subspace, with one "
                                       "product per step. On other costs it is lbfgs.",
                                       nullptr,
                                       {}}))

}  // namespace rimini::specialized
