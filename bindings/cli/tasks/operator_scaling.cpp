// Operator scaling: the first axis of the file counts the square matrices.
#include <cmath>
#include <utility>

#include "io/output.hpp"
#include "tasks/manifold_choice.hpp"
#include "tasks/task.hpp"

namespace rimini::cli {
namespace {

class OperatorScaling : public Task {
public:
    explicit OperatorScaling(Invocation& owner) : Task(owner) {
        Source source = open_data();
        file_ = source.name();
        operators_ = source.take_dense(invocation.arguments.columns).array;
        const PointForm form = form_of_points(operators_);
        const std::int64_t n = std::llround(std::sqrt(value_count(form.shape)));
        if (operators_.shape.empty() || form.is_complex || (form.shape != Shape{n, n} && form.shape != Shape{n * n})) {
            refuse(file_, " has the shape ", describe(operators_.shape), form.is_complex ? " and is complex" : "",
                   ", but operator_scaling needs real square matrices: count x n x n, or one flattened in each row.");
        }
        const std::string& given = invocation.arguments.manifold;
        manifold = fit_manifold(invocation, given.empty() ? "spd" : given, form, file_);
    }

    void give_data(rimini_problem* problem) override {
        set_dense(problem, "operators", manifold.size(), manifold.from_file_order(std::move(operators_.values)), file_);
    }

    Json describe_data() const override {
        Json data;
        data.set("operators", operators_.shape[0]);
        return data;
    }

    Json describe_answer(rimini_problem* problem, const Point& x) const override {
        Json answer;
        for (const char* name : {"capacity", "distance"}) answer.set(name, result_of(problem, name, x).values[0]);
        return answer;
    }

    void write_result(const std::string& name, const std::string& path, rimini_problem* problem,
                      const Point& x) const override {
        if (name != "scaled_operators") return Task::write_result(name, path, problem, x);
        Array columns = result_of(problem, name, x);
        transpose_each(columns.values, columns.shape[0], columns.shape[1], 1);
        Array scaled = manifold.to_array(std::move(columns.values));
        scaled.shape = operators_.shape;
        write_array(path, scaled);
    }

private:
    std::string file_;
    Array operators_;
};

}  // namespace

std::unique_ptr<Task> read_operator_scaling(Invocation& invocation) {
    return std::make_unique<OperatorScaling>(invocation);
}

}  // namespace rimini::cli
