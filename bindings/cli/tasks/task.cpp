#include "tasks/task.hpp"

#include <utility>

#include "base/world.hpp"
#include "io/output.hpp"

namespace rimini::cli {
namespace {

Json nest(const Shape& shape, std::size_t axis, const double*& value) {
    if (axis == shape.size()) return *value++;
    Json list(Json::Kind::list);
    for (std::int64_t i = 0; i < shape[axis]; ++i) list.add(nest(shape, axis + 1, value));
    return list;
}

}  // namespace

Source Task::open_data() const {
    const Arguments& arguments = invocation.arguments;
    if (arguments.file.empty()) refuse(name_in(arguments.problem), " needs a file of data after its name.");
    return {read_file(arguments.file), arguments.text, invocation.notes};
}

Source Task::open_beside(const std::string& path) const { return {read_file(path), {}, invocation.notes}; }

Point Task::to_point(Array array, const std::string& file) const {
    // Text has two axes, so a point of three has a row for each slice; a complex vector may have a row for each value.
    const Shape shape = manifold.shape();
    const bool is_flat_beyond_rows = array.shape.size() == 2 && array.shape[0] == shape[0] &&
                                     std::ssize(array.values) == manifold.size() && !array.is_complex;
    if (!is_flat_beyond_rows && !manifold.takes(array.shape, array.is_complex)) {
        refuse(file, " holds ", describe(squeezed(array.shape)), array.is_complex ? " complex" : "",
               " values, but a point of ", manifold.spec(), " has ", describe(shape),
               manifold.is_complex() ? " complex ones." : ".");
    }
    return manifold.from_file_order(std::move(array.values));
}

Point Task::read_point(const std::string& path) const { return to_point(open_beside(path).take_dense().array, path); }

void Task::write_point(const std::string& path, rimini_problem* /*problem*/, const Point& x) const {
    write_array(path, manifold.to_array(x));
}

void Task::write_result(const std::string& name, const std::string& path, rimini_problem* problem,
                        const Point& x) const {
    world::on_first_rank([&] { write_array(path, result_of(problem, name, x)); });
}

Json nested(const Array& array) {
    Shape shape = array.shape;
    if (array.is_complex) shape.push_back(2);
    const double* value = array.values.data();
    return nest(shape, 0, value);
}

void give_matrix(Source& source, const std::vector<std::string>& columns, const std::string& name,
                 rimini_problem* problem) {
    if (const Sparse* sparse = source.sparse(); sparse != nullptr && !sparse->is_complex && columns.empty()) {
        set_sparse(problem, name, *sparse, source.name());
        return;
    }
    Array array = source.take_dense(columns).array;
    Shape& shape = array.shape;
    if (shape.size() > 3) refuse(source.name(), " has the shape ", describe(shape), ", but three axes are the most.");
    if (shape.size() < 2) shape.resize(2, 1);
    const std::int64_t rows = shape[shape.size() - 2];
    transpose_each(array.values, rows, shape.back(), array.doubles_per_value());
    const std::int64_t column_length = shape.size() == 3 ? rows * shape.back() : rows;
    set_dense(problem, name, column_length * array.doubles_per_value(), array.values, source.name());
}

}  // namespace rimini::cli
