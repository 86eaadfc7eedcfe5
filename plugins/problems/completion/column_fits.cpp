// For a column with observed rows Ω and values x, and κ = 1 − λ²:
//     M = λ²·I + κ·U_Ωᵀ·U_Ω,   w = M⁻¹·U_Ωᵀ·x,   r = κ·U_Ω·w − x,   gradient r·wᵀ on the rows Ω.
#include "problems/completion/column_fits.hpp"

#include <algorithm>
#include <limits>

#include "kernels/simd.hpp"

namespace rimini::completion {
namespace {

using simd::Lanes;
using simd::lanes;
using simd::load;
using simd::store;

struct Column {
    const std::int32_t* rows;
    const double* values;
    Index count;
};

Column column_of(const Columns& columns, Index j) {
    const Index start = columns.starts[j];
    return {columns.rows + start, columns.values + start, columns.starts[j + 1] - start};
}

// One column's least-squares problem. Its work space is the factor of M and three vectors.
class NormalEquations {
public:
    explicit NormalEquations(const Model& model) : m_(model), factor_(model.work + 3 * model.stride) {}

    [[nodiscard]] double* vector(Index k) const { return m_.work + k * m_.stride; }

    // Factors M, and leaves U_Ωᵀ·x in `right_side`.
    void set_up(const Column& column, double* right_side) {
        for (Index top = 0; top < m_.stride; top += lanes) {
            const Index end = std::min(m_.rank, top + lanes);
            for (Index left = 0; left < end; left += widest) sum_tile(end - left, column, top, left, right_side);
        }
        factorize();
    }

    // b = M⁻¹·b
    void solve(double* b) const {
        for (Index j = 0; j < m_.rank; ++j) {
            for (Index k = 0; k < j; ++k) b[j] -= at(j, k) * b[k];
            b[j] *= at(j, j);
        }
        for (Index j = m_.rank - 2; j >= 0; --j) {
            double sum = 0;
            for (Index i = j + 1; i < m_.rank; ++i) sum += at(i, j) * b[i];
            b[j] -= at(j, j) * sum;
        }
    }

    // Takes out of a solution what the stand-in for λ put into it.
    void remove_bias(double* w, double* spare) const {
        if (ridge_ == m_.penalty) return;
        for (Index j = 0; j < m_.rank; ++j) spare[j] = (ridge_ - m_.penalty) * w[j];
        solve(spare);
        simd::axpy(m_.rank, 1, spare, w);
    }

private:
    static constexpr int widest = 8;

    [[nodiscard]] double& at(Index i, Index j) const { return factor_[i + j * m_.stride]; }

    // One vector of rows and up to `wanted` columns of U_Ωᵀ·U_Ω, summed in registers.
    template <int width = widest>
    void sum_tile(Index wanted, const Column& column, Index top, Index left, double* right_side) const {
        if constexpr (width > 1) {
            if (wanted < width) return sum_tile<width - 1>(wanted, column, top, left, right_side);
        }
        Lanes gram[width] = {}, right = {};
        for (Index k = 0; k < column.count; ++k) {
            const double* row = m_.u + column.rows[k] * m_.stride;
            const Lanes part = load(row + top);
            right += column.values[k] * part;
#pragma GCC unroll 8
            for (int j = 0; j < width; ++j) gram[j] += row[left + j] * part;
        }
        store(right_side + top, right);
#pragma GCC unroll 8
        for (int j = 0; j < width; ++j) store(&at(top, left + j), (1 - m_.penalty) * gram[j]);
    }

    // M = L·D⁻¹·Lᵀ with D the diagonal of L, which is stored inverted. Where λ is too small to show beside rounding,
    // a least ridge stands in, so that a column with too few entries gets nearly the shortest w.
    void factorize() {
        double trace = 0;
        for (Index j = 0; j < m_.rank; ++j) trace += at(j, j);
        ridge_ = std::max({m_.penalty, 1e-12 * trace, std::numeric_limits<double>::min()});
        for (Index j = 0; j < m_.rank; ++j) {
            const double inverse = 1 / (at(j, j) + ridge_);
            for (Index k = j + 1; k < m_.rank; ++k) {
                const double multiple = at(k, j) * inverse;
                for (Index i = k / lanes * lanes; i < m_.stride; i += lanes) {
                    store(&at(i, k), load(&at(i, k)) - multiple * load(&at(i, j)));
                }
            }
            at(j, j) = inverse;
        }
    }

    Model m_;
    double* factor_;
    double ridge_ = 0;
};

// Operations on rows. The common case of one vector per row is compiled without its loops.
template <bool single>
struct Rows {
    [[nodiscard]] Index size() const { return single ? lanes : stride; }
    [[nodiscard]] Index offset(Index row) const { return row * size(); }

