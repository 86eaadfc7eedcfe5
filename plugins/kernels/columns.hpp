// Operations on single columns, real or complex, and the Householder reflections made of them.
#pragma once

#include "kernels/simd.hpp"
#include "kernels/view.hpp"

namespace rimini::kernels {

// xᴴ·y
inline double inner(Index size, const double* x, const double* y) { return simd::dot(size, x, y); }
inline Complex inner(Index size, const Complex* x, const Complex* y) {
    double imaginary = 0;
    for (Index i = 0; i < size; ++i) imaginary += x[i].real() * y[i].imag() - x[i].imag() * y[i].real();
    return {simd::dot(2 * size, doubles(x), doubles(y)), imaginary};
}

// Without the recovery of infinities that keeps std::complex's product from being vectorized.
inline double times(double a, double b) { return a * b; }
inline Complex times(Complex a, Complex b) {
    return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

// y += alpha·x
inline void add_scaled(Index size, double alpha, const double* x, double* y) { simd::axpy(size, alpha, x, y); }
inline void add_scaled(Index size, Complex alpha, const Complex* x, Complex* y) {
    for (Index i = 0; i < size; ++i) y[i] += times(alpha, x[i]);
}

template <class Scalar>
void scale(Index size, Scalar alpha, Scalar* x) {
    for (Index i = 0; i < size; ++i) x[i] = times(alpha, x[i]);
}

template <class Scalar>
double squared_norm(Index size, const Scalar* x) {
    return simd::dot(size * doubles_in<Scalar>, doubles(x), doubles(x));
}

// H = I − tau·v·vᴴ, with Hᴴ·x = beta·(a unit vector).
template <class Scalar>
struct Reflection {
    Scalar tau;
    double beta;
};

// Replaces x = (head, tail), from a matrix of moderate norm, by v.
template <class Scalar>
Reflection<Scalar> make_reflection(Scalar& head, Scalar* tail, Index tail_size) {
    const Scalar alpha = head;
    head = 1;
    const double rest = squared_norm(tail_size, tail) + std::imag(alpha) * std::imag(alpha);
    if (rest < 1e-280) return {0, std::real(alpha)};
    const double beta = -std::copysign(std::sqrt(std::real(alpha) * std::real(alpha) + rest), std::real(alpha));
    scale<Scalar>(tail_size, 1.0 / (alpha - beta), tail);
    return {(beta - alpha) / beta, beta};
}

// Divides a by a power of two if its squares could overflow or underflow, and returns that; NaN if it is not finite.
template <class Scalar>
double bring_into_range(const View<Scalar>& a) {
    double squares = 0;
    for (Index j = 0; j < a.columns; ++j) squares += squared_norm(a.rows, a.column(j).data);
    if (squares > 1e-20 && squares < 1e20) return 1;
    const double largest = largest_entry(a);
    if (std::isnan(largest)) return largest;
    const double divisor = binary_scale(largest);
    assign(a, a, 1 / divisor);
    return divisor;
}

}  // namespace rimini::kernels
