// The eigendecomposition of one Hermitian matrix: Householder reduction to a real tridiagonal one, then QL.
#include <limits>

#include "kernels/columns.hpp"
#include "kernels/routines.hpp"
#include "kernels/tridiagonal.hpp"

namespace rimini::kernels {
namespace {

// Reduces from the last column to the first, and leaves reflection i above the diagonal in column i.
// `spare` has three columns.
template <class Scalar>
void tridiagonalize(const View<Scalar>& a, double* d, double* e, Scalar* tau, const View<Scalar>& spare) {
    for (Index i = a.rows - 1; i > 0; --i) {
        Scalar* v = a.column(i).data;
        const auto reflection = make_reflection(v[i - 1], v, i - 1);
        d[i] = std::real(a(i, i));
        e[i - 1] = reflection.beta;
        tau[i] = reflection.tau;
        if (tau[i] == 0.0) continue;

        // a −= v·wᴴ + w·vᴴ, as one product of (v, w) and (w, v).
        const View<Scalar> leading = a.block(0, 0, i, i), w = spare.block(0, 1, i, 1);
        multiply<Scalar>(w, leading, a.block(0, i, i, 1), 1, 0);
        scale(i, tau[i], w.data);
        add_scaled(i, -0.5 * times(conjugate(tau[i]), inner(i, v, w.data)), v, w.data);
        std::copy_n(v, i, spare.column(0).data);
        std::copy_n(v, i, spare.column(2).data);
        multiply<Scalar>(leading, spare.block(0, 0, i, 2), adjoint(spare.block(0, 1, i, 2)), -1, 1);
    }
    d[0] = std::real(a(0, 0));
}

// z = the adjoint of the product of the reflections.
template <class Scalar>
void accumulate(const View<Scalar>& reflections, const Scalar* tau, const View<Scalar>& spare, const View<Scalar>& z) {
    set_identity(z);
    for (Index i = 1; i < z.rows; ++i) {
        if (tau[i] == 0.0) continue;
        const View<Scalar> leading = z.block(0, 0, i, i), v = reflections.block(0, i, i, 1);
        const View<Scalar> y = spare.block(0, 0, i, 1);
        multiply<Scalar>(y, leading, v, 1, 0);
        scale(i, conjugate(tau[i]), y.data);
        multiply<Scalar>(leading, y, adjoint(v), -1, 1);
    }
}

}  // namespace

template <class Scalar>
bool eigen(const View<const Scalar>& a, double* values, const View<Scalar>& vectors, Scalar* work) {
    const Index n = a.rows;
    if (n == 0) return true;
    const Index height = simd::padded(n * doubles_in<Scalar>), stride = height / doubles_in<Scalar>;
    double* start = simd::aligned(doubles(work));
    const View<Scalar> padded = view<Scalar>(start, stride, n + 6), z = padded.block(0, 0, n, n);
    const View<Scalar> spare = padded.block(0, n, n, 3);
    Scalar* tau = padded.column(n + 3).data;
    const auto real_column = [&](Index k) { return doubles(padded.column(n + k).data); };
    double *d = real_column(4), *e = real_column(5);

    for (Index j = 0; j < n; ++j) {
        z(j, j) = std::real(a(j, j));
        for (Index i = j + 1; i < n; ++i) z(j, i) = conjugate(z(i, j) = a(i, j));
        for (Index i = n; i < stride; ++i) padded(i, j) = 0;
    }
    const double divisor = bring_into_range(z);
    if (std::isnan(divisor)) return false;
    tridiagonalize(z, d, e, tau, spare);
    accumulate(z, tau, spare, vectors);
    assign(z, adjoint(vectors));
    if (!diagonalize_tridiagonal(n, d, e, reinterpret_cast<simd::Lanes*>(start), height / simd::lanes)) return false;

    for (Index j = 0; j < n; ++j) {
        double* lowest = std::min_element(d, d + n);
        values[j] = *lowest * divisor;
        std::copy_n(z.column(lowest - d).data, n, vectors.column(j).data);
        *lowest = std::numeric_limits<double>::infinity();
    }
    return std::isfinite(values[0]) && std::isfinite(values[n - 1]);
}

template bool eigen(const View<const double>&, double*, const View<double>&, double*);
template bool eigen(const View<const Complex>&, double*, const View<Complex>&, Complex*);

}  // namespace rimini::kernels
