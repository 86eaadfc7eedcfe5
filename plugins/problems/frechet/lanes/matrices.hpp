// Square matrices, one in each lane. Size is Index, or Fixed<n> so that the loops unroll.
// Of a symmetric matrix only the upper triangle is kept.
#pragma once

#include <algorithm>
#include <type_traits>

#include "kernels/simd.hpp"
#include "problems/frechet/lanes/table.hpp"

namespace rimini::frechet {

using simd::Lanes;
using simd::lanes;

template <Index n>
using Fixed = std::integral_constant<Index, n>;

template <class Size>
struct Square {
    Lanes* data;
    Size n;

    Lanes& operator()(Index row, Index column) const { return data[row + column * n]; }
    [[nodiscard]] Lanes* column(Index index) const { return data + index * n; }
    void set_zero() const {
        for (Index k = 0; k < n * n; ++k) data[k] = Lanes{};
    }
};

// A factor of a product: entry (i, k) is data[i·outer + k·inner], and k is summed over.
struct Strided {
    const Lanes* data;
    Index outer, inner;
};

template <class Size>
Strided rows(const Square<Size>& a) {
    return {a.data, 1, a.n};
}

template <class Size>
Strided columns(const Square<Size>& a) {
    return {a.data, a.n, 1};
}

enum class Product {
    full,
    by_lower,  // the second factor is the columns of a lower triangular matrix
    upper,     // only the upper triangle of the result is wanted; the rest is unspecified
    add_upper,
};

// Rows and columns beyond n are computed as copies of the last, and not stored.
template <int height, int width>
[[gnu::noinline]] void multiply_tile(Index n, Lanes* c, const Strided& a, const Strided& b, Product kind, Index row,
                                     Index column, const Lanes* upcoming) {
    Lanes sum[width][height] = {};
    Index left[height], right[width];
    for (int i = 0; i < height; ++i) left[i] = std::min(row + i, n - 1) * a.outer;
    for (int j = 0; j < width; ++j) right[j] = std::min(column + j, n - 1) * b.outer;
    const Index first = kind == Product::by_lower ? column : 0, a_step = a.inner, b_step = b.inner;
    const Lanes *a_k = a.data + first * a_step, *b_k = b.data + first * b_step;
    for (Index k = first; k < n; ++k, a_k += a_step, b_k += b_step) {
        __builtin_prefetch(upcoming + k, 0, 2);
#pragma GCC unroll 4
        for (int j = 0; j < width; ++j) {
#pragma GCC unroll 4
            for (int i = 0; i < height; ++i) sum[j][i] += a_k[left[i]] * b_k[right[j]];
        }
    }
#pragma GCC unroll 4
    for (int j = 0; j < width; ++j) {
#pragma GCC unroll 4
        for (int i = 0; i < height; ++i) {
            if (row + i >= n || column + j >= n) continue;
            Lanes& entry = c[row + i + (column + j) * n];
            entry = kind == Product::add_upper ? entry + sum[j][i] : sum[j][i];
        }
    }
}

// Fetches the memory from `upcoming` on into the cache meanwhile.
inline void multiply(const Square<Index>& c, const Strided& a, const Strided& b, Product kind,
                     const Lanes* upcoming = nullptr) {
    constexpr int wide = lanes == 8 ? 4 : 2;  // as the registers allow
    const Index n = c.n;
    for (Index j = 0; j < n; j += wide) {
        const Index end = kind >= Product::upper ? std::min(j + wide, n) : n;
        for (Index i = 0; i < end; i += 4) {
            const auto tall = n - j > 2 ? multiply_tile<4, wide> : multiply_tile<4, 2>;
            const auto flat = n - j > 2 ? multiply_tile<2, wide> : multiply_tile<2, 2>;
            (end - i > 2 ? tall : flat)(n, c.data, a, b, kind, i, j, upcoming != nullptr ? upcoming : c.data);
            if (upcoming != nullptr) upcoming += n;
        }
    }
}

template <Index n>
[[gnu::always_inline]] inline void multiply(const Square<Fixed<n>>& c, const Strided& a, const Strided& b, Product kind,
                                            const Lanes* /*upcoming*/ = nullptr) {
    for (Index j = 0; j < n; ++j) {
        for (Index i = 0; i < n; ++i) {
            if (kind >= Product::upper && i > j) continue;
            Lanes sum = kind == Product::add_upper ? c(i, j) : Lanes{};
            for (Index k = 0; k < n; ++k) {
                if (kind == Product::by_lower && k < j) continue;
                sum += a.data[i * a.outer + k * a.inner] * b.data[j * b.outer + k * b.inner];
            }
            c(i, j) = sum;
        }
    }
}

// Writes R with a = Rᵀ·R, packed by columns, after multiplying the diagonal of a by `diagonal`. True in the lanes
// where that matrix is positive definite. `inverses` is room for n numbers.
template <class Size>
simd::Mask cholesky(const Square<Size>& a, double diagonal, Lanes* packed, Lanes* inverses) {
    simd::Mask definite = ~simd::Mask{};
    for (Index j = 0; j < a.n; ++j) {
        Lanes* r = packed + j * (j + 1) / 2;
        Lanes pivot = diagonal * a(j, j);
        for (Index i = 0; i < j; ++i) {
            const Lanes* other = packed + i * (i + 1) / 2;
            Lanes entry = a(i, j);
            for (Index k = 0; k < i; ++k) entry -= other[k] * r[k];
            r[i] = entry * inverses[i];
            pivot -= r[i] * r[i];
        }
        inverses[j] = simd::inverse_sqrt(pivot);
        r[j] = pivot * inverses[j];
        definite &= r[j] > 0;
    }
    return definite;
}

// The lower triangular factor, from what `cholesky` wrote.
template <class Size>
void unpack_factor(const Lanes* packed, const Square<Size>& lower) {
    for (Index i = 0; i < lower.n; ++i) {
        for (Index k = 0; k < lower.n; ++k) lower(i, k) = k <= i ? *packed++ : Lanes{};
    }
}

// Lanes beyond the end of the run have weight zero.
inline Lanes weights_of(const Run& run, Index group) {
    return simd::load(run.weights + group * lanes, std::min(lanes, run.count - group * lanes));
}

template <class Body>
void for_each_group(const Run& run, const Body& body) {
    for (Index group = 0; group * lanes < run.count; ++group) body(group, weights_of(run, group));
}

inline Lanes* as_lanes(double* aligned) { return reinterpret_cast<Lanes*>(aligned); }
inline const Lanes* as_lanes(const double* aligned) { return reinterpret_cast<const Lanes*>(aligned); }

}  // namespace rimini::frechet
