// The module "decompositions": Eigen's SVD, LU and Schur form. Each works on storage of its own, made once, through
// only those parts of Eigen that need no temporaries, so that nothing is allocated and alignment does not matter.
#include <Eigen/Eigenvalues>
#include <Eigen/Jacobi>
#include <Eigen/LU>
#include <Eigen/SVD>

#include "kernels/tables.hpp"

namespace rimini::kernels {
namespace {

template <class Scalar>
using EigenMatrix = Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic>;

template <class Scalar>
View<Scalar> view_of(EigenMatrix<Scalar>& a) {
    return {a.data(), a.rows(), a.cols(), a.rows()};
}

template <class Scalar>
class JacobiSvd final : public SquareSvd<Scalar> {
public:
    explicit JacobiSvd(Index n) : a_(n, n), svd_(n, n, Eigen::ComputeFullU | Eigen::ComputeFullV) {}

    bool compute(View<const Scalar> a, View<Scalar> u, double* values, View<Scalar> v) override {
        if (a.rows == 0) return true;
        const double largest = largest_entry(a), divisor = binary_scale(largest);
        if (std::isnan(largest)) return false;
        assign(view_of(a_), a, 1 / divisor);
        svd_.compute(a_);
        generate(u, std::cref(svd_.matrixU()));
        generate(v, std::cref(svd_.matrixV()));
        for (Index i = 0; i < a.rows; ++i) values[i] = divisor * svd_.singularValues()[i];
        return std::isfinite(values[0]);
    }

private:
    EigenMatrix<Scalar> a_;
    Eigen::JacobiSVD<EigenMatrix<Scalar>, Eigen::NoQRPreconditioner> svd_;
};

template <class Scalar>
class PivotedLu final : public SquareLu<Scalar> {
public:
    explicit PivotedLu(Index n) : a_(n, n), column_(n), lu_(n, n) {}

    bool compute(View<const Scalar> a) override {
        if (std::isnan(largest_entry(a))) return false;
        if (a.rows == 0) return true;
        assign(view_of(a_), a);
        lu_.compute(a_);
        return lu_.nonzeroPivots() == a.rows;
    }

    void solve(View<Scalar> b) override {
        for (Index j = 0; j < b.columns && b.rows > 0; ++j) {
            for (Index i = 0; i < b.rows; ++i) column_[lu_.permutationP().indices()[i]] = b(i, j);
            lu_.matrixLU().template triangularView<Eigen::UnitLower>().solveInPlace(column_);
            lu_.matrixLU().template triangularView<Eigen::Upper>().solveInPlace(column_);
            for (Index i = 0; i < b.rows; ++i) b(lu_.permutationQ().indices()[i], j) = column_[i];
        }
    }

    Scalar determinant() const override { return a_.size() == 0 ? Scalar(1) : lu_.determinant(); }

private:
    EigenMatrix<Scalar> a_;
    Eigen::Matrix<Scalar, Eigen::Dynamic, 1> column_;
    Eigen::FullPivLU<EigenMatrix<Scalar>> lu_;
};

class ComplexSchur final : public SquareSchur {
public:
    explicit ComplexSchur(Index n) : h_(n, n), q_(n, n), schur_(n) {}

    bool compute(View<Complex> t, View<Complex> u) override {
        if (t.rows == 0) return true;
        const double largest = largest_entry(t), divisor = binary_scale(largest);
        if (std::isnan(largest)) return false;
        assign(view_of(h_), t, 1 / divisor);
        reduce_to_hessenberg();
        if (schur_.computeFromHessenberg(h_, q_).info() != Eigen::Success) return false;
        generate(t, [&](Index i, Index j) { return i <= j ? divisor * schur_.matrixT()(i, j) : Complex(); });
        generate(u, std::cref(schur_.matrixU()));
        return std::isfinite(largest_entry(t));
    }

private:
    // By rotations, because Eigen's reduction allocates when it forms Q.
    void reduce_to_hessenberg() {
        q_.setIdentity();
        for (Index j = 0; j + 2 < h_.rows(); ++j) {
            for (Index i = j + 2; i < h_.rows(); ++i) {
                Eigen::JacobiRotation<Complex> rotation;
                rotation.makeGivens(h_(j + 1, j), h_(i, j));
                h_.applyOnTheLeft(j + 1, i, rotation.adjoint());
                h_.applyOnTheRight(j + 1, i, rotation);
                q_.applyOnTheRight(j + 1, i, rotation);
                h_(i, j) = 0;
            }
        }
    }

    EigenMatrix<Complex> h_, q_;
    Eigen::ComplexSchur<EigenMatrix<Complex>> schur_;
};

template <class Base, class Derived>
Base* make(Index n) {
    return new Derived(n);
}

template <class Scalar>
constexpr Factories<Scalar> factories = {make<SquareSvd<Scalar>, JacobiSvd<Scalar>>,
                                         make<SquareLu<Scalar>, PivotedLu<Scalar>>};

constexpr DecompositionTable table = {factories<double>, factories<Complex>, make<SquareSchur, ComplexSchur>};

}  // namespace
}  // namespace rimini::kernels

extern "C" __attribute__((visibility("default"))) const void* rimini_module_v1() { return &rimini::kernels::table; }
