#include "io/layout.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "io/number.hpp"
#include "io/sample.hpp"

namespace rimini::cli {
namespace {

bool is_number(std::string_view cell) { return parse_number(cell).has_value(); }
bool is_value(std::string_view cell) { return is_number(cell) || marks_missing_value(cell); }

std::size_t filled_width(const Record& row) {
    std::size_t width = row.cells.size();
    while (width > 0 && row.cells[width - 1].empty()) --width;
    return width;
}

// 0, 1, 2, ... from the cell `first` on: the names that pandas gives to columns without one.
bool counts_from_zero(const Record& row, std::size_t first) {
    for (std::size_t j = first; j < row.cells.size(); ++j) {
        if (row.cells[j] != std::to_string(j - first)) return false;
    }
    return row.cells.size() > 1;
}

// Reads the sample from its first row of numbers upwards: damaged data, then the header, then titles. A row that
// might be data is always left to the body, where it is read or refused.
class Analysis {
public:
    Analysis(const File& file, const TextOptions& options, Sample sample, Notes& notes)
        : file_(file), options_(options), notes_(notes), sample_(std::move(sample)) {}

    Layout run() {
        find_numeric_columns();
        set_remarks_aside();
        find_first_data_row();
        find_header();
        note_titles();
        for (const Record* row : headers_) width_ = std::max(width_, filled_width(*row));

        Layout layout{sample_.separator, std::vector<Column>(width_), rows_[first_]->start};
        name_columns(layout.columns);
        for (std::size_t j = 0; j < width_; ++j) layout.columns[j].kind = kind_of(j, layout.columns[j]);
        return layout;
    }

private:
    void find_numeric_columns() {
        std::vector<std::size_t> numbers(sample_.width);
        std::size_t count = 0;
        for (const Record& row : sample_.rows) {
            if (row.cells.size() != sample_.width || std::none_of(row.cells.begin(), row.cells.end(), is_number)) {
                continue;
            }
            ++count;
            width_ = std::max(width_, filled_width(row));
            for (std::size_t j = 0; j < sample_.width; ++j) numbers[j] += is_number(row.cells[j]) ? 1 : 0;
        }
        const std::size_t enough = std::min((count + 1) / 2, *std::max_element(numbers.begin(), numbers.end()));
        for (std::size_t j = 0; j < width_; ++j) {
            if (numbers[j] >= enough) numeric_.push_back(j);
        }
    }

    void set_remarks_aside() {
        for (const Record& row : sample_.rows) {
            if (!is_remark(row, width_, numeric_[0] != 0)) rows_.push_back(&row);
        }
    }

    bool fits(const Record& row) const { return row.cells.size() >= width_ && filled_width(row) <= sample_.width; }

    template <class Test>
    std::size_t count_numeric_cells(const Record& row, Test test) const {
        return std::count_if(numeric_.begin(), numeric_.end(), [&](std::size_t j) { return test(row.cells[j]); });
    }

    std::size_t named_columns(const Record& row) const {
        return count_numeric_cells(row, [](std::string_view cell) { return !cell.empty(); });
    }

    bool might_be_data(const Record& row) const {
        if (fits(row)) {
            return count_numeric_cells(row, is_value) > 0 ||
                   count_numeric_cells(row, starts_like_number) == numeric_.size();
        }
        const auto values = static_cast<std::size_t>(std::count_if(row.cells.begin(), row.cells.end(), is_value));
        return 2 * values > filled_width(row) || (values > 0 && 2 * values >= numeric_.size() && numeric_[0] != 0);
    }

    void find_first_data_row() {
        const auto is_complete = [&](const Record* row) {
            return fits(*row) && count_numeric_cells(*row, is_number) == numeric_.size();
        };
        auto first = std::find_if(rows_.begin(), rows_.end(), is_complete);
        if (first == rows_.end()) {
            first = std::find_if(rows_.begin(), rows_.end(), [&](const Record* row) { return might_be_data(*row); });
        }
        if (first == rows_.end()) refuse(file_.name, " holds numbers only in lines that are comments.");
        first_ = first - rows_.begin();
        while (first_ > 0 && might_be_data(*rows_[first_ - 1])) --first_;
    }

