// The widest vector of doubles that this source file is compiled for. Include it only in the sources of a
// rimini_vectorized_module. Arithmetic, comparisons and `mask ? a : b` work on Lanes as on numbers.
#pragma once

#include <cmath>
#include <cstdint>
#include <cstring>
#include <numbers>
#include <utility>

#if defined(__AVX2__)
#include <immintrin.h>
#elif defined(__SSE2__)
#include <emmintrin.h>
#endif

namespace rimini::simd {

#if defined(__AVX512F__)
inline constexpr std::int64_t lanes = 8;
inline constexpr const char* instruction_set = "avx512";
#elif defined(__AVX2__)
inline constexpr std::int64_t lanes = 4;
inline constexpr const char* instruction_set = "avx2";
#else
inline constexpr std::int64_t lanes = 2;
inline constexpr const char* instruction_set = "baseline";
#endif

using Lanes = double __attribute__((vector_size(8 * lanes)));
using Mask = decltype(Lanes{} < Lanes{});
using Bits = std::uint64_t __attribute__((vector_size(8 * lanes)));

constexpr std::int64_t padded(std::int64_t count) { return (count + lanes - 1) / lanes * lanes; }

// The first address at or after `data` at which Lanes may be placed; at most 7 doubles further on.
inline double* aligned(double* data) {
    return data + (-reinterpret_cast<std::uintptr_t>(data) % sizeof(Lanes)) / sizeof(double);
}

inline Lanes broadcast(double x) { return x - Lanes{}; }

// Loads and stores need no alignment.
inline Lanes load(const double* from) {
    using Unaligned = double __attribute__((vector_size(8 * lanes), aligned(8)));
    return *reinterpret_cast<const Unaligned*>(from);
}

inline void store(double* to, Lanes x) {
    using Unaligned = double __attribute__((vector_size(8 * lanes), aligned(8)));
    *reinterpret_cast<Unaligned*>(to) = x;
}

// The first `count` lanes, from 0 to all; the others are zero and their memory is not touched.
inline Lanes load(const double* from, std::int64_t count) {
#if defined(__AVX512F__)
    return _mm512_maskz_loadu_pd(static_cast<__mmask8>((1U << count) - 1), from);
#elif defined(__AVX2__)
    return _mm256_maskload_pd(from, reinterpret_cast<__m256i>(Mask{0, 1, 2, 3} < count));
#else
    return Lanes{count > 0 ? from[0] : 0, count > 1 ? from[1] : 0};
#endif
}

inline void store(double* to, Lanes x, std::int64_t count) {
#if defined(__AVX512F__)
    _mm512_mask_storeu_pd(to, static_cast<__mmask8>((1U << count) - 1), x);
#elif defined(__AVX2__)
    _mm256_maskstore_pd(to, reinterpret_cast<__m256i>(Mask{0, 1, 2, 3} < count), x);
#else
    if (count > 0) to[0] = x[0];
    if (count > 1) to[1] = x[1];
#endif
}

// Combines the lanes pairwise, in a fixed order.
template <class Combine>
double reduce(Lanes x, Combine combine) {
#if defined(__AVX512F__)
    x = combine(x, Lanes{x[4], x[5], x[6], x[7], x[0], x[1], x[2], x[3]});
    x = combine(x, Lanes{x[2], x[3], x[0], x[1], x[6], x[7], x[4], x[5]});
    return combine(x, Lanes{x[1], x[0], x[3], x[2], x[5], x[4], x[7], x[6]})[0];
#elif defined(__AVX2__)
    x = combine(x, Lanes{x[2], x[3], x[0], x[1]});
    return combine(x, Lanes{x[1], x[0], x[3], x[2]})[0];
#else
    return combine(x, Lanes{x[1], x[0]})[0];
#endif
}

inline Lanes min(Lanes a, Lanes b) { return a < b ? a : b; }
inline Lanes max(Lanes a, Lanes b) { return a > b ? a : b; }
inline double sum(Lanes x) {
    return reduce(x, [](Lanes a, Lanes b) { return a + b; });
}
inline double smallest(Lanes x) {
    return reduce(x, [](Lanes a, Lanes b) { return min(a, b); });
}
inline double largest(Lanes x) {
    return reduce(x, [](Lanes a, Lanes b) { return max(a, b); });
}

// Whether a comparison holds in every lane.
inline bool all(Mask holds) { return smallest(holds ? broadcast(1) : Lanes{}) > 0; }

// One stage of a transposition: swaps the upper half of each run of 2·width lanes in a with the lower half in b.
template <std::size_t width, std::size_t... lane>
void swap_halves(Lanes& a, Lanes& b, std::index_sequence<lane...> /*all*/) {
    const Lanes low{((lane & width) != 0 ? b[lane ^ width] : a[lane])...};
    b = Lanes{((lane & width) != 0 ? b[lane] : a[lane ^ width])...};
    a = low;
}

template <std::int64_t width = 1>
[[gnu::always_inline]] inline void transpose(Lanes (&square)[lanes]) {
#pragma GCC unroll 8
    for (int i = 0; i < lanes; ++i) {
        if ((i & width) == 0) swap_halves<width>(square[i], square[i | width], std::make_index_sequence<lanes>());
    }
    if constexpr (2 * width < lanes) transpose<2 * width>(square);
}

// out[k] holds entry k of each of `count` arrays that lie `stride` apart. Lanes beyond `count` repeat the last array.
inline void interleave(const double* first, std::int64_t stride, std::int64_t count, std::int64_t size, Lanes* out,
                       std::int64_t out_stride = 1) {
    for (std::int64_t k = 0; k < size; k += lanes) {
        const std::int64_t width = size - k < lanes ? size - k : lanes;
        Lanes square[lanes];
#pragma GCC unroll 8
        for (int i = 0; i < lanes; ++i) square[i] = load(first + (i < count ? i : count - 1) * stride + k, width);
        transpose(square);
#pragma GCC unroll 8
        for (int i = 0; i < lanes; ++i) {
            if (i < width) out[(k + i) * out_stride] = square[i];
        }
    }
}

inline Bits bits(Lanes x) { return reinterpret_cast<Bits>(x); }
inline Lanes from_bits(Bits x) { return reinterpret_cast<Lanes>(x); }
inline constexpr std::uint64_t sign_bit = 1ULL << 63U;
inline Lanes abs(Lanes x) { return from_bits(bits(x) & ~sign_bit); }
inline Lanes copysign(Lanes magnitude, Lanes sign) { return from_bits(bits(abs(magnitude)) | (bits(sign) & sign_bit)); }

inline Lanes sqrt(Lanes x) {
#if defined(__AVX512F__)
    return _mm512_maskz_sqrt_pd(0xff, x);
#elif defined(__AVX2__)
    return _mm256_sqrt_pd(x);
#elif defined(__SSE2__)
    return _mm_sqrt_pd(x);
#else
    return Lanes{std::sqrt(x[0]), std::sqrt(x[1])};
#endif
}

// 1/√x for positive normal numbers.
inline Lanes inverse_sqrt(Lanes x) {
#if defined(__AVX512F__)
    // A 14-bit estimate and one step of fourth order take half the time of a root and a division.
    const Lanes y = _mm512_maskz_rsqrt14_pd(0xff, x);
    const Lanes e = 1 - (x * y) * y;
    return y + (y * e) * (0.5 + e * (0.375 + e * 0.3125));
#else
    return 1 / sqrt(x);
#endif
}

// Of whole numbers below 2^52.
inline Lanes to_lanes(Bits whole) { return from_bits(whole | 0x4330000000000000ULL) - 0x1p52; }

// The exponent field of a double, without its bias.
inline Lanes unbiased(Bits field) { return to_lanes(field) - 1023; }

// For positive normal numbers below 2^1023: k = ⌊log₂ x⌋, and 2^−k.
inline Lanes exponent(Lanes x) { return unbiased(bits(x) >> 52U); }
inline Lanes inverse_power(Lanes x) { return from_bits((2046 - (bits(x) >> 52U)) << 52U); }

// The natural logarithm of x·2^shift, within two units in the last place, for positive, finite, normal x only.
inline Lanes log(Lanes x, Lanes shift = Lanes{}) {
    // x = m·2^k with m in [√½, √2), and log m = 2·atanh(s).
    constexpr std::uint64_t one = 0x3ff0000000000000, root_half = 0x3fe6a09e667f3bcd;
    const Bits biased = (bits(x) + (one - root_half)) >> 52U;
    const Lanes k = unbiased(biased) + shift;
    const Lanes f = from_bits(bits(x) - (biased << 52U) + one) - 1;
    const Lanes s = f / (2 + f);
    const Lanes z = s * s;
    Lanes series = broadcast(2.0 / 21);
#pragma GCC unroll 9
    for (int odd = 19; odd >= 3; odd -= 2) series = series * z + 2.0 / odd;
    constexpr double ln2_high = 0x1.62e42fee00000p-1, ln2_low = 0x1.a39ef35793c76p-33;
    return k * ln2_high + (f - (s * (f - z * series) - k * ln2_low));
}

// eˣ for |x| < 708, to a relative 1e-15·(1 + |x|).
inline Lanes exp(Lanes x) {
    constexpr double integers_only = 0x1.8p52;
    const Lanes rounded = x * std::numbers::log2e + integers_only;
    const Lanes rest = x - (rounded - integers_only) * std::numbers::ln2;
    Lanes series = broadcast(1);
#pragma GCC unroll 12
    for (int k = 12; k >= 1; --k) series = 1 + series * (rest * (1.0 / k));
    return from_bits(bits(series) + (bits(rounded) << 52U));
}

// The angle of the point (x, y), for x and y that are not negative and not both zero.
inline Lanes atan2(Lanes y, Lanes x) {
    const Lanes low = min(x, y), high = max(x, y);
    const Mask turned = low > (std::numbers::sqrt2 - 1) * high;
    const Lanes t = (turned ? low - high : low) / (turned ? low + high : high);
    const Lanes z = t * t, z2 = z * z;
    Lanes added = broadcast(1.0 / 41), subtracted = broadcast(1.0 / 39);
#pragma GCC unroll 9
    for (int odd = 37; odd >= 5; odd -= 4) {
        added = added * z2 + 1.0 / odd;
        subtracted = subtracted * z2 + 1.0 / (odd - 2);
    }
    const Lanes reduced = t + t * z * (z * added - subtracted);
    const Lanes angle = turned ? reduced + std::numbers::pi / 4 : reduced;
    return y > x ? std::numbers::pi / 2 - angle : angle;
}

inline double dot(std::int64_t size, const double* x, const double* y) {
    Lanes part[4] = {};
    std::int64_t i = 0;
    for (; i + 4 * lanes <= size; i += 4 * lanes) {
        for (int k = 0; k < 4; ++k) part[k] += load(x + i + k * lanes) * load(y + i + k * lanes);
    }
    for (; i + lanes <= size; i += lanes) part[0] += load(x + i) * load(y + i);
    part[1] += load(x + i, size - i) * load(y + i, size - i);
    return sum((part[0] + part[1]) + (part[2] + part[3]));
}

// y += alpha·x
inline void axpy(std::int64_t size, double alpha, const double* x, double* y) {
    std::int64_t i = 0;
    for (; i + lanes <= size; i += lanes) store(y + i, load(y + i) + alpha * load(x + i));
    if (i < size) store(y + i, load(y + i, size - i) + alpha * load(x + i, size - i), size - i);
}

}  // namespace rimini::simd
