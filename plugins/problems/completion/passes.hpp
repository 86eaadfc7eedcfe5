// Threaded passes over the entries that read tall matrices by rows and add to one.
//
// Each run of columns has its own sum, and the sums are added in order. The number of runs depends on the data alone,
// so the bits do not depend on the threads.
#pragma once

#include <bit>

#include "problems/completion/entries.hpp"

namespace rimini::completion {

inline void sum_over_ranks(const rimini_shard* shard, double* values, Index count) {
    if (shard != nullptr) kit::check(shard->sum(shard->self, RIMINI_OK, values, count));
}

class Passes {
public:
    // For tall matrices of `width` columns, whose rows are filled up to a multiple of `lanes`.
    Passes(const kit::Host& host, const Entries& entries, Index width, Index lanes)
        : host_(host),
          height_(entries.height()),
          width_(width),
          stride_((width + lanes - 1) / lanes * lanes),
          runs_(entries.split(run_count(entries.count(), size()))),
          sums_(kit::checked_size(runs(), size())) {}

    [[nodiscard]] Index stride() const { return stride_; }
    [[nodiscard]] Index size() const { return height_ * stride_; }
    [[nodiscard]] Index runs() const { return std::ssize(runs_); }

    void to_rows(const double* by_columns, double* by_rows) const {
        for_row_blocks([&](Index first, Index last) {
            std::fill(by_rows + first * stride_, by_rows + last * stride_, 0.0);
            for (Index j = 0; j < width_; ++j) {
                for (Index i = first; i < last; ++i) by_rows[i * stride_ + j] = by_columns[i + j * height_];
            }
        });
    }

    // Calls task(columns, run, sum) for each run, and writes the total by columns. With no `total` there are no sums.
    template <class Task>
    void run(double* total, const Task& task) {
        host_.parallel_for(runs(), [&](Index k, int /*worker*/) {
            double* sum = total != nullptr ? sums_.data() + k * size() : nullptr;
            if (sum != nullptr) std::fill_n(sum, size(), 0.0);
            task(runs_[k], k, sum);
        });
        if (total == nullptr) return;
        for_row_blocks([&](Index first, Index last) {
            double* block = sums_.data() + first * stride_;
            for (Index k = 1; k < runs(); ++k) kit::add_scaled((last - first) * stride_, 1, block + k * size(), block);
            for (Index j = 0; j < width_; ++j) {
                for (Index i = first; i < last; ++i) total[i + j * height_] = block[(i - first) * stride_ + j];
            }
        });
    }

private:
    // As many as keep the sums within a byte per entry, but two wherever a second thread would pay.
    static Index run_count(Index entries, Index size) {
        if (entries < 4096) return 1;
        const auto affordable = static_cast<std::uint64_t>(std::clamp<Index>(entries / (8 * size), 2, 64));
        return static_cast<Index>(std::bit_floor(affordable));
    }

    template <class Task>
    void for_row_blocks(const Task& task) const {
        constexpr Index block = 256, doubles_per_task = 16384;
        const Index rows = std::max(block, doubles_per_task / stride_);
        host_.parallel_for((height_ + rows - 1) / rows, [&](Index k, int /*worker*/) {
            const Index last = std::min(height_, (k + 1) * rows);
            for (Index i = k * rows; i < last; i += block) task(i, std::min(last, i + block));
        });
    }

    kit::Host host_;
    Index height_;
    Index width_;
    Index stride_;
    std::vector<Columns> runs_;
    kernels::Buffer sums_;
};

}  // namespace rimini::completion
