// A cost on a manifold. Callbacks receive points and tangents as Eigen::Map<const Point>, which last for the call.
#pragma once

#include <rimini/cpp/manifold.hpp>

namespace Eigen {
template <class Derived>
class SparseMatrixBase;  // whoever has a sparse matrix has included its header
}

namespace rimini {
namespace detail {

// What the `user` pointer of a callback points to.
template <class Point, class Function>
struct Bound {
    Shape<Point> shape;
    Function function;

    static Bound& from(void* user) { return *static_cast<Bound*>(user); }
};

template <class Point, class Function>
std::shared_ptr<void> bind(const Shape<Point>& shape, Function function) {
    return std::make_shared<Bound<Point, Function>>(Bound<Point, Function>{shape, std::move(function)});
}

}  // namespace detail

template <class Point>
struct Trajectory {
    std::vector<Point> points;
    std::vector<Point> velocities;
};

template <class Point = Eigen::MatrixXd>
class Problem {
    using View = const Eigen::Map<const Point>&;

public:
    // A built-in problem, such as "frechet_mean".
    Problem(Manifold<Point> manifold, const std::string& spec) : Problem(std::move(manifold)) {
        open(rimini_problem_create_builtin, spec.c_str());
    }

    // `cost(x, gradient)` returns the cost and assigns the Euclidean gradient. With `cost(x)`, the gradient comes from
    // finite differences.
    template <class Cost, class = std::enable_if_t<!std::is_convertible_v<Cost, std::string>>>
    Problem(Manifold<Point> manifold, Cost function) : Problem(std::move(manifold)) {
        callbacks_->objective = detail::bind(shape(), std::move(function));
        open(rimini_problem_create, call_cost<Cost>, callbacks_->objective.get());
        if constexpr (!has_gradient<Cost>) set_gradient("finite_difference");
    }

    // A problem that the caller's own loop evaluates. The options are "hessian=1" and "preconditioner=1".
    static Problem reverse(Manifold<Point> manifold, const std::string& options = "") {
        Problem problem(std::move(manifold));
        problem.open(rimini_problem_create_reverse, options.c_str());
        return problem;
    }

    // Data for a built-in problem. A set of points has one in each column.
    template <class Derived>
    Problem& set_data(const std::string& name, const Eigen::MatrixBase<Derived>& matrix) {
        using Scalar =
            std::conditional_t<Eigen::NumTraits<typename Derived::Scalar>::IsComplex, std::complex<double>, double>;
        using Plain = Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic>;
        const Eigen::Ref<const Plain> stored(matrix.template cast<Scalar>());
        if (stored.cols() > 1 && stored.outerStride() != stored.rows()) return set_data(name, Plain(stored));
        detail::check(rimini_problem_set_dense(handle(), name.c_str(), stored.rows() * detail::doubles_in<Scalar>,
                                               stored.cols(), detail::doubles(stored.data())));
        return *this;
    }

    // Points or other matrices of one shape.
    template <class Matrix, class Allocator>
    Problem& set_data(const std::string& name, const std::vector<Matrix, Allocator>& matrices) {
        const Eigen::Index size = matrices.empty() ? 0 : matrices.front().size();
        Eigen::Matrix<typename Matrix::Scalar, Eigen::Dynamic, Eigen::Dynamic> columns(size, matrices.size());
        Eigen::Index index = 0;
        for (const Matrix& matrix : matrices) {
            if (name == "points") shape().require(matrix, "one of the points");
            if (matrix.rows() != matrices.front().rows() || matrix.size() != size) {
                throw Error(RIMINI_ERROR_ARGUMENT,
                            name + ": matrix " + std::to_string(index) + " must have the same shape as the first");
            }
            columns.col(index++) = matrix.reshaped();
        }
        return set_data(name, columns);
    }

    template <class Derived>
    Problem& set_data(const std::string& name, const Eigen::SparseMatrixBase<Derived>& sparse) {
        const auto& matrix = sparse.derived().eval();
        std::vector<std::int64_t> rows;
        std::vector<std::int64_t> columns;
        std::vector<double> values;
        for (Eigen::Index outer = 0; outer < matrix.outerSize(); ++outer) {
            for (typename std::decay_t<decltype(matrix)>::InnerIterator entry(matrix, outer); entry; ++entry) {
                rows.push_back(entry.row());
                columns.push_back(entry.col());
                values.push_back(entry.value());
            }
        }
        detail::check(rimini_problem_set_sparse(handle(), name.c_str(), matrix.rows(), matrix.cols(),
                                                static_cast<std::int64_t>(values.size()), rows.data(), columns.data(),
                                                values.data()));
        return *this;
    }

