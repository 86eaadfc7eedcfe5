// The matrix product. A few rows of the left factor are packed on the stack, and a tile of the result stays in
// registers. Eigen's product takes its buffers from the heap, and its sums depend on the arrays' alignment.
#include <algorithm>

#include "kernels/routines.hpp"
#include "kernels/simd.hpp"

namespace rimini::kernels {
namespace {

using simd::Lanes;
using simd::lanes;

constexpr int tile_vectors = 3;
constexpr int tile_columns = lanes == 8 ? 8 : 4;  // with tile_vectors, three quarters of the registers
constexpr Index tile_rows = tile_vectors * lanes;
constexpr Index panel_depth = 128;    // a packed panel fits the first-level cache
constexpr Index block_columns = 256;  // and the part of the right factor that it meets, the second

// c = alpha·a·b + beta·c for the rows of one panel. The columns of a are whole vectors.
struct Panel {
    const double* a;
    Index a_stride;
    const double* b;
    Index b_row_stride;
    Index b_column_stride;
    View<double> c;
    Index depth;
    double alpha;
    double beta;
};

template <int vectors, int columns>
void multiply_tile(const Panel& panel, Index first_column) {
    Lanes sum[columns][vectors] = {};
    const double* a = panel.a;
    const double* b = panel.b + first_column * panel.b_column_stride;
    for (Index k = 0; k < panel.depth; ++k, a += panel.a_stride, b += panel.b_row_stride) {
#pragma GCC unroll 8
        for (int j = 0; j < columns; ++j) {
            const Lanes factor = simd::broadcast(b[j * panel.b_column_stride]);
#pragma GCC unroll 3
            for (int v = 0; v < vectors; ++v) sum[j][v] += simd::load(a + v * lanes) * factor;
        }
    }
    const View<double> c = panel.c;
    const double alpha = panel.alpha, beta = panel.beta;
    const Index last = c.rows - (vectors - 1) * lanes;
#pragma GCC unroll 8
    for (int j = 0; j < columns; ++j) {
#pragma GCC unroll 3
        for (int v = 0; v < vectors; ++v) {
            double* to = &c(v * lanes, first_column + j);
            const Index count = v + 1 < vectors ? lanes : last;
            Lanes result = alpha * sum[j][v];
            if (beta != 0) result += beta * (count == lanes ? simd::load(to) : simd::load(to, count));
            count == lanes ? simd::store(to, result) : simd::store(to, result, count);
        }
    }
}

template <int vectors>
void multiply_tiles(const Panel& panel) {
    Index j = 0;
    for (; j + tile_columns <= panel.c.columns; j += tile_columns) multiply_tile<vectors, tile_columns>(panel, j);
    for (; j + 2 <= panel.c.columns; j += 2) multiply_tile<vectors, 2>(panel, j);
    if (j < panel.c.columns) multiply_tile<vectors, 1>(panel, j);
}

void multiply_panel(const Panel& panel) {
    if (panel.c.rows > 2 * lanes) {
        multiply_tiles<3>(panel);
    } else if (panel.c.rows > lanes) {
        multiply_tiles<2>(panel);
    } else {
        multiply_tiles<1>(panel);
    }
}

// Copies factor·a to columns of tile_rows doubles, filled up to whole vectors.
template <class Scalar>
void pack(const Operand<Scalar>& a, bool times_i, double* packed) {
    const Index rows = a.rows() * doubles_in<Scalar>;
    if constexpr (doubles_in<Scalar> == 1) {
        if (a.is_adjoint) {
            for (Index i = 0; i < rows; i += lanes) {
                simd::interleave(a.stored.column(i).data, a.stored.stride, std::min(lanes, rows - i), a.columns(),
                                 reinterpret_cast<Lanes*>(packed + i), tile_vectors);
            }
            return;
        }
    }
    const Index whole = rows / lanes * lanes;
    for (Index k = 0; k < a.columns(); ++k, packed += tile_rows) {
        if (!a.is_adjoint && !times_i) {
            const double* from = doubles(a.stored.column(k).data);
            for (Index i = 0; i < whole; i += lanes) simd::store(packed + i, simd::load(from + i));
            if (whole < rows) simd::store(packed + whole, simd::load(from + whole, rows - whole));
            continue;
        }
        if (whole < rows) simd::store(packed + whole, Lanes{});
        for (Index i = 0; i < a.rows(); ++i) {
            const Complex entry = a(i, k);
            packed[2 * i] = times_i ? -entry.imag() : entry.real();
            packed[2 * i + 1] = times_i ? entry.real() : entry.imag();
        }
    }
}

// A complex product is two real ones, a·Re b + (i·a)·Im b, on matrices of twice the height.
template <class Scalar>
void multiply_rows(const View<Scalar>& c, const Operand<Scalar>& a, const Operand<Scalar>& b, double alpha,
                   double beta) {
    constexpr Index parts = doubles_in<Scalar>;
    alignas(Lanes) double packed[tile_rows * panel_depth];
    Panel panel{packed,
                tile_rows,
                doubles(b.stored.data),
                parts * (b.is_adjoint ? b.stored.stride : 1),
                parts * (b.is_adjoint ? 1 : b.stored.stride),
                {doubles(c.data), parts * c.rows, c.columns, parts * c.stride},
                a.columns(),
                alpha,
                beta};
    if (!a.is_adjoint && panel.c.rows % lanes == 0 && c.columns <= tile_columns) {
        panel.a = doubles(a.stored.data);  // read once, so packing would not pay
        panel.a_stride = parts * a.stored.stride;
    } else {
        pack(a, false, packed);
    }
    multiply_panel(panel);
    if constexpr (parts == 2) {
        pack(a, true, packed);
        panel.a = packed;
        panel.a_stride = tile_rows;
        panel.b += 1;
        panel.alpha = b.is_adjoint ? -alpha : alpha;
        panel.beta = 1;
        multiply_panel(panel);
    }
}

// c[k] += alpha·(column k of a)·x for the first columns of a, which share their loads of x.
template <int width = 8>
void add_dots(View<const double> a, const double* x, double alpha, double* c) {
    if constexpr (width > 1) {
        if (a.columns < width) return add_dots<width - 1>(a, x, alpha, c);
    }
    Lanes sum[width] = {};
    Index i = 0;
    for (; i + lanes <= a.rows; i += lanes) {
#pragma GCC unroll 8
        for (int k = 0; k < width; ++k) sum[k] += simd::load(&a(i, k)) * simd::load(x + i);
    }
    const Index rest = a.rows - i;
#pragma GCC unroll 8
    for (int k = 0; k < width; ++k) {
        c[k] += alpha * simd::sum(sum[k] + simd::load(a.data + i + k * a.stride, rest) * simd::load(x + i, rest));
    }
}

// For a thin aᵀ·b, whose transposed packing would cost more than the arithmetic. Each band of rows is read from
// memory once.
void multiply_by_dots(const View<double>& c, View<const double> a, View<const double> b, double alpha, double beta) {
    constexpr Index band = 384;
    beta == 0 ? set_zero(c) : assign(c, c, beta);
    for (Index top = 0; top < a.rows; top += band) {
        for (Index i = 0; i < c.rows; i += 8) {
            const View<const double> part = a.block(top, i, std::min(band, a.rows - top), c.rows - i);
            for (Index j = 0; j < c.columns; ++j) add_dots(part, &b(top, j), alpha, &c(i, j));
        }
    }
}

}  // namespace

template <class Scalar>
void multiply(const View<Scalar>& c, const Operand<Scalar>& a, const Operand<Scalar>& b, double alpha, double beta) {
    const Index depth = a.columns();
    if (depth == 0) return beta == 0 ? set_zero(c) : assign(c, c, beta);
    if constexpr (doubles_in<Scalar> == 1) {
        if (a.is_adjoint && !b.is_adjoint && c.columns <= 10 && depth >= 8 * c.columns) {
            return multiply_by_dots(c, a.stored, b.stored, alpha, beta);
        }
    }
    constexpr Index panel_rows = tile_rows / doubles_in<Scalar>;
    for (Index j = 0; j < c.columns; j += block_columns) {
        const Index width = std::min(block_columns, c.columns - j);
        for (Index k = 0; k < depth; k += panel_depth) {
            const Index length = std::min(panel_depth, depth - k);
            for (Index i = 0; i < c.rows; i += panel_rows) {
                const Index height = std::min(panel_rows, c.rows - i);
                multiply_rows(c.block(i, j, height, width), a.block(i, k, height, length), b.block(k, j, length, width),
                              alpha, k == 0 ? beta : 1);
            }
        }
    }
}

template void multiply(const View<double>&, const Operand<double>&, const Operand<double>&, double, double);
template void multiply(const View<Complex>&, const Operand<Complex>&, const Operand<Complex>&, double, double);

}  // namespace rimini::kernels
