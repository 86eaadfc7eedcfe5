#include "io/matrix_market.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>

#include "io/number.hpp"
#include "io/records.hpp"

namespace rimini::cli {
namespace {

constexpr std::int64_t largest_size = 2'147'483'647;

// A solve allocates vectors as long as a side, so a side must be in some proportion to the file.
constexpr std::int64_t largest_side(std::int64_t entries) { return 1'000'000 + 16 * entries; }

enum class Symmetry { general, symmetric, skew, hermitian };

// The words of the banner after its first; none if the file has no banner. Leaves the reader behind it.
std::optional<std::vector<std::string>> find_banner(RecordReader& reader) {
    while (!reader.at_end()) {
        const std::string line = lower_case(reader.next_line().substr(0, 1024));
        const std::size_t start = line.find_first_not_of(" \t");
        if (start == std::string::npos) continue;
        const std::string_view text = after_comment_mark(std::string_view(line).substr(start));
        if (text.data() == line.data() + start) break;
        Record words;
        RecordReader({text.data()}, text.data() + text.size(), blanks).next(words);
        if (line[start] == '%' && !words.cells.empty() && words.cells[0] == "matrixmarket") {
            return std::vector<std::string>(words.cells.begin() + 1, words.cells.end());
        }
    }
    return std::nullopt;
}

RecordReader reader_of(const File& file) {
    return {{file.bytes.data()}, file.bytes.data() + file.bytes.size(), blanks};
}

class Reader {
public:
    Reader(const File& file, Notes& notes) : file_(file), notes_(notes), reader_(reader_of(file)) {}

    Matrix read() {
        read_banner();
        read_sizes();
        Matrix matrix = is_sparse_ ? Matrix(read_coordinates()) : Matrix(read_array());
        if (next_record()) fail_at(record_.start.line, "there are more than the ", entries_, " entries declared.");
        return matrix;
    }

private:
    template <class... Parts>
    [[noreturn]] void fail_at(std::int64_t line, const Parts&... parts) const {
        refuse(file_.name, ", line ", line, ": ", parts...);
    }

    template <class... Parts>
    [[noreturn]] void fail_in_column(std::size_t column, const Parts&... parts) const {
        refuse(file_.name, ", line ", line_, ", column ", column + 1, ": ", parts...);
    }

    std::size_t choose(const std::string& word, const std::vector<std::string>& known) const {
        const auto found = std::find(known.begin(), known.end(), word);
        if (found == known.end()) {
            fail_at(line_, "the banner has ", in_quotes(word), " where one of ", join(known, ", "), " belongs.");
        }
        return found - known.begin();
    }

    void read_banner() {
        std::optional<std::vector<std::string>> words = find_banner(reader_);
        if (!words) {
            fail_at(1,
                    "the Matrix Market banner is missing, so it is not known whether the entries are the whole "
                    "matrix or one triangle. Add a first line such as \"%%MatrixMarket matrix coordinate real "
                    "symmetric\" (or \"general\").");
        }
        line_ = reader_.position().line - 1;
        words->resize(4);
        is_vector_ = choose((*words)[0], {"matrix", "vector"}) == 1;
        is_sparse_ = choose((*words)[1], {"array", "coordinate"}) == 1;
        const std::string& field = (*words)[2];
        choose(field, {"real", "double", "integer", "unsigned-integer", "complex", "pattern"});
        parts_ = field == "complex" ? 2 : field == "pattern" ? 0 : 1;
        if (is_vector_ && (*words)[3].empty()) (*words)[3] = "general";
        symmetry_ = static_cast<Symmetry>(choose((*words)[3], {"general", "symmetric", "skew-symmetric", "hermitian"}));
        if (parts_ == 0 && !is_sparse_) fail_at(line_, "a pattern has no values, so its format must be coordinate.");
    }

    bool next_record() {
        while (reader_.next(record_)) {
            if (!record_.is_comment && (!record_.is_marked || marks_missing_value(record_.cells[0]))) return true;
        }
        return false;
    }

    void read_sizes() {
        if (!next_record()) refuse(file_.name, " is truncated: it ends before the line of sizes.");
        line_ = record_.start.line;
        const std::size_t expected = (is_vector_ ? 1 : 2) + (is_sparse_ ? 1 : 0);
        if (record_.cells.size() != expected) {
            fail_at(line_, "expected ", counted(expected, "size"), ", but found ", in_quotes(record_.text), '.');
        }
        Shape sizes;
        for (const std::string_view cell : record_.cells) {
            const std::int64_t size = parse_integer(cell).value_or(-1);
            const std::int64_t least = is_sparse_ && sizes.size() + 1 == expected ? 0 : 1;
            if (size < least || size > largest_size) {
                fail_in_column(sizes.size(), "the size ", in_quotes(cell), " is not a whole number from ", least,
                               " to the limit of ", largest_size, '.');
            }
            sizes.push_back(size);
        }
        rows_ = sizes[0];
        columns_ = is_vector_ ? 1 : sizes[1];
        if (symmetry_ != Symmetry::general && rows_ != columns_) {
            fail_at(line_, "a ", rows_, 'x', columns_, " matrix is not square, so its symmetry must be general.");
        }
        entries_ = is_sparse_                       ? sizes.back()
                   : symmetry_ == Symmetry::general ? rows_ * columns_
                                                    : rows_ * (rows_ + (symmetry_ == Symmetry::skew ? -1 : 1)) / 2;
        check_sizes_against_file();
    }

