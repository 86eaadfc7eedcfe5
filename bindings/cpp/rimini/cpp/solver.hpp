// An algorithm at work on a problem.
#pragma once

#include <rimini/cpp/problem.hpp>

#include <limits>

namespace rimini {

// The end of a run. The cost and the norm of the Riemannian gradient are those at x.
template <class Point>
struct Result {
    Point x;
    double cost = 0;
    double gradient_norm = 0;
    bool converged = false;
    std::string stop_reason;
    std::string message;
    std::string algorithm;
    std::int64_t iterations = 0;
    std::int64_t cost_evaluations = 0;
    std::int64_t gradient_evaluations = 0;
    std::int64_t hessian_evaluations = 0;
    double seconds = 0;
};

// What an observer sees, from iteration 0. The point lasts for the call.
template <class Point>
struct Iterate {
    std::int64_t iteration;
    Eigen::Map<const Point> x;
    double cost;
    double gradient_norm;
};

enum class Request : std::int32_t {
    done = RIMINI_REQUEST_DONE,
    cost = RIMINI_REQUEST_COST,
    gradient = RIMINI_REQUEST_GRADIENT,
    hessian = RIMINI_REQUEST_HESSIAN,
    preconditioner = RIMINI_REQUEST_PRECONDITIONER,
};

template <class Point = Eigen::MatrixXd>
class Solver {
public:
    explicit Solver(Problem<Point> problem, const std::string& spec = "auto")
        : problem_(std::move(problem)),
          handle_(detail::create(rimini_solver_destroy, rimini_solver_create, problem_.handle(), spec.c_str())) {}

    Solver& set(const std::string& option, double value) {
        detail::check(rimini_solver_set(handle(), option.c_str(), value));
        return *this;
    }

    Solver& set(const std::string& option, const std::string& value) {
        detail::check(rimini_solver_set_text(handle(), option.c_str(), value.c_str()));
        return *this;
    }

    // `observer(iterate)` is called at the start and after each iteration, and may throw Stop. nullptr removes it.
    template <class Observer>
    Solver& set_observer(Observer observer) {
        std::shared_ptr<void> user;
        if constexpr (std::is_null_pointer_v<Observer>) {
            detail::check(rimini_solver_set_observer(handle(), nullptr, nullptr));
        } else {
            user = detail::bind(shape(), std::move(observer));
            detail::check(rimini_solver_set_observer(handle(), call_observer<Observer>, user.get()));
        }
        *observer_ = std::move(user);
        return *this;
    }

    // Makes runs save to a file, and continue from it where it exists. An empty path turns this off.
    Solver& set_checkpoint(const std::string& path, double seconds) {
        detail::check(rimini_solver_set_checkpoint(handle(), path.empty() ? nullptr : path.c_str(), seconds));
        return *this;
    }

    Result<Point> run(Point x0) {
        run_in_place(x0);
        return result(std::move(x0));
    }

    // If this throws, x is the last good iterate.
    void run_in_place(Point& x) { detail::check(rimini_solver_run(handle(), in_out(x), shape().size())); }

    // Ends the current run after its iteration. Safe from any thread and from a signal handler.
    void request_stop() noexcept { rimini_solver_request_stop(handle()); }

    // The figures of the latest run, around its point x.
    [[nodiscard]] Result<Point> result(Point x) const {
        const auto count = [this](const char* name) { return static_cast<std::int64_t>(get(name)); };
        return {std::move(x),
                get("cost"),
                get("gradient_norm"),
                get("converged") != 0,
                rimini_solver_stop_reason(handle()),
                rimini_solver_message(handle()),
                rimini_solver_algorithm(handle()),
                count("iterations"),
                count("cost_evaluations"),
                count("gradient_evaluations"),
                count("hessian_evaluations"),
                get("seconds")};
    }

    // A figure of the latest run, or a constant of the algorithm, such as "L".
    [[nodiscard]] double get(const std::string& name) const {
        return detail::number(rimini_solver_get, handle(), name.c_str());
    }

