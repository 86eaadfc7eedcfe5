// Small matrices for stating exact answers.
#pragma once

#include <numbers>

#include "support/harness.hpp"

namespace harness {

using std::numbers::pi;
using std::numbers::sqrt2;

inline Vector by_rows(std::size_t rows, const Vector& entries) {
    Vector a(entries.size());
    const std::size_t columns = entries.size() / rows;
    for (std::size_t k = 0; k < a.size(); ++k) a[k / columns + k % columns * rows] = entries[k];
    return a;
}

inline Vector diagonal(const Vector& entries) {
    Vector a(entries.size() * entries.size());
    for (std::size_t i = 0; i < entries.size(); ++i) a[i * (entries.size() + 1)] = entries[i];
    return a;
}

inline Vector identity(std::size_t n) { return diagonal(Vector(n, 1)); }

inline Vector as_complex(const Vector& real) {
    Vector z(2 * real.size());
    for (std::size_t i = 0; i < real.size(); ++i) z[2 * i] = real[i];
    return z;
}

inline Vector joined(Vector a, const Vector& b) {
    for (const double entry : b) a.push_back(entry);
    return a;
}

inline Vector scaled(double factor, Vector a) {
    for (double& entry : a) entry *= factor;
    return a;
}

// The product of real matrices, the first with that many rows.
inline Vector times(std::size_t rows, const Vector& a, const Vector& b) {
    const std::size_t depth = a.size() / rows;
    Vector c(rows * (b.size() / depth));
    for (std::size_t k = 0; k < c.size(); ++k) {
        long double sum = 0;
        for (std::size_t l = 0; l < depth; ++l) {
            sum += static_cast<long double>(a[k % rows + l * rows]) * b[l + k / rows * depth];
        }
        c[k] = static_cast<double>(sum);
    }
    return c;
}

inline Vector transposed(std::size_t rows, const Vector& a) { return by_rows(a.size() / rows, a); }

// Turns the plane of the axes 0 and 1 by the first angle, that of 2 and 3 by the second, and so on; and its log.
inline Vector turns(std::size_t n, const Vector& angles, bool log = false) {
    Vector a = log ? Vector(n * n) : identity(n);
    for (std::size_t k = 0; k < angles.size(); ++k) {
        double* corner = &a[2 * k * (n + 1)];
        corner[0] = corner[n + 1] = log ? 0 : std::cos(angles[k]);
        corner[1] = log ? angles[k] : std::sin(angles[k]);
        corner[n] = -corner[1];
    }
    return a;
}

// Real coordinates as a point of a manifold that may be complex.
inline Vector on(const Manifold& m, const Vector& real) { return m["complex"] != 0 ? as_complex(real) : real; }

inline double relative_error(double value, double exact) { return std::abs(value / exact - 1); }

inline Vector random_tangent(const Manifold& m, const Vector& x, int64_t seed, double length) {
    const Vector noise = Manifold("euclidean(n=" + std::to_string(m.size()) + ")").random_point(seed);
    const Vector v = m.apply(rimini_manifold_project_tangent, x, noise);
    return scaled(length / std::sqrt(m.inner(x, v, v)), v);
}

inline int32_t creation_status(const char* spec) {
    rimini_manifold* m = nullptr;
    const int32_t status = rimini_manifold_create(shared_context(), spec, &m);
    rimini_manifold_destroy(m);
    return status;
}

inline int32_t point_status(const char* spec, const Vector& x) {
    return rimini_manifold_check_point(Manifold(spec), x.data());
}

}  // namespace harness
