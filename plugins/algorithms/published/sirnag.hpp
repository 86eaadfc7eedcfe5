// The semi-implicit Riemannian Nesterov method: Alimisis, Orvieto, Becigneul and Lucchi, "A Continuous-time
// Perspective for Modeling Acceleration in Riemannian Optimization", Algorithm 1. Its step size is h^2.
#pragma once

#include "algorithms/published/method.hpp"

namespace rimini::published {

class Sirnag final : public Method {
public:
    static constexpr Index needs = RIMINI_HAS_EXP | RIMINI_HAS_TRANSPORT;

    explicit Sirnag(const Setup& setup)
        : Method(setup, step_size_of(setup.options)),
          looks_ahead_(setup.options.integer("option") == 2),
          alpha_(setup.options.number("alpha")),
          z_(geometry_.point()),
          v_(geometry_.tangent()),
          g_(geometry_.tangent()) {
        domain_.take_zeta(setup.options);
        if (mu() > 0 && alpha_ != 1) {
            fail(RIMINI_ERROR_SPEC, "alpha = ", alpha_, " and mu = ", mu(),
                 " select different schedules of momentum. Give mu for a strongly convex cost, or else alpha");
        }
    }

    // Theorems 5 to 7 at the time kh. They are proven for the flow, which the iterates follow to first order in h.
    [[nodiscard]] double bound(Index k, double gap, double distance) const {
        const Premises from = premises(gap, distance);
        if (k == 0) return from.gap;
        const double t = k * h();
        const double square = from.distance * from.distance;
        if (mu() > 0) return (from.gap + mu() / 2 * square) * std::exp(-std::sqrt(mu() / zeta()) * t);
        return 2 * zeta() * square / (alpha_ * alpha_ * t * t);
    }

    [[nodiscard]] LimitingFlow flow() const {
        return {mu() > 0 ? heavy_ball_flow(heavy_ball_friction(zeta(), mu())) : nesterov_flow(1 + 2 * zeta() / alpha_),
                std::sqrt(descent_.size.fixed())};
    }
    void scale_time(double factor) { descent_.size.scale(factor * factor); }

    // The Lyapunov function of the flow, with v for the velocity.
    double potential(const Point& x, double gap, const Point& minimizer) {
        require_log();
        const double t = k_ * h();
        const double lead = mu() > 0 ? std::sqrt(zeta() / mu()) : alpha_ * t / 2;
        geometry_.log(x, minimizer, g_);
        const double curved = (zeta() - 1) * geometry_.inner(x, g_, g_);
        g_ -= lead * v_;
        const double energy = lead * lead * gap + (geometry_.inner(x, g_, g_) + curved) / 2;
        return mu() > 0 ? std::exp(t / lead) * energy / (lead * lead) : 4 * energy;
    }

private:
    static StepSize step_size_of(const Options& options) {
        const std::optional<double> h = options.if_given("h");
        return {options.if_given("L"), h ? std::optional(*h * *h) : std::nullopt, options.if_given("mu")};
    }

    [[nodiscard]] double h() const { return std::sqrt(step_size()); }
    [[nodiscard]] double zeta() const { return domain_.zeta(); }
    [[nodiscard]] double beta() const {
        return mu() > 0 ? 1 - h() * heavy_ball_friction(zeta(), mu()) : (k_ - 1) / (k_ + 2 * zeta() / alpha_);
    }

    void come_to_rest(const Point& /*x*/) override {
        k_ = 0;
        v_.set_zero();
    }

    // The coast h beta v is settled before the gradient, which may change an estimated h. The paper omits the
    // transport of option 2, without which the sum would mix two tangent spaces.
    void iterate(Point& x) override {
        const double coast = h() * beta();
        geometry_.advance(x, v_, looks_ahead_ ? coast : 0, z_);
        g_ = descent_.gradient_at(z_);
        geometry_.transport(z_, x, g_);
        v_ = coast / h() * v_ - h() * g_;
        geometry_.advance(x, v_, h(), x, v_);
        geometry_.clean(x, v_);
        if (!looks_ahead_) descent_.vet(x);
        ++k_;
    }

    [[nodiscard]] std::optional<double> constant(std::string_view name) const override {
        if (name == "h" && descent_.size.known()) return h();
        if (name == "alpha") return alpha_;
        return std::nullopt;
    }

    bool looks_ahead_;
    double alpha_;
    Index k_ = 0;
    Point z_;
    Tangent v_, g_;
};

inline Plugin sirnag() {
    return algorithm<Sirnag>(
        {"sirnag",
         "The semi-implicit Riemannian Nesterov method of Alimisis et al., which discretizes the accelerated flows.",
         "sirnag",
         {positive("h", "The time of a step; 1/sqrt(L) unless given."),
          integer("option", "Where the gradient is taken: 1 at the iterate, 2 ahead of it, as Nesterov does.", 1, 2)
              .by_default("2"),
          zeta_option, positive("alpha", "The cost's constant of weak quasi-convexity.").by_default("1"), mu_option,
          lipschitz_option, diameter_option}});
}

}  // namespace rimini::published
