// What bundled problems may know about an instance of spd or hpd:
//     const auto* spd = geometry.extension<spd::Extension>(spd::extension_name);   // nullptr on other manifolds
#pragma once

#include <cstdint>

namespace rimini::spd {

inline constexpr const char* extension_name = "rimini.private.spd/1";

// Under the affine-invariant metric, a point block is three n×n matrices: X, a factor A with X = A·Aᴴ (in general not
// triangular), and A⁻¹. A tangent V is stored as the Hermitian S = A⁻¹·V·A⁻ᴴ, and the metric is the dot product. So
// the gradient of a cost with Euclidean gradient G is stored as Aᴴ·G·A, and the geodesic is A·exp(t·S)·Aᴴ.
struct Extension {
    std::int64_t n;
    bool is_complex;
    bool is_affine_invariant;  // if not, the blocks hold other things

    [[nodiscard]] std::int64_t size() const { return (is_complex ? 2 : 1) * n * n; }
    [[nodiscard]] const double* factor(const double* point) const { return point + size(); }
    [[nodiscard]] const double* inverse_factor(const double* point) const { return point + 2 * size(); }
};

}  // namespace rimini::spd
