// The Matrix Market exchange format: matrices and vectors, array and coordinate, every field and symmetry.
#pragma once

#include <string>
#include <variant>

#include "io/array.hpp"
#include "io/file.hpp"
#include "io/message.hpp"

namespace rimini::cli {

using Matrix = std::variant<Array, Sparse>;

// The file is decoded text.
bool has_matrix_market_banner(const File& file);
Matrix read_matrix_market(const File& file, Notes& notes);

// A vector is written as one column.
std::string write_matrix_market(const Array& array);
std::string write_matrix_market(const Sparse& matrix);

}  // namespace rimini::cli
