// The Lyapunov functions of the flows (Alimisis, Orvieto, Becigneul and Lucchi 2020, Theorems 5 to 7), each as
//
//     weight(t) gap + a |b X' - l|^2 + c |l|^2,   with l = log_X x*,
//
// and the bounds on the gap that follow. The constants are those for which the theorem is about this very flow.
#pragma once

#include <rimini/kit/error.hpp>

#include <cmath>
#include <optional>

#include "equation.hpp"

namespace rimini::flows {

// What is known of the cost and the domain.
struct Constants {
    std::optional<double> mu;
    double alpha = 1;
    double zeta = 1;
};

class Lyapunov {
public:
    struct Terms {
        double weight, a, b, c;
    };

    Lyapunov(const Equation& equation, const Constants& known) : equation_(equation), alpha_(known.alpha) {
        if (equation.order == 1) return;
        if (equation.friction == 0) {
            zeta_ = alpha_ * (equation.nu - 1) / 2;
            return;
        }
        // friction = (sqrt(zeta) + 1 / sqrt(zeta)) sqrt(mu). A smaller mu or a larger zeta than the truth is valid.
        zeta_ = known.zeta;
        mu_ = std::pow(equation.friction / (std::sqrt(zeta_) + 1 / std::sqrt(zeta_)), 2);
        if (known.mu && *known.mu < mu_ * (1 - 1e-9)) {
            mu_ = *known.mu;
            const double half = equation.friction / std::sqrt(mu_) / 2;
            zeta_ = std::pow(half + std::sqrt(half * half - 1), 2);
        }
    }

    // Too little friction has no theorem.
    [[nodiscard]] bool exists() const { return zeta_ >= 1 - 1e-9; }

    [[nodiscard]] std::string assumption() const {
        const std::string cost = mu_ > 0       ? kit::text("strongly convex with mu = ", mu_)
                                 : alpha_ == 1 ? std::string("convex")
                                               : kit::text("weakly quasi-convex with alpha = ", alpha_);
        if (equation_.order == 1) return "the cost is " + cost;
        return kit::text("the cost is ", cost, " and the curvature allows zeta = ", zeta_);
    }

    [[nodiscard]] Terms at(double t) const {
        if (equation_.order == 1) return {alpha_ * t, 0, 0, 0.5};
        if (mu_ == 0) return {alpha_ * alpha_ * t * t, 2, alpha_ * t / 2, 2 * (zeta_ - 1)};
        const double rate = std::sqrt(mu_ / zeta_);
        const double weight = std::exp(rate * t);
        const double a = weight * rate * rate / 2;
        return {weight, a, 1 / rate, a * (zeta_ - 1)};
    }

    // The function's value at the start, over the weight of the gap.
    [[nodiscard]] double bound(double t, double first_gap, double first_distance) const {
        const Terms first = at(0);
        return (first.weight * first_gap + (first.a + first.c) * first_distance * first_distance) / at(t).weight;
    }

private:
    Equation equation_;
    double alpha_;
    double zeta_ = 1;
    double mu_ = 0;
};

}  // namespace rimini::flows
