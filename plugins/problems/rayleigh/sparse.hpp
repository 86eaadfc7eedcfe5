// A sparse symmetric matrix, with both triangles in compressed rows: each row of a product is then one thread's own.
#pragma once

#include <numeric>

#include "problems/rayleigh/symmetric.hpp"

namespace rimini::rayleigh {

class SparseSymmetric final : public SymmetricMatrix {
public:
    // Holds sign times the data. Entries with the same indices add up.
    SparseSymmetric(const kit::Host& host, const rimini_data& data, double sign)
        : host_(host), n_(data.rows), starts_(n_ + 1), bounds_{0} {
        kit::require_finite("matrix", data);
        compress(data);
        symmetrize();
        kit::scale(std::ssize(values_), sign, values_.data());
        constexpr Index entries_per_task = 1 << 14;
        for (Index i = 1; i <= n_; ++i) {
            if (i == n_ || starts_[i] - starts_[bounds_.back()] >= entries_per_task) bounds_.push_back(i);
        }
    }

    [[nodiscard]] Index scratch_size(Index /*count*/) const override { return 0; }

    void multiply(Index count, const double* vectors, double* products, double* /*scratch*/) const override {
        host_.parallel_for(std::ssize(bounds_) - 1, [&](Index task, int /*worker*/) {
            for (Index k = 0; k < count; ++k) {
                multiply_rows(bounds_[task], bounds_[task + 1], vectors + k * n_, products + k * n_);
            }
        });
    }

private:
    void multiply_rows(Index first, Index last, const double* x, double* y) const {
        for (Index i = first; i < last; ++i) {
            double even = 0, odd = 0;
            Index k = starts_[i];
            for (; k + 1 < starts_[i + 1]; k += 2) {
                even += values_[k] * x[columns_[k]];
                odd += values_[k + 1] * x[columns_[k + 1]];
            }
            if (k < starts_[i + 1]) even += values_[k] * x[columns_[k]];
            y[i] = even + odd;
        }
    }

    void compress(const rimini_data& data) {
        std::vector<Index> ends(n_ + 1), order(data.count);
        for (Index k = 0; k < data.count; ++k) ++ends[data.row[k] + 1];
        std::partial_sum(ends.begin(), ends.end(), ends.begin());
        for (Index k = 0; k < data.count; ++k) order[ends[data.row[k]]++] = k;

        columns_.reserve(data.count);
        values_.reserve(data.count);
        const auto by_column = [&](Index a, Index b) { return data.column[a] < data.column[b]; };
        for (Index i = 0, next = 0; i < n_; ++i) {
            std::sort(order.begin() + next, order.begin() + ends[i], by_column);
            for (; next < ends[i]; ++next) append(i, data.column[order[next]], data.values[order[next]]);
            starts_[i + 1] = std::ssize(values_);
        }
    }

    void append(Index i, Index j, double value) {
        if (std::ssize(values_) == starts_[i] || columns_.back() != j) {
            columns_.push_back(static_cast<std::int32_t>(j));
            values_.push_back(0);
        }
        values_.back() += value;
        if (!std::isfinite(values_.back())) {
            kit::fail(RIMINI_ERROR_ARGUMENT, "the entries at (", i, ", ", j, ") overflow when added. Scale the matrix");
        }
    }

    [[nodiscard]] double* find(Index i, Index j) {
        const auto end = columns_.begin() + starts_[i + 1];
        const auto place = std::lower_bound(columns_.begin() + starts_[i], end, j);
        return place != end && *place == j ? &values_[place - columns_.begin()] : nullptr;
    }

    template <class Visit>
    void for_each_entry(const Visit& visit) {
        for (Index i = 0; i < n_; ++i) {
            for (Index k = starts_[i]; k < starts_[i + 1]; ++k) visit(i, Index{columns_[k]}, values_[k]);
        }
    }

    void symmetrize() {
        double off_diagonal = 0, on_diagonal = 0;
        for_each_entry([&](Index i, Index j, double entry) {
            double& largest = i == j ? on_diagonal : off_diagonal;
            largest = std::max(largest, std::abs(entry));
        });
        const double allowed = asymmetry_allowed(off_diagonal, on_diagonal);
        for_each_entry([&](Index i, Index j, double& entry) {
            double* stored = find(j, i);
            const double mirror = stored != nullptr ? *stored : 0;
            if (std::abs(entry - mirror) > allowed) fail_asymmetric(i, j, entry, mirror);
            if (stored == nullptr) {
                entry = 0;
            } else if (entry != mirror) {
                *stored = entry = 0.5 * entry + 0.5 * mirror;
            }
        });
    }

    kit::Host host_;
    Index n_;
    std::vector<Index> starts_;
    std::vector<std::int32_t> columns_;
    std::vector<double> values_;
    std::vector<Index> bounds_;  // of the rows of each task
};

}  // namespace rimini::rayleigh
