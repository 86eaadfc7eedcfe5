// A symmetric matrix, however it is stored, and the test of symmetry that its forms share.
#pragma once

#include <rimini/kit/problem.hpp>

namespace rimini::rayleigh {

using kit::Index;

class SymmetricMatrix {
public:
    virtual ~SymmetricMatrix() = default;

    // The doubles of scratch space that a product with up to `count` vectors needs.
    [[nodiscard]] virtual Index scratch_size(Index count) const = 0;
    virtual void multiply(Index count, const double* vectors, double* products, double* scratch) const = 0;
};

// Single precision passes. A large diagonal excuses only its own rounding, so it cannot hide a missing triangle.
inline double asymmetry_allowed(double largest_off_diagonal, double largest_on_diagonal) {
    return 1e-6 * largest_off_diagonal + 1e-13 * largest_on_diagonal;
}

[[noreturn]] inline void fail_asymmetric(Index i, Index j, double entry, double mirror) {
    kit::fail(RIMINI_ERROR_ARGUMENT, "matrix is not symmetric: entry (", i, ", ", j, ") is ", kit::Exact{entry},
              " and entry (", j, ", ", i, ") is ", kit::Exact{mirror},
              ", counting from 0. Give both triangles, or the average of the matrix and its transpose");
}

}  // namespace rimini::rayleigh
