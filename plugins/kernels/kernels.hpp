// Dense linear algebra for the bundled plugins, on double or Complex.
//
//     const Dense<Scalar> dense(host);                   // cheap to copy, and safe to share between threads
//     Svd<Scalar> svd(dense, n, p);                      // owns its storage: make it once, one for each thread
//     dense.multiply(c, adjoint(x), view<Scalar>(y, n, p));
//     if (!svd.compute(c)) ...                           // then svd.u, svd.values, svd.v
//
// Only constructors allocate or throw. A routine that returns false met a non-finite entry or did not converge, and
// its outputs are then unspecified. Results depend on the instruction set, but not on the alignment of the arrays.
#pragma once

#include <memory>
#include <rimini/kit/host.hpp>

#include "kernels/tables.hpp"
#include "kernels/view.hpp"

namespace rimini::kernels {

template <class Scalar>
class Dense {
public:
    Dense(const Table& table, const DecompositionTable& decompositions)
        : table_(&table), decompositions_(&decompositions) {}

    explicit Dense(const kit::Host& host)
        : Dense(host.module<Table>("kernels"), host.module<DecompositionTable>("decompositions")) {}
    explicit Dense(const rimini_host* host) : Dense(kit::Host(host)) {}

    // On flat arrays of doubles. For interleaved complex data, dot is the real part of the inner product.
    double dot(Index size, const double* x, const double* y) const { return table_->dot(size, x, y); }
    void axpy(Index size, double alpha, const double* x, double* y) const { table_->axpy(size, alpha, x, y); }

    // c = alpha·a·b + beta·c, where c overlaps neither factor and is not read if beta is 0.
    void multiply(const View<Scalar>& c, const Operand<Scalar>& a, const Operand<Scalar>& b, double alpha = 1,
                  double beta = 0) const {
        routines().multiply(c, a, b, alpha, beta);
    }

    // The same for the lower triangle of a square c, in about half the time. Entries above it are unspecified.
    void multiply_lower(const View<Scalar>& c, const Operand<Scalar>& a, const Operand<Scalar>& b, double alpha = 1,
                        double beta = 0) const {
        constexpr Index panel = 24;
        for (Index i = 0; i < c.rows; i += panel) {
            const Index height = std::min(panel, c.rows - i), width = i + height;
            multiply(c.block(i, 0, height, width), a.block(i, 0, height, a.columns()), b.block(0, 0, b.rows(), width),
                     alpha, beta);
        }
    }

    // c = a·lower for a square matrix with zeros above its diagonal, most of which are skipped.
    void multiply_by_lower(const View<Scalar>& c, const Operand<Scalar>& a, const Operand<Scalar>& lower) const {
        constexpr Index panel = 24;
        for (Index j = 0; j < c.columns; j += panel) {
            const Index width = std::min(panel, c.columns - j), depth = c.columns - j;
            multiply(c.block(0, j, c.rows, width), a.block(0, j, c.rows, depth), lower.block(j, j, depth, width));
        }
    }

    // Replaces a Hermitian matrix, of which the lower triangle is read, by L with a = L·Lᴴ and zeros above.
    // False also if it is not positive definite.
    [[nodiscard]] bool cholesky(const View<Scalar>& a) const { return routines().cholesky(a); }

    // b = t⁻¹·b and b = b·t⁻¹. `stored` names the triangle as it lies in memory, also for adjoint(t).
    void solve_left(const Operand<Scalar>& t, Triangle stored, const View<Scalar>& b) const {
        routines().solve_left(t, stored, b);
    }
    void solve_right(const Operand<Scalar>& t, Triangle stored, const View<Scalar>& b) const {
        routines().solve_right(t, stored, b);
    }

    const Routines<Scalar>& routines() const { return for_scalar(*table_); }
    const Factories<Scalar>& factories() const { return for_scalar(*decompositions_); }
    const DecompositionTable& decompositions() const { return *decompositions_; }

private:
    template <class Both>
    static const auto& for_scalar(const Both& both) {
        if constexpr (std::is_same_v<Scalar, double>) {
            return both.real;
        } else {
            return both.complex;
        }
    }

    const Table* table_;
    const DecompositionTable* decompositions_;
};

// a = vectors·diag(values)·vectorsᴴ with ascending values, from the lower triangle of a.
template <class Scalar>
class HermitianEigen {
public:
    HermitianEigen(const Dense<Scalar>& dense, Index n)
        : values(n), vectors(n, n), dense_(dense), work_(eigen_work_size(n), 1) {}

    [[nodiscard]] bool compute(const View<const Scalar>& a) {
        return dense_.routines().eigen(a, values.data(), vectors, work_.data);
    }

    // out = vectors·diag(f(values))·vectorsᴴ, where f gives a double or a Scalar.
    template <class Function>
    void apply(Function f, const View<Scalar>& out) {
        const View<Scalar> scaled{work_.data, vectors.rows, vectors.rows, vectors.rows};
        for (Index j = 0; j < scaled.columns; ++j) {
            const auto factor = f(values[j]);
            for (Index i = 0; i < scaled.rows; ++i) scaled(i, j) = factor * vectors(i, j);
        }
        dense_.multiply(out, scaled, adjoint(vectors));
    }

