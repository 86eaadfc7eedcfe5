// What the readers give and the writers take.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace rimini::cli {

using Shape = std::vector<std::int64_t>;

// Dense values with the last axis running fastest, as in NumPy. A complex value is two doubles in a row.
struct Array {
    Shape shape;
    bool is_complex = false;
    std::vector<double> values;

    std::int64_t doubles_per_value() const { return is_complex ? 2 : 1; }
};

// Entries counted from 0, with both triangles of a symmetric matrix. Repeated entries add up.
struct Sparse {
    std::int64_t rows = 0;
    std::int64_t columns = 0;
    bool is_complex = false;
    std::vector<std::int64_t> row;
    std::vector<std::int64_t> column;
    std::vector<double> values;
};

// "216x32x32"
std::string describe(const Shape& shape);

// Without the axes of length 1, but with one axis at least.
Shape squeezed(Shape shape);
std::int64_t value_count(const Shape& shape);

// Transposes, in place, each of the rows × columns matrices that lie by rows one after another in `values`.
void transpose_each(std::vector<double>& values, std::int64_t rows, std::int64_t columns,
                    std::int64_t doubles_per_value);

// `name` is the file to blame if the dense form is out of all proportion to the entries.
Array to_dense(const Sparse& matrix, const std::string& name);

// The first two entries at one position, in linear time. Indices must be below 2³².
std::optional<std::pair<std::size_t, std::size_t>> first_repeat(const std::vector<std::int64_t>& row,
                                                                const std::vector<std::int64_t>& column);

}  // namespace rimini::cli
