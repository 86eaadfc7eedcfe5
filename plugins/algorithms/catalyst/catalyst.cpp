// Lin, Saparbayeva, Zhang and Dunson, "Accelerated Algorithms for Convex and Non-Convex Optimization on Manifolds",
// Algorithms A1 and A2, with the two inner methods for costs that are not smooth.
#include "algorithms/catalyst/proximal_gradient.hpp"
#include "algorithms/catalyst/regularized.hpp"
#include "algorithms/catalyst/subgradient.hpp"

namespace {

using namespace rimini::catalyst;

class Catalyst {
public:
    static constexpr Index needs = RIMINI_HAS_EXP | RIMINI_HAS_LOG;
    static constexpr Index flags = RIMINI_ALGORITHM_PENALTY;

    explicit Catalyst(const Setup& setup)
        : geometry_(setup.geometry),
          f_(setup.objective),
          h_(setup.host(), setup.geometry, setup.objective),
          inner_(inner_spec(setup), setup.geometry, subproblem()),
          inner_lipschitz_(fixed_lipschitz(inner_)),
          probe_(setup, {inner_lipschitz_, std::nullopt}, GradientStep::Trials::gradient),
          budget_t_(setup.options.integer("T")),
          budget_s_(setup.options.number("S")),
          first_kappa_(setup.options.number("kappa")),
          given_kappa_cvx_(setup.options.if_given("kappa_cvx")),
          kappa_(first_kappa_),
          kappa_cvx_(given_kappa_cvx_.value_or(infinity)),
          x_(geometry_),
          b_(geometry_),
          c_(geometry_),
          t_(geometry_),
          v_(geometry_.point()),
          attempt_(geometry_.point()),
          tangent_(geometry_.tangent()) {
        if (f_.has_penalty() && (inner_.operations().flags & RIMINI_ALGORITHM_PENALTY) == 0) {
            fail(RIMINI_ERROR_UNSUPPORTED, "the inner algorithm ", inner_.name(),
                 " cannot minimize a cost with a penalty. Use inner=proximal_gradient");
        }
    }

    void start(const Point& x) {
        probe_.start();
        x_.point = x;
        evaluate(x_);
        record_ = Record(x_.merit);
        kappa_ = first_kappa_;
        kappa_cvx_ = given_kappa_cvx_.value_or(infinity);
        k_ = inner_steps_ = idle_steps_ = 0;
        come_to_rest();
    }

    // Algorithm A2.
    Status step(Point& x) {
        ++k_;
        estimate_kappa_cvx();
        adapt();
        const bool accelerated = evaluable([&] { accelerate(); });
        const Evaluated& lower = accelerated && record_.prefers(t_.merit, b_.merit) ? t_ : b_;
        if (record_.admits(lower.merit)) x_ = lower;
        x = x_.point;

        idle_steps_ = record_.offer(x_.merit) ? 0 : idle_steps_ + 1;
        if (!accelerated || idle_steps_ > 0) come_to_rest();
        return idle_steps_ < most_idle_steps ? RIMINI_OK : RIMINI_NO_PROGRESS;
    }

    double stationarity(const Point& x) {
        if (x.same_as(x_.point)) return x_.merit.stationarity;
        const double cost = f_.gradient(x, tangent_);
        return probe_.stationarity(x, cost, tangent_);
    }

    [[nodiscard]] std::optional<double> get(std::string_view name) const {
        if (name == "kappa") return kappa_;
        if (name == "kappa_cvx" && kappa_cvx_ < infinity) return kappa_cvx_;
        if (name == "inner_steps") return static_cast<double>(inner_steps_);
        if (name == "t") return static_cast<double>(budget_t_);
        if (name == "s") return budget_s_;
        return std::nullopt;
    }

private:
    static constexpr int most_doublings = 200;
    static constexpr Index most_idle_steps = 5;

    static std::string inner_spec(const Setup& setup) {
        if (setup.options.given("inner")) return setup.options.text("inner");
        return setup.objective.has_penalty() ? "proximal_gradient" : "rgd";
    }

    // What an algorithm reports before it has started is what the user gave it.
    static std::optional<double> fixed_lipschitz(const InnerAlgorithm& inner) {
        const std::optional<double> step = inner.get("step");
        if (!step) return std::nullopt;
        return inner.get("l").value_or(1 / *step);
    }

    Objective subproblem() {
        rimini_function& table = h_.table();
        if (!f_.has_hessian()) table.hessian = nullptr;
        if (!f_.has_preconditioner()) table.precondition = nullptr;
        if (!f_.has_penalty()) {
            table.penalty = nullptr;
            table.proximal = nullptr;
        }
        return h_.objective();
    }

    void come_to_rest() {
        alpha_ = 1;
        v_ = x_.point;
    }

