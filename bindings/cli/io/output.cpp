#include "io/output.hpp"

#include "io/matrix_market.hpp"
#include "io/npy.hpp"
#include "io/number.hpp"

namespace rimini::cli {
namespace {

// Also true of a guarded formula, which is guarded again so that the way back is unique.
bool needs_guard(std::string_view text) {
    const std::size_t start = text.find_first_not_of("' ");
    return start != std::string_view::npos && text.find_first_of("=+-@\t\r", start) == start && !parse_integer(text);
}

std::string text_cell(std::string_view text) {
    const bool is_plain =
        text.find_first_of(",;\"\t\r\n") == std::string_view::npos && text.find_first_of("#%!/`") != 0;
    std::string cell = needs_guard(text) ? "'" : "";
    if (is_plain) return cell.append(text);
    for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
    return concat('"', cell, '"');
}

}  // namespace

void check_output_format(const std::string& path) {
    const std::string format = extension(path);
    if (format != ".npy" && format != ".csv" && format != ".mtx") {
        refuse("the format of ", path, " is not known. End the name in .npy, .csv or .mtx.");
    }
}

void write_array(const std::string& path, const Array& array, const Labels& labels) {
    const std::string format = extension(path);
    replace_file(path, format == ".npy"   ? write_npy(array)
                       : format == ".mtx" ? write_matrix_market(array)
                                          : write_csv(array, labels));
}

std::string write_csv(const Array& array, const Labels& labels) {
    std::string text;
    for (const std::string& name : labels.header)
        text += text_cell(name) + (&name == &labels.header.back() ? '\n' : ',');
    const std::size_t rows = array.shape.size() < 2 ? 1 : array.shape[0];
    const std::size_t width = array.values.size() / rows;
    for (std::size_t i = 0; i < rows; ++i) {
        for (const std::vector<std::string>& ids : labels.ids) text += text_cell(ids[i]) + ',';
        for (std::size_t j = 0; j < width; ++j) {
            text += exact(array.values[i * width + j]);
            text += j + 1 == width ? '\n' : ',';
        }
    }
    return text;
}

std::string_view without_formula_guard(std::string_view text) {
    return text.starts_with('\'') && needs_guard(text.substr(1)) ? text.substr(1) : text;
}

}  // namespace rimini::cli
