// The module "column_fits": the loops of matrix completion over a run of columns.
//
// Tall matrices are stored by rows here, each filled up with zeros to whole vectors, so that an entry touches as few
// cache lines as it can.
#pragma once

#include <cstdint>

namespace rimini::completion {

using Index = std::int64_t;

// The observed entries of the columns from `first` up to `last`.
struct Columns {
    const Index* starts;
    const std::int32_t* rows;
    const double* values;
    Index first, last;
};

struct Model {
    Index rank;
    Index stride;    // of the rows of every tall matrix
    double penalty;  // λ²
    const double* u;
    double* w;     // rank × all columns
    double* work;  // work_size(stride) doubles
};

constexpr Index work_size(Index stride) { return stride * (stride + 3); }

struct ColumnFitTable {
    Index lanes;
    // Writes w, adds to the Euclidean gradient unless that is nullptr, and returns the cost.
    double (*fit)(const Columns& columns, const Model& model, double* gradient);
    // Adds to the Euclidean Hessian's product with v, at the w of the latest fit.
    void (*hessian)(const Columns& columns, const Model& model, const double* v, double* product);
    // Adds to Y·Yᵀ·u, where Y is `scale` times the data with zeros for what is not observed.
    void (*gram_product)(const Columns& columns, const Model& model, double scale, double* product);
};

}  // namespace rimini::completion
