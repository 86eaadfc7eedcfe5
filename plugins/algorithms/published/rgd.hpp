// Riemannian gradient descent, with the theorems of Kim and Yang's Appendix C.
#pragma once

#include "algorithms/published/method.hpp"

namespace rimini::published {

class Rgd final : public Method {
public:
    static constexpr Index needs = RIMINI_HAS_EXP;

    explicit Rgd(const Setup& setup)
        : Method(setup, {setup.options.if_given("L"), setup.options.if_given("step"), setup.options.if_given("mu")},
                 GradientStep::Trials::gradient) {
        domain_.take_zeta(setup.options);
    }

    // Theorem 3, or Theorem 4 where that applies and says more.
    [[nodiscard]] double bound(Index k, double gap, double distance) const {
        const Premises from = premises(gap, distance);
        if (k == 0) return from.gap;
        const double convex = energy(0, from.gap, from.distance) / weight(k);
        if (mu() == 0 || step_size() * domain_.zeta() * mu() > 1) return convex;
        const double rate = std::pow(1 - mu() * step_size(), k);
        return std::min(convex, rate * (from.gap + mu() / 2 * from.distance * from.distance));
    }

    [[nodiscard]] LimitingFlow flow() const { return {"gradient_flow", descent_.size.fixed()}; }
    void scale_time(double factor) { descent_.size.scale(factor); }

    [[nodiscard]] double potential(const Point& x, double gap, const Point& minimizer) const {
        require_log();
        return energy(k_, gap, geometry_.distance(x, minimizer));
    }

private:
    void come_to_rest(const Point& /*x*/) override { k_ = 0; }

    void iterate(Point& x) override {
        descent_.gradient_at(x);
        descent_.take(x);
        ++k_;
    }

    [[nodiscard]] double weight(Index k) const { return step_size() * (k + domain_.zeta() - 1); }
    [[nodiscard]] double energy(Index k, double gap, double distance) const {
        return weight(k) * gap + distance * distance / 2;
    }

    Index k_ = 0;
};

inline Plugin rgd() {
    return algorithm<Rgd>({"rgd",
                           "Riemannian gradient descent along geodesics, with the step 1/L.",
                           "rgd",
                           {lipschitz_option, step_option, mu_option, zeta_option, diameter_option}});
}

}  // namespace rimini::published
