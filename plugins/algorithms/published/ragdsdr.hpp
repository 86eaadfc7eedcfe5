// Accelerated descent with small-dimensional relaxation: Alimisis, Orvieto, Becigneul and Lucchi, "Momentum Improves
// Optimization on Riemannian Manifolds", Algorithms 1 and 2.
#pragma once

#include "algorithms/published/method.hpp"

namespace rimini::published {

class Ragdsdr final : public Method {
public:
    static constexpr Index needs = exact_geometry;

    explicit Ragdsdr(const Setup& setup)
        : Method(setup, {setup.options.if_given("L"), std::nullopt}),
          objective_(setup.objective),
          searches_(setup.options.text("coupling") == "search"),
          search_iterations_(setup.options.integer("search_iterations")),
          f_star_(setup.options.if_given("f_star")),
          contraction_(1 - setup.options.if_given("alpha").value_or(1) / setup.options.number("c")),
          from_v_(geometry_, Curve::geodesic),
          y_(geometry_.point()),
          v_(geometry_.point()),
          tangent_(geometry_.tangent()) {
        domain_.take_zeta(setup.options);
        if (setup.options.given("alpha") && !f_star_) {
            fail(RIMINI_ERROR_SPEC, "alpha = ", setup.options.number("alpha"),
                 " asks for restarts, which compare the cost with its least value. Give that as f_star");
        }
    }

    void start(const Point& x) {
        noise_ = {};
        beta_ = 1;
        Method::start(x);
    }

    // Theorem 3, without the error of the search.
    [[nodiscard]] double bound(Index k, double gap, double distance) const {
        const Premises from = premises(gap, distance);
        if (!searches_) fail(RIMINI_ERROR_UNSUPPORTED, "the bound is proven for coupling=search, not for fixed");
        if (f_star_) {
            fail(RIMINI_ERROR_UNSUPPORTED,
                 "with restarts the paper proves a rate but states no constants. Leave out alpha and f_star");
        }
        if (k == 0) return from.gap;
        const double scale = domain_.zeta() * from.lipschitz * domain_.diameter() * domain_.diameter();
        return scale * (2.0 / k + domain_.discrepancy()) / k;
    }

private:
    void come_to_rest(const Point& x) override {
        k_ = 0;
        weights_ = 0;
        v_ = x;
        watch_cost(x);
        cost_at_rest_ = cost_;
    }

    // a and A are kept as multiples of 1/L, so that they stay in proportion when an estimated L changes.
    void iterate(Point& x) override {
        couple(x);
        tangent_ = descent_.gradient_at(y_);
        descent_.take(x);
        const double a = (1 + std::sqrt(1 + 4 * domain_.zeta() * weights_)) / (2 * domain_.zeta());
        weights_ += a;
        geometry_.transport(y_, v_, tangent_);
        geometry_.advance(v_, tangent_, -a * step_size(), v_);
        ++k_;

        if (descent_.outcome() != GradientStep::Outcome::found) return;
        watch_cost(x);
        if (f_star_ && cost_ - *f_star_ <= contraction_ * (cost_at_rest_ - *f_star_)) restart(x);
    }

    // y = exp_v(beta log_v x)
    void couple(const Point& x) {
        geometry_.log(v_, x, tangent_);
        from_v_.aim(v_, tangent_);
        if (!searches_) {
            beta_ = k_ / (k_ + 2.0);
        } else {
            beta_ = k_ == 0 ? 1 : golden_section();
        }
        if (beta_ == 1) {
            y_ = x;
        } else {
            from_v_.point(beta_, y_);
        }
    }

    // x itself is a candidate, and wins unless another is lower by more than rounding.
    double golden_section() {
        constexpr double ratio = std::numbers::phi - 1;
        const auto cost_at = [&](double beta) {
            return from_v_.try_point(beta, y_) ? objective_.try_cost(y_) : infinity;
        };
        double far = 0;
        double near = 1;  // the ends of the bracket, as seen from the best point
        double best = ratio;
        double lowest = cost_at(best);
        for (Index i = 0; i < search_iterations_; ++i) {
            const double probe = far + ratio * (best - far);
            const double cost = cost_at(probe);
            if (cost < lowest) {
                near = std::exchange(best, probe);
                lowest = cost;
            } else {
                far = std::exchange(near, probe);
            }
        }
        return lowest < cost_ - noise_.level() ? best : 1;
    }

    void watch_cost(const Point& x) {
        if (!searches_ && !f_star_) return;
        cost_ = objective_.cost(x);
        noise_.see(cost_);
    }

    [[nodiscard]] std::optional<double> constant(std::string_view name) const override {
        return name == "beta" ? std::optional(beta_) : std::nullopt;
    }

    Objective objective_;
    bool searches_;
    Index search_iterations_;
    std::optional<double> f_star_;
    double contraction_;
    Index k_ = 0;
    double weights_ = 0;  // A L
    double beta_ = 1;
    double cost_ = 0;  // f(x)
    double cost_at_rest_ = 0;
    CostNoise noise_;
    Ray from_v_;
    Point y_, v_;
    Tangent tangent_;
};

inline Plugin ragdsdr() {
    return algorithm<Ragdsdr>(
        {"ragdsdr",
         "The accelerated method of Alimisis et al. that couples its two sequences by a search along a geodesic.",
         "ragdsdr",
         {lipschitz_option, zeta_option,
          word("coupling", "How beta is chosen: by golden section, or as k/(k+2).", "search, fixed")
              .by_default("search"),
          integer("search_iterations", "The steps of golden section, at one cost each.", 1, 100).by_default("10"),
          positive("alpha", "The cost's constant of weak quasi-convexity, for restarts; 1 unless given.", 1),
          number("f_star", "The least cost. Giving it turns restarts on."),
          number("c", "A restart is due when the gap has shrunk by 1 - alpha/c.", 1)
              .with(RIMINI_OPTION_ABOVE_MINIMUM)
              .by_default("2"),
          diameter_option}});
}

}  // namespace rimini::published
