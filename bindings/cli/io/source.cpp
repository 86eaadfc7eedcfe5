#include "io/source.hpp"

#include <utility>

#include "io/encoding.hpp"
#include "io/npy.hpp"
#include "io/output.hpp"

namespace rimini::cli {
namespace {

// The content of a .npy or Matrix Market file. Anything else is left decoded in `file`.
std::optional<Matrix> read_matrix(File& file, const std::string& encoding, Notes& notes) {
    if (file.bytes.empty()) refuse(file.name, " is empty.");
    if (is_npy(file)) return read_npy(file);
    const std::string claimed = extension(file.name);
    if (claimed == ".npy" && !file.bytes.starts_with("PK")) {
        refuse(file.name, " is truncated or is not a .npy file: it does not begin with \\x93NUMPY.");
    }
    decode_text(file, encoding, notes);
    if (claimed == ".mtx" || has_matrix_market_banner(file)) return read_matrix_market(file, notes);
    return std::nullopt;
}

}  // namespace

Source::Source(File file, const TextOptions& options, Notes& notes)
    : file_(std::move(file)), notes_(notes), matrix_(read_matrix(file_, options.encoding, notes)) {
    if (matrix_) {
        std::string().swap(file_.bytes);
    } else {
        table_.emplace(file_, options, notes);
    }
}

Sparse* Source::sparse() { return matrix_ ? std::get_if<Sparse>(&*matrix_) : nullptr; }

Array Source::take_array() {
    return sparse() != nullptr ? to_dense(*sparse(), name()) : std::get<Array>(std::move(*matrix_));
}

Table& Source::table() {
    if (table_) return *table_;
    const Array array = take_array();
    if (array.shape.size() != 2 || array.is_complex) {
        refuse(name(), " has the shape ", describe(array.shape), array.is_complex ? " and is complex" : "",
               ", but rows and columns of real numbers are needed here.");
    }
    file_.bytes = write_csv(array, {});
    TextOptions plain;
    plain.separator = ',';
    plain.header = false;
    return table_.emplace(file_, plain, notes_);
}

Rows Source::take_dense(const std::vector<std::string>& columns) {
    if (!table_ && columns.empty()) return {take_array(), {}, {}};
    return table().read_numbers(columns.empty() ? table().data_columns() : table().select(columns));
}

}  // namespace rimini::cli
