#pragma once

#include <rimini/kit/check.hpp>

#include "trajectory.hpp"

namespace rimini::flows {

// Reports how the flow, and the method at its own step, compare with what is proven about them: "minimizer",
// "lyapunov", "flow_bound", "potential", "bound" and "shadowing". `blur` is the distance that rounding hides.
void report_theory(const Options& options, const rimini_subject& subject, const SampledFlow& flow, double blur,
                   const Findings& findings);

}  // namespace rimini::flows
