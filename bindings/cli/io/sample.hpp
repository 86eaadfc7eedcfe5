// The first rows of delimited text, split at the separator that makes most sense of them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/records.hpp"

namespace rimini::cli {

struct Sample {
    std::string separator;
    std::vector<Record> rows;
    // The usual number of cells in the rows that hold a number; 0 if none does.
    std::size_t width = 0;
};

// `separator` is empty if it is to be found.
Sample take_sample(Position start, const char* end, const std::string& separator);

}  // namespace rimini::cli
