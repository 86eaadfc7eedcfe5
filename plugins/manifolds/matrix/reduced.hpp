// A geodesic of the Stiefel manifold stays in the span of its start and its velocity. In an orthonormal frame of that
// span that begins with the start, the start is E = [I; 0] and the velocity is D = [A; R] with A skew. The geodesic is
//
//     exp(tK)·E·exp(−tA),   K = [2A, −Rᴴ; R, 0]
//
// (Edelman, Arias and Smith, section 2.2.2, with the frame made orthonormal).
#pragma once

#include "manifolds/matrix/frames.hpp"

namespace rimini::manifolds {

template <class Scalar>
View<Scalar> top_of(const View<Scalar>& a) {
    return a.block(0, 0, a.columns, a.columns);
}

template <class Scalar>
void fill_generator(const View<Scalar>& k, const View<Scalar>& velocity) {
    const Index p = velocity.columns;
    generate(k, [&](Index i, Index j) {
        if (j < p) return i < p ? 2.0 * velocity(i, j) : velocity(i, j);
        return i < p ? -conjugate(velocity(j, i)) : Scalar(0);
    });
}

}  // namespace rimini::manifolds
