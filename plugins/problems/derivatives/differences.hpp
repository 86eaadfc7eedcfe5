// A function of one length, sampled on both sides of 0, and what its values say about its derivative there.
#pragma once

#include <rimini/kit/arrays.hpp>

namespace rimini::derivatives {

using namespace kit;

struct Rung {
    double length;
    double ahead;   // the value at +length, less that at 0
    double behind;  // the same at -length

    [[nodiscard]] double quotient() const { return (ahead - behind) / (2 * length); }
};

// The longest first. `value` gives infinity where it cannot be evaluated.
template <class Value>
std::vector<Rung> sample_ladder(double longest, double at_zero, const Value& value) {
    // Not a power of two, or the quotients of a coarsely rounded function would agree by accident.
    constexpr double shrink = 3.7;
    std::vector<Rung> ladder;
    double length = longest;
    for (int rung = 0; rung < 26; ++rung, length /= shrink) {
        const Rung sampled{length, value(length) - at_zero, value(-length) - at_zero};
        if (std::isfinite(sampled.ahead) && std::isfinite(sampled.behind)) {
            ladder.push_back(sampled);
        } else {
            ladder.clear();
        }
    }
    return ladder;
}

struct Derivative {
    double value = 0;
    double uncertainty = infinity;
    double length = 0;
};

// The central difference that agrees best with its neighbours. `rounding` is that of one value.
inline Derivative best_difference(const std::vector<Rung>& ladder, double rounding) {
    Derivative best;
    for (std::size_t i = 1; i + 1 < ladder.size(); ++i) {
        const Rung& rung = ladder[i];
        // Lengths too short to change the value agree perfectly, and mean nothing.
        if (rung.ahead == 0 && rung.behind == 0 && i > 1) break;
        const double uncertainty = std::abs(rung.quotient() - ladder[i - 1].quotient()) +
                                   std::abs(rung.quotient() - ladder[i + 1].quotient()) + rounding / rung.length;
        // At long lengths a bounded function has small quotients, which agree only because they are small.
        const bool contradicts = std::abs(rung.quotient() - best.value) > 10 * (best.uncertainty + uncertainty) &&
                                 uncertainty < 1e-3 * std::abs(rung.quotient());
        if (uncertainty < best.uncertainty || contradicts) best = {rung.quotient(), uncertainty, rung.length};
    }
    return best;
}

// The exponent of the error of a Taylor model, over the shortest lengths where that error stands clear of the noise.
// Infinite if it never does, as for a model that is exact.
inline double taylor_slope(const std::vector<Rung>& ladder, double first, double second, double noise) {
    const auto error = [&](const Rung& rung) {
        const double linear = first * rung.length;
        const double quadratic = second * rung.length * rung.length / 2;
        return std::abs(rung.ahead - linear - quadratic) + std::abs(rung.behind + linear - quadratic);
    };
    std::size_t clear = 0;
    while (clear < ladder.size() && error(ladder[clear]) > 300 * noise) ++clear;
    if (clear < 2) return infinity;
    const Rung& shortest = ladder[clear - 1];
    const Rung& longer = ladder[clear - std::min<std::size_t>(clear, 3)];
    return std::log(error(longer) / error(shortest)) / std::log(longer.length / shortest.length);
}

}  // namespace rimini::derivatives
