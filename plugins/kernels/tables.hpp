// What the two modules of dense linear algebra export. Plugins use them through kernels.hpp.
// The tables are private to the bundled plugins, which are built and shipped together with them.
#pragma once

#include "kernels/view.hpp"

namespace rimini::kernels {

enum class Triangle { lower, upper };

template <class Scalar>
struct Routines {
    void (*multiply)(const View<Scalar>& c, const Operand<Scalar>& a, const Operand<Scalar>& b, double alpha,
                     double beta);
    bool (*cholesky)(const View<Scalar>& a);
    void (*solve_left)(const Operand<Scalar>& t, Triangle stored, const View<Scalar>& b);
    void (*solve_right)(const Operand<Scalar>& t, Triangle stored, const View<Scalar>& b);
    bool (*qr)(const View<Scalar>& a, const View<Scalar>& r, Scalar* work);  // a.columns scalars of work
    bool (*eigen)(const View<const Scalar>& a, double* values, const View<Scalar>& vectors, Scalar* work);
};

// Scalars of work for Routines::eigen.
constexpr Index eigen_work_size(Index n) { return (n + 8) * (n + 74); }

// The module "kernels", built for each instruction set.
struct Table {
    const char* instruction_set;
    double (*dot)(Index size, const double* x, const double* y);
    void (*axpy)(Index size, double alpha, const double* x, double* y);
    Routines<double> real;
    Routines<Complex> complex;
};

// Decompositions of square matrices of one size, each with its own storage.
template <class Scalar>
struct SquareSvd {
    virtual ~SquareSvd() = default;
    virtual bool compute(View<const Scalar> a, View<Scalar> u, double* values, View<Scalar> v) = 0;
};

template <class Scalar>
struct SquareLu {
    virtual ~SquareLu() = default;
    virtual bool compute(View<const Scalar> a) = 0;
    virtual void solve(View<Scalar> b) = 0;
    virtual Scalar determinant() const = 0;
};

struct SquareSchur {
    virtual ~SquareSchur() = default;
    virtual bool compute(View<Complex> t, View<Complex> u) = 0;
};

template <class Scalar>
struct Factories {
    SquareSvd<Scalar>* (*svd)(Index n);
    SquareLu<Scalar>* (*lu)(Index n);
};

// The module "decompositions", which is Eigen's and is built once. The caller deletes what it makes.
struct DecompositionTable {
    Factories<double> real;
    Factories<Complex> complex;
    SquareSchur* (*schur)(Index n);
};

}  // namespace rimini::kernels
