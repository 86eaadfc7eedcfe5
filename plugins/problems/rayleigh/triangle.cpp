#include "problems/rayleigh/triangle.hpp"

#include <algorithm>
#include <limits>

#include "kernels/simd.hpp"

namespace rimini::rayleigh {
namespace {

using simd::Lanes;
using simd::lanes;

constexpr Index tile_size = tile * tile;

class Packer {
public:
    Packer(Index n, const double* a, double sign, double* tiles) : n_(n), a_(a), sign_(sign), tiles_(tiles) {}

    // Tile (i, j), from the upper triangle.
    void copy(Index i, Index j) const { read(i, j, 1, n_, at(i, j)); }

    // Averages that with its mirror image in the lower triangle.
    void blend(Index i, Index j) {
        alignas(Lanes) double mirror[tile_size];
        read(i, j, n_, 1, mirror);
        const double half = (i == j ? 0.25 : 0.5) * sign_;
        double* upper = at(i, j);
        for (Index k = 0; k < tile_size; k += lanes) {
            const Lanes u = simd::load(upper + k), l = simd::load(mirror + k), difference = simd::abs(u - l);
            poison_ += difference * 0;
            asymmetry_ = simd::max(asymmetry_, difference);
            simd::store(upper + k, half * u + half * l);
        }
        if (i == j) {
            for (Index k = 0; k < tile; ++k) mirror[k * (tile + 1)] = 0;
        }
        for (Index k = 0; k < tile_size; k += lanes) largest_ = simd::max(largest_, simd::abs(simd::load(mirror + k)));
    }

    [[nodiscard]] Magnitudes magnitudes() const {
        const bool finite = simd::sum(poison_) == 0;
        return {finite ? simd::largest(asymmetry_) : std::numeric_limits<double>::infinity(), simd::largest(largest_)};
    }

private:
    [[nodiscard]] double* at(Index i, Index j) const { return tiles_ + panel_offset(j) + i * tile_size; }

    [[gnu::always_inline]] void read(Index i, Index j, Index row_stride, Index column_stride,
                                     double* __restrict to) const {
        const double* from = a_ + (i * row_stride + j * column_stride) * tile;
        const auto fill = [&](auto rows, auto columns) {
            for (Index c = 0; c < columns; ++c) {
                for (Index r = 0; r < rows; ++r) to[r + c * tile] = from[r * row_stride + c * column_stride];
            }
        };
        if ((j + 1) * tile <= n_) return fill(std::integral_constant<Index, tile>{}, tile);
        std::fill_n(to, tile_size, 0.0);
        fill(std::min(tile, n_ - i * tile), n_ - j * tile);
    }

    Lanes asymmetry_{}, largest_{}, poison_{};
    Index n_;
    const double* a_;
    double sign_;
    double* tiles_;
};

// In square blocks that fit the cache, so that both triangles are read down their columns.
Magnitudes pack(Index n, const double* a, double sign, Index first, Index last, double* tiles) {
    constexpr Index block = 32;
    Packer packer(n, a, sign, tiles);
    for (Index left = first; left < last; left += block) {
        const Index right = std::min(left + block, last);
        for (Index top = 0; top < right; top += block) {
            const Index bottom = std::min(top + block, right);
            for (Index j = left; j < right; ++j) {
                for (Index i = top; i < std::min(bottom, j + 1); ++i) packer.copy(i, j);
            }
            for (Index i = top; i < bottom; ++i) {
                for (Index j = std::max(left, i); j < right; ++j) packer.blend(i, j);
            }
        }
    }
    return packer.magnitudes();
}

// y += panel·x + panelᵀ·x
void multiply_panel(const double* entries, Index panel, const double* x, double* y) {
    constexpr Index lookahead = 8 * tile_size;
    const Index corner = panel * tile;
    Lanes factors[tile], sums[tile] = {};
    for (Index c = 0; c < tile; ++c) factors[c] = simd::broadcast(x[corner + c]);
    for (Index top = 0; top <= corner; top += tile, entries += tile_size) {
        for (Index c = 0; c < tile; ++c) __builtin_prefetch(entries + lookahead + c * tile, 0, 2);
        for (Index r = 0; r < tile; r += lanes) {
            const Lanes across = simd::load(x + top + r);
            Lanes down[2] = {simd::load(y + top + r), {}};
#pragma GCC unroll 8
            for (Index c = 0; c < tile; ++c) {
                const Lanes entry = simd::load(entries + c * tile + r);
                sums[c] += entry * across;
                down[c % 2] += entry * factors[c];
            }
            simd::store(y + top + r, down[0] + down[1]);
        }
    }
    for (Index c = 0; c < tile; ++c) y[corner + c] += simd::sum(sums[c]);
}

void multiply(const double* tiles, Index first, Index last, Index count, Index stride, const double* vectors,
              double* products) {
    for (Index k = 0; k < count; ++k) std::fill_n(products + k * stride, last * tile, 0.0);
    for (Index panel = first; panel < last; ++panel) {
        for (Index k = 0; k < count; ++k) {
            multiply_panel(tiles + panel_offset(panel), panel, vectors + k * stride, products + k * stride);
        }
    }
}

constexpr TriangleTable table = {pack, multiply};

}  // namespace
}  // namespace rimini::rayleigh

extern "C" __attribute__((visibility("default"))) const void* rimini_module_v1() { return &rimini::rayleigh::table; }
