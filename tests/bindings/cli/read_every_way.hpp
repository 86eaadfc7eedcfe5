// What the fuzzer and the tests of damaged files do with some bytes.
#pragma once

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>

#include "io/npy.hpp"
#include "io/output.hpp"
#include "io/ratings.hpp"
#include "io/source.hpp"

namespace rimini::cli {

inline void require(bool holds, const char* promise) {
    if (!holds) throw std::logic_error(promise);
}

inline void check_array(const Array& array) {
    require(std::ssize(array.values) == value_count(array.shape) * array.doubles_per_value(), "values fill the shape");
    require(!array.values.empty(), "an array is not empty");
    // Refuses what is not finite, too.
    try {
        require(read_npy({"copy", write_npy(array)}).values == array.values, "what is written reads back");
    } catch (const BadInput& refusal) {
        throw std::logic_error(refusal.what());
    }
}

inline void check_sparse(const Sparse& matrix) {
    require(matrix.values.size() == matrix.row.size() * (matrix.is_complex ? 2 : 1), "each entry has a value");
    for (std::size_t k = 0; k < matrix.row.size(); ++k) {
        require(matrix.row[k] >= 0 && matrix.row[k] < matrix.rows, "rows are in range");
        require(matrix.column[k] >= 0 && matrix.column[k] < matrix.columns, "columns are in range");
    }
}

// Returns how many of the ways, as numbers and as ratings, gave data. Throws unless the others were refusals.
inline int read_every_way(const std::string& bytes) {
    constexpr std::int64_t largest_expansion = 10'000;
    int successes = 0;
    for (const bool as_ratings : {false, true}) {
        try {
            Notes notes;
            Source source({"input", bytes}, {}, notes);
            if (const Sparse* sparse = source.sparse()) {
                check_sparse(*sparse);
                if (sparse->rows * sparse->columns > largest_expansion) return 1;
            }
            if (as_ratings) {
                check_sparse(read_ratings(source.table(), rating_columns(source.table(), {})).entries);
            } else {
                check_array(source.take_dense().array);
            }
            ++successes;
        } catch (const BadInput& refusal) {
            require(std::string(refusal.what()).starts_with("input"), "a refusal names the file");
        }
    }
    return successes;
}

}  // namespace rimini::cli