    void check_sizes_against_file() const {
        const std::int64_t bytes = file_.bytes.data() + file_.bytes.size() - reader_.position().at;
        if (entries_ > (bytes + 1) / static_cast<std::int64_t>(2 * (indices() + parts_))) {
            fail_at(line_, "the file is truncated, or its size is wrong: ", entries_, " entries do not fit in the ",
                    bytes, " bytes that follow.");
        }
        if (std::max(rows_, columns_) > largest_side(entries_)) {
            fail_at(line_, "the size ", rows_, 'x', columns_, " is too large for ", entries_, " entries: the limit is ",
                    largest_side(entries_), " rows or columns. Leave out the empty ones.");
        }
    }

    std::size_t indices() const { return !is_sparse_ ? 0 : is_vector_ ? 1 : 2; }

    // The numbers on the line of one entry: its indices, then its value.
    std::array<double, 4> read_entry(std::int64_t done) {
        std::array<double, 4> numbers{};
        const std::size_t count = indices() + parts_;
        line_ = reader_.position().line;
        if (reader_.next_numbers(numbers.data(), count)) return numbers;
        if (!next_record()) {
            refuse(file_.name, " is truncated: it ends after ", done, " of the ", entries_, " entries declared.");
        }
        line_ = record_.start.line;
        for (std::size_t i = 0; i < count; ++i) {
            if (i == record_.cells.size()) fail_in_column(i, "a number is missing; an entry has ", count, '.');
            const std::string_view cell = record_.cells[i];
            const std::optional<double> number = parse_number(cell);
            if (!number || cell.find(',') != std::string_view::npos) {
                fail_in_column(i, in_quotes(cell), " is not a finite number", number ? " with a decimal point." : ".");
            }
            numbers[i] = *number;
        }
        if (record_.cells.size() > count && !record_.cells[count].starts_with('%')) {
            fail_in_column(count, in_quotes(record_.cells[count]), " is one too many: by the banner an entry has ",
                           counted(count, "number"), '.');
        }
        return numbers;
    }

    std::int64_t to_index(double number, std::int64_t size, std::size_t column) const {
        if (number < 1 || number > size || static_cast<double>(static_cast<std::int64_t>(number)) != number) {
            fail_in_column(column, "the index ", number, " is not a whole number from 1 to ", size, '.');
        }
        return static_cast<std::int64_t>(number) - 1;
    }

    void check_diagonal(double real, double imaginary) const {
        if (symmetry_ == Symmetry::hermitian && std::abs(imaginary) > 1e-12 * std::abs(real)) {
            fail_at(line_, "a diagonal entry has the imaginary part ", imaginary,
                    ", so this complex matrix is not Hermitian as its banner says.");
        }
        if (symmetry_ == Symmetry::skew && (real != 0 || imaginary != 0)) {
            fail_at(line_, "a diagonal entry is not 0, so this matrix is not skew-symmetric as its banner says.");
        }
    }

    // What takes a real (part 0) or imaginary part to the other triangle.
    double mirror_sign(std::size_t part) const {
        return symmetry_ == Symmetry::skew || (symmetry_ == Symmetry::hermitian && part == 1) ? -1 : 1;
    }

    Array read_array() {
        Array array{is_vector_ ? Shape{rows_} : Shape{rows_, columns_}, parts_ == 2, {}};
        array.values.resize(rows_ * columns_ * parts_);
        const bool whole = symmetry_ == Symmetry::general;
        std::int64_t done = 0;
        for (std::int64_t j = 0; j < columns_; ++j) {
            for (std::int64_t i = whole ? 0 : symmetry_ == Symmetry::skew ? j + 1 : j; i < rows_; ++i) {
                const std::array<double, 4> value = read_entry(done++);
                if (i == j) check_diagonal(value[0], value[1]);
                for (std::size_t part = 0; part < parts_; ++part) {
                    if (!whole) array.values[(j * columns_ + i) * parts_ + part] = mirror_sign(part) * value[part];
                    array.values[(i * columns_ + j) * parts_ + part] = value[part];
                }
            }
        }
        return array;
    }