    // With "history=1", one value per iteration from 0.
    [[nodiscard]] std::vector<double> history(const std::string& name) const {
        return detail::series(rimini_solver_history, handle(), name.c_str());
    }

    // The bound on f(x_k) - f* that the algorithm's paper proves. It needs the option `diameter`.
    [[nodiscard]] double bound(std::int64_t iteration) const {
        return detail::number(rimini_solver_bound, handle(), iteration);
    }

    // Begins a run that is driven by `step`, or by `ask` and `tell`.
    void start(const Point& x0) {
        detail::check(rimini_solver_start(handle(), shape().given(x0, "x0"), shape().size()));
    }

    // Writes the next iterate to x, and returns false once the run has ended.
    bool step(Point& x) {
        return detail::check(rimini_solver_step(handle(), out(x), shape().size())) != RIMINI_FINISHED;
    }

    // Writes to x where to evaluate next, or with Request::done the result.
    Request ask(Point& x) {
        std::int32_t request = RIMINI_REQUEST_DONE;
        detail::check(rimini_solver_ask(handle(), &request, out(x), shape().size()));
        return static_cast<Request>(request);
    }

    // What the Hessian or the preconditioner is to be applied to.
    [[nodiscard]] Point direction() const {
        Point v = shape().empty();
        detail::check(rimini_solver_direction(handle(), in_out(v), shape().size()));
        return v;
    }

    void tell(double cost) { answer(RIMINI_OK, cost, nullptr); }
    void tell(double cost, const Point& gradient) { answer(RIMINI_OK, cost, shape().given(gradient, "the gradient")); }
    void tell(CannotEvaluate /*answer*/) { answer(RIMINI_CANNOT_EVALUATE, no_cost, nullptr); }
    void tell(Stop /*answer*/) { answer(RIMINI_STOP, no_cost, nullptr); }
    void tell_product(const Point& product) { answer(RIMINI_OK, no_cost, shape().given(product, "the product")); }

    // Compares the algorithm with its limiting flow.
    Report check_flow(const Point& x0, const std::string& options = "") {
        return {rimini_flow_check, handle(), options.c_str(), shape().given(x0, "x0")};
    }

    // The same with a known minimizer, for the Lyapunov functions and the bounds.
    Report check_flow_at(const Point& x0, const Point& minimizer, const std::string& options = "") {
        return {rimini_flow_check_at, handle(), options.c_str(), shape().given(x0, "x0"),
                shape().given(minimizer, "the minimizer")};
    }

    [[nodiscard]] const Problem<Point>& problem() const { return problem_; }
    [[nodiscard]] rimini_solver* handle() const { return handle_.get(); }

private:
    static constexpr double no_cost = std::numeric_limits<double>::quiet_NaN();

    [[nodiscard]] const detail::Shape<Point>& shape() const { return problem_.manifold().shape(); }

    double* in_out(Point& x) const {
        shape().require(x, "x");
        return detail::doubles(x.data());
    }

    double* out(Point& x) const {
        x.resize(shape().rows, shape().columns);
        return detail::doubles(x.data());
    }

    void answer(std::int32_t status, double cost, const double* values) {
        detail::check(rimini_solver_tell(handle(), status, cost, values, shape().size()));
    }

    template <class Observer>
    static std::int32_t call_observer(void* user, std::int64_t iteration, std::int64_t /*size*/, const double* x,
                                      double cost, double gradient_norm) {
        auto& bound = detail::Bound<Point, Observer>::from(user);
        const Iterate<Point> iterate{iteration, bound.shape.view(x), cost, gradient_norm};
        return detail::guarded([&] { bound.function(iterate); });
    }

    Problem<Point> problem_;
    std::shared_ptr<std::shared_ptr<void>> observer_ = std::make_shared<std::shared_ptr<void>>();
    std::shared_ptr<rimini_solver> handle_;
};

}  // namespace rimini
