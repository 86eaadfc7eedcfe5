// Ratings: rows of user, item and value, with ids of any kind.
#pragma once

#include <string>
#include <vector>

#include "io/array.hpp"
#include "io/table.hpp"

namespace rimini::cli {

struct Ratings {
    // A row for each item and a column for each user, with the entries in the order of the file.
    Sparse entries;
    // In ascending order, whole numbers by their value.
    std::vector<std::string> items;
    std::vector<std::string> users;
};

// The columns of user, item and value: those chosen, or those so named, or the first three.
ColumnList rating_columns(const Table& table, const std::vector<std::string>& chosen);

Ratings read_ratings(Table& table, const ColumnList& columns);

}  // namespace rimini::cli
