#include "tasks/job.hpp"

#include <algorithm>

#include "base/world.hpp"

namespace rimini::cli {
namespace {

const Json& declaration_of_problem(Invocation& invocation) {
    const std::string& spec = invocation.arguments.problem;
    const Json& declaration = invocation.listing()["problems"][name_in(spec)];
    if (declaration.is_null()) {
        // The library knows the nearest name, and which plugins failed to load.
        const Manifold any(invocation.context(), "euclidean(n=1)");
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

void check_shareable(const Arguments& arguments) {
    const std::vector<std::string> sums{"frechet_mean", "geometric_median", "extrinsic_mean", "matrix_completion"};
    if (std::find(sums.begin(), sums.end(), name_in(arguments.problem)) == sums.end()) {
        refuse("--mpi cannot share the data of ", name_in(arguments.problem), " among ranks. It is for ",
               join(sums, ", "), '.');
    }
    if (!arguments.data.empty())
        refuse("--mpi cannot share the files of --data among ranks. Leave out one of the two.");
    if (arguments.file == "-" || arguments.weights == "-" || arguments.start == "-") {
        refuse("with --mpi every rank reads the input, so it cannot be the standard input. Give a file.");
    }
}

std::unique_ptr<Task> read_task(Invocation& invocation) {
    const Arguments& arguments = invocation.arguments;
    const Json& declaration = declaration_of_problem(invocation);
    const std::string name = name_in(arguments.problem);
    const std::vector<std::string> data = declaration["data"].texts();
    const bool is_mean = !data.empty() && data[0] == "points";

    if (arguments.mpi) check_shareable(arguments);
    check_result_names(arguments, declaration["results"].texts());
    if (!is_mean && (arguments.lat_lon || !arguments.weights.empty())) {
        refuse(arguments.lat_lon ? "--lat-lon" : "--weights", " is for means and medians, not for ", name, '.');
    }
    if (name != "matrix_completion" && arguments.test_every > 0) {
        refuse("--test-every is for matrix_completion, not for ", name, '.');
    }
    if (is_mean) return read_mean(invocation);
    if (name == "rayleigh") return read_rayleigh(invocation);
    if (name == "matrix_completion") return read_matrix_completion(invocation);
    if (arguments.rank > 0) refuse("--rank has no meaning for ", name, ". Leave it out.");
    return name == "operator_scaling" ? read_operator_scaling(invocation) : read_other_problem(invocation, declaration);
}

}  // namespace

Job::Job(Invocation& invocation) {
    const Arguments& arguments = invocation.arguments;
    world::together([&] {
        task = read_task(invocation);
        start.resize(task->manifold.size());
        problem =
            create<rimini_problem>(rimini_problem_create_builtin, task->manifold.get(), arguments.problem.c_str());
    });
    const std::string found = task->describe_data().dump();
    if (world::anywhere(found != world::text_of_rank(0, found))) {
        refuse("the ranks found different data in ", arguments.file, ". Each must see the same, whole file.");
    }
    world::make_shard(problem.get());
    world::together([&] { task->give_data(problem.get()); });
    for (const Assignment& data : arguments.data) {
        Source source(read_file(data.value), {}, invocation.notes);
        give_matrix(source, {}, data.name, problem.get());
    }
    if (arguments.start.empty()) {
        check(rimini_problem_initial_point(problem.get(), arguments.seed, start.data(), std::ssize(start)));
    } else {
        world::together([&] { start = read_point(arguments.start); });
    }
    invocation.print_new_notes();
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
