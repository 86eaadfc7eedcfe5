// A dense symmetric matrix. Its product is bound by memory, so only one triangle is kept and read.
#pragma once

#include <bit>

#include "kernels/buffer.hpp"
#include "problems/rayleigh/symmetric.hpp"
#include "problems/rayleigh/triangle.hpp"

namespace rimini::rayleigh {

class DenseSymmetric final : public SymmetricMatrix {
public:
    // Holds sign times the data.
    DenseSymmetric(const kit::Host& host, const rimini_data& data, double sign)
        : host_(host),
          module_(host.module<TriangleTable>("triangle")),
          n_(data.rows),
          panels_((n_ + tile - 1) / tile),
          bounds_(split(panels_)),
          tiles_(panel_offset(panels_)) {
        std::vector<Magnitudes> found(shares());
        for_each_share([&](Index share) {
            found[share] = module_.pack(n_, data.values, sign, bounds_[share], bounds_[share + 1], tiles_.data());
        });
        require_symmetric(data, found);
    }

    [[nodiscard]] Index scratch_size(Index count) const override {
        return (shares() + 1) * std::min(count, batch) * panels_ * tile;
    }

    void multiply(Index count, const double* vectors, double* products, double* scratch) const override {
        for (Index k = 0; k < count; k += batch) {
            multiply_batch(std::min(batch, count - k), vectors + k * n_, products + k * n_, scratch);
        }
    }

private:
    static constexpr Index batch = 8;

    // Runs of panels with equal areas. Each has its own sum, so their number must not depend on the threads.
    static std::vector<Index> split(Index panels) {
        constexpr Index least_area = 1 << 16, most_shares = 64;
        const Index wanted = std::min(panel_offset(panels) / least_area, most_shares);
        const auto shares = static_cast<Index>(std::bit_floor(static_cast<std::uint64_t>(std::max<Index>(wanted, 1))));
        std::vector<Index> bounds(shares + 1);
        for (Index k = 0; k <= shares; ++k) bounds[k] = std::llround(panels * std::sqrt(1.0 * k / shares));
        return bounds;
    }

    [[nodiscard]] Index shares() const { return std::ssize(bounds_) - 1; }

    template <class Task>
    void for_each_share(const Task& task) const {
        // Neighbours in memory come far apart in time, so that two threads seldom wait for the same new page.
        const Index half = shares() / 2;
        host_.parallel_for(shares(), [&](Index k, int /*worker*/) { task(k / 2 + k % 2 * half); });
    }

    void multiply_batch(Index count, const double* vectors, double* products, double* scratch) const {
        const Index stride = panels_ * tile;
        const auto partial = [&](Index share) { return scratch + (share + 1) * count * stride; };
        for (Index k = 0; k < count; ++k) {
            std::fill(std::copy_n(vectors + k * n_, n_, scratch + k * stride), scratch + (k + 1) * stride, 0.0);
        }
        for_each_share([&](Index share) {
            module_.multiply(tiles_.data(), bounds_[share], bounds_[share + 1], count, stride, scratch, partial(share));
        });
        std::fill_n(products, count * n_, 0.0);
        for (Index share = 0; share < shares(); ++share) {
            const Index rows = std::min(n_, bounds_[share + 1] * tile);
            for (Index k = 0; k < count; ++k) kit::add_scaled(rows, 1, partial(share) + k * stride, products + k * n_);
        }
    }

    void require_symmetric(const rimini_data& data, const std::vector<Magnitudes>& found) const {
        const auto a = [&](Index i, Index j) { return data.values[i + j * n_]; };
        double asymmetry = 0, off_diagonal = 0, on_diagonal = 0;
        for (const Magnitudes& part : found) {
            asymmetry = std::max(asymmetry, part.asymmetry);
            off_diagonal = std::max(off_diagonal, part.off_diagonal);
        }
        if (asymmetry == 0) return;
        if (asymmetry == kit::infinity) kit::require_finite("matrix", data);
        for (Index i = 0; i < n_; ++i) on_diagonal = std::max(on_diagonal, std::abs(a(i, i)));
        if (asymmetry <= asymmetry_allowed(off_diagonal, on_diagonal)) return;
        for (Index j = 0; j < n_; ++j) {
            for (Index i = 0; i < j; ++i) {
                if (std::abs(a(i, j) - a(j, i)) >= asymmetry) fail_asymmetric(i, j, a(i, j), a(j, i));
            }
        }
    }

    kit::Host host_;
    const TriangleTable& module_;
    Index n_;
    Index panels_;
    std::vector<Index> bounds_;
    kernels::Buffer tiles_;
};

}  // namespace rimini::rayleigh
