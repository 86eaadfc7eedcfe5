// What a power of a manifold tells the bundled problems, so that they can work on many parts at once.
#pragma once

#include <rimini/plugin.h>

namespace rimini::manifolds {

inline constexpr const char* power_extension = "rimini.power/1";

// Part i has its coordinates at i·size and its stored tangent at i·tangent_size, in the sizes of the part. Its whole
// point block, cache included, is at first_point + i·point_size of the power's.
struct PowerLayout {
    int64_t struct_size;
    const rimini_geometry* part;  // belongs to the power, and shares its thread
    int64_t count;
    int64_t first_point;
};

}  // namespace rimini::manifolds