    [[nodiscard]] Lanes products(const double* a, const double* b) const {
        Lanes sum = load(a) * load(b);
        for (Index i = lanes; i < size(); i += lanes) sum += load(a + i) * load(b + i);
        return sum;
    }
    [[nodiscard]] double dot(const double* a, const double* b) const { return simd::sum(products(a, b)); }
    void add(double factor, const double* a, double* to) const {
        for (Index i = 0; i < size(); i += lanes) store(to + i, load(to + i) + factor * load(a + i));
    }

    Index stride;
};

template <bool single>
double fit(const Columns& columns, const Model& model, double* gradient) {
    const Rows<single> rows{model.stride};
    NormalEquations equations(model);
    const double* u = model.u;
    const double kappa = 1 - model.penalty;
    double* w = equations.vector(0);
    double cost = 0, lost = 0;
    for (Index j = columns.first; j < columns.last; ++j) {
        const Column column = column_of(columns, j);
        if (column.count == 0) {
            std::fill_n(model.w + j * model.rank, model.rank, 0.0);
            continue;
        }
        equations.set_up(column, w);
        equations.solve(w);
        equations.remove_bias(w, equations.vector(1));
        std::copy_n(w, model.rank, model.w + j * model.rank);
        double misfit = 0, observed = 0;
        for (Index k = 0; k < column.count; ++k) {
            const Index row = rows.offset(column.rows[k]);
            const double x = column.values[k], fitted = rows.dot(u + row, w);
            misfit += (fitted - x) * (fitted - x);
            observed += fitted * fitted;
            if (gradient != nullptr) {
                __builtin_prefetch(gradient + rows.offset(column.rows[std::min(k + 12, column.count - 1)]), 1);
                rows.add(kappa * fitted - x, w, gradient + row);
            }
        }
        // Kahan's sum, since line searches compare costs that are sums of millions of terms.
        const double term = 0.5 * (misfit + model.penalty * std::max(rows.dot(w, w) - observed, 0.0)) - lost;
        lost = ((cost + term) - cost) - term;
        cost += term;
    }
    return cost;
}

// With dw = −M⁻¹·(V_Ωᵀ·r + κ·U_Ωᵀ·V_Ω·w), the product is κ·(V_Ω·w + U_Ω·dw)·wᵀ + r·dwᵀ.
template <bool single>
void hessian(const Columns& columns, const Model& model, const double* v, double* product) {
    const Rows<single> rows{model.stride};
    NormalEquations equations(model);
    const double* u = model.u;
    const double kappa = 1 - model.penalty;
    double *w = equations.vector(1), *dw = equations.vector(2);
    std::fill_n(w, model.stride, 0.0);
    for (Index j = columns.first; j < columns.last; ++j) {
        const Column column = column_of(columns, j);
        if (column.count == 0) continue;
        equations.set_up(column, equations.vector(0));
        std::copy_n(model.w + j * model.rank, model.rank, w);
        std::fill_n(dw, model.stride, 0.0);
        for (Index k = 0; k < column.count; ++k) {
            const Index row = rows.offset(column.rows[k]);
            rows.add(column.values[k] - kappa * rows.dot(u + row, w), v + row, dw);
            rows.add(-kappa * rows.dot(v + row, w), u + row, dw);
        }
        equations.solve(dw);
        for (Index k = 0; k < column.count; ++k) {
            const Index row = rows.offset(column.rows[k]);
            rows.add(kappa * simd::sum(rows.products(v + row, w) + rows.products(u + row, dw)), w, product + row);
            rows.add(kappa * rows.dot(u + row, w) - column.values[k], dw, product + row);
        }
    }
}

void gram_product(const Columns& columns, const Model& model, double scale, double* product) {
    for (Index j = columns.first; j < columns.last; ++j) {
        const Column column = column_of(columns, j);
        for (Index i = 0; i < model.stride; i += lanes) {
            Lanes sum = {};
            for (Index k = 0; k < column.count; ++k) {
                sum += scale * column.values[k] * load(model.u + column.rows[k] * model.stride + i);
            }
            for (Index k = 0; k < column.count; ++k) {
                double* to = product + column.rows[k] * model.stride + i;
                store(to, load(to) + scale * column.values[k] * sum);
            }
        }
    }
}

constexpr ColumnFitTable table = {lanes,
                                  [](const Columns& columns, const Model& model, double* gradient) {
                                      return (model.stride == lanes ? fit<true> : fit<false>)(columns, model, gradient);
                                  },
                                  [](const Columns& columns, const Model& model, const double* v, double* product) {
                                      (model.stride == lanes ? hessian<true> : hessian<false>)(columns, model, v,
                                                                                               product);
                                  },
                                  gram_product};

}  // namespace
}  // namespace rimini::completion

extern "C" __attribute__((visibility("default"))) const void* rimini_module_v1() { return &rimini::completion::table; }
