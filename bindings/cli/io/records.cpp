#include "io/records.hpp"

#include <algorithm>

#include "io/number.hpp"

namespace rimini::cli {
namespace {

constexpr bool is_blank(char c) { return c == ' ' || c == '\t'; }

std::string_view trimmed(std::string_view text) {
    constexpr std::string_view no_break_space = "\xC2\xA0";
    while (!text.empty() && (is_blank(text.front()) || text.starts_with(no_break_space))) {
        text.remove_prefix(is_blank(text.front()) ? 1 : no_break_space.size());
    }
    while (!text.empty() && (is_blank(text.back()) || text.ends_with(no_break_space))) {
        text.remove_suffix(is_blank(text.back()) ? 1 : no_break_space.size());
    }
    return text;
}

}  // namespace

RecordReader::RecordReader(Position start, const char* end, std::string_view separator)
    : at_(start.at), end_(end), line_(start.line), separator_(separator), splits_at_blanks_(separator == blanks) {
    for (const char c : {'\n', '\r', separator[0], splits_at_blanks_ ? '\t' : '\n'}) {
        may_end_cell_[static_cast<unsigned char>(c)] = true;
    }
}

inline bool RecordReader::at_separator(const char* at) const {
    if (splits_at_blanks_) return is_blank(*at);
    return *at == separator_[0] && (separator_.size() == 1 || std::string_view(at, end_).starts_with(separator_));
}

inline const char* RecordReader::after_padding(const char* at) const {
    while (at != end_ && (*at == ' ' || (*at == '\t' && separator_[0] != '\t'))) ++at;
    return at;
}

inline void RecordReader::finish_line() {
    if (at_ != end_ && *at_++ == '\r' && at_ != end_ && *at_ == '\n') ++at_;
    ++line_;
}

std::string_view RecordReader::next_line() {
    const char* start = at_;
    while (!at_line_end(at_)) ++at_;
    const std::string_view line(start, at_);
    finish_line();
    return line;
}

// A quote that is not closed at the end of a cell is an ordinary character, as in the title "Best" cities.
bool RecordReader::read_quoted_cell(std::string_view& cell) {
    const char* close = std::find(at_ + 1, end_, '"');
    while (end_ - close > 1 && close[1] == '"') close = std::find(close + 2, end_, '"');
    if (close == end_) return false;
    const char* after = splits_at_blanks_ ? close + 1 : after_padding(close + 1);
    if (!at_line_end(after) && !at_separator(after)) return false;
    for (const char* c = at_; c != close; ++c) line_ += *c == '\n' || (*c == '\r' && c[1] != '\n') ? 1 : 0;
    cell = {at_ + 1, close};
    at_ = after;
    return true;
}

std::string_view RecordReader::read_plain_cell() {
    const char* start = at_;
    const char* at = start;
    while (at != end_ && !(may_end_cell_[static_cast<unsigned char>(*at)] && (at_line_end(at) || at_separator(at)))) {
        ++at;
    }
    at_ = at;
    return {start, at};
}

void RecordReader::read_cells(Record& record) {
    while (true) {
        at_ = after_padding(at_);
        if (splits_at_blanks_ && at_line_end(at_)) return;
        std::string_view cell;
        if (at_ == end_ || *at_ != '"' || !read_quoted_cell(cell)) cell = read_plain_cell();
        record.cells.push_back(trimmed(cell));
        if (at_line_end(at_)) return;
        at_ += separator_.size();
    }
}

bool RecordReader::next(Record& record) {
    while (at_ != end_) {
        record.start = position();
        record.cells.clear();
        const std::string_view rest(after_padding(at_), end_);
        const char* after_mark = after_comment_mark(rest).data();
        record.is_marked = after_mark != rest.data();
        record.is_comment = record.is_marked && (at_line_end(after_mark) || is_blank(*after_mark));
        if (record.is_comment) {
            record.text = trimmed(next_line());
            return true;
        }
        read_cells(record);
        record.text = {rest.data(), at_};
        finish_line();
        if (std::any_of(record.cells.begin(), record.cells.end(), [](auto cell) { return !cell.empty(); })) return true;
    }
    return false;
}

bool RecordReader::next_numbers(double* values, std::size_t count) {
    const char* at = after_padding(at_);
    for (std::size_t i = 0; i < count; ++i) {
        const bool is_quoted = at != end_ && *at == '"';
        const char* number_end = scan_number(is_quoted ? at + 1 : at, end_, values[i]);
        if (number_end == nullptr) return false;
        if (is_quoted && (number_end == end_ || *number_end++ != '"')) return false;
        at = after_padding(number_end);
        if (i + 1 == count) break;
        if (splits_at_blanks_ ? at == number_end : at == end_ || !at_separator(at)) return false;
        if (!splits_at_blanks_) at = after_padding(at + separator_.size());
    }
    if (!at_line_end(at)) return false;
    at_ = at;
    finish_line();
    return true;
}

std::string_view after_comment_mark(std::string_view line) {
    if (line.empty()) return line;
    const char mark = line[0];
    if (mark != '#' && mark != '%' && mark != '!' && !line.starts_with("//") && !line.starts_with("```")) return line;
    return line.substr(std::min(line.find_first_not_of(mark), line.size()));
}

std::string cell_text(std::string_view cell) {
    std::string text;
    for (std::size_t i = 0; i < cell.size(); ++i) {
        text += cell[i];
        if (cell.substr(i).starts_with("\"\"")) ++i;
    }
    return text;
}

}  // namespace rimini::cli
