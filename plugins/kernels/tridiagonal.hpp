// The implicit QL iteration with Wilkinson's shift, on one symmetric tridiagonal matrix (Number = double) or on one in
// each lane (Number = Lanes). Each lane works on its own lowest unreduced block and rests while a sweep passes over
// other rows, so its result does not depend on its neighbours. Norms must lie between about 1e-10 and 1e10.
#pragma once

#include "kernels/simd.hpp"
#include "kernels/view.hpp"

namespace rimini::simd {

inline double abs(double x) { return std::abs(x); }
inline double sqrt(double x) { return std::sqrt(x); }
inline double inverse_sqrt(double x) { return std::sqrt(x) * (1 / x); }  // the two run side by side
inline double copysign(double magnitude, double sign) { return std::copysign(magnitude, sign); }
inline double smallest(double x) { return x; }
inline double largest(double x) { return x; }

}  // namespace rimini::simd

namespace rimini::kernels {

// Turns the columns i and i + 1 of z, which are `height` vectors long.
template <class Number>
[[gnu::always_inline]] inline void rotate_columns(simd::Lanes* z, Index height, Index i, Number c, Number s) {
    simd::Lanes *left = z + i * height, *right = left + height;
#pragma GCC unroll 4
    for (Index k = 0; k < height; ++k) {
        const simd::Lanes a = left[k], b = right[k];
        left[k] = c * a - s * b;
        right[k] = s * a + c * b;
    }
}

// Rows first..last of a tridiagonal matrix, between negligible couplings; first > last if it is all diagonal.
template <class Number>
struct UnreducedBlock {
    Number first, last, shift;
};

template <class Number, class Size>
UnreducedBlock<Number> lowest_block(Size n, Index from, const Number* d, const Number* e) {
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

// One sweep of rotations in the planes (i, i + 1), for i from high − 1 down to low. Each reaches z one step late, so
// that this work fills the wait for the next one's square root.
template <class Number, class Size>
void chase_bulge(const UnreducedBlock<Number>& block, Index low, Index high, Number* d, Number* e, simd::Lanes* z,
                 Size height) {
    const Number zero{}, one = zero + 1;
    Number c = one, s = zero, bulge = one, below = d[high], g = below - block.shift;
    Number row = zero + static_cast<double>(high);
    for (Index i = high - 1; i >= low; --i) {
        const Number late_c = c, late_s = s;
        const auto starts = row == block.last;
        row -= 1;
        const auto active = (row >= block.first) & (row < block.last);
        const Number f = bulge * e[i], b = c * e[i], square = f * f + g * g;
        const auto turns = active & (square > 1e-280);
        const Number inverse = simd::inverse_sqrt(square + 1e-300);
        s = turns ? f * inverse : zero;
        c = turns ? g * inverse : one;
        e[i + 1] = active ? (starts ? zero : (turns ? square * inverse : g)) : e[i + 1];
        const Number r = (d[i] - below) * s + 2 * b * c, moved = s * r;
        d[i + 1] = below + moved;
        below = d[i] - moved;
        g = active ? c * r - b : below - block.shift;
        e[i] = active ? g : e[i];
        bulge = active ? s : one;
        if (i + 1 < high) rotate_columns(z, height, i + 1, late_c, late_s);
    }
    d[low] = below;
    rotate_columns(z, height, low, c, s);
}

// Leaves the eigenvalues, unsorted, in the diagonal d, and multiplies z by the eigenvectors. e[i] couples rows i and
// i + 1, and e has room for n numbers.
template <class Number, class Size>
[[nodiscard]] bool diagonalize_tridiagonal(Size n, Number* d, Number* e, simd::Lanes* z, Size height) {
    e[n - 1] = Number{};
    Index low = 0;
    for (Index count = 0; count < 40 * n; ++count) {
        const UnreducedBlock<Number> block = lowest_block(n, low, d, e);
        low = static_cast<Index>(simd::smallest(block.first));
        if (low == n) return true;
        chase_bulge(block, low, static_cast<Index>(simd::largest(block.last)), d, e, z, height);
    }
    return false;
}

}  // namespace rimini::kernels
