#include "commands/compare.hpp"

#include <algorithm>

#include "base/terminal.hpp"
#include "commands/commands.hpp"
#include "commands/convergence.hpp"
#include "tasks/job.hpp"

namespace rimini::cli {
namespace {

std::vector<std::string> table_row(const Run& run) {
    const Json results = run.results();
    std::vector<std::string> row{run.label()};
    for (const char* name : {"iterations", "cost_evaluations", "gradient_evaluations", "hessian_evaluations"}) {
        row.push_back(readable(results[name]));
    }
    row.insert(row.end(), {rounded(run["seconds"], 3), rounded(run["cost"], 12), rounded(run["gradient_norm"], 2),
                           results["stop_reason"].text()});
    return row;
}

}  // namespace

int compare_algorithms(Invocation& invocation, rimini_problem* problem, const Point& start,
                       const std::vector<std::string>& specs, const std::string& title, Json description) {
    const Arguments& arguments = invocation.arguments;
    // All are made first, so that a misspelt one is refused before any has run.
    std::vector<Run> runs;
    runs.reserve(specs.size());
    for (const std::string& spec : specs) runs.emplace_back(problem, spec, arguments);

    Grid table{
        {"algorithm", "iterations", "costs", "gradients", "hessians", "seconds", "cost", "gradient norm", "stop"}};
    Json all(Json::Kind::list);
    std::vector<const Run*> ended;
    for (Run& run : runs) {
        if (was_interrupted()) break;
        try {
            run.minimize(start);
        } catch (const std::runtime_error& failure) {
            invocation.notes.push_back(concat(run.spec(), " failed: ", failure.what()));
            table.push_back({run.spec(), "", "", "", "", "", "", "", "failed"});
            Json failed;
            failed.set("algorithm", name_in(run.spec()));
            failed.set("spec", run.spec());
            failed.set("converged", false);
            failed.set("error", failure.what());
            all.add(failed);
            continue;
        }
        const Json results = run.results();
        if (results["stop_reason"].text() == "stalled") {
            invocation.notes.push_back(concat(run.spec(), ": ", results["message"].text()));
        }
        ended.push_back(&run);
        table.push_back(table_row(run));
        all.add(results);
    }

    if (!arguments.report.empty()) {
        Page page(title);
        if (!ended.empty()) add_convergence_plots(page, problem, ended);
        page.add_table(table);
        page.add_facts(facts(description.without({"problem", "manifold"})));
        page.write(arguments.report, invocation.notes);
    }
    description.set("runs", all);
    invocation.print_result(description, concat(wrapped(title, ""), '\n', aligned(table)));
    const auto converged = std::count_if(ended.begin(), ended.end(), [](const Run* run) { return run->converged(); });
    return exit_code_of_runs(converged == std::ssize(runs));
}

int compare(Invocation& invocation) {
    const Arguments& arguments = invocation.arguments;
    check_outputs(arguments);
    const Job job(invocation);
    const Json description = job.describe(arguments);
    const std::vector<std::string> usual{"auto", "lbfgs", "cg", "bb"};
    return compare_algorithms(invocation, job.problem.get(), job.start,
                              arguments.algorithms.empty() ? usual : arguments.algorithms, title_of(description),
                              description);
}

}  // namespace rimini::cli
