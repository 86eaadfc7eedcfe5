// A problem that the command knows only by its declaration. FILE is its first data, as the matrix that it holds.
#include "tasks/task.hpp"

namespace rimini::cli {
namespace {

class OtherProblem : public Task {
public:
    OtherProblem(Invocation& owner, const Json& declaration)
        : Task(owner), data_(declaration["data"].texts()), results_(declaration["results"].texts()) {
        const Arguments& arguments = invocation.arguments;
        const std::string name = name_in(arguments.problem);
        if (arguments.manifold.empty())
            refuse(name, " needs a manifold with its sizes, as in --manifold 'sphere(n=3)'.");
        if (data_.empty() && !arguments.file.empty()) refuse(name, " takes no data. Leave out ", arguments.file, '.');
        manifold = Manifold(invocation.context(), arguments.manifold);
    }

    void give_data(rimini_problem* problem) override {
        if (invocation.arguments.file.empty()) return;
        Source source = open_data();
        give_matrix(source, invocation.arguments.columns, data_[0], problem);
    }

    Json describe_data() const override { return Json(); }

    Json describe_answer(rimini_problem* problem, const Point& x) const override {
        constexpr std::int64_t most_values = 1000;
        Json answer;
        for (const std::string& name : results_) {
            std::int64_t rows = 0;
            std::int64_t columns = 0;
            // A result may depend on data that is optional.
            if (rimini_problem_result_shape(problem, name.c_str(), &rows, &columns) < 0) continue;
            if (rows * columns == 0 || rows * columns > most_values) continue;
            Array result = result_of(problem, name, x);
            std::erase(result.shape, 1);
            answer.set(name, nested(result));
        }
        Json all;
        if (!answer.is_null()) all.set("results", answer);
        all.set("point", nested(manifold.to_array(x)));
        return all;
    }

private:
    std::vector<std::string> data_;
    std::vector<std::string> results_;
};

}  // namespace

std::unique_ptr<Task> read_other_problem(Invocation& invocation, const Json& declaration) {
    return std::make_unique<OtherProblem>(invocation, declaration);
}

}  // namespace rimini::cli
