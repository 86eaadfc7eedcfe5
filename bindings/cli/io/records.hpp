// Splits text into rows of cells, with quoting as in RFC 4180 and any kind of line end.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace rimini::cli {

// As a separator: any run of spaces and tabs.
constexpr std::string_view blanks = " ";

// A place in a text, at the start of a line.
struct Position {
    const char* at = nullptr;
    std::int64_t line = 1;
};

struct Record {
    Position start;
    std::string_view text;
    // Without their quotes and outer spaces. Quotes within are still doubled: see cell_text.
    std::vector<std::string_view> cells;
    // "# words" is a comment and has no cells. "#words" is only marked: it may be an id, or #N/A.
    bool is_comment = false;
    bool is_marked = false;
};

class RecordReader {
public:
    RecordReader(Position start, const char* end, std::string_view separator);

    // Passes over rows that are blank or hold only separators. False at the end.
    bool next(Record& record);

    // The fast path. If the next line is exactly `count` plain numbers, reads it; else stays where it is.
    bool next_numbers(double* values, std::size_t count);

    std::string_view next_line();
    Position position() const { return {at_, line_}; }
    void go_back_to(Position earlier) {
        at_ = earlier.at;
        line_ = earlier.line;
    }
    bool at_end() const { return at_ == end_; }

private:
    bool at_line_end(const char* at) const { return at == end_ || *at == '\n' || *at == '\r'; }
    bool at_separator(const char* at) const;
    const char* after_padding(const char* at) const;
    void finish_line();
    bool read_quoted_cell(std::string_view& cell);
    std::string_view read_plain_cell();
    void read_cells(Record& record);

    const char* at_;
    const char* end_;
    std::int64_t line_;
    std::string_view separator_;
    bool splits_at_blanks_;
    std::array<bool, 256> may_end_cell_{};
};

// What follows the signs that start a comment; the whole line if it has none.
std::string_view after_comment_mark(std::string_view line);

std::string cell_text(std::string_view cell);

}  // namespace rimini::cli
