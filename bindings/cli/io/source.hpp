// An input of any format. The formats are told apart by their content.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/matrix_market.hpp"
#include "io/table.hpp"

namespace rimini::cli {

class Source {
public:
    Source(File file, const TextOptions& options, Notes& notes);
    // The table points into the file.
    Source(const Source&) = delete;
    Source& operator=(const Source&) = delete;

    const std::string& name() const { return file_.name; }
    bool is_text() const { return !matrix_; }
    // Null unless the file is a sparse Matrix Market file.
    Sparse* sparse();

    // Any file with two axes can be seen as rows and columns, to choose among them.
    Table& table();

    // The chosen columns, or all the numbers. Call it once: it gives the values away.
    Rows take_dense(const std::vector<std::string>& columns = {});

private:
    Array take_array();

    File file_;
    Notes& notes_;
    std::optional<Matrix> matrix_;
    std::optional<Table> table_;
};

}  // namespace rimini::cli