    // What the cost's gradient is: "euclidean", "riemannian" or "finite_difference".
    Problem& set_gradient(const std::string& kind) {
        detail::check(rimini_problem_set_gradient(handle(), kind.c_str()));
        return *this;
    }

    // `hessian(x, v)` returns the product with v. Here and below, nullptr removes what was set.
    template <class Operator>
    Problem& set_hessian(Operator hessian) {
        return set_operator(rimini_problem_set_hessian, std::move(hessian), callbacks_->hessian);
    }

    template <class Operator>
    Problem& set_preconditioner(Operator preconditioner) {
        return set_operator(rimini_problem_set_preconditioner, std::move(preconditioner), callbacks_->preconditioner);
    }

    // `penalty(x)` returns a term that is not smooth, and `proximal(x, step)` its proximal point.
    template <class Penalty, class Proximal>
    Problem& set_penalty(Penalty penalty, Proximal proximal) {
        std::shared_ptr<void> user;
        if constexpr (std::is_null_pointer_v<Penalty> && std::is_null_pointer_v<Proximal>) {
            detail::check(rimini_problem_set_penalty(handle(), nullptr, nullptr, nullptr));
        } else {
            using Both = std::pair<Penalty, Proximal>;
            user = detail::bind(shape(), Both(std::move(penalty), std::move(proximal)));
            detail::check(rimini_problem_set_penalty(handle(), call_penalty<Both>, call_proximal<Both>, user.get()));
        }
        callbacks_->penalty = std::move(user);
        return *this;
    }

    // Makes this problem one shard of a sum. `sum(values, count)` replaces values by their sums over all ranks.
    template <class Sum>
    Problem& set_collectives(std::int32_t rank, std::int32_t ranks, Sum sum) {
        auto user = std::make_shared<Sum>(std::move(sum));
        const auto call = [](void* self, double* values, std::int64_t count) {
            return detail::guarded([&] { (*static_cast<Sum*>(self))(values, count); });
        };
        const rimini_collectives table{sizeof table, user.get(), rank, ranks, call, nullptr};
        detail::check(rimini_problem_set_collectives(handle(), &table));
        callbacks_->collectives = std::move(user);
        return *this;
    }

    // The same over MPI, given MPI_Comm_c2f of a communicator.
    Problem& set_communicator(std::int32_t communicator) {
        detail::check(rimini_problem_set_communicator(handle(), communicator));
        return *this;
    }

    [[nodiscard]] Point initial_point(std::int64_t seed = 0) const {
        Point x = shape().empty();
        detail::check(rimini_problem_initial_point(handle(), seed, detail::doubles(x.data()), shape().size()));
        return x;
    }

    [[nodiscard]] double cost(const Point& x) const { return evaluate_into(x, nullptr); }

    // The cost and the Riemannian gradient.
    [[nodiscard]] std::pair<double, Point> evaluate(const Point& x) const {
        Point gradient = shape().empty();
        const double value = evaluate_into(x, detail::doubles(gradient.data()));
        return {value, std::move(gradient)};
    }

    // A matrix that a built-in problem derives from the point x, such as "eigenvalues".
    [[nodiscard]] Eigen::MatrixXd result(const std::string& name, const Point& x) const {
        std::int64_t rows = 0;
        std::int64_t columns = 0;
        detail::check(rimini_problem_result_shape(handle(), name.c_str(), &rows, &columns));
        Eigen::MatrixXd values(rows, columns);
        detail::check(rimini_problem_result(handle(), name.c_str(), shape().given(x, "x"), shape().size(),
                                            values.data(), values.size()));
        return values;
    }

    // Taylor tests of the derivatives at x.
    [[nodiscard]] Report check_gradient(const Point& x, const std::string& options = "") const {
        return {rimini_problem_check_gradient, handle(), options.c_str(), shape().given(x, "x")};
    }
    [[nodiscard]] Report check_hessian(const Point& x, const std::string& options = "") const {
        return {rimini_problem_check_hessian, handle(), options.c_str(), shape().given(x, "x")};
    }

