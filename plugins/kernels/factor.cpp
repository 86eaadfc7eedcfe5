// Cholesky, triangular solves and QR, in place and without allocation.
#include "kernels/columns.hpp"
#include "kernels/routines.hpp"

namespace rimini::kernels {
namespace {

// Below this size, substitution is quicker than splitting into products.
constexpr Index smallest_split = 9;

template <class Scalar>
bool acts_as_lower(const Operand<Scalar>& t, Triangle stored) {
    return (stored == Triangle::lower) != t.is_adjoint;
}

template <class Scalar>
void substitute_left(const Operand<Scalar>& t, bool lower, const View<Scalar>& b) {
    const Index n = b.rows;
    for (Index step = 0; step < n; ++step) {
        const Index i = lower ? step : n - 1 - step;
        for (Index k = lower ? 0 : i + 1; k < (lower ? i : n); ++k) {
            const Scalar entry = t(i, k);
            for (Index j = 0; j < b.columns; ++j) b(i, j) -= times(entry, b(k, j));
        }
        const Scalar inverse = 1.0 / t(i, i);
        for (Index j = 0; j < b.columns; ++j) b(i, j) = times(inverse, b(i, j));
    }
}

template <class Scalar>
void substitute_right(const Operand<Scalar>& t, bool lower, const View<Scalar>& b) {
    const Index n = b.columns;
    for (Index step = 0; step < n; ++step) {
        const Index j = lower ? n - 1 - step : step;
        for (Index k = lower ? j + 1 : 0; k < (lower ? n : j); ++k) {
            add_scaled(b.rows, -t(k, j), b.column(k).data, b.column(j).data);
        }
        scale<Scalar>(b.rows, 1.0 / t(j, j), b.column(j).data);
    }
}

// The two halves of 0..n, in the order in which they are solved for.
struct Halves {
    Halves(Index n, bool forward)
        : first(forward ? 0 : n - (n + 8) / 16 * 8),
          first_size((n + 8) / 16 * 8),
          second(forward ? first_size : 0),
          second_size(n - first_size) {}
    Index first, first_size, second, second_size;
};

// a = (I − tau·v·vᴴ)·a
template <class Scalar>
void reflect(Scalar tau, const Scalar* v, const View<Scalar>& a) {
    for (Index j = 0; j < a.columns; ++j) {
        Scalar* column = a.column(j).data;
        add_scaled(a.rows, -times(tau, inner(a.rows, v, column)), v, column);
    }
}

}  // namespace

template <class Scalar>
void solve_left(const Operand<Scalar>& t, Triangle stored, const View<Scalar>& b) {
    const bool lower = acts_as_lower(t, stored);
    if (b.rows < smallest_split) return substitute_left(t, lower, b);
    const auto [first, first_size, second, second_size] = Halves(b.rows, lower);
    const View<Scalar> known = b.block(first, 0, first_size, b.columns);
    const View<Scalar> rest = b.block(second, 0, second_size, b.columns);
    solve_left(t.block(first, first, first_size, first_size), stored, known);
    multiply<Scalar>(rest, t.block(second, first, second_size, first_size), known, -1, 1);
    solve_left(t.block(second, second, second_size, second_size), stored, rest);
}

template <class Scalar>
void solve_right(const Operand<Scalar>& t, Triangle stored, const View<Scalar>& b) {
    const bool lower = acts_as_lower(t, stored);
    if (b.columns < smallest_split) return substitute_right(t, lower, b);
    const auto [first, first_size, second, second_size] = Halves(b.columns, !lower);
    const View<Scalar> known = b.block(0, first, b.rows, first_size);
    const View<Scalar> rest = b.block(0, second, b.rows, second_size);
    solve_right(t.block(first, first, first_size, first_size), stored, known);
    multiply<Scalar>(rest, known, t.block(first, second, first_size, second_size), -1, 1);
    solve_right(t.block(second, second, second_size, second_size), stored, rest);
}

template <class Scalar>
bool cholesky(const View<Scalar>& a) {
    constexpr Index block = 8;
    const Index n = a.rows;
    for (Index j = 0; j < n; ++j) {
        const Index first = j / block * block;
        if (j == first && j > 0) {
            const Index width = std::min(block, n - j);
            multiply<Scalar>(a.block(j, j, n - j, width), a.block(j, 0, n - j, j), adjoint(a.block(j, 0, width, j)), -1,
                             1);
        }
        for (Index k = first; k < j; ++k) add_scaled(n - j, -conjugate(a(j, k)), &a(j, k), &a(j, j));
        const double pivot = std::real(a(j, j));
        if (!(pivot > 0 && std::isfinite(pivot))) return false;
        const double root = std::sqrt(pivot);
        for (Index i = 0; i < j; ++i) a(i, j) = 0;
        a(j, j) = root;
        for (Index i = j + 1; i < n; ++i) a(i, j) /= root;
    }
    return true;
}

template <class Scalar>
bool qr(const View<Scalar>& a, const View<Scalar>& r, Scalar* work) {
    const double divisor = bring_into_range(a);
    if (std::isnan(divisor)) return false;
    const Index n = a.rows, p = a.columns;
    Scalar* tau = work;
    set_zero(r);
    for (Index j = 0; j < p; ++j) {
        const auto reflection = make_reflection(a(j, j), &a(j, j) + 1, n - j - 1);
        tau[j] = reflection.tau;
        reflect(conjugate(tau[j]), &a(j, j), a.block(j, j + 1, n - j, p - j - 1));
        for (Index i = 0; i < j; ++i) r(i, j) = a(i, j);
        r(j, j) = reflection.beta;
    }
    for (Index j = p - 1; j >= 0; --j) {
        reflect(tau[j], &a(j, j), a.block(j, j + 1, n - j, p - j - 1));
        const double sign = std::real(r(j, j)) < 0 ? -1 : 1;
        for (Index i = 0; i < j; ++i) a(i, j) = 0;
        scale<Scalar>(n - j, -sign * tau[j], &a(j, j));
        a(j, j) += sign;
        for (Index k = j; k < p; ++k) r(j, k) *= sign * divisor;
    }
    return divisor <= 1 || std::isfinite(largest_entry(r));
}

template bool cholesky(const View<double>&);
template bool cholesky(const View<Complex>&);
template void solve_left(const Operand<double>&, Triangle, const View<double>&);
template void solve_left(const Operand<Complex>&, Triangle, const View<Complex>&);
template void solve_right(const Operand<double>&, Triangle, const View<double>&);
template void solve_right(const Operand<Complex>&, Triangle, const View<Complex>&);
template bool qr(const View<double>&, const View<double>&, double*);
template bool qr(const View<Complex>&, const View<Complex>&, Complex*);

}  // namespace rimini::kernels
