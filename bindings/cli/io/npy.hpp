// NumPy's .npy format, versions 1 to 3.
#pragma once

#include <string>

#include "io/array.hpp"
#include "io/file.hpp"

namespace rimini::cli {

bool is_npy(const File& file);
Array read_npy(const File& file);
std::string write_npy(const Array& array);

}  // namespace rimini::cli
