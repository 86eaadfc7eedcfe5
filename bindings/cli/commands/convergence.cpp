#include "commands/convergence.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/world.hpp"

namespace rimini::cli {
namespace {

// Gaps from the best run's own end would show that run converging, wherever it stopped. So the default algorithm goes
// on from there, for about as long as the runs took.
double least_cost(rimini_problem* problem, const std::vector<const Run*>& runs) {
    const Run* best = runs[0];
    double seconds = 1;
    for (const Run* run : runs) {
        if ((*run)["cost"] < (*best)["cost"]) best = run;
        seconds += (*run)["seconds"];
    }
    if (world::anywhere(was_interrupted())) return (*best)["cost"];
    try {
        Run further(problem, concat("auto(relative_tolerance=1e-6, max_iterations=1000, time_limit=", seconds, ')'),
                    {});
        further.minimize(best->point());
        return std::min(further["cost"], (*best)["cost"]);
    } catch (const std::runtime_error&) {
        return (*best)["cost"];
    }
}

// A cost and a gradient at one point are one evaluation.
std::vector<double> evaluations(const Run& run) {
    std::vector<double> total = run.history("hessian_evaluations");
    const std::vector<double> costs = run.history("cost_evaluations");
    const std::vector<double> gradients = run.history("gradient_evaluations");
    for (std::size_t k = 0; k < total.size(); ++k) total[k] += std::max(costs[k], gradients[k]);
    return total;
}

std::vector<double> gaps(const Run& run, double least) {
    std::vector<double> values = run.history("cost");
    const double rounding = 8 * std::numeric_limits<double>::epsilon() * std::abs(least);
    for (double& value : values) value = std::max(value - least, rounding);
    return values;
}

}  // namespace

void add_convergence_plots(Page& page, rimini_problem* problem, const std::vector<const Run*>& runs) {
    const double least = least_cost(problem, runs);
    std::vector<Plot> plots{{"Gap", "evaluations", {}},
                            {"Gradient norm", "evaluations", {}},
                            {"Gap", "seconds", {}},
                            {"Gradient norm", "seconds", {}}};
    for (std::size_t color = 0; color < runs.size(); ++color) {
        const Run& run = *runs[color];
        const std::vector<double> gap = gaps(run, least);
        const std::vector<double> norm = run.history("gradient_norm");
        const std::vector<double> bound = run.bounds();
        const bool has_bound = std::any_of(bound.begin(), bound.end(), [](double b) { return std::isfinite(b); });
        for (const std::size_t first : {0, 2}) {
            const std::vector<double> x = first == 0 ? evaluations(run) : run.history("seconds");
            plots[first].curves.push_back({run.label(), color, false, x, gap});
            if (has_bound) plots[first].curves.push_back({"proven bound of " + run.spec(), color, true, x, bound});
            plots[first + 1].curves.push_back({run.label(), color, false, x, norm});
        }
    }
    page.add_plots(plots);
    page.add_remark(concat("The gap is the cost less ", rounded(least, 15),
                           ", the least that was found, and is drawn no lower than the cost's rounding. An evaluation "
                           "is a cost, a cost with its gradient, or a Hessian product."));
    for (const Run* run : runs) {
        if (const double extra = (*run)["monitor_evaluations"]; extra > 1) {
            page.add_remark(concat("The seconds of ", run->spec(), " include ", extra,
                                   " evaluations that were made only for these plots."));
        }
    }
}

}  // namespace rimini::cli
