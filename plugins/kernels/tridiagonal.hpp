// The implicit QL iteration with Wilkinson's shift, on one symmetric tridiagonal matrix (Number = double) or on one in
// each lane (Number = Lanes). Each lane works on its own lowest unreduced block and rests while a sweep passes over
// other rows, so its result does not depend on its neighbours. Norms must lie between about 1e-10 and 1e10.
#pragma once

#include "kernels/simd.hpp"
#include "kernels/view.hpp"

namespace rimini::simd {

inline double abs(double x) { return std::abs(x); }
inline double sqrt(double x) { return std::sqrt(x); }
inline double copysign(double magnitude, double sign) { return std::copysign(magnitude, sign); }
inline double smallest(double x) { return x; }
inline double largest(double x) { return x; }

}  // namespace rimini::simd

namespace rimini::kernels {

// The rotations of one sweep: in the planes (i, i + 1) for i from high − 1 down to low.
template <class Number>
struct Sweep {
    Number* cosine;
    Number* sine;
    Index low = 0;
    Index high = 0;
};

// Applies a sweep to `height` vectors of each column of z. One column stays in registers between two rotations.
template <int height, class Number>
void rotate_rows(const Sweep<Number>& sweep, simd::Lanes* z, Index stride) {
    simd::Lanes carried[height];
    z += sweep.high * stride;
    for (int k = 0; k < height; ++k) carried[k] = z[k];
    for (Index i = sweep.high - 1; i >= sweep.low; --i, z -= stride) {
        const Number c = sweep.cosine[i], s = sweep.sine[i];
#pragma GCC unroll 4
        for (int k = 0; k < height; ++k) {
            const simd::Lanes left = z[k - stride];
            z[k] = s * left + c * carried[k];
            carried[k] = c * left - s * carried[k];
        }
    }
    for (int k = 0; k < height; ++k) z[k] = carried[k];
}

template <class Number>
void rotate_columns(const Sweep<Number>& sweep, simd::Lanes* z, Index height) {
    Index row = 0;
    for (; row + 4 <= height; row += 4) rotate_rows<4>(sweep, z + row, height);
    if (height - row == 3) rotate_rows<3>(sweep, z + row, height);
    if (height - row == 2) rotate_rows<2>(sweep, z + row, height);
    if (height - row == 1) rotate_rows<1>(sweep, z + row, height);
}

// Rows first..last of a tridiagonal matrix, between negligible couplings; first > last if it is all diagonal.
template <class Number>
struct UnreducedBlock {
    Number first, last, shift;
};

template <class Number>
UnreducedBlock<Number> lowest_block(Index n, Index from, const Number* d, const Number* e) {
    const Number zero{};
    Number first = zero + static_cast<double>(n), last = zero, row = first - 1, end = row;
    Number top = zero, next = zero, coupling = zero + 1;
    for (Index i = n - 2; i >= from; --i) {
        row -= 1;
        const auto coupled = simd::abs(e[i]) > 0x1p-53 * (simd::abs(d[i]) + simd::abs(d[i + 1])) + 1e-50;
        end = coupled ? end : row;
        first = coupled ? row : first;
        last = coupled ? end : last;
        top = coupled ? d[i] : top;
        next = coupled ? d[i + 1] : next;
        coupling = coupled ? e[i] : coupling;
    }
    const Number half_gap = 0.5 * (next - top), square = coupling * coupling;
    return {first, last,
            top - square / (half_gap + simd::copysign(simd::sqrt(half_gap * half_gap + square), half_gap))};
}

template <class Number>
void chase_bulge(const UnreducedBlock<Number>& block, Number* d, Number* e, const Sweep<Number>& sweep) {
    const Number zero{}, one = zero + 1;
    Number c = one, s = one, g = d[sweep.high] - block.shift, row = zero + static_cast<double>(sweep.high);
    for (Index i = sweep.high - 1; i >= sweep.low; --i) {
        const auto starts = row == block.last;
        row -= 1;
        const auto active = (row >= block.first) & (row < block.last);
        const Number f = s * e[i], b = c * e[i], square = f * f + g * g;
        const auto turns = active & (square > 1e-280);
        const Number length = simd::sqrt(turns ? square : one), inverse = 1 / length;
        s = turns ? f * inverse : zero;
        c = turns ? g * inverse : one;
        sweep.cosine[i] = c;
        sweep.sine[i] = s;
        e[i + 1] = active ? (starts ? zero : (turns ? length : g)) : e[i + 1];
        const Number r = (d[i] - d[i + 1]) * s + 2 * c * b, moved = s * r;
        d[i + 1] += moved;
        d[i] -= moved;
        g = active ? c * r - b : d[i] - block.shift;
        e[i] = active ? g : e[i];
        s = active ? s : one;
    }
}

// Leaves the eigenvalues, unsorted, in the diagonal d, and hands each sweep to `apply`. e[i] couples rows i and i + 1;
// e and the sweep's arrays hold n numbers.
template <class Number, class Apply>
[[nodiscard]] bool diagonalize_tridiagonal(Index n, Number* d, Number* e, Sweep<Number> sweep, Apply apply) {
    e[n - 1] = Number{};
    for (Index count = 0; count < 40 * n; ++count) {
        const UnreducedBlock<Number> block = lowest_block(n, sweep.low, d, e);
        sweep.low = static_cast<Index>(simd::smallest(block.first));
        if (sweep.low == n) return true;
        sweep.high = static_cast<Index>(simd::largest(block.last));
        chase_bulge(block, d, e, sweep);
        apply(sweep);
    }
    return false;
}

}  // namespace rimini::kernels
