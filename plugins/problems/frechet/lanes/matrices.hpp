// Square matrices, one in each lane. Size is Index, or an integral_constant for which the loops unroll.
// Of a symmetric matrix only the upper triangle is kept.
#pragma once

#include <algorithm>
#include <type_traits>

#include "kernels/simd.hpp"
#include "kernels/tridiagonal.hpp"
#include "problems/frechet/lanes/table.hpp"

namespace rimini::frechet {

using simd::Lanes;
using simd::lanes;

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
                                     Index column) {
    Lanes sum[width][height] = {};
    Index left[height], right[width];
    for (int i = 0; i < height; ++i) left[i] = std::min(row + i, n - 1) * a.outer;
    for (int j = 0; j < width; ++j) right[j] = std::min(column + j, n - 1) * b.outer;
    const Index first = kind == Product::by_lower ? column : 0, a_step = a.inner, b_step = b.inner;
    const Lanes *a_k = a.data + first * a_step, *b_k = b.data + first * b_step;
    for (Index k = first; k < n; ++k, a_k += a_step, b_k += b_step) {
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

inline void multiply(const Square<Index>& c, const Strided& a, const Strided& b, Product kind) {
    constexpr int wide = lanes == 8 ? 4 : 2;  // as the registers allow
    const Index n = c.n;
    for (Index j = 0; j < n; j += wide) {
        const Index end = kind >= Product::upper ? std::min(j + wide, n) : n;
        for (Index i = 0; i < end; i += 4) {
            if (n - j > 2) {
                (end - i > 2 ? multiply_tile<4, wide> : multiply_tile<2, wide>)(n, c.data, a, b, kind, i, j);
            } else {
                (end - i > 2 ? multiply_tile<4, 2> : multiply_tile<2, 2>)(n, c.data, a, b, kind, i, j);
            }
        }
    }
}

template <Index n>
[[gnu::always_inline]] inline void multiply(const Square<std::integral_constant<Index, n>>& c, const Strided& a,
                                            const Strided& b, Product kind) {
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

// p = (the leading block of a)·u, two columns at a time.
template <class Size>
void symmetric_product(const Square<Size>& a, Index size, const Lanes* u, Lanes* p) {
    if (size % 2 == 1) p[0] = a(0, 0) * u[0];
    for (Index j = size % 2; j < size; j += 2) {
        const Lanes *left = a.column(j), *right = a.column(j + 1);
        const Lanes u_left = u[j], u_right = u[j + 1];
        Lanes p_left = left[j] * u_left + right[j] * u_right, p_right = right[j] * u_left + right[j + 1] * u_right;
        for (Index k = 0; k < j; ++k) {
            p_left += left[k] * u[k];
            p_right += right[k] * u[k];
            p[k] = p[k] + left[k] * u_left + right[k] * u_right;
        }
        p[j] = p_left;
        p[j + 1] = p_right;
    }
}

// Householder reduction from the last column to the third. Column i keeps the u of its reflection I − u·uᵀ.
template <class Size>
void tridiagonalize(const Square<Size>& a, Lanes* d, Lanes* e, Lanes* p) {
    for (Index i = a.n - 1; i >= 2; --i) {
        Lanes* u = a.column(i);
        Lanes rest{};
        for (Index k = 0; k + 1 < i; ++k) rest += u[k] * u[k];
        const simd::Mask reflects = rest > 1e-280;
        const Lanes head = u[i - 1], square = head * head + rest + 1e-300;
        const Lanes length = simd::copysign(square * simd::inverse_sqrt(square), head);
        const Lanes scale = reflects ? simd::inverse_sqrt(square + head * length) : Lanes{};
        d[i] = u[i];
        e[i - 1] = reflects ? -length : head;
        u[i - 1] += length;
        for (Index k = 0; k < i; ++k) u[k] *= scale;

        symmetric_product(a, i, u, p);
        Lanes along{};
        for (Index k = 0; k < i; ++k) along += u[k] * p[k];
        for (Index k = 0; k < i; ++k) p[k] -= 0.5 * along * u[k];
        for (Index j = 0; j < i; ++j) {
            const Lanes u_j = u[j], p_j = p[j];
            for (Index k = 0; k <= j; ++k) a(k, j) = a(k, j) - u[k] * p_j - p[k] * u_j;
        }
    }
    d[0] = a(0, 0);
    if (a.n == 1) return;
    d[1] = a(1, 1);
    e[0] = a(0, 1);
}

// z = the product of the reflections. The second column of a last pair may lie outside the block, where it is zero.
template <class Size>
void accumulate(const Square<Size>& reflections, const Square<Size>& z) {
    z.set_zero();
    for (Index i = 0; i < z.n; ++i) z(i, i) = simd::broadcast(1);
    for (Index i = 2; i < z.n; ++i) {
        const Lanes* u = reflections.column(i);
        for (Index j = 0; j < i; j += 2) {
            Lanes *left = z.column(j), *right = z.column(j + 1);
            Lanes along_left{}, along_right{};
            for (Index k = 0; k < i; ++k) {
                along_left += u[k] * left[k];
                along_right += u[k] * right[k];
            }
            for (Index k = 0; k < i; ++k) {
                const Lanes u_k = u[k];
                left[k] -= along_left * u_k;
                right[k] -= along_right * u_k;
            }
        }
    }
}

// a = vectors·diag(values)·vectorsᵀ, unsorted, for a norm near 1. Spoils a. `spare` is room for 2n numbers.
template <class Size>
[[nodiscard]] bool diagonalize(const Square<Size>& a, Lanes* values, const Square<Size>& vectors, Lanes* spare) {
    tridiagonalize(a, values, spare, spare + a.n);
    accumulate(a, vectors);
    return kernels::diagonalize_tridiagonal(a.n, values, spare, vectors.data, a.n);
}

// Calls body(group, weights) for the groups of a run. Lanes beyond its end have weight zero.
template <class Body>
void for_each_group(const Run& run, const Body& body) {
    for (Index first = 0; first < run.count; first += lanes) {
        body(first / lanes, simd::load(run.weights + first, std::min(lanes, run.count - first)));
    }
}

inline Lanes* as_lanes(double* aligned) { return reinterpret_cast<Lanes*>(aligned); }
inline const Lanes* as_lanes(const double* aligned) { return reinterpret_cast<const Lanes*>(aligned); }

}  // namespace rimini::frechet
