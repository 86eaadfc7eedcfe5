#include <cctype>

#include "base/terminal.hpp"
#include "commands/commands.hpp"
#include "commands/convergence.hpp"
#include "commands/run.hpp"
#include "tasks/job.hpp"

namespace rimini::cli {

int solve(Session& session) {
    const Arguments& arguments = session.arguments;
    check_outputs(arguments);
    const Job job(session);
    rimini_problem* problem = job.problem.get();
    Run run(problem, arguments.algorithms.empty() ? "auto" : arguments.algorithms[0], arguments);
    run.minimize(job.start);

    if (!arguments.output.empty()) job.task->write_point(arguments.output, problem, run.point());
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
        page.write(arguments.report, session.notes);
    }
    session.print_result(result,
                         concat(wrapped(title_of(result), ""), aligned(facts(shown), "  "), wrapped(verdict, "")));
    return exit_code_of_runs(run.converged());
}

}  // namespace rimini::cli
