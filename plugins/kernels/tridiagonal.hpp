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

}  // namespace rimini::simd

namespace rimini::kernels {

// Rows first..last of a tridiagonal matrix, between negligible couplings; first > last if it is all diagonal.
template <class Number>
struct UnreducedBlock {
    Number first, last, shift;
};

template <class Number, class Size>
[[gnu::always_inline]] inline UnreducedBlock<Number> lowest_block(Size n, Index from, const Number* d,
                                                                  const Number* e) {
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

// One sweep of rotations in the planes (i, i + 1), for i from high − 1 down. Repeated until no block is left, this
// turns the diagonal d into the eigenvalues, unsorted. e[i] couples rows i and i + 1, and e has room for n numbers.
template <class Number>
class Sweep {
public:
    Sweep(const UnreducedBlock<Number>& block, Index high, Number* d, Number* e)
        : block_(block), d_(d), e_(e), below_(d[high]), g_(below_ - block.shift), row_(c * static_cast<double>(high)) {}

    // Afterwards, the eigenvectors' columns i and i + 1 are due to become c·a − s·b and s·a + c·b.
    [[gnu::always_inline]] void step(Index i) {
        const Number zero{}, one = zero + 1;
        const auto starts = row_ == block_.last;
        row_ -= 1;
        const auto active = (row_ >= block_.first) & (row_ < block_.last);
        const Number f = bulge_ * e_[i], b = c * e_[i], square = f * f + g_ * g_;
        const auto turns = active & (square > 1e-280);
        const Number inverse = simd::inverse_sqrt(square + 1e-300);
        s = turns ? f * inverse : zero;
        c = turns ? g_ * inverse : one;
        e_[i + 1] = active ? (starts ? zero : (turns ? square * inverse : g_)) : e_[i + 1];
        const Number r = (d_[i] - below_) * s + 2 * b * c, moved = s * r;
        d_[i + 1] = below_ + moved;
        below_ = d_[i] - moved;
        g_ = active ? c * r - b : below_ - block_.shift;
        e_[i] = active ? g_ : e_[i];
        bulge_ = active ? s : one;
    }

    void finish(Index low) { d_[low] = below_; }

    Number c = Number{} + 1, s = Number{};

private:
    UnreducedBlock<Number> block_;
    Number *d_, *e_;
    Number bulge_ = c, below_, g_, row_;
};

constexpr Index most_sweeps(Index n) { return 40 * n; }

}  // namespace rimini::kernels
