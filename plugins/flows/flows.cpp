// The flows that first-order methods follow as their step goes to zero, each from a point at rest.
#include <rimini/kit/flow.hpp>

#include "integrator.hpp"

namespace {

using namespace rimini::flows;

struct GradientFlow : Integrator {
    static constexpr Index needs = RIMINI_HAS_EXP | RIMINI_HAS_LOG;
    explicit GradientFlow(const Setup& setup) : Integrator(setup, {1, 0, 0}) {}
};

struct NesterovFlow : Integrator {
    static constexpr Index needs = GradientFlow::needs | RIMINI_HAS_TRANSPORT;
    explicit NesterovFlow(const Setup& setup) : Integrator(setup, {2, setup.options.number("nu"), 0}) {}
};

struct HeavyBallFlow : Integrator {
    static constexpr Index needs = NesterovFlow::needs;
    explicit HeavyBallFlow(const Setup& setup) : Integrator(setup, {2, 0, setup.options.number("friction")}) {}
};

constexpr Option tolerance =
    number("tolerance", "The error allowed in each interval, relative to the size of the motion.", 1e-15, 0.1)
        .by_default("1e-12");
constexpr Option work_limit =
    integer("max_evaluations", "The work limit in gradients: 300000, and 30 for each time, unless given.", 1, 1e15);

}  // namespace

RIMINI_EXPORT(flow<GradientFlow>({"gradient_flow", "X' = -grad f(X).", nullptr, {tolerance, work_limit}}),
              flow<NesterovFlow>({"nesterov_flow",
                                  "X'' + (nu / t) X' + grad f(X) = 0, with the covariant acceleration.",
                                  "nesterov_flow(nu=3)",
                                  {number("nu", "The friction at time 1.", 0).by_default("3"), tolerance, work_limit}}),
              flow<HeavyBallFlow>({"heavy_ball_flow",
                                   "X'' + friction X' + grad f(X) = 0, with the covariant acceleration.",
                                   "heavy_ball_flow(friction=2)",
                                   {number("friction", "The constant friction.", 0).required(), tolerance,
                                    work_limit}}))
