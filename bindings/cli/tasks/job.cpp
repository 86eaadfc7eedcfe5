#include "tasks/job.hpp"

#include <algorithm>

namespace rimini::cli {
namespace {

const Json& declaration_of_problem(Session& session) {
    const std::string& spec = session.arguments.problem;
    const Json& declaration = session.listing()["problems"][name_in(spec)];
    if (declaration.is_null()) {
        // The library knows the nearest name, and which plugins failed to load.
        const Manifold any(session.context(), "euclidean(n=1)");
        create<rimini_problem>(rimini_problem_create_builtin, any.get(), spec.c_str());
    }
    return declaration;
}

void check_result_names(const Arguments& arguments, const std::vector<std::string>& known) {
    const std::string problem = name_in(arguments.problem);
    for (const Assignment& result : arguments.results) {
        if (std::find(known.begin(), known.end(), result.name) == known.end()) {
            refuse(problem, " has no result ", in_quotes(result.name), ". ",
                   known.empty() ? "Its answer is written by --output" : "It has " + join(known, ", "), '.');
        }
        if (result.value.empty()) refuse("--result ", result.name, " needs a file after the = sign.");
        if (problem == "matrix_completion" && result.name == "predictions" && arguments.test_every == 0) {
            refuse("the predictions are those of the ratings that are held out. Give --test-every N.");
        }
    }
}

std::unique_ptr<Task> read_task(Session& session) {
    const Arguments& arguments = session.arguments;
    const Json& declaration = declaration_of_problem(session);
    const std::string name = name_in(arguments.problem);
    const std::vector<std::string> data = declaration["data"].texts();
    const bool is_mean = !data.empty() && data[0] == "points";

    check_result_names(arguments, declaration["results"].texts());
    if (!is_mean && (arguments.lat_lon || !arguments.weights.empty())) {
        refuse(arguments.lat_lon ? "--lat-lon" : "--weights", " is for means and medians, not for ", name, '.');
    }
    if (name != "matrix_completion" && arguments.test_every > 0) {
        refuse("--test-every is for matrix_completion, not for ", name, '.');
    }
    if (is_mean) return read_mean(session);
    if (name == "rayleigh") return read_rayleigh(session);
    if (name == "matrix_completion") return read_matrix_completion(session);
    if (arguments.rank > 0) refuse("--rank has no meaning for ", name, ". Leave it out.");
    return name == "operator_scaling" ? read_operator_scaling(session) : read_other_problem(session, declaration);
}

}  // namespace

Job::Job(Session& session) : task(read_task(session)), start(task->manifold.size()) {
    const Arguments& arguments = session.arguments;
    problem = create<rimini_problem>(rimini_problem_create_builtin, task->manifold.get(), arguments.problem.c_str());
    task->give_data(problem.get());
    for (const Assignment& data : arguments.data) {
        Source source(read_file(data.value), {}, session.notes);
        give_matrix(source, {}, data.name, problem.get());
    }
    if (arguments.start.empty()) {
        check(rimini_problem_initial_point(problem.get(), arguments.seed, start.data(), std::ssize(start)));
    } else {
        start = read_point(arguments.start);
    }
    session.print_new_notes();
}

Point Job::read_point(const std::string& path) const {
    Point x = task->read_point(path);
    check(rimini_manifold_check_point(task->manifold.get(), x.data()), path + ": ");
    return x;
}

Json Job::describe(const Arguments& arguments) const {
    Json description;
    description.set("problem", arguments.problem);
    if (!arguments.file.empty()) description.set("file", arguments.file);
    description.set("manifold", task->manifold.spec());
    description.merge(task->describe_data());
    return description;
}

std::string title_of(const Json& description) {
    const std::string& file = description["file"].text();
    const std::string base_name = file == "-" ? "the standard input" : file.substr(file.rfind('/') + 1);
    return concat(description["problem"].text(), file.empty() ? "" : " of ", base_name, " on ",
                  description["manifold"].text());
}

}  // namespace rimini::cli