    void find_header() {
        if (options_.header == false) {
            while (first_ > 0 && fits(*rows_[first_ - 1])) --first_;
            titles_ = first_;
            return;
        }
        find_rows_of_names();
        if (!headers_.empty()) return;

        const Record& top = *rows_[first_];
        const bool has_more = first_ + 1 < rows_.size();
        if (options_.header == true || (has_more && top.cells[0].empty() && counts_from_zero(top, 1))) {
            if (!has_more) refuse(file_.name, " has a header and no rows of data.");
            headers_.push_back(rows_[first_++]);
        } else if (first_ > 0 && lacks_name_of_first_column(*rows_[first_ - 1])) {
            spare_header_ = *rows_[--titles_];
            spare_header_.cells.insert(spare_header_.cells.begin(), "");
            headers_.push_back(&spare_header_);
        } else if (counts_from_zero(top, 0) && rest_has_no_integers()) {
            refuse(file_.name, ", line ", top.start.line, ", column 1: ", in_quotes(top.text),
                   " may be data or the numbers of the columns. Say which with --header no or --header yes.");
        } else {
            find_names_in_comment();
        }
    }

    void find_rows_of_names() {
        titles_ = first_;
        while (titles_ > 0 && fits(*rows_[titles_ - 1]) && !might_be_data(*rows_[titles_ - 1])) --titles_;
        // Some data may hide above a row of words; then the words are a fault in the body and not a header.
        for (std::size_t i = 0; i < titles_; ++i) {
            const Record& row = *rows_[i];
            if (fits(row) && is_number(row.cells[0]) && might_be_data(row) && titles_ == first_) first_ = titles_ = i;
        }
        const auto names_all = [&](std::size_t i) { return named_columns(*rows_[i]) == numeric_.size(); };
        for (std::size_t i = titles_; i + 1 < first_; ++i) {
            // Under a full header, a row with no values is data that lacks them. So is a word in the only column
            // of numbers: one cell is too little to tell a row of units by.
            const bool is_alone = numeric_.size() == 1 && width_ > 2;
            if (names_all(i) && (is_alone || named_columns(*rows_[i + 1]) == 0)) first_ = i + 1;
        }
        for (std::size_t i = first_; i-- > titles_;) {
            if (named_columns(*rows_[i]) > 0 && headers_.size() < 3) headers_.push_back(rows_[i]);
        }
        std::stable_partition(headers_.begin(), headers_.end(), [&](const Record* row) {
            const auto is_name = [](std::string_view cell) { return !cell.empty() && cell.find_first_of("([") != 0; };
            return count_numeric_cells(*row, is_name) == numeric_.size();
        });
        titles_ = first_;
    }

    // R's write.table names every column but the first, which holds the names of the rows.
    bool lacks_name_of_first_column(const Record& row) const {
        return width_ > 1 && row.cells.size() + 1 == width_ && row.text.starts_with('"') &&
               rows_[first_]->text.starts_with('"') && !rows_[first_]->text.ends_with('"');
    }

    bool rest_has_no_integers() const {
        constexpr std::size_t telling_rows = 3;
        return rows_.size() > first_ + telling_rows &&
               std::none_of(rows_.begin() + first_ + 1, rows_.end(), [](const Record* row) {
                   return std::any_of(row->cells.begin(), row->cells.end(), parse_integer);
               });
    }

    // numpy.savetxt writes its header as a comment.
    void find_names_in_comment() {
        if (rows_[first_] == sample_.rows.data() || !rows_[first_][-1].is_marked) return;
        const Record& comment = rows_[first_][-1];
        const std::string_view text = after_comment_mark(comment.text);
        RecordReader({text.begin(), comment.start.line}, text.end(), sample_.separator).next(spare_header_);
        if (has_width(spare_header_, width_) && !might_be_data(spare_header_)) headers_.push_back(&spare_header_);
    }

