#include "tasks/degrees.hpp"

#include <cmath>
#include <numbers>

namespace rimini::cli {
namespace {

constexpr double degree = std::numbers::pi / 180;

}  // namespace

ColumnList degree_columns(const Table& table, const std::vector<std::string>& chosen, const ColumnList& taken) {
    const std::vector<std::string_view> latitude_names{"lat", "latitude", "decimallatitude", "latdeg", "latitudedeg"};
    const std::vector<std::string_view> longitude_names{
        "lon", "lng", "long", "longitude", "decimallongitude", "londeg", "longitudedeg"};
    if (chosen.empty()) {
        const auto latitude = table.find_meaning(latitude_names);
        const auto longitude = table.find_meaning(longitude_names);
        if (latitude && longitude) return {*latitude, *longitude};
    }
    ColumnList columns = chosen.empty() ? table.data_columns(taken) : table.select(chosen);
    if (columns.size() != 2) {
        refuse(table.file_name(), ": --lat-lon needs two columns, but there are ", columns.size(), ": ",
               some_of(table.column_names(columns)), ". Name them with --columns LATITUDE,LONGITUDE.");
    }
    if (table.means(columns[0], longitude_names) || table.means(columns[1], latitude_names)) {
        const std::vector<std::string> names = table.column_names(columns);
        refuse(table.file_name(), ": by their names, ", names[0], " and ", names[1],
               " are not latitude and then longitude. Give --columns ", names[1], ',', names[0], '.');
    }
    return columns;
}

Array from_degrees(const Rows& rows, const Table& table, const ColumnList& columns) {
    Array points{{std::ssize(rows.lines), 3}, false, {}};
    points.values.reserve(3 * rows.lines.size());
    for (std::size_t i = 0; i < rows.lines.size(); ++i) {
        const double latitude = rows.array.values[2 * i];
        const double longitude = rows.array.values[2 * i + 1];
        if (std::abs(latitude) > 90) {
            refuse(table.place(rows.lines[i], columns[0]), ": the latitude ", latitude,
                   " is not between -90 and 90. Correct it; if longitude comes first, turn them with --columns.");
        }
        if (std::abs(longitude) > 360) {
            refuse(table.place(rows.lines[i], columns[1]), ": the longitude ", longitude,
                   " is not between -360 and 360. Correct the cell or remove the row.");
        }
        const double radius = std::cos(latitude * degree);
        points.values.insert(points.values.end(), {radius * std::cos(longitude * degree),
                                                   radius * std::sin(longitude * degree), std::sin(latitude * degree)});
    }
    return points;
}

bool counts_eastwards(const Rows& rows) {
    bool passes_180 = false;
    for (std::size_t i = 1; i < rows.array.values.size(); i += 2) {
        if (rows.array.values[i] < 0) return false;
        passes_180 = passes_180 || rows.array.values[i] > 180;
    }
    return passes_180;
}

std::array<double, 2> to_degrees(const std::vector<double>& point, bool eastwards) {
    const double longitude = std::atan2(point[1], point[0]) / degree;
    return {std::atan2(point[2], std::hypot(point[0], point[1])) / degree,
            eastwards && longitude < 0 ? longitude + 360 : longitude};
}

}  // namespace rimini::cli
