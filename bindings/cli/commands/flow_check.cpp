#include "base/terminal.hpp"
#include "commands/commands.hpp"
#include "report/page.hpp"
#include "tasks/job.hpp"

namespace rimini::cli {
namespace {

Grid table_of_runs(const Json& report) {
    Grid table{{"time per step", "largest distance", "order"}};
    const std::vector<Json>& runs = report["runs"].items();
    const std::vector<Json>& orders = report["orders"].items();
    for (std::size_t i = 0; i < runs.size(); ++i) {
        const Json& distance = runs[i]["max_distance"];
        table.push_back({readable(runs[i]["step"], 4), distance.is_null() ? "broke down" : readable(distance, 4),
                         i > 0 && i <= orders.size() ? readable(orders[i - 1], 3) : ""});
    }
    return table;
}

Grid findings(const Json& report) {
    Grid rows = facts(report.only({"algorithm", "flow", "time", "order", "max_distance", "integrator_error"}), 4);
    Json messages;
    for (const std::string& key : report.keys()) messages.set(key, report[key]["message"]);
    for (const auto& row : facts(messages)) rows.push_back(row);
    return rows;
}

std::vector<Plot> flow_plots(const Json& report) {
    const std::vector<double> times = report["times"].numbers();
    Plot distances{"Distance to the flow", "time", {}};
    std::size_t color = 0;
    for (const Json& run : report["runs"].items()) {
        distances.curves.push_back(
            {"step " + readable(run["step"], 4), color++, false, times, run["distances"].numbers()});
    }

    Plot gaps{"Gap", "time", {}};
    Plot energies{"Potential and Lyapunov function", "time", {}};
    const auto add_theory = [&](const std::string& label, std::size_t its_color, const Json& bound,
                                const Json& energy) {
        if (bound["applies"].flag()) {
            gaps.curves.push_back({label, its_color, false, times, bound["gaps"].numbers()});
            gaps.curves.push_back({"proven bound of " + label, its_color, true, times, bound["bounds"].numbers()});
        }
        if (energy["applies"].flag())
            energies.curves.push_back({label, its_color, false, times, energy["values"].numbers()});
    };
    add_theory(distances.curves.empty() ? "the method" : distances.curves[0].label, 0, report["bound"],
               report["potential"]);
    add_theory("the flow", black, report["flow_bound"], report["lyapunov"]);

    std::vector<Plot> plots{distances, gaps, energies};
    std::erase_if(plots, [](const Plot& plot) { return plot.curves.empty(); });
    return plots;
}

}  // namespace

int flow_check(Invocation& invocation) {
    const Arguments& arguments = invocation.arguments;
    check_outputs(arguments);
    const Job job(invocation);
    const std::string& spec = arguments.algorithms[0];
    const auto solver = create<rimini_solver>(rimini_solver_create, job.problem.get(), spec.c_str());
    std::vector<std::string> options;
    for (const auto& [name, value] : arguments.check_options) options.push_back(concat(name, '=', value));
    const Point minimizer = arguments.minimizer.empty() ? Point() : job.read_point(arguments.minimizer);
    const Json report = report_of(rimini_flow_check_at, solver.get(), join(options, ", ").c_str(), job.start.data(),
                                  minimizer.empty() ? nullptr : minimizer.data());

    Json result = job.describe(arguments);
    result.merge(report);
    const bool is_consistent = report["consistent"].flag();
    const std::string verdict = with_full_stop(report["message"].text());
    if (!arguments.report.empty()) {
        Page page(concat("Flow check of ", spec, " for ", title_of(result)));
        page.add_paragraph(verdict);
        page.add_plots(flow_plots(report));
        page.add_table(table_of_runs(report));
        page.add_facts(findings(report));
        page.write(arguments.report, invocation.notes);
    }
    invocation.print_result(result, concat(wrapped(title_of(result), ""), aligned(findings(report), "  "), '\n',
                                           aligned(table_of_runs(report), "  "), '\n', wrapped(verdict, "")));
    return is_consistent ? exit_success : exit_not_reached;
}

}  // namespace rimini::cli