    Sparse read_coordinates() {
        Sparse matrix{rows_, columns_, parts_ == 2, {}, {}, {}};
        const std::int64_t room = symmetry_ == Symmetry::general ? entries_ : 2 * entries_;
        matrix.row.reserve(room);
        matrix.column.reserve(room);
        matrix.values.reserve(room * std::max<std::size_t>(parts_, 1));
        std::array<bool, 2> uses_triangle{};
        for (std::int64_t k = 0; k < entries_; ++k) {
            const std::array<double, 4> numbers = read_entry(k);
            const std::int64_t i = to_index(numbers[0], rows_, 0);
            const std::int64_t j = is_vector_ ? 0 : to_index(numbers[1], columns_, 1);
            const double real = parts_ == 0 ? 1 : numbers[indices()];
            const double imaginary = numbers[indices() + 1];
            if (i == j) check_diagonal(real, imaginary);
            if (i != j) uses_triangle[i < j ? 1 : 0] = true;
            matrix.row.push_back(i);
            matrix.column.push_back(j);
            matrix.values.push_back(real);
            if (matrix.is_complex) matrix.values.push_back(imaginary);
        }
        const bool mirror_may_collide = symmetry_ != Symmetry::general && uses_triangle[0] && uses_triangle[1];
        if (!mirror_may_collide) note_repeats(matrix);
        if (symmetry_ != Symmetry::general) add_mirror_image(matrix);
        if (const auto repeat = mirror_may_collide ? first_repeat(matrix.row, matrix.column) : std::nullopt) {
            refuse(file_.name, ": ", entry_name(matrix, repeat->first),
                   " is given twice, or in both triangles, though "
                   "the banner declares a symmetry. If the file holds the whole matrix, the banner must say general.");
        }
        return matrix;
    }

    static std::string entry_name(const Sparse& matrix, std::size_t k) {
        return concat("the entry (", matrix.row[k] + 1, ", ", matrix.column[k] + 1, ')');
    }

    void note_repeats(const Sparse& matrix) {
        if (const auto repeat = first_repeat(matrix.row, matrix.column)) {
            notes_.push_back(concat(file_.name, " repeats entries, first ", entry_name(matrix, repeat->first),
                                    "; repeated entries add up."));
        }
    }

    void add_mirror_image(Sparse& matrix) const {
        const std::size_t parts = matrix.is_complex ? 2 : 1;
        for (std::int64_t k = 0; k < entries_; ++k) {
            const std::int64_t i = matrix.row[k];
            const std::int64_t j = matrix.column[k];
            if (i == j) continue;
            matrix.row.push_back(j);
            matrix.column.push_back(i);
            for (std::size_t part = 0; part < parts; ++part) {
                matrix.values.push_back(mirror_sign(part) * matrix.values[k * parts + part]);
            }
        }
    }

    const File& file_;
    Notes& notes_;
    RecordReader reader_;
    Record record_;
    std::int64_t line_ = 1;
    bool is_vector_ = false;
    bool is_sparse_ = false;
    std::size_t parts_ = 1;  // numbers in a value: none in a pattern, two if complex
    Symmetry symmetry_ = Symmetry::general;
    std::int64_t rows_ = 0;
    std::int64_t columns_ = 0;
    std::int64_t entries_ = 0;
};

std::string banner(const char* format, bool is_complex) {
    return concat("%%MatrixMarket matrix ", format, is_complex ? " complex" : " real", " general\n");
}

std::string value_line(const std::vector<double>& values, std::size_t k, bool is_complex) {
    return is_complex ? concat(values[2 * k], ' ', values[2 * k + 1], '\n') : concat(values[k], '\n');
}

}  // namespace

bool has_matrix_market_banner(const File& file) {
    RecordReader reader = reader_of(file);
    return find_banner(reader).has_value();
}

Matrix read_matrix_market(const File& file, Notes& notes) { return Reader(file, notes).read(); }

std::string write_matrix_market(const Array& array) {
    const std::int64_t parts = array.doubles_per_value();
    const std::int64_t rows = array.shape.empty() ? 1 : array.shape[0];
    const std::int64_t columns = std::ssize(array.values) / parts / rows;
    std::string text = concat(banner("array", array.is_complex), rows, ' ', columns, '\n');
    for (std::int64_t j = 0; j < columns; ++j) {
        for (std::int64_t i = 0; i < rows; ++i) text += value_line(array.values, i * columns + j, array.is_complex);
    }
    return text;
}

std::string write_matrix_market(const Sparse& matrix) {
    std::string text = banner("coordinate", matrix.is_complex);
    text += concat(matrix.rows, ' ', matrix.columns, ' ', matrix.row.size(), '\n');
    for (std::size_t k = 0; k < matrix.row.size(); ++k) {
        text +=
            concat(matrix.row[k] + 1, ' ', matrix.column[k] + 1, ' ', value_line(matrix.values, k, matrix.is_complex));
    }
    return text;
}

}  // namespace rimini::cli
