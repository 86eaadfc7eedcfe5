// Latitude and longitude, as points of the unit sphere in three dimensions.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "io/table.hpp"

namespace rimini::cli {

// The columns of latitude and longitude: those chosen, or those so named, or the only two beside `taken`.
ColumnList degree_columns(const Table& table, const std::vector<std::string>& chosen, const ColumnList& taken);

// Refuses an angle that is out of range.
Array from_degrees(const Rows& rows, const Table& table, const ColumnList& columns);

// Whether the longitudes run from 0 to 360, and not from -180 to 180.
bool counts_eastwards(const Rows& rows);

std::array<double, 2> to_degrees(const std::vector<double>& point, bool eastwards);

}  // namespace rimini::cli
