// Algorithms that each know the form of one built-in problem.
#include "algorithms/specialized/completion_search.hpp"
#include "algorithms/specialized/gurvits.hpp"
#include "algorithms/specialized/median_search.hpp"
#include "algorithms/specialized/rayleigh_ritz.hpp"

using namespace rimini::specialized;
using rimini::kit::algorithm;

RIMINI_EXPORT(
    algorithm<RayleighRitz>({"rayleigh_ritz",
                             "For rayleigh: exact minimization over a small restarted subspace, with one "
                             "product per step. On other costs it is lbfgs.",
                             nullptr,
                             {}}),
    algorithm<MedianSearch>({"median_search",
                             "For geometric_median: lbfgs that also tries the data points which it nears. On "
                             "other costs it is lbfgs.",
                             nullptr,
                             {}}),
    algorithm<CompletionSearch>(
        {"completion_search",
         "For matrix_completion: preconditioned quasi-Newton steps with no transports. On other costs it is lbfgs.",
         nullptr,
         {}}),
    algorithm<Gurvits>(
        {"gurvits", "For operator_scaling only: Gurvits's alternate normalization of the two sides.", nullptr, {}}))
