#include "io/sample.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "io/number.hpp"

namespace rimini::cli {
namespace {

// Enough rows to see past a long title; where rows are long, a few tell as much.
constexpr std::size_t most_rows = 200;
constexpr std::size_t fewest_rows = 8;
constexpr std::ptrdiff_t enough_bytes = 1 << 16;

// How well a separator explains the rows of the usual width.
struct Fit {
    std::size_t width = 0;
    std::size_t rows = 0;
    std::size_t digits = 0;  // in cells that are numbers
};

std::size_t digits_in_numbers(const Record& row, bool is_guess) {
    // Unless the user says so, 1,5 alone on a line is two cells.
    if (is_guess && row.cells.size() == 1 && row.text.find(',') != std::string_view::npos && row.text[0] != '"') {
        return 0;
    }
    std::size_t digits = 0;
    for (const std::string_view cell : row.cells) {
        if (parse_number(cell)) digits += std::count_if(cell.begin(), cell.end(), is_digit);
    }
    return digits;
}

Fit split(Position start, const char* end, bool is_guess, Sample& sample) {
    RecordReader reader(start, end, sample.separator);
    std::map<std::size_t, Fit> by_width;
    std::size_t rows_with_numbers = 0;
    std::size_t rows = 0;
    for (Record row; rows < most_rows && reader.next(row);) {
        if (row.is_comment && !sample.rows.empty() && sample.rows.back().is_comment) sample.rows.pop_back();
        sample.rows.push_back(row);
        if (row.is_comment) continue;
        ++rows;
        if (const std::size_t digits = digits_in_numbers(row, is_guess); digits > 0) {
            Fit& fit = by_width[row.cells.size()];
            fit = {row.cells.size(), fit.rows + 1, fit.digits + digits};
            ++rows_with_numbers;
        }
        const std::ptrdiff_t bytes = reader.position().at - start.at;
        if ((rows_with_numbers >= fewest_rows && bytes > enough_bytes) ||
            (rows >= fewest_rows && bytes > 16 * enough_bytes)) {
            break;
        }
    }
    // By digits and not by rows, so that many lines such as "year, 2020" above a short table do not outvote it.
    Fit usual;
    for (const auto& [width, fit] : by_width) {
        if (fit.digits * fit.rows >= usual.digits * usual.rows) usual = fit;
    }
    sample.width = usual.width;
    return usual;
}

// Whether most rows, split at blanks, have cells such as "Springs,MS,31.9".
bool leaves_separators_in_cells(const Sample& sample) {
    const auto holds_separator = [](std::string_view cell) {
        const bool was_quoted = *(cell.data() + cell.size()) == '"';
        const bool has_one = cell.find_first_of(",;|") != std::string_view::npos || cell.find("::") < cell.size();
        return has_one && !was_quoted && !parse_number(cell);
    };
    const auto count = std::count_if(sample.rows.begin(), sample.rows.end(), [&](const Record& row) {
        return std::any_of(row.cells.begin(), row.cells.end(), holds_separator);
    });
    return 2 * count > std::ssize(sample.rows);
}

}  // namespace

Sample take_sample(Position start, const char* end, const std::string& separator) {
    Sample best{separator.empty() ? "," : separator, {}, 0};
    Fit best_fit = split(start, end, separator.empty(), best);
    if (!separator.empty() || best.rows.empty()) return best;

    const std::string_view seen(start.at, best.rows.back().text.end());
    constexpr std::array<std::string_view, 5> others{";", "\t", "::", "|", blanks};
    for (const std::string_view other : others) {
        if (other != blanks && seen.find(other) == std::string_view::npos) continue;
        if (other == blanks && seen.find_first_of(" \t") == std::string_view::npos) continue;
        Sample sample{std::string(other), {}, 0};
        const Fit fit = split(start, end, true, sample);
        // Blanks also occur inside names and addresses, so they have more to prove.
        const bool is_doubtful =
            other == blanks && best_fit.width > 1 && (fit.rows < best_fit.rows || leaves_separators_in_cells(sample));
        if (fit.digits > best_fit.digits && !is_doubtful) {
            best = std::move(sample);
            best_fit = fit;
        }
    }
    return best;
}

}  // namespace rimini::cli
