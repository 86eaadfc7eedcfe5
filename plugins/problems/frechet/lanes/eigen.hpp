// Eigendecompositions of symmetric matrices, one in each lane: Householder reduction, then the QL iteration.
#pragma once

#include "kernels/tridiagonal.hpp"
#include "problems/frechet/lanes/matrices.hpp"

namespace rimini::frechet {

// p = (the leading block of a)·u, two columns at a time.
inline void symmetric_product(const Square<Index>& a, Index size, const Lanes* u, Lanes* p) {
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
inline void tridiagonalize(const Square<Index>& a, Lanes* d, Lanes* e, Lanes* p) {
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
inline void accumulate(const Square<Index>& reflections, const Square<Index>& z) {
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

// A matrix on its way to z·diag(d)·zᵀ.
template <class Size>
struct Decomposition {
    Square<Size> z;
    Lanes *d, *e;
    Lanes* rotations;  // room for the cosines and sines of sweeps_in_a_batch sweeps
};

struct Span {
    Index low, high;
};

// Turns some rows of z by the rotations of several sweeps. The column that passes from one to the next stays in
// registers.
template <int height>
void rotate_rows(Lanes* rows, Index n, const Lanes* rotations, const Span* spans, Index count) {
    for (const Span* span = spans; span < spans + count; ++span) {
        Lanes carried[height];
        Lanes* right = rows + span->high * n;
        for (int k = 0; k < height; ++k) carried[k] = right[k];
        for (Index i = span->high - span->low; i > 0; --i, right -= n, rotations += 2) {
            const Lanes c = rotations[0], s = rotations[1];
            for (int k = 0; k < height; ++k) {
                const Lanes left = right[k - n];
                right[k] = s * left + c * carried[k];
                carried[k] = c * left - s * carried[k];
            }
        }
        for (int k = 0; k < height; ++k) right[k] = carried[k];
    }
}

inline void rotate(const Decomposition<Index>& m, const Span* spans, Index count) {
    const Index n = m.z.n;
    Index row = 0;
    for (; row + 8 <= n; row += 8) rotate_rows<8>(m.z.data + row, n, m.rotations, spans, count);
    for (; row + 4 <= n; row += 4) rotate_rows<4>(m.z.data + row, n, m.rotations, spans, count);
    for (; row + 2 <= n; row += 2) rotate_rows<2>(m.z.data + row, n, m.rotations, spans, count);
    if (row < n) rotate_rows<1>(m.z.data + row, n, m.rotations, spans, count);
}

// Finishes two tridiagonal decompositions, or with `both` false the first. Each rotation has to wait for the square
// root of the one before, and the other matrix fills that wait.
[[nodiscard]] inline bool iterate_side_by_side(const Decomposition<Index>& one, const Decomposition<Index>& other,
                                               bool both) {
    const Index n = one.z.n;
    one.e[n - 1] = other.e[n - 1] = Lanes{};
    for (Index i = 0; i < n && !both; ++i) other.d[i] = other.e[i] = Lanes{};
    Span spans[sweeps_in_a_batch];
    Index low = 0;
    for (Index sweeps = 0; low < n && sweeps < kernels::most_sweeps(n); sweeps += sweeps_in_a_batch) {
        Index count = 0, used = 0;
        for (; count < sweeps_in_a_batch; ++count) {
            const auto block = kernels::lowest_block(n, low, one.d, one.e);
            const auto other_block = kernels::lowest_block(n, low, other.d, other.e);
            low = static_cast<Index>(simd::smallest(simd::min(block.first, other_block.first)));
            if (low == n) break;
            const auto high = static_cast<Index>(simd::largest(simd::max(block.last, other_block.last)));
            kernels::Sweep sweep(block, high, one.d, one.e), other_sweep(other_block, high, other.d, other.e);
            for (Index i = high - 1; i >= low; --i, used += 2) {
                sweep.step(i);
                other_sweep.step(i);
                one.rotations[used] = sweep.c;
                one.rotations[used + 1] = sweep.s;
                other.rotations[used] = other_sweep.c;
                other.rotations[used + 1] = other_sweep.s;
            }
            sweep.finish(low);
            other_sweep.finish(low);
            spans[count] = {low, high};
        }
        for (int k = 0; k < (both ? 2 : 1); ++k) rotate(k == 0 ? one : other, spans, count);
    }
    return low == n;
}

}  // namespace rimini::frechet
