// Eigendecompositions of symmetric 2×2 and 3×3 matrices of norm near 1, one in each lane, without iteration.
#pragma once

#include "problems/frechet/lanes/matrices.hpp"

namespace rimini::frechet {

// [[a, b], [b, c]] has the eigenvalue `first` with (cosine, −sine), and `second` with (sine, cosine).
struct PlaneEigen {
    PlaneEigen(Lanes a, Lanes b, Lanes c) {
        const Lanes half_gap = 0.5 * (c - a), square = half_gap * half_gap + b * b + 1e-200;
        const Lanes tangent = b / (half_gap + simd::copysign(square * simd::inverse_sqrt(square), half_gap));
        cosine = simd::inverse_sqrt(1 + tangent * tangent);
        sine = tangent * cosine;
        first = a - tangent * b;
        second = c + tangent * b;
    }

    Lanes first, second, cosine, sine;
};

inline void diagonalize(const Square<Fixed<2>>& a, Lanes* values, const Square<Fixed<2>>& z) {
    const PlaneEigen plane(a(0, 0), a(0, 1), a(1, 1));
    values[0] = plane.first;
    values[1] = plane.second;
    z(0, 0) = z(1, 1) = plane.cosine;
    z(0, 1) = plane.sine;
    z(1, 0) = -plane.sine;
}

struct Triple {
    Lanes x, y, z;
};

inline Lanes dot(const Triple& u, const Triple& v) { return u.x * v.x + u.y * v.y + u.z * v.z; }

// The unit eigenvector of the eigenvalue that lies furthest from the other two, which is always well determined.
inline Triple isolated_eigenvector(const Square<Fixed<3>>& a) {
    // Shifted to trace 0 and scaled to the squared norm 6, the matrix has the characteristic polynomial λ³ − 3λ − det.
    const Lanes gap_xy = a(0, 0) - a(1, 1), gap_yz = a(1, 1) - a(2, 2);
    Lanes xx = (2 * gap_xy + gap_yz) * (1.0 / 3), zz = (gap_xy + 2 * gap_yz) * (-1.0 / 3), yy = -xx - zz;
    Lanes xy = a(0, 1), xz = a(0, 2), yz = a(1, 2);
    const Lanes scale =
        simd::inverse_sqrt((xx * xx + yy * yy + zz * zz + 2 * (xy * xy + xz * xz + yz * yz)) * (1.0 / 6) + 1e-200);
    for (Lanes* entry : {&xx, &yy, &zz, &xy, &xz, &yz}) *entry *= scale;
    const Lanes determinant = xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz);

    // Its outer root is between √3 and 2 in size. A parabola gives three digits, and each of Halley's steps triples
    // them.
    const Lanes size = simd::abs(determinant);
    Lanes root = std::numbers::sqrt3 + size * (0.1607 - 0.0134 * size);
    for (int step = 0; step < 2; ++step) {
        const Lanes value = root * (root * root - 3) - size, slope = 3 * root * root - 3;
        root -= value * slope / (slope * slope - 3 * root * value);
    }
    for (Lanes* entry : {&xx, &yy, &zz}) *entry -= simd::copysign(root, determinant);

    // The adjugate is now a positive multiple of v·vᵀ. Take its longest column.
    const Lanes of_xx = yy * zz - yz * yz, of_yy = xx * zz - xz * xz, of_zz = xx * yy - xy * xy;
    const Lanes of_xy = xz * yz - xy * zz, of_xz = xy * yz - xz * yy, of_yz = xy * xz - xx * yz;
    const simd::Mask first = of_xx > simd::max(of_yy, of_zz), second = of_yy > of_zz;
    const auto pick = [&](Lanes u, Lanes v, Lanes w) { return first ? u : (second ? v : w); };
    const Triple v{pick(of_xx, of_xy, of_xz), pick(of_xy, of_yy, of_yz), pick(of_xz, of_yz, of_zz)};
    const Lanes inverse_length = simd::inverse_sqrt(dot(v, v));
    return {v.x * inverse_length, v.y * inverse_length, v.z * inverse_length};
}

// One eigenvector, then the plane orthogonal to it.
inline void diagonalize(const Square<Fixed<3>>& a, Lanes* values, const Square<Fixed<3>>& z) {
    const auto times_a = [&](const Triple& u) {
        return Triple{dot({a(0, 0), a(0, 1), a(0, 2)}, u), dot({a(0, 1), a(1, 1), a(1, 2)}, u),
                      dot({a(0, 2), a(1, 2), a(2, 2)}, u)};
    };
    const auto set = [&](Index k, Lanes value, const Triple& u) {
        values[k] = value;
        z(0, k) = u.x;
        z(1, k) = u.y;
        z(2, k) = u.z;
    };
    const Triple v = isolated_eigenvector(a);

    // The other two columns of the reflection that takes v to the third axis.
    const Lanes head = v.z + simd::copysign(simd::broadcast(1), v.z), factor = -1 / simd::abs(head);
    const Triple p{1 + factor * v.x * v.x, factor * v.x * v.y, factor * v.x * head};
    const Triple q{p.y, 1 + factor * v.y * v.y, factor * v.y * head};
    const Triple a_p = times_a(p);
    const PlaneEigen plane(dot(p, a_p), dot(q, a_p), dot(q, times_a(q)));
    const Lanes c = plane.cosine, s = plane.sine;
    set(0, dot(v, times_a(v)), v);
    set(1, plane.first, {c * p.x - s * q.x, c * p.y - s * q.y, c * p.z - s * q.z});
    set(2, plane.second, {s * p.x + c * q.x, s * p.y + c * q.y, s * p.z + c * q.z});
}

}  // namespace rimini::frechet
