// Eigenpairs of a real symmetric tridiagonal matrix, one in each lane, in O(n) each: bisection and Newton's method for
// the value, and a twisted factorization (Parlett and Dhillon) for the vector. This only works for eigenvalues that lie
// apart, so the caller checks their gaps and residuals.
#pragma once

#include "kernels/simd.hpp"
#include "kernels/view.hpp"

namespace rimini::kernels {

// Vectors of eigenpairs that are worked on side by side, to fill each other's latencies.
inline constexpr int abreast = simd::lanes == 8 ? 4 : 3;
using Abreast = simd::Lanes[abreast];

// The eigenvalues lie in [low, high], within [−1, 1]. e[i] couples rows i and i + 1.
struct Tridiagonal {
    Index n;
    const double* d;
    const double* e;
    double low, high;
};

// Runs through the determinants of the leading blocks of T − x. With `count`, writes how often their sign changes,
// which is the number of eigenvalues below x; else Newton's correction of x.
template <bool count>
void characteristic(const Tridiagonal& t, const Abreast& x, Abreast& out) {
    using simd::Lanes;
    Abreast p, before = {}, slope = {}, slope_before = {};
    simd::Bits changes[abreast] = {};
    for (Lanes& each : p) each = simd::broadcast(1);
    for (Index i = 0; i < t.n; ++i) {
        // With no coupling at all, one zero would make all later determinants zero.
        const double coupling = i == 0 ? 0 : t.e[i - 1] * t.e[i - 1] + 1e-40;
        for (int v = 0; v < abreast; ++v) {
            const Lanes diagonal = t.d[i] - x[v], next = diagonal * p[v] - coupling * before[v];
            if constexpr (count) {
                changes[v] += (simd::bits(next) ^ simd::bits(p[v])) >> 63U;
            } else {
                const Lanes next_slope = diagonal * slope[v] - (coupling * slope_before[v] + p[v]);
                slope_before[v] = std::exchange(slope[v], next_slope);
            }
            before[v] = std::exchange(p[v], next);
        }
        if (i % 16 != 15) continue;
        for (int v = 0; v < abreast; ++v) {
            const Lanes factor = simd::inverse_power(simd::abs(p[v]) + simd::abs(before[v]));
            for (Lanes* each : {p, before, slope, slope_before}) each[v] *= factor;
        }
    }
    for (int v = 0; v < abreast; ++v) out[v] = count ? simd::to_lanes(changes[v]) : p[v] / slope[v];
}

// The eigenvalues number `first` and up, ascending. Lanes beyond the last repeat it.
inline void locate_eigenvalues(const Tridiagonal& t, Index first, Abreast& x) {
    Abreast number, found;
    for (int v = 0; v < abreast; ++v) {
        double numbers[simd::lanes];
        for (int i = 0; i < simd::lanes; ++i) numbers[i] = std::min(first + v * simd::lanes + i, t.n - 1);
        number[v] = simd::load(numbers);
        x[v] = simd::broadcast((t.low + t.high) / 2);
    }
    double step = (t.high - t.low) / 4;
    for (int bit = 0; bit < 26; ++bit, step /= 2) {
        characteristic<true>(t, x, found);
        for (int v = 0; v < abreast; ++v) x[v] = found[v] > number[v] ? x[v] - step : x[v] + step;
    }
    for (int k = 0; k < 4; ++k) {
        characteristic<false>(t, x, found);
        simd::Lanes moved{};
        for (int v = 0; v < abreast; ++v) {
            x[v] -= found[v];
            moved += simd::abs(found[v]);
        }
        if (simd::all(moved < 1e-12)) return;
    }
}

// Writes entry i of the unit eigenvectors for x to z[i][v], and returns their residuals. `spare` has room for 3n.
inline simd::Lanes twisted_eigenvectors(const Tridiagonal& t, simd::Lanes x, Abreast* z, int v, simd::Lanes* spare) {
    using simd::Lanes;
    const Index n = t.n;
    Lanes *down = spare, *up = spare + n, *pivots = spare + 2 * n;
    const auto nonzero = [](Lanes pivot) { return simd::abs(pivot) > 1e-100 ? pivot : simd::broadcast(1e-100); };
    Lanes bottom = t.d[n - 1] - x, top = pivots[0] = t.d[0] - x;
    for (Index i = 0, j = n - 2; j >= 0; ++i, --j) {
        down[i] = t.e[i] / nonzero(top);
        up[j] = t.e[j] / nonzero(bottom);
        top = pivots[i + 1] = (t.d[i + 1] - x) - down[i] * t.e[i];
        bottom = (t.d[j] - x) - up[j] * t.e[j];
    }

    // The two factorizations meet in the row where that leaves the least residual.
    const Lanes zero{}, one = zero + 1;
    Lanes least = simd::abs(top), row = zero + static_cast<double>(n - 1), twist = row;
    for (Index i = n - 2; i >= 0; --i) {
        const Lanes residual = simd::abs(pivots[i] - up[i] * t.e[i]);
        row -= 1;
        twist = residual < least ? row : twist;
        least = simd::min(residual, least);
    }

    Lanes entry = zero, squares = zero;
    for (Index i = 0; i < n; ++i, row += 1) z[i][v] = entry = row == twist ? one : (i > 0 ? -up[i - 1] * entry : zero);
    entry = zero;
    for (Index i = n - 1; i >= 0; --i) {
        row -= 1;
        z[i][v] = entry = row >= twist ? z[i][v] : (i < n - 1 ? -down[i] * entry : zero);
        squares += entry * entry;
    }
    const Lanes scale = simd::inverse_sqrt(squares);
    for (Index i = 0; i < n; ++i) z[i][v] *= scale;
    return squares < 1e100 ? least * scale : one;
}

}  // namespace rimini::kernels
