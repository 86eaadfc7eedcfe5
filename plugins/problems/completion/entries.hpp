// The observed entries by columns, in 12 bytes each. They are put in place straight from the caller's arrays.
#pragma once

#include <numeric>
#include <rimini/kit/problem.hpp>

#include "kernels/buffer.hpp"
#include "problems/completion/column_fits.hpp"

namespace rimini::completion {

class Entries {
public:
    Entries(const kit::Host& host, const rimini_data& data)
        : height_(data.rows),
          starts_(kit::checked_size(data.columns, 1) + 1),
          rows_((data.count + 1) / 2),
          values_(data.count),
          norm_(kit::norm(data.count, data.values)) {
        if (!(norm_ < 1e150)) {
            kit::require_finite("entries", data);
            kit::fail(RIMINI_ERROR_ARGUMENT, "entries has the norm ", norm_, ", whose square overflows. Scale it down");
        }
        for (Index k = 0; k < data.count; ++k) ++starts_[data.column[k] + 1];
        std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());

        // Each thread reads all the entries and places those of its own columns, so their order is the caller's.
        const std::vector<Columns> runs = split(std::min({host.threads(), 1 + count() / 32768, Index{8}}));
        std::vector<Index> next(starts_.begin(), starts_.end() - 1);
        host.parallel_for(std::ssize(runs), [&](Index run, int /*worker*/) {
            place(data, runs[run], next.data());
            refuse_duplicates(runs[run]);
        });
    }

    [[nodiscard]] Index height() const { return height_; }
    [[nodiscard]] Index width() const { return std::ssize(starts_) - 1; }
    [[nodiscard]] Index count() const { return starts_.back(); }
    [[nodiscard]] double norm() const { return norm_; }

    // Runs of columns with about the same number of entries.
    [[nodiscard]] std::vector<Columns> split(Index parts) const {
        std::vector<Columns> runs(parts, {starts_.data(), rows(), values_.data(), 0, width()});
        for (Index k = 1; k < parts; ++k) {
            const auto bound = std::lower_bound(starts_.begin(), starts_.end(), count() * k / parts);
            runs[k - 1].last = runs[k].first = bound - starts_.begin();
        }
        return runs;
    }

private:
    [[nodiscard]] const std::int32_t* rows() const { return reinterpret_cast<const std::int32_t*>(rows_.data()); }

    void place(const rimini_data& data, const Columns& run, Index* next) {
        auto* rows = reinterpret_cast<std::int32_t*>(rows_.data());
        double* values = values_.data();
        const auto width = static_cast<std::uint64_t>(run.last - run.first);
        // In batches, with no branch on whose entry it is, so that the cache misses of many entries overlap.
        constexpr Index batch = 256;
        Index sources[batch], targets[batch];
        for (Index first = 0; first < data.count; first += batch) {
            Index own = 0;
            for (Index k = first; k < std::min(first + batch, data.count); ++k) {
                sources[own] = k;
                own += static_cast<std::uint64_t>(data.column[k] - run.first) < width ? 1 : 0;
            }
            for (Index k = 0; k < own; ++k) {
                targets[k] = next[data.column[sources[k]]]++;
                __builtin_prefetch(rows + targets[k], 1, 2);
                __builtin_prefetch(values + targets[k], 1, 2);
            }
            for (Index k = 0; k < own; ++k) {
                rows[targets[k]] = static_cast<std::int32_t>(data.row[sources[k]]);
                values[targets[k]] = data.values[sources[k]];
            }
        }
    }

    void refuse_duplicates(const Columns& run) const {
        std::vector<Index> last_seen_in(height_, -1);
        for (Index j = run.first; j < run.last; ++j) {
            for (Index k = run.starts[j]; k < run.starts[j + 1]; ++k) {
                if (std::exchange(last_seen_in[run.rows[k]], j) == j) {
                    kit::fail(RIMINI_ERROR_ARGUMENT, "entries has a duplicate: row ", run.rows[k], " of column ", j,
                              " is given twice, counting from 0. Keep one of the values, or their average");
                }
            }
        }
    }

    Index height_;
    std::vector<Index> starts_;
    kernels::Buffer rows_, values_;
    double norm_;
};

}  // namespace rimini::completion