    // The flow `spec`, from x0 at rest, at each of the times.
    [[nodiscard]] std::vector<Point> flow(const std::string& spec, const Point& x0,
                                          const std::vector<double>& times) const {
        Eigen::MatrixXd points(shape().size(), times.size());
        detail::check(rimini_flow_integrate(handle(), spec.c_str(), shape().given(x0, "x0"), points.cols(),
                                            times.data(), points.data()));
        return unstack(points);
    }

    [[nodiscard]] Trajectory<Point> flow_with_velocities(const std::string& spec, const Point& x0,
                                                         const std::vector<double>& times) const {
        Eigen::MatrixXd points(shape().size(), times.size());
        Eigen::MatrixXd velocities(shape().size(), times.size());
        detail::check(rimini_flow_velocities(handle(), spec.c_str(), shape().given(x0, "x0"), points.cols(),
                                             times.data(), points.data(), velocities.data()));
        return {unstack(points), unstack(velocities)};
    }

    [[nodiscard]] const Manifold<Point>& manifold() const { return manifold_; }
    [[nodiscard]] rimini_problem* handle() const { return handle_.get(); }

private:
    struct Callbacks {
        std::shared_ptr<void> objective, hessian, preconditioner, penalty, collectives;
    };

    template <class Cost>
    static constexpr bool has_gradient = std::is_invocable_v<Cost&, View, Gradient<Point>&>;

    explicit Problem(Manifold<Point> manifold) : manifold_(std::move(manifold)) {}

    [[nodiscard]] const detail::Shape<Point>& shape() const { return manifold_.shape(); }

    template <class Create, class... Arguments>
    void open(Create call, Arguments... arguments) {
        handle_ = detail::create(rimini_problem_destroy, call, manifold_.handle(), arguments...);
    }

    double evaluate_into(const Point& x, double* gradient) const {
        double value = 0;
        detail::check(rimini_problem_evaluate(handle(), shape().given(x, "x"), shape().size(), &value, gradient));
        return value;
    }

    [[nodiscard]] std::vector<Point> unstack(const Eigen::MatrixXd& columns) const {
        std::vector<Point> arrays;
        arrays.reserve(static_cast<std::size_t>(columns.cols()));
        for (Eigen::Index i = 0; i < columns.cols(); ++i) arrays.emplace_back(shape().view(columns.col(i).data()));
        return arrays;
    }

    template <class Set, class Operator>
    Problem& set_operator(Set set, Operator function, std::shared_ptr<void>& kept) {
        std::shared_ptr<void> user;
        if constexpr (std::is_null_pointer_v<Operator>) {
            detail::check(set(handle(), nullptr, nullptr));
        } else {
            user = detail::bind(shape(), std::move(function));
            detail::check(set(handle(), call_operator<Operator>, user.get()));
        }
        kept = std::move(user);
        return *this;
    }

    template <class Cost>
    static std::int32_t call_cost(void* user, std::int64_t /*size*/, const double* x, double* cost, double* values) {
        auto& bound = detail::Bound<Point, Cost>::from(user);
        Gradient<Point> gradient(bound.shape, values);
        return detail::guarded([&] {
            const auto point = bound.shape.view(x);
            if constexpr (has_gradient<Cost>) {
                *cost = bound.function(point, gradient);
            } else {
                *cost = bound.function(point);
            }
        });
    }

    template <class Operator>
    static std::int32_t call_operator(void* user, std::int64_t /*size*/, const double* x, const double* v,
                                      double* product) {
        auto& bound = detail::Bound<Point, Operator>::from(user);
        const auto point = bound.shape.view(x);
        const auto tangent = bound.shape.view(v);
        return detail::guarded([&] { bound.shape.write(product, bound.function(point, tangent), "the product"); });
    }

    template <class Both>
    static std::int32_t call_penalty(void* user, std::int64_t /*size*/, const double* x, double* value) {
        auto& bound = detail::Bound<Point, Both>::from(user);
        const auto point = bound.shape.view(x);
        return detail::guarded([&] { *value = bound.function.first(point); });
    }

    template <class Both>
    static std::int32_t call_proximal(void* user, std::int64_t /*size*/, const double* x, double step, double* y) {
        auto& bound = detail::Bound<Point, Both>::from(user);
        const auto point = bound.shape.view(x);
        return detail::guarded([&] { bound.shape.write(y, bound.function.second(point, step), "the proximal point"); });
    }

    Manifold<Point> manifold_;
    std::shared_ptr<Callbacks> callbacks_ = std::make_shared<Callbacks>();
    std::shared_ptr<rimini_problem> handle_;
};

}  // namespace rimini
