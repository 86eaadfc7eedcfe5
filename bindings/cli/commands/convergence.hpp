// The plots of how runs converged.
#pragma once

#include <vector>

#include "commands/run.hpp"
#include "report/page.hpp"

namespace rimini::cli {

// The gap and the gradient norm, against evaluations and time. The runs have ended, and have kept their histories.
void add_convergence_plots(Page& page, rimini_problem* problem, const std::vector<const Run*>& runs);

}  // namespace rimini::cli