    std::vector<double> values;
    Matrix<Scalar> vectors;

private:
    Dense<Scalar> dense_;
    Matrix<Scalar> work_;
};

// The thin QR decomposition of matrices with at least as many rows as columns.
template <class Scalar>
class Qr {
public:
    Qr(const Dense<Scalar>& dense, Index columns) : r(columns, columns), dense_(dense), work_(columns) {}

    // Replaces a by Q, whose columns are orthonormal whatever the rank of a. The diagonal of r is real and ≥ 0.
    [[nodiscard]] bool compute_in_place(const View<Scalar>& a) { return dense_.routines().qr(a, r, work_.data()); }

    Matrix<Scalar> r;

private:
    Dense<Scalar> dense_;
    std::vector<Scalar> work_;
};

// a = u·diag(values)·vᴴ for rows ≥ columns, with descending values, by Jacobi rotations of the triangular factor.
// The columns of u (rows × columns) are orthonormal whatever the rank of a.
template <class Scalar>
class Svd {
public:
    Svd(const Dense<Scalar>& dense, Index rows, Index columns)
        : u(rows, columns),
          values(columns),
          v(columns, columns),
          dense_(dense),
          qr_(dense, columns),
          q_(rows, columns),
          square_(dense.factories().svd(columns)) {}

    [[nodiscard]] bool compute(const Operand<Scalar>& a) {
        assign(q_, a);
        if (!qr_.compute_in_place(q_) || !square_->compute(qr_.r, qr_.r, values.data(), v)) return false;
        dense_.multiply(u, q_, qr_.r);
        return true;
    }

    Matrix<Scalar> u;
    std::vector<double> values;
    Matrix<Scalar> v;

private:
    Dense<Scalar> dense_;
    Qr<Scalar> qr_;
    Matrix<Scalar> q_;
    std::unique_ptr<SquareSvd<Scalar>> square_;
};

// LU with complete pivoting.
template <class Scalar>
class Lu {
public:
    Lu(const Dense<Scalar>& dense, Index n) : square_(dense.factories().lu(n)) {}

    // False also if a pivot is exactly zero.
    [[nodiscard]] bool compute(const View<const Scalar>& a) { return square_->compute(a); }
    void solve(const View<Scalar>& b) { square_->solve(b); }  // b = a⁻¹·b
    Scalar determinant() const { return square_->determinant(); }

private:
    std::unique_ptr<SquareLu<Scalar>> square_;
};

// a = u·t·uᴴ with u unitary and t upper triangular, complex also for a real a. For a normal a, t is diagonal.
class Schur {
public:
    template <class Scalar>
    Schur(const Dense<Scalar>& dense, Index n) : t(n, n), u(n, n), square_(dense.decompositions().schur(n)) {}

    template <class Scalar>
    [[nodiscard]] bool compute(const View<Scalar>& a) {
        generate(t, a);
        return square_->compute(t, u);
    }

    Matrix<Complex> t;
    Matrix<Complex> u;

private:
    std::unique_ptr<SquareSchur> square_;
};

// The exponential of any square matrix, by scaling, a Taylor polynomial and squaring.
template <class Scalar>
class Exponential {
public:
    Exponential(const Dense<Scalar>& dense, Index n) : dense_(dense), n_(n), work_(n, n * (block + 1)) {}

    // out = exp(a); the two may be the same matrix. False also if the result overflows.
    [[nodiscard]] bool compute(const View<const Scalar>& a, const View<Scalar>& out) {
        const View<Scalar> spare = power(block + 1);
        assign(power(1), a);
        const double norm =
            std::sqrt(dense_.dot(n_ * n_ * doubles_in<Scalar>, doubles(work_.data), doubles(work_.data)));
        if (!std::isfinite(norm)) return false;
        const int squarings = norm > 1 ? std::ilogb(norm) + 1 : 0;
        assign(power(1), a, std::ldexp(1.0, -squarings));
        for (int k = 2; k <= block; ++k) dense_.multiply(power(k), power(k - 1), power(1));

        // Horner's rule in the fourth power (Paterson and Stockmeyer).
        const int last = blocks_needed(std::ldexp(norm, -squarings)) - 1;
        set_zero(out);
        add_terms(out, last * block);
        for (int k = last - 1; k >= 0; --k) {
            assign(spare, out);
            dense_.multiply(out, spare, power(block));
            add_terms(out, k * block);
        }
        for (int k = 0; k < squarings; ++k) {
            assign(spare, out);
            dense_.multiply(out, spare, spare);
        }
        return std::isfinite(largest_entry(out));
    }

private:
    static constexpr int block = 4;

    View<Scalar> power(int k) const { return work_.block(0, (k - 1) * n_, n_, n_); }

    // Enough that the first term left out, norm^k/k!, is below the rounding of the linear term.
    static int blocks_needed(double norm) {
        int k = 1;
        for (double ratio = 1; ratio > 1e-17; ratio *= norm / k) ++k;
        return (k + block - 1) / block;
    }

    // sum += Σ a^k/(first + k)! over one block of powers
    void add_terms(const View<Scalar>& sum, int first) const {
        double factorial = 1;
        for (int k = 2; k <= first; ++k) factorial *= k;
        const double constant = 1 / factorial;
        for (int k = 1; k < block; ++k) {
            factorial *= first + k;
            add(sum, power(k), 1 / factorial);
        }
        for (Index i = 0; i < n_; ++i) sum(i, i) += constant;
    }

    Dense<Scalar> dense_;
    Index n_;
    Matrix<Scalar> work_;
};

}  // namespace rimini::kernels
