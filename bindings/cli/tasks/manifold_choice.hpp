// Completes the spec of a manifold with the sizes of the data, for any plugin, by its declared options.
#pragma once

#include <string>
#include <vector>

#include "base/invocation.hpp"

namespace rimini::cli {

// How one point is stored in a file.
struct PointForm {
    Shape shape;
    bool is_complex = false;
};

// The manifold `spec` with points of this form. `file` is named if there is none.
Manifold fit_manifold(Invocation& invocation, const std::string& spec, const PointForm& form, const std::string& file);

// The manifold `spec`, with `rows` for its first size if that alone is missing, as in grassmann(p=2).
Manifold manifold_with_rows(Invocation& invocation, const std::string& spec, std::int64_t rows);

// The names of the manifolds on which the first points lie; the first axis of `points` counts them.
std::vector<std::string> manifolds_that_fit(Invocation& invocation, const Array& points);

PointForm form_of_points(const Array& points);

}  // namespace rimini::cli
