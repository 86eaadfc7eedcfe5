#include <cctype>
#include <optional>

#include "base/terminal.hpp"
#include "base/world.hpp"
#include "commands/commands.hpp"
#include "commands/convergence.hpp"
#include "commands/run.hpp"
#include "tasks/job.hpp"

namespace rimini::cli {

int solve(Invocation& invocation) {
    const Arguments& arguments = invocation.arguments;
    world::on_first_rank([&] { check_outputs(arguments); });
    const Job job(invocation);
    rimini_problem* problem = job.problem.get();
    std::optional<Run> prepared;
    world::together(
        [&] { prepared.emplace(problem, arguments.algorithms.empty() ? "auto" : arguments.algorithms[0], arguments); });
    Run& run = *prepared;
    run.minimize(job.start);

    if (!arguments.output.empty()) {
        world::on_first_rank([&] { job.task->write_point(arguments.output, problem, run.point()); });
    }
    for (const auto& [name, path] : arguments.results) job.task->write_result(name, path, problem, run.point());

    const Json description = job.describe(arguments);
    const Json answer = job.task->describe_answer(problem, run.point());
    Json result = description;
    result.merge(run.results());
    result.merge(answer);

    // People want the answer before the counts.
    Json shown = description.without({"problem", "file", "manifold"});
    shown.merge(answer);
    shown.merge(run.results().without({"spec", "converged", "message"}));
    shown.set("algorithm", run.label());
    std::string verdict = with_full_stop(result["message"].text());
    verdict[0] = static_cast<char>(std::toupper(verdict[0]));
    if (!arguments.report.empty()) {
        Page page(title_of(result));
        page.add_paragraph(verdict);
        add_convergence_plots(page, problem, {&run});
        page.add_facts(facts(shown));
        world::on_first_rank([&] { page.write(arguments.report, invocation.notes); });
    }
    invocation.print_result(result,
                            concat(wrapped(title_of(result), ""), aligned(facts(shown), "  "), wrapped(verdict, "")));
    return exit_code_of_runs(run.converged());
}

}  // namespace rimini::cli
