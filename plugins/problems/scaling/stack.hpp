// Square operators, one below the other in a tall matrix. Its QR decomposition makes Σ Aᵢᵀ·Aᵢ the identity, without
// squaring the condition number as that sum does.
#pragma once

#include "kernels/kernels.hpp"

namespace rimini::scaling {

using kit::Index;
using Dense = kernels::Dense<double>;
using Matrix = kernels::Matrix<double>;
using View = kernels::View<double>;

inline Index operator_count(const View& stack) { return stack.rows / stack.columns; }
inline View member(const View& stack, Index i) {
    return stack.block(i * stack.columns, 0, stack.columns, stack.columns);
}

inline void transpose_members(const View& to, const View& from) {
    for (Index i = 0; i < operator_count(from); ++i) assign(member(to, i), adjoint(member(from, i)));
}

// out = Σ Aᵢᵀ·Aᵢ − I, from the stack of the Aᵢ and that of their transposes.
inline void excess(const Dense& dense, const View& stack, const View& transposes, const View& out) {
    set_identity(out);
    for (Index i = 0; i < operator_count(stack); ++i) {
        dense.multiply_lower(out, member(transposes, i), member(stack, i), 1, i == 0 ? -1 : 1);
    }
    mirror_lower(out);
}

}  // namespace rimini::scaling
