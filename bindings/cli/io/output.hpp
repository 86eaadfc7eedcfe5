// Writing arrays, in the format that the file's extension names.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/array.hpp"

namespace rimini::cli {

// Only CSV has room for these. Each list of ids is a column in front of the values, and the header names them all.
struct Labels {
    std::vector<std::string> header;
    std::vector<std::vector<std::string>> ids;
};

void check_output_format(const std::string& path);

void write_array(const std::string& path, const Array& array, const Labels& labels = {});

// A vector is one row, and a complex value is two cells.
std::string write_csv(const Array& array, const Labels& labels);

// An id as it was before write_csv kept a spreadsheet from running it as a formula.
std::string_view without_formula_guard(std::string_view text);

}  // namespace rimini::cli
