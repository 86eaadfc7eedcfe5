// Rimini for C++17: owning handles, Eigen types, lambdas and exceptions over rimini.h, which states the contracts.
//
// `Point` is the Eigen type of points and tangents: VectorXd, Matrix3d, MatrixXcd and so on, stored by columns. A
// copy of a Context, Manifold, Problem, Solver or Report refers to the same object.
#pragma once

#include <rimini/cpp/context.hpp>
#include <rimini/cpp/manifold.hpp>
#include <rimini/cpp/problem.hpp>
#include <rimini/cpp/solver.hpp>

namespace rimini {
namespace detail {

// The type of `Start` evaluated, and stored by columns.
template <class Start>
using PointLike = Eigen::Matrix<typename Start::Scalar, Start::RowsAtCompileTime, Start::ColsAtCompileTime>;

}  // namespace detail

// Minimizes `cost`, in either form that Problem takes, from x0.
template <class Cost, class Start>
Result<detail::PointLike<Start>> minimize(const std::string& manifold, Cost cost, const Eigen::MatrixBase<Start>& x0,
                                          const std::string& algorithm = "auto") {
    using Point = detail::PointLike<Start>;
    return Solver<Point>(Problem<Point>(Manifold<Point>(manifold), std::move(cost)), algorithm).run(x0);
}

// Minimizes a problem from its own starting point, or from a random one.
template <class Point>
Result<Point> minimize(const Problem<Point>& problem, const std::string& algorithm = "auto") {
    return Solver<Point>(problem, algorithm).run(problem.initial_point());
}

}  // namespace rimini
