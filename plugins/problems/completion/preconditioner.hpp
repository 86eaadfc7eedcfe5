// With W held fixed, the Hessian for row i of U is λ²·W·Wᵀ + (1 − λ²)·Σ w·wᵀ over the columns that observe the row.
// This takes the multiple of W·Wᵀ that is nearest to it, which evens out both the singular values and how often the
// rows are observed, and costs one number per row.
#pragma once

#include "kernels/kernels.hpp"
#include "problems/completion/passes.hpp"

namespace rimini::completion {

class Preconditioner {
public:
    Preconditioner(const kit::Host& host, const Entries& entries, Index rank, double penalty)
        : dense_(host),
          passes_(host, entries, 1, 1),
          penalty_(penalty),
          factor_(rank, rank),
          inverse_(rank, rank),
          row_weights_(entries.height()) {}

    // W is this rank's part, if there is a shard.
    void update(const kernels::View<const double>& w, const rimini_shard* shard) {
        dense_.multiply(factor_, w, adjoint(w));
        sum_over_ranks(shard, factor_.data, w.rows * w.rows);
        invert_gram();
        passes_.run(row_weights_.data(), [&](const Columns& columns, Index /*run*/, double* sums) {
            for (Index j = columns.first; j < columns.last; ++j) {
                const double share = leverage(&w(0, j)) / static_cast<double>(w.rows);
                for (Index k = columns.starts[j]; k < columns.starts[j + 1]; ++k) sums[columns.rows[k]] += share;
            }
        });
        sum_over_ranks(shard, row_weights_.data(), std::ssize(row_weights_));
        // With λ = 0, an empty row would have no weight at all.
        const double most = kit::largest_magnitude(std::ssize(row_weights_), row_weights_.data());
        const double least = most > 0 ? 1e-4 * most : 1;
        for (double& weight : row_weights_) weight = 1 / std::max(least, penalty_ + (1 - penalty_) * weight);
    }

    void apply(double factor, const double* v, double* product) const {
        constexpr Index band = 384;  // stays in the cache between the two steps
        const Index n = std::ssize(row_weights_), rank = inverse_.rows;
        for (Index top = 0; top < n; top += band) {
            const Index height = std::min(band, n - top);
            const kernels::View<double> out = kernels::view(product, n, rank).block(top, 0, height, rank);
            dense_.multiply(out, kernels::view(v, n, rank).block(top, 0, height, rank), inverse_, factor);
            generate(out, [&](Index i, Index j) { return out(i, j) * row_weights_[top + i]; });
        }
    }

private:
    // The ridge serves where W has a lower rank than U, and the identity where W is zero.
    void invert_gram() {
        const double ridge = 1e-8 * largest_entry(factor_);
        for (Index j = 0; j < factor_.rows; ++j) factor_(j, j) += ridge;
        set_identity(inverse_);
        if (!std::isnormal(ridge) || !dense_.cholesky(factor_)) return;
        dense_.solve_left(factor_, kernels::Triangle::lower, inverse_);
        dense_.solve_left(adjoint(factor_), kernels::Triangle::lower, inverse_);
    }

    [[nodiscard]] double leverage(const double* w) const {
        double sum = 0;
        for (Index j = 0; j < inverse_.rows; ++j) sum += w[j] * kit::dot(inverse_.rows, &inverse_(0, j), w);
        return sum;
    }

    kernels::Dense<double> dense_;
    Passes passes_;
    double penalty_;
    kernels::Matrix<double> factor_, inverse_;
    std::vector<double> row_weights_;
};

}  // namespace rimini::completion
