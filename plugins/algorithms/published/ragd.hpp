// Zhang and Sra's Riemannian accelerated gradient descent with constant coefficients, the papers' baseline.
#pragma once

#include "algorithms/published/method.hpp"

namespace rimini::published {

class Ragd final : public Method {
public:
    static constexpr Index needs = RIMINI_HAS_EXP | RIMINI_HAS_LOG;

    explicit Ragd(const Setup& setup)
        : Method(setup, {setup.options.if_given("L"), std::nullopt, setup.options.number("mu")}),
          given_b_(setup.options.if_given("beta")),
          y_(geometry_.point()),
          v_(geometry_.point()),
          to_v_(geometry_.tangent()) {}

    // Their theorem is local: it holds for a start within (mu/L)^(3/4) / (20 sqrt|K|) of the minimizer.
    [[nodiscard]] double bound(Index k, double gap, double distance) const {
        const Premises from = premises(gap, distance);
        if (given_b_) fail(RIMINI_ERROR_UNSUPPORTED, "the bound is proven for beta = sqrt(mu/L)/5. Leave out beta");
        const double q = mu() / from.lipschitz;
        const double radius = std::pow(q, 0.75) / 20;
        const double root = std::sqrt(domain_.largest_curvature());
        if (root * from.distance > radius) {
            fail(RIMINI_ERROR_UNSUPPORTED, "the bound of ragd is proven only within ", radius / root,
                 " of the minimizer, not ", from.distance, ". That of rnag_sc holds in the whole domain");
        }
        return std::pow(1 - 0.9 * std::sqrt(q), k) * (from.gap + mu() / 2 * from.distance * from.distance);
    }

private:
    struct Coefficients {
        double a, b, gamma;
    };

    [[nodiscard]] Coefficients coefficients() const {
        const double q = mu() * step_size();
        const double b = given_b_.value_or(std::sqrt(q) / 5);
        const double r = std::sqrt(b * b + 4 * (1 + b) * q);
        const double a = 2 * (1 + b) * q / (r + b);  // (r - b)/2 without its cancellation
        return {a, b, mu() * 2 * a / (r + b)};
    }

    void come_to_rest(const Point& x) override { v_ = x; }

    // The coefficients are read again after the gradient, which may change an estimated L.
    void iterate(Point& x) override {
        const Coefficients before = coefficients();
        geometry_.log(x, v_, to_v_);
        geometry_.advance(x, to_v_, before.a * before.gamma / (before.gamma + before.a * mu()), y_);
        const Tangent& g = descent_.gradient_at(y_);
        descent_.take(x);
        const auto [a, b, gamma] = coefficients();
        geometry_.log(y_, v_, to_v_);
        to_v_ = (1 - a) / (1 + b) * to_v_ - a / ((1 + b) * gamma) * g;
        geometry_.advance(y_, to_v_, 1, v_);
    }

    [[nodiscard]] std::optional<double> constant(std::string_view name) const override {
        return name == "beta" && descent_.size.known() ? std::optional(coefficients().b) : std::nullopt;
    }

    std::optional<double> given_b_;
    Point y_, v_;
    Tangent to_v_;
};

inline Plugin ragd() {
    return algorithm<Ragd>(
        {"ragd",
         "Zhang and Sra's Riemannian accelerated gradient descent for geodesically strongly convex costs.",
         "ragd(mu=1)",
         {lipschitz_option, mu_option.required(), positive("beta", "The shrinkage; sqrt(mu/L)/5 unless given."),
          diameter_option}});
}

}  // namespace rimini::published