    void note_titles() const {
        std::vector<const Record*> titles(rows_.begin(), rows_.begin() + titles_);
        if (!headers_.empty()) std::erase(titles, headers_[0]);
        if (titles.empty()) return;
        notes_.push_back(concat(file_.name, ": skipped ", counted(std::ssize(titles), "line"),
                                " of text above the data, from line ", titles[0]->start.line, ", ",
                                in_quotes(titles[0]->text), '.'));
    }

    void name_columns(std::vector<Column>& columns) const {
        for (const Record* row : headers_) {
            for (std::size_t j = 0; j < width_; ++j) {
                columns[j].names.push_back(j < row->cells.size() ? cell_text(row->cells[j]) : "");
            }
        }
    }

    Column::Kind kind_of(std::size_t j, const Column& column) const {
        const bool is_unnamed = column.names.empty() || column.names[0].empty();
        const std::string_view first_cell = j < rows_[first_]->cells.size() ? rows_[first_]->cells[j] : "";
        bool counts_rows = j == 0 && is_unnamed && !headers_.empty();
        bool is_empty = true;
        bool has_words = false;
        bool has_digits = false;
        std::int64_t expected = first_cell == "0" ? 0 : 1;
        for (const Record* row : std::span(rows_).subspan(first_)) {
            const std::string_view cell = j < row->cells.size() ? row->cells[j] : "";
            counts_rows = counts_rows && parse_integer(cell) == expected++;
            is_empty = is_empty && cell.empty();
            has_digits =
                has_digits || starts_like_number(cell.substr(std::min(cell.find_first_not_of("($"), cell.size())));
            has_words = has_words || (!has_digits && !cell.empty() && !marks_missing_value(cell));
        }
        if (counts_rows) return Column::Kind::row_numbers;
        if (std::binary_search(numeric_.begin(), numeric_.end(), j)) return Column::Kind::numbers;
        if (is_empty && is_unnamed && rows_.size() > first_ + 1) return Column::Kind::unused;
        return has_words && !has_digits ? Column::Kind::labels : Column::Kind::other;
    }

    const File& file_;
    const TextOptions& options_;
    Notes& notes_;
    Sample sample_;
    std::size_t width_ = 0;               // without empty columns at the end
    std::vector<std::size_t> numeric_;    // the columns that mostly hold numbers
    std::vector<const Record*> rows_;     // the sample without its comments
    std::size_t first_ = 0;               // of rows_, the first of the body
    std::size_t titles_ = 0;              // of rows_, how many stand above the body
    std::vector<const Record*> headers_;  // the one to show comes first
    Record spare_header_;                 // a header that is not a row of the sample as it stands
};

}  // namespace

bool has_width(const Record& record, std::size_t width) {
    return record.cells.size() >= width && filled_width(record) <= width;
}

bool is_remark(const Record& record, std::size_t width, bool starts_with_text) {
    if (!record.is_marked) return false;
    return record.is_comment || record.cells.size() < width ||
           !(starts_with_text || marks_missing_value(record.cells[0]));
}

Layout find_layout(const File& file, const TextOptions& options, Notes& notes) {
    const char* end = file.bytes.data() + file.bytes.size();
    RecordReader lines({file.bytes.data()}, end, ",");
    for (std::int64_t i = 0; i < options.skip && !lines.at_end(); ++i) lines.next_line();

    // Excel's way to declare the separator.
    std::string separator = options.separator;
    Position start = lines.position();
    if (const std::string_view line = lines.next_line(); line.size() == 5 && lower_case(line).starts_with("sep=")) {
        if (separator.empty()) separator = line.substr(4);
        start = lines.position();
    }

    Sample sample = take_sample(start, end, separator);
    if (sample.width == 0 && separator.empty()) sample = take_sample(start, end, ";");
    if (sample.rows.empty()) refuse(file.name, " is empty", options.skip > 0 ? " after the lines of --skip." : ".");
    if (sample.width == 0) {
        const Record& last = sample.rows.back();
        refuse(file.name, " has no rows of numbers. Line ", last.start.line, ", column 1 begins ", in_quotes(last.text),
               ". If there is data, --separator or --skip may reveal it.");
    }
    return Analysis(file, options, std::move(sample), notes).run();
}

}  // namespace rimini::cli
