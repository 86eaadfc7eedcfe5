#include "io/array.hpp"

#include <algorithm>
#include <bit>

#include "io/message.hpp"

namespace rimini::cli {
namespace {

bool strictly_ordered(const std::vector<std::int64_t>& major, const std::vector<std::int64_t>& minor) {
    for (std::size_t k = 1; k < major.size(); ++k) {
        if (std::pair(major[k - 1], minor[k - 1]) >= std::pair(major[k], minor[k])) return false;
    }
    return true;
}

}  // namespace

std::string describe(const Shape& shape) {
    std::vector<std::string> sizes;
    for (const std::int64_t size : shape) sizes.push_back(std::to_string(size));
    return shape.empty() ? "a single number" : join(sizes, "x");
}

Shape squeezed(Shape shape) {
    std::erase(shape, 1);
    return shape.empty() ? Shape{1} : shape;
}

std::int64_t value_count(const Shape& shape) {
    std::int64_t count = 1;
    for (const std::int64_t size : shape) count *= size;
    return count;
}

void transpose_each(std::vector<double>& values, std::int64_t rows, std::int64_t columns,
                    std::int64_t doubles_per_value) {
    if (rows <= 1 || columns <= 1) return;
    std::vector<double> copy(rows * columns * doubles_per_value);
    for (std::size_t start = 0; start < values.size(); start += copy.size()) {
        double* matrix = values.data() + start;
        std::copy_n(matrix, copy.size(), copy.begin());
        for (std::int64_t j = 0; j < columns; ++j) {
            for (std::int64_t i = 0; i < rows; ++i) {
                const double* value = &copy[(i * columns + j) * doubles_per_value];
                *matrix++ = value[0];
                if (doubles_per_value == 2) *matrix++ = value[1];
            }
        }
    }
}

Array to_dense(const Sparse& matrix, const std::string& name) {
    const auto entries = static_cast<std::int64_t>(matrix.row.size());
    const std::int64_t limit = 10'000'000 + 64 * entries;
    if (matrix.rows * matrix.columns > limit) {
        refuse(name, " is a sparse ", matrix.rows, 'x', matrix.columns, " matrix, but dense data is needed here, and ",
               entries, " entries are expanded to at most ", limit, " values. Save it as .npy if that is meant.");
    }
    Array dense{{matrix.rows, matrix.columns}, matrix.is_complex, {}};
    const std::int64_t parts = dense.doubles_per_value();
    dense.values.resize(matrix.rows * matrix.columns * parts);
    for (std::int64_t k = 0; k < entries; ++k) {
        const std::int64_t at = matrix.row[k] * matrix.columns + matrix.column[k];
        for (std::int64_t part = 0; part < parts; ++part) {
            dense.values[at * parts + part] += matrix.values[k * parts + part];
        }
    }
    return dense;
}

std::optional<std::pair<std::size_t, std::size_t>> first_repeat(const std::vector<std::int64_t>& row,
                                                                const std::vector<std::int64_t>& column) {
    if (strictly_ordered(row, column) || strictly_ordered(column, row)) return std::nullopt;

    // An open hash table of entry numbers, from 1; a node-based set is several times slower than reading the file.
    std::vector<std::size_t> slots(std::bit_ceil(2 * row.size()));
    const std::size_t mask = slots.size() - 1;
    constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;
    for (std::size_t k = 0; k < row.size(); ++k) {
        std::uint64_t hash = (static_cast<std::uint64_t>(row[k]) << 32 | column[k]) * golden_ratio;
        hash = (hash ^ hash >> 32) * golden_ratio;
        std::size_t slot = hash >> std::countl_zero(mask);
        for (; slots[slot] != 0; slot = (slot + 1) & mask) {
            const std::size_t other = slots[slot] - 1;
            if (row[other] == row[k] && column[other] == column[k]) return std::pair(other, k);
        }
        slots[slot] = k + 1;
    }
    return std::nullopt;
}

}  // namespace rimini::cli
