// The sums of the mean on a sphere, on one point per lane. A pass reads each point from memory once.
#pragma once

#include "problems/frechet/lanes/matrices.hpp"

namespace rimini::frechet::sphere {

// Σ term(k), in four running sums that do not wait for each other.
template <class Term>
[[gnu::always_inline]] inline Lanes sum_over(Index n, const Term& term) {
    Lanes part[4] = {};
    Index k = 0;
    for (; k + 4 <= n; k += 4) {
        for (int i = 0; i < 4; ++i) part[i] += term(k + i);
    }
    for (; k < n; ++k) part[0] += term(k);
    return (part[0] + part[1]) + (part[2] + part[3]);
}

// sums = what add(group, its points, weights, sum) adds up, over all groups and lanes.
template <class Add>
void sum_groups(Index n, const Run& run, double* sums, double* work, const Add& add) {
    Lanes* sum = as_lanes(work);
    std::fill_n(sum, n, Lanes{});
    for_each_group(run, [&](Index group, Lanes weight) { add(group, as_lanes(run.stored) + group * n, weight, sum); });
    for (Index k = 0; k < n; ++k) sums[k] = simd::sum(sum[k]);
}

inline bool admit(Index n, const Given& given, double* stored) {
    simd::Mask clear = ~simd::Mask{};
    Lanes* p = as_lanes(stored);
    for (Index first = 0; first < given.count; first += lanes, p += n) {
        simd::interleave(given.first + first * given.stride, given.stride, std::min(lanes, given.count - first), n, p);
        const Lanes inverse = simd::inverse_sqrt(sum_over(n, [&](Index k) { return p[k] * p[k]; }));
        const Lanes defect = simd::abs(inverse - 1);
        clear &= defect < clear_defect;
        const Lanes scale = defect > 0x1p-51 ? inverse : simd::broadcast(1);
        for (Index k = 0; k < n; ++k) p[k] *= scale;
    }
    return simd::all(clear);
}

inline void sum_points(Index n, const Run& run, double* sums, double* work) {
    sum_groups(n, run, sums, work, [&](Index /*group*/, const Lanes* p, Lanes weight, Lanes* sum) {
        for (Index k = 0; k < n; ++k) sum[k] += weight * p[k];
    });
}

// Everything comes from p − x, which is exact for close points. The next group is fetched meanwhile.
inline void sum_logs(Index n, const Run& run, const double* x, double* sums, double* work) {
    Lanes totals[sphere_sums] = {};
    sum_groups(n, run, sums, work, [&](Index group, const Lanes* p, Lanes weight, Lanes* sum) {
        const Lanes along = sum_over(n, [&](Index k) { return (p[k] - x[k]) * x[k]; });
        const auto tangent = [&](Index k) { return (p[k] - x[k]) - along * x[k]; };
        const Lanes square = sum_over(n, [&](Index k) {
            __builtin_prefetch(p + n + k / 2);
            return tangent(k) * tangent(k);
        });
        const Lanes zero{}, one = zero + 1, cosine = along + 1, sine = simd::sqrt(square);
        const Lanes acute = simd::atan2(sine, simd::abs(cosine));
        const Lanes angle = cosine < 0 ? std::numbers::pi - acute : acute;

        // At x and opposite to it, the tangent is only rounding. The Hessian takes its radial value, 1, in both cases.
        const simd::Mask on_axis = sine < 1e-14;
        const Lanes inverse_sine = 1 / (on_axis ? one : sine), stretch = on_axis ? one : angle * inverse_sine;
        const Lanes opposite = (on_axis & (cosine < 0)) ? weight : zero, factor = (weight - opposite) * stretch;
        const Lanes across = on_axis ? one : stretch * cosine;
        for (Index k = 0; k < n; ++k) {
            __builtin_prefetch(p + n + (n + k) / 2);
            sum[k] += factor * tangent(k);
        }

        totals[squared_angles] += weight * angle * angle;
        totals[isotropic_curvature] += weight * across;
        totals[antipodal_weight] += opposite;
        totals[squared_stretch] += factor * factor;
        as_lanes(run.cache)[group] = weight * (angle < 1e-4 ? one / 3 : (1 - across) * inverse_sine * inverse_sine);
    });
    for (Index k = 0; k < sphere_sums; ++k) sums[n + k] = simd::sum(totals[k]);
}

inline void sum_curvature(Index n, const Run& run, const double* tangent, double* sums, double* work) {
    sum_groups(n, run, sums, work, [&](Index group, const Lanes* p, Lanes /*weight*/, Lanes* sum) {
        const Lanes factor = as_lanes(run.cache)[group] * sum_over(n, [&](Index k) {
                                 __builtin_prefetch(p + n + k / 2);
                                 return p[k] * tangent[k];
                             });
        for (Index k = 0; k < n; ++k) {
            __builtin_prefetch(p + n + (n + k) / 2);
            sum[k] += factor * p[k];
        }
    });
}

}  // namespace rimini::frechet::sphere
