// Works out, from the first rows of delimited text, how it is laid out: separator, titles, header and kinds of column.
#pragma once

#include <string>
#include <vector>

#include "io/file.hpp"
#include "io/message.hpp"
#include "io/records.hpp"
#include "io/text_options.hpp"

namespace rimini::cli {

struct Column {
    enum class Kind {
        numbers,
        labels,       // words only
        row_numbers,  // counts the rows and has no name, as pandas and R write it
        unused,       // empty and without a name
        other
    };
    Kind kind = Kind::other;
    // From the header row; then from any rows of units or groups beside it.
    std::vector<std::string> names;
};

struct Layout {
    std::string separator;
    std::vector<Column> columns;
    Position body;
};

Layout find_layout(const File& file, const TextOptions& options, Notes& notes);

// Whether a row has these columns, and beyond them only empty cells.
bool has_width(const Record& record, std::size_t width);

// Whether a row that starts with # or the like is a comment, and not an id or a spreadsheet's error.
bool is_remark(const Record& record, std::size_t width, bool starts_with_text);

}  // namespace rimini::cli
