// The eigendecomposition of one Hermitian matrix: Householder reduction to a real tridiagonal one, and then
// its eigenpairs one by one where they lie apart, or else the QL iteration.
#include <limits>

#include "kernels/columns.hpp"
#include "kernels/routines.hpp"
#include "kernels/separated.hpp"
#include "kernels/tridiagonal.hpp"

namespace rimini::kernels {
namespace {

using simd::Lanes;
using simd::lanes;

// Reduces from the last column to the first, and leaves reflection i above the diagonal in column i.
// `spare` has three columns.
void tridiagonalize(const View<Complex>& a, double* d, double* e, Complex* tau, const View<Complex>& spare) {
    for (Index i = a.rows - 1; i > 0; --i) {
        Complex* v = a.column(i).data;
        const auto reflection = make_reflection(v[i - 1], v, i - 1);
        d[i] = std::real(a(i, i));
        e[i - 1] = reflection.beta;
        tau[i] = reflection.tau;
        if (tau[i] == 0.0) continue;

        // a −= v·wᴴ + w·vᴴ, as one product of (v, w) and (w, v).
        const View<Complex> leading = a.block(0, 0, i, i), w = spare.block(0, 1, i, 1);
        multiply<Complex>(w, leading, a.block(0, i, i, 1), 1, 0);
        scale(i, tau[i], w.data);
        add_scaled(i, -0.5 * times(conjugate(tau[i]), inner(i, v, w.data)), v, w.data);
        std::copy_n(v, i, spare.column(0).data);
        std::copy_n(v, i, spare.column(2).data);
        multiply<Complex>(leading, spare.block(0, 0, i, 2), adjoint(spare.block(0, 1, i, 2)), -1, 1);
    }
    d[0] = std::real(a(0, 0));
}

// a −= v·wᵀ + w·vᵀ and then p = a·u, on some vectors of rows from `first` on.
template <int height>
void update_and_multiply(const View<double>& a, Index first, const double* v, const double* w, const double* u,
                         double* p) {
    Lanes v_rows[height], w_rows[height], sum[height] = {};
    for (int k = 0; k < height; ++k) {
        v_rows[k] = simd::load(v + first + k * lanes);
        w_rows[k] = simd::load(w + first + k * lanes);
    }
    double* column = a.data + first;
    const Index columns = a.columns, stride = a.stride;
    for (Index j = 0; j < columns; ++j, column += stride) {
        const double v_j = v[j], w_j = w[j], u_j = u[j];
        for (int k = 0; k < height; ++k) {
            const Lanes entries = simd::load(column + k * lanes) - v_rows[k] * w_j - w_rows[k] * v_j;
            simd::store(column + k * lanes, entries);
            sum[k] += entries * u_j;
        }
    }
    for (int k = 0; k < height; ++k) simd::store(p + first + k * lanes, sum[k]);
}

// The same for a real matrix whose columns are whole vectors. Each update waits for the next product, so that a step
// passes over the matrix once. Rows below the leading block get values that nothing reads.
void tridiagonalize(const View<double>& a, double* d, double* e, double* tau, const View<double>& spare) {
    double *w = spare.column(0).data, *p = spare.column(1).data;
    std::fill_n(w, 3 * spare.stride, 0.0);
    const double* v = spare.column(2).data;
    for (Index i = a.rows - 1; i >= 0; --i) {
        double* u = a.column(i).data;
        add_scaled(i + 1, -w[i], v, u);
        add_scaled(i + 1, -v[i], w, u);
        d[i] = u[i];
        if (i == 0) return;
        const auto reflection = make_reflection(u[i - 1], u, i - 1);
        e[i - 1] = reflection.beta;
        tau[i] = reflection.tau;

        const View<double> leading = a.block(0, 0, i, i);
        Index first = 0;
        for (; first + 3 * lanes < i; first += 4 * lanes) update_and_multiply<4>(leading, first, v, w, u, p);
        for (; first + lanes < i; first += 2 * lanes) update_and_multiply<2>(leading, first, v, w, u, p);
        if (first < i) update_and_multiply<1>(leading, first, v, w, u, p);
        scale(i, tau[i], p);
        add_scaled(i, -0.5 * tau[i] * inner(i, u, p), u, p);
        std::fill(p + i, p + simd::padded(i), 0.0);
        std::swap(p, w);
        v = u;
    }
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

// The QL iteration. Multiplies z, whose columns are `height` vectors long, by the eigenvectors.
bool diagonalize_tridiagonal(Index n, double* d, double* e, Lanes* z, Index height) {
    e[n - 1] = 0;
    for (Index count = 0, low = 0; count < most_sweeps(n); ++count) {
        const UnreducedBlock<double> block = lowest_block(n, low, d, e);
        low = static_cast<Index>(block.first);
        if (low == n) return true;
        const auto high = static_cast<Index>(block.last);
        Sweep sweep(block, high, d, e);
        for (Index i = high - 1; i >= low; --i) {
            sweep.step(i);
            Lanes *left = z + i * height, *right = left + height;
            for (Index k = 0; k < height; ++k) {
                const Lanes a = left[k], b = right[k];
                left[k] = sweep.c * a - sweep.s * b;
                right[k] = sweep.s * a + sweep.c * b;
            }
        }
        sweep.finish(low);
    }
    return false;
}

// Applies the reflections to the vectors in the lanes of z. Each pass also finds their products with the next one.
void reflect_back(const View<double>& reflections, const double* tau, Abreast* z) {
    const Index n = reflections.rows;
    Abreast along = {};
    for (Index i = 0; i < n; ++i) {
        const double *v = reflections.column(i).data, *next = reflections.column(std::min(i + 1, n - 1)).data;
        Abreast along_next;
        for (int j = 0; j < abreast; ++j) along_next[j] = next[i] * z[i][j];
        for (Index k = 0; k < i; ++k) {
            const double v_k = v[k], next_k = next[k];
            for (int j = 0; j < abreast; ++j) {
                const Lanes entry = z[k][j] - v_k * along[j];
                z[k][j] = entry;
                along_next[j] += next_k * entry;
            }
        }
        for (int j = 0; j < abreast; ++j) along[j] = tau[std::min(i + 1, n - 1)] * along_next[j];
    }
}

// The quick way, for eigenvalues that lie apart; false if they do not. `work` has room for 2n doubles and 7n Lanes.
bool diagonalize_separated(const View<double>& reflections, const double* tau, const double* d, const double* e,
                           double* values, const View<double>& vectors, double* work) {
    // In units of the matrix's norm. Vectors are orthogonal to about epsilon over their gap.
    constexpr double least_gap = 1e-6, close_gap = 2e-2;
    const Index n = reflections.rows;
    const double most_residual = 0x1p-52 * (4 + std::sqrt(n));
    double low = d[0], high = d[0];
    for (Index i = 0; i < n; ++i) {
        const double radius = (i > 0 ? std::abs(e[i - 1]) : 0) + (i + 1 < n ? std::abs(e[i]) : 0);
        low = std::min(low, d[i] - radius);
        high = std::max(high, d[i] + radius);
    }
    const double shift = std::clamp(0.0, low, high), unit = 2 * binary_scale(std::max(high - shift, shift - low));
    for (Index i = 0; i < n; ++i) {
        work[i] = (d[i] - shift) / unit;
        work[n + i] = i + 1 < n ? e[i] / unit : 0;
    }
    const Tridiagonal t{n, work, work + n, (low - shift) / unit, (high - shift) / unit};
    auto* z = reinterpret_cast<Abreast*>(simd::aligned(work + 2 * n));

    for (Index first = 0; first < n; first += abreast * lanes) {
        const Index count = std::min(abreast * lanes, n - first);
        Abreast x;
        locate_eigenvalues(t, first, x);
        for (Index j = 0; j < count; ++j) {
            values[first + j] = x[j / lanes][j % lanes];
            if (first + j > 0 && !(values[first + j] - values[first + j - 1] > least_gap)) return false;
        }
        for (int v = 0; v < abreast; ++v) {
            if (v * lanes >= count) {
                for (Index i = 0; i < n; ++i) z[i][v] = Lanes{};
            } else if (!simd::all(twisted_eigenvectors(t, x[v], z, v, z[n]) < most_residual)) {
                return false;
            }
        }
        reflect_back(reflections, tau, z);
        assign(vectors.block(0, first, n, count),
               adjoint(View<double>{reinterpret_cast<double*>(z), count, n, abreast * lanes}));
    }

    for (Index j = 1; j < n; ++j) {
        double* column = vectors.column(j).data;
        for (Index k = j - 1; k >= 0 && values[j] - values[k] < close_gap; --k) {
            add_scaled(n, -inner(n, vectors.column(k).data, column), vectors.column(k).data, column);
        }
    }
    for (Index j = 0; j < n; ++j) values[j] = values[j] * unit + shift;
    return true;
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
    if constexpr (doubles_in<Scalar> == 1) {
        if (n >= 12 && diagonalize_separated(z, tau, d, e, values, vectors, real_column(6))) {
            scale(n, divisor, values);
            return std::isfinite(values[0]) && std::isfinite(values[n - 1]);
        }
    }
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
