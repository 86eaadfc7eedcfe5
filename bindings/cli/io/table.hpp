// Delimited text, read row by row. Every refusal names the file, the line and the column.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/array.hpp"
#include "io/layout.hpp"

namespace rimini::cli {

using ColumnList = std::vector<std::size_t>;

// Numbers from a table, the line that each row came from, and the names of the columns if they have any.
struct Rows {
    Array array;
    std::vector<std::int64_t> lines;
    std::vector<std::string> header;
};

class Table {
public:
    // The file is decoded text, and must outlive the table.
    Table(const File& file, const TextOptions& options, Notes& notes);

    const std::string& file_name() const { return file_.name; }
    const std::vector<Column>& columns() const { return layout_.columns; }

    // Its name, or its number from 1 if it has none.
    std::string column_name(std::size_t column) const;
    std::vector<std::string> column_names(const ColumnList& columns) const;
    // Their whole names; none if one of them has no name, or only a number.
    std::vector<std::string> header(const ColumnList& columns) const;
    // "cities.csv, line 3, column 2 (lat)"
    std::string place(std::int64_t line, std::size_t column) const;

    // The column with this name in any letter case, or with this number from 1.
    std::optional<std::size_t> find(std::string_view name) const;
    // Whether its name is one of these, leaving aside punctuation and a unit in brackets; then the one such column.
    bool means(std::size_t column, const std::vector<std::string_view>& names) const;
    std::optional<std::size_t> find_meaning(const std::vector<std::string_view>& names) const;
    // Columns by name, number or range (3-7).
    ColumnList select(const std::vector<std::string>& names) const;
    // All but labels and row numbers, which get a note, and those in `taken`.
    ColumnList data_columns(const ColumnList& taken = {}) const;

    // Reads the whole body.
    Rows read_numbers(const ColumnList& columns);

    // Or step by step. `starts_with_text` says that the first column holds ids, which may begin with #.
    bool next_row(bool starts_with_text);
    std::int64_t line() const { return row_.start.line; }
    double number(std::size_t column);
    std::string_view text(std::size_t column) const;

private:
    struct Sighting {
        std::int64_t line = 0;
        std::size_t column = 0;
        std::string_view cell;
    };

    bool read_plain_row(std::vector<double>& cells);
    void track_decimal_mark(std::size_t column);
    void finish();

    const File& file_;
    Notes& notes_;
    Layout layout_;
    RecordReader reader_;
    Record row_;
    bool comma_is_declared_;
    bool comma_is_certain_;
    std::optional<Sighting> first_comma_;
    std::optional<Sighting> first_point_;
    std::int64_t comments_ = 0;
    std::int64_t first_comment_ = 0;
};

}  // namespace rimini::cli
