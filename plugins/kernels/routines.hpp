// The routines of the module "kernels", each defined for double and Complex. kernels.hpp has their contracts.
#pragma once

#include "kernels/tables.hpp"

namespace rimini::kernels {

template <class Scalar>
void multiply(const View<Scalar>& c, const Operand<Scalar>& a, const Operand<Scalar>& b, double alpha, double beta);

template <class Scalar>
bool cholesky(const View<Scalar>& a);

template <class Scalar>
void solve_left(const Operand<Scalar>& t, Triangle stored, const View<Scalar>& b);

template <class Scalar>
void solve_right(const Operand<Scalar>& t, Triangle stored, const View<Scalar>& b);

template <class Scalar>
bool qr(const View<Scalar>& a, const View<Scalar>& r, Scalar* work);

template <class Scalar>
bool eigen(const View<const Scalar>& a, double* values, const View<Scalar>& vectors, Scalar* work);

}  // namespace rimini::kernels
