// Functions of an angle that keep their digits near zero.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

namespace rimini::manifolds {

using std::numbers::pi;

inline double sinc(double angle) { return angle == 0 ? 1 : std::sin(angle) / angle; }

// angle / sin(angle). It is smooth in the cosine, so the digits that acos loses near 1 do not matter.
inline double angle_over_sine(double cosine) { return 1 / sinc(std::acos(std::clamp(cosine, -1.0, 1.0))); }

}  // namespace rimini::manifolds
