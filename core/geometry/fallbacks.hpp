// The defaults of rimini_manifold_table, composed from the operations that a plugin has.
#pragma once

#include "geometry/geometry.hpp"

namespace rimini::core {

struct Fallbacks {
    // Writes the complete table, and returns its features.
    static Index fill(const rimini_manifold_table& native, Geometry::Kind kind, rimini_manifold_table& table);

    // Scratch space for an ambient vector, with a tangent's behind it.
    static double* scratch(const rimini_geometry* m) { return static_cast<Geometry*>(owner_of(m))->scratch_->data(); }
};

}  // namespace rimini::core
