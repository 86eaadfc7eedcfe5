// Random numbers that depend on the seed alone. The standard's distributions differ between C++ libraries.
#pragma once

#include <cmath>
#include <cstdint>

namespace rimini::core {

// SplitMix64 (Steele, Lea and Flood), and Marsaglia's polar method.
inline void fill_normal(std::int64_t seed, std::int64_t count, double* values) {
    const auto mix = [](std::uint64_t z) {
        z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9ULL;
        z = (z ^ (z >> 27)) * 0x94d049bb133111ebULL;
        return z ^ (z >> 31);
    };
    std::uint64_t state = mix(static_cast<std::uint64_t>(seed));
    const auto uniform = [&] { return static_cast<double>(mix(state += 0x9e3779b97f4a7c15ULL) >> 11) * 0x1p-52 - 1; };
    for (std::int64_t i = 0; i < count;) {
        const double u = uniform();
        const double v = uniform();
        const double square = u * u + v * v;
        if (square >= 1 || square == 0) continue;
        const double factor = std::sqrt(-2 * std::log(square) / square);
        values[i++] = u * factor;
        if (i < count) values[i++] = v * factor;
    }
}

}  // namespace rimini::core
