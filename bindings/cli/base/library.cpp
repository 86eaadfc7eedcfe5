#include "base/library.hpp"

#include <utility>

#include "io/message.hpp"

namespace rimini::cli {

std::string with_full_stop(const std::string& sentence) {
    return sentence.ends_with('.') || sentence.ends_with('?') ? sentence : sentence + '.';
}

std::int64_t check(std::int64_t status, const std::string& prefix) {
    if (status >= 0) return status;
    const std::string message = prefix + with_full_stop(rimini_last_error());
    if (status == RIMINI_ERROR_NUMERICAL || status == RIMINI_ERROR_MEMORY || status == RIMINI_ERROR_CALLBACK) {
        throw std::runtime_error(message);
    }
    throw BadInput(message);
}

Manifold::Manifold(rimini_context* context, std::string spec)
    : handle_(create<rimini_manifold>(rimini_manifold_create, context, spec.c_str())), spec_(std::move(spec)) {
    const auto property = [&](const char* name) {
        double value = 0;
        check(rimini_manifold_get(get(), name, &value));
        return static_cast<std::int64_t>(value);
    };
    rows_ = property("rows");
    columns_ = property("columns");
    slices_ = property("slices");
    is_complex_ = property("complex") != 0;
}

Shape Manifold::shape() const { return squeezed({slices_, rows_, columns_}); }

bool Manifold::takes(const Shape& shape, bool is_complex) const {
    const Shape axes = squeezed(shape);
    if (is_complex && !is_complex_) return false;
    if (axes.size() == 1) return axes[0] * (is_complex ? 2 : 1) == size();
    // In text, a complex value is two cells.
    Shape own = this->shape();
    if (is_complex_ && !is_complex) own.back() *= 2;
    return axes == own;
}

std::vector<double> Manifold::from_file_order(std::vector<double> values) const {
    transpose_each(values, rows_, columns_, is_complex_ ? 2 : 1);
    return values;
}

Array Manifold::to_array(std::vector<double> values) const {
    Array array{shape(), is_complex_, std::move(values)};
    transpose_each(array.values, columns_, rows_, array.doubles_per_value());
    return array;
}

std::string name_in(const std::string& spec) {
    std::string name = lower_case(spec.substr(0, spec.find('(')));
    std::erase(name, ' ');
    return name;
}

Array result_of(rimini_problem* problem, const std::string& name, const Point& x) {
    std::int64_t rows = 0;
    std::int64_t columns = 0;
    check(rimini_problem_result_shape(problem, name.c_str(), &rows, &columns));
    Array result{{rows, columns}, false, std::vector<double>(rows * columns)};
    check(rimini_problem_result(problem, name.c_str(), x.data(), std::ssize(x), result.values.data(), rows * columns));
    transpose_each(result.values, columns, rows, 1);
    return result;
}

void set_dense(rimini_problem* problem, const std::string& name, std::int64_t rows, const std::vector<double>& values,
               const std::string& file) {
    check(rimini_problem_set_dense(problem, name.c_str(), rows, std::ssize(values) / rows, values.data()), file + ": ");
}

void set_sparse(rimini_problem* problem, const std::string& name, const Sparse& matrix, const std::string& file) {
    check(rimini_problem_set_sparse(problem, name.c_str(), matrix.rows, matrix.columns, std::ssize(matrix.row),
                                    matrix.row.data(), matrix.column.data(), matrix.values.data()),
          file + ": ");
}

}  // namespace rimini::cli
