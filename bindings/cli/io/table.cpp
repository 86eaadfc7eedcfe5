#include "io/table.hpp"

#include <algorithm>
#include <numeric>

#include "io/memory.hpp"
#include "io/number.hpp"

namespace rimini::cli {
namespace {

// Also for the Latin, Greek and Cyrillic capitals, whose small letters lie a fixed distance away.
std::string folded(std::string_view name) {
    std::string text = lower_case(name);
    for (std::size_t i = 0; i + 1 < text.size(); ++i) {
        if ((text[i] & 0xE0) != 0xC0) continue;
        int code = (text[i] & 0x1F) << 6 | (text[i + 1] & 0x3F);
        if ((code >= 0xC0 && code <= 0xDE) || (code >= 0x391 && code <= 0x3A9) || (code >= 0x410 && code <= 0x42F)) {
            code += 0x20;
        }
        text[i] = static_cast<char>(0xC0 | code >> 6);
        text[i + 1] = static_cast<char>(0x80 | (code & 0x3F));
    }
    return text;
}

// "Latitude (deg)" and "user_id" become "latitude" and "userid".
std::string meaning_of(std::string_view name) {
    std::string text = lower_case(name.substr(0, name.find_first_of("([")));
    std::erase_if(text, [](char c) { return c == ' ' || c == '_' || c == '-' || c == '.'; });
    return text;
}

// In blocks of a fixed length, which the compiler vectorizes.
std::size_t count_line_ends(std::string_view text) {
    constexpr std::size_t block = 128;
    std::size_t count = 0;
    for (; text.size() >= block; text.remove_prefix(block)) {
        std::uint8_t in_block = 0;
        for (std::size_t i = 0; i < block; ++i) in_block += text[i] == '\n' ? 1 : 0;
        count += in_block;
    }
    return count + std::count(text.begin(), text.end(), '\n');
}

bool labels_a_summary(std::string_view cell) {
    constexpr std::array<std::string_view, 6> labels{"total", "totals", "grandtotal", "sum", "average", "mean"};
    return std::find(labels.begin(), labels.end(), meaning_of(cell.substr(0, cell.find(':')))) != labels.end();
}

template <class Test>
ColumnList columns_named(const std::vector<Column>& columns, Test test) {
    ColumnList found;
    for (std::size_t j = 0; j < columns.size(); ++j) {
        if (std::any_of(columns[j].names.begin(), columns[j].names.end(), test)) found.push_back(j);
    }
    return found;
}

std::optional<std::size_t> only_one(const ColumnList& found, const Table& table) {
    if (found.size() > 1) {
        refuse(table.file_name(), ": column ", found[0] + 1, " (", table.column_name(found[0]), ") and column ",
               found[1] + 1, " (", table.column_name(found[1]), ") could both be meant. Give numbers to --columns.");
    }
    return found.empty() ? std::nullopt : std::optional(found[0]);
}

}  // namespace

Table::Table(const File& file, const TextOptions& options, Notes& notes)
    : file_(file),
      notes_(notes),
      layout_(find_layout(file, options, notes)),
      reader_(layout_.body, file.bytes.data() + file.bytes.size(), layout_.separator),
      comma_is_declared_(options.decimal_comma),
      comma_is_certain_(options.decimal_comma || layout_.separator == ";") {}

std::string Table::column_name(std::size_t column) const {
    const bool is_named = column < columns().size() && !columns()[column].names.empty();
    return is_named && !columns()[column].names[0].empty() ? excerpt(columns()[column].names[0]) : concat(column + 1);
}

std::vector<std::string> Table::column_names(const ColumnList& columns) const {
    std::vector<std::string> names;
    for (const std::size_t column : columns) names.push_back(column_name(column));
    return names;
}

std::vector<std::string> Table::header(const ColumnList& columns) const {
    std::vector<std::string> names;
    for (const std::size_t column : columns) {
        const std::vector<std::string>& own = layout_.columns[column].names;
        if (own.empty() || own[0].empty() || parse_number(own[0])) return {};
        names.push_back(own[0]);
    }
    return names;
}

std::string Table::place(std::int64_t line, std::size_t column) const {
    const std::string name = column_name(column);
    return concat(file_.name, ", line ", line, ", column ", column + 1,
                  name == concat(column + 1) ? "" : concat(" (", name, ')'));
}

std::optional<std::size_t> Table::find(std::string_view name) const {
    if (const auto number = parse_integer(name); number && *number >= 1 && *number <= std::ssize(columns())) {
        return *number - 1;
    }
    ColumnList found = columns_named(columns(), [&](const std::string& own) { return own == name; });
    if (found.empty()) {
        found = columns_named(columns(), [&](const std::string& own) { return folded(own) == folded(name); });
    }
    return only_one(found, *this);
}

bool Table::means(std::size_t column, const std::vector<std::string_view>& names) const {
    const std::vector<std::string>& own = columns()[column].names;
    return std::any_of(own.begin(), own.end(), [&](const std::string& name) {
        return std::find(names.begin(), names.end(), meaning_of(name)) != names.end();
    });
}

std::optional<std::size_t> Table::find_meaning(const std::vector<std::string_view>& names) const {
    ColumnList found;
    for (std::size_t j = 0; j < columns().size(); ++j) {
        if (means(j, names)) found.push_back(j);
    }
    return only_one(found, *this);
}

ColumnList Table::select(const std::vector<std::string>& names) const {
    ColumnList chosen;
    for (const std::string& name : names) {
        std::optional<std::size_t> first = find(name);
        std::optional<std::size_t> last = first;
        if (const std::size_t dash = name.find('-'); !first && dash != std::string::npos) {
            first = find(name.substr(0, dash));
            last = dash + 1 == name.size() ? columns().size() - 1 : find(name.substr(dash + 1));
        }
        if (name.empty() || !first || !last || *last < *first) {
            ColumnList all(columns().size());
            std::iota(all.begin(), all.end(), 0);
            refuse(file_.name, " has no column ", in_quotes(name), ". Its columns are ", some_of(column_names(all)),
                   '.');
        }
        for (std::size_t j = *first; j <= *last; ++j) chosen.push_back(j);
    }
    return chosen;
}

ColumnList Table::data_columns(const ColumnList& taken) const {
    ColumnList chosen;
    ColumnList left_out;
    for (std::size_t j = 0; j < columns().size(); ++j) {
        if (std::find(taken.begin(), taken.end(), j) != taken.end()) continue;
        const Column::Kind kind = columns()[j].kind;
        (kind == Column::Kind::numbers || kind == Column::Kind::other ? chosen : left_out).push_back(j);
    }
    if (chosen.empty()) refuse(file_.name, " has no column of numbers to use. Choose columns with --columns.");
    if (!left_out.empty()) {
        notes_.push_back(concat(file_.name, ": left out ", left_out.size() == 1 ? "column " : "columns ",
                                some_of(column_names(left_out)), " (labels, row numbers or empty)."));
    }
    return chosen;
}

bool Table::next_row(bool starts_with_text) {
    const std::size_t width = columns().size();
    while (reader_.next(row_)) {
        if (is_remark(row_, width, starts_with_text || columns()[0].kind != Column::Kind::numbers)) {
            if (comments_++ == 0) first_comment_ = line();
            continue;
        }
        if (has_width(row_, width)) return true;
        const bool is_short = row_.cells.size() < width;
        refuse(place(line(), std::min(row_.cells.size(), width)),
               is_short ? ": the cell is missing" : ": an extra cell", ". The row ", in_quotes(row_.text), " has ",
               counted(std::ssize(row_.cells), "cell"), " and the table ", width,
               ". Correct the row; if it stands above the data, pass over it with --skip.");
    }
    finish();
    return false;
}

std::string_view Table::text(std::size_t column) const {
    if (row_.cells[column].empty()) refuse(place(line(), column), ": the cell is empty. Fill it in or remove the row.");
    return row_.cells[column];
}

double Table::number(std::size_t column) {
    const std::string_view cell = text(column);
    const std::optional<double> value = parse_number(cell);
    if (!value) {
        refuse(place(line(), column), ": ", in_quotes(cell), " is not a finite number. ",
               columns()[column].kind == Column::Kind::numbers || marks_missing_value(cell)
                   ? "Correct the cell or remove the row."
                   : "Write plain numbers, or choose other columns with --columns.");
    }
    track_decimal_mark(column);
    return *value;
}

// One file has one decimal mark. The other would group thousands, and 1.234 would be a thousand times too small.
void Table::track_decimal_mark(std::size_t column) {
    const std::string_view cell = row_.cells[column];
    const auto mark = std::find_if(cell.begin(), cell.end(), [](char c) { return c == '.' || c == ','; });
    if (mark == cell.end()) return;
    std::optional<Sighting>& first = *mark == ',' ? first_comma_ : first_point_;
    if (!first) first = {line(), column, cell};
    if (*mark == ',') comma_is_certain_ = comma_is_certain_ || !could_group_thousands(cell);
    if (*mark == '.' && comma_is_declared_) {
        refuse(place(line(), column), ": ", in_quotes(cell), " has a point, but --decimal-comma was given.");
    }
    if (first_comma_ && first_point_) {
        const Sighting& other = *mark == ',' ? *first_point_ : *first_comma_;
        refuse(place(line(), column), ": ", in_quotes(cell), " is ambiguous beside ", in_quotes(other.cell),
               " in line ", other.line, ". Use one decimal mark, and no separator of thousands.");
    }
}

void Table::finish() {
    if (first_comma_ && !comma_is_certain_) {
        refuse(place(first_comma_->line, first_comma_->column), ": ", in_quotes(first_comma_->cell),
               " is ambiguous. If the comma is the decimal mark, give --decimal-comma; if it groups thousands, "
               "remove it.");
    }
    if (comments_ > 0) {
        notes_.push_back(concat(file_.name, ": skipped ", counted(comments_, "comment"), " among the data, from line ",
                                first_comment_, '.'));
    }
}

// The fast path does not look at decimal marks, so until a point has been seen it takes only rows without one.
bool Table::read_plain_row(std::vector<double>& cells) {
    const Position start = reader_.position();
    if (!reader_.next_numbers(cells.data(), cells.size())) return false;
    if (first_point_ || std::string_view(start.at, reader_.position().at).find('.') == std::string_view::npos) {
        return true;
    }
    reader_.go_back_to(start);
    return false;
}

Rows Table::read_numbers(const ColumnList& columns) {
    const std::string_view body(layout_.body.at, file_.bytes.data() + file_.bytes.size());
    const std::size_t room =
        std::min<std::size_t>(count_line_ends(body), body.size() / (2 * layout_.columns.size())) + 1;
    Rows rows;
    reserve_large(rows.lines, room);
    std::vector<double>& values = rows.array.values;
    reserve_large(values, room * columns.size());

    std::vector<double> cells(layout_.columns.size());
    std::string_view last_label;
    while (true) {
        const std::int64_t next_line = reader_.position().line;
        if (read_plain_row(cells)) {
            for (const std::size_t column : columns) values.push_back(cells[column]);
            rows.lines.push_back(next_line);
            last_label = {};
        } else if (next_row(false)) {
            for (const std::size_t column : columns) values.push_back(number(column));
            rows.lines.push_back(line());
            last_label = row_.cells[0];
        } else {
            break;
        }
    }
    if (rows.lines.empty()) refuse(file_.name, " has no rows of data.");
    if (rows.lines.size() > 1 && labels_a_summary(last_label)) {
        refuse(place(rows.lines.back(), 0), ": ", in_quotes(last_label),
               " marks the last row as a summary of the others. Remove the row, or relabel it if it is data.");
    }
    rows.array.shape = {std::ssize(rows.lines), std::ssize(columns)};
    rows.header = header(columns);
    return rows;
}

}  // namespace rimini::cli
