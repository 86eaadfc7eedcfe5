// x = prox_{s psi}(exp_x(-s g(x))) for a smooth cost plus a penalty psi. On any manifold its fixed points are exactly
// the stationary points, whatever s is.
#pragma once

#include "algorithms/published/method.hpp"

namespace rimini::catalyst {

using namespace published;

class ProximalGradient {
public:
    static constexpr Index flags = RIMINI_ALGORITHM_PENALTY;

    explicit ProximalGradient(const Setup& setup)
        : objective_(setup.objective),
          descent_(setup, {setup.options.if_given("L"), setup.options.if_given("step")},
                   GradientStep::Trials::gradient),
          gradient_(setup.geometry.tangent()) {}

    void start(const Point& /*x*/) { descent_.start(); }

    Status step(Point& x) {
        descent_.gradient_at(x);
        descent_.take(x);
        return descent_.outcome() == GradientStep::Outcome::found ? RIMINI_OK : RIMINI_NO_PROGRESS;
    }

    double stationarity(const Point& x) {
        const double cost = objective_.gradient(x, gradient_);
        return descent_.stationarity(x, cost, gradient_);
    }

    [[nodiscard]] std::optional<double> get(std::string_view name) const { return descent_.size.get(name); }

private:
    Objective objective_;
    GradientStep descent_;
    Tangent gradient_;
};

inline Plugin proximal_gradient() {
    return algorithm<ProximalGradient>({"proximal_gradient",
                                        "A gradient step on the smooth cost, then the proximal map of the penalty.",
                                        "proximal_gradient",
                                        {lipschitz_option, step_option}});
}

}  // namespace rimini::catalyst