    // With L/4, S ln(k+1) gradient steps shrink the error by (k+1)^(-S/5), within the paper's condition (10). An
    // estimate only ever lowers it: too small a value costs little, and near a kink the estimate has no limit.
    void estimate_kappa_cvx() {
        if (given_kappa_cvx_ && !f_.has_penalty()) return;
        probe_.settle_at(x_.point, x_.smooth_cost, x_.gradient);
        const double lipschitz = 1 / probe_.size.value();
        if (!given_kappa_cvx_) kappa_cvx_ = std::min(kappa_cvx_, lipschitz / 4);
    }

    // Algorithm A1. The paper would double for ever at a stationary point; here the doubling ends, and is undone, once
    // the minimizer of the subproblem is within rounding of x.
    void adapt() {
        double kappa = kappa_;
        for (int doublings = 0; doublings < most_doublings; ++doublings, kappa *= 2) {
            bool sufficient = false;
            b_.merit = {};
            evaluable([&] {
                minimize(x_, kappa, budget_t_, b_);
                const double d = h_->distance(b_.point);
                sufficient = b_.merit.cost + kappa / 2 * d * d <= x_.merit.cost + record_.noise() &&
                             subproblem_stationarity(b_.point) / weight(kappa) <= kappa * d;
            });
            if (sufficient) kappa_ = kappa;
            if (sufficient || x_.merit.stationarity <= kappa * resolution(geometry_, x_.point)) return;
        }
    }

    // Steps 2 and 3 of A2.
    void accelerate() {
        geometry_.log(x_.point, v_, tangent_);
        geometry_.advance(x_.point, tangent_, alpha_, c_.point);
        c_.smooth_cost = f_.gradient(c_.point, c_.gradient);
        minimize(c_, kappa_cvx_, static_cast<Index>(std::ceil(budget_s_ * std::log(k_ + 1.0))), t_);
        geometry_.log(x_.point, t_.point, tangent_);
        geometry_.advance(x_.point, tangent_, 1 / alpha_, v_);
        alpha_ = alpha_ * (std::sqrt(alpha_ * alpha_ + 4) - alpha_) / 2;
    }

    // Inner steps on h from its centre. With a penalty there is one more, because the paper's starting point,
    // prox(exp_c(-eta g(c))), is itself the first step of the proximal gradient method.
    void minimize(const Evaluated& centre, double kappa, Index steps, Evaluated& result) {
        h_->pose(centre, kappa, weight(kappa));
        result.point = centre.point;
        attempt_ = centre.point;
        inner_.start(attempt_);
        for (Index i = f_.has_penalty() ? -1 : 0; i < steps; ++i) {
            const Status status = inner_.step(attempt_);
            if (status == RIMINI_NO_PROGRESS || status == RIMINI_CANNOT_EVALUATE) break;
            result.point = attempt_;
            ++inner_steps_;
        }
        evaluate(result);
    }

    // h has the constant L + kappa, which this brings back to L.
    [[nodiscard]] double weight(double kappa) const {
        return inner_lipschitz_ ? *inner_lipschitz_ / (*inner_lipschitz_ + kappa) : 1;
    }

    void evaluate(Evaluated& at) {
        at.smooth_cost = f_.gradient(at.point, at.gradient);
        at.merit = {at.smooth_cost + f_.penalty(at.point), probe_.stationarity(at.point, at.smooth_cost, at.gradient)};
    }

    double subproblem_stationarity(const Point& x) {
        if (f_.has_penalty() && inner_.operations().stationarity != nullptr) {
            double norm = 0;
            require(inner_.operations().stationarity(inner_.self(), x.data(), &norm));
            return norm;
        }
        h_.objective().gradient(x, tangent_);
        return geometry_.norm(x, tangent_);
    }

    Geometry geometry_;
    Objective f_;
    Function<Regularized> h_;
    InnerAlgorithm inner_;
    std::optional<double> inner_lipschitz_;
    GradientStep probe_;  // on f itself, for L and for the stationarity of a cost with a penalty
    Index budget_t_;
    double budget_s_;
    double first_kappa_;
    std::optional<double> given_kappa_cvx_;
    double kappa_;
    double kappa_cvx_;
    double alpha_ = 1;
    Index k_ = 0;
    Index inner_steps_ = 0;
    Index idle_steps_ = 0;
    Record record_;
    Evaluated x_, b_, c_, t_;
    Point v_, attempt_;
    Tangent tangent_;
};

}  // namespace

RIMINI_EXPORT(
    algorithm<Catalyst>(
        {"catalyst",
         "Accelerates another algorithm through proximal subproblems, and adapts to costs that are not convex.",
         "catalyst(inner=rgd)",
         {spec("inner", "The algorithm for the subproblems: rgd, or proximal_gradient for a cost with a penalty."),
          integer("T", "The inner steps on the adaptive subproblem.", 1, 1e6).by_default("5"),
          positive("S", "Outer step k takes S ln(k+1) inner steps on the accelerated subproblem.", 1e6)
              .by_default("10"),
          positive("kappa", "The first weight of the adaptive subproblem; it doubles as needed.").by_default("0.1"),
          positive("kappa_cvx", "The weight of the accelerated subproblem; L/4 unless given.")}}),
    proximal_gradient(), subgradient())
