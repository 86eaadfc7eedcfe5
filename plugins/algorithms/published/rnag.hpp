// The Riemannian Nesterov accelerated gradient method of Kim and Yang (PMLR 162, 2022), Algorithms 1 and 2.
#pragma once

#include "algorithms/published/method.hpp"

namespace rimini::published {

class Rnag : public Method {
public:
    static constexpr Index needs = RIMINI_HAS_EXP | RIMINI_HAS_TRANSPORT;

    void scale_time(double factor) { descent_.size.scale(factor * factor); }

protected:
    Rnag(const Setup& setup, const StepSize& size)
        : Method(setup, size),
          xi_(xi_of(setup)),
          y_(geometry_.point()),
          v_(geometry_.tangent()),
          to_minimizer_(geometry_.tangent()) {}

    static double xi_of(const Setup& setup) { return setup.options.if_given("xi").value_or(Domain(setup).xi()); }

    [[nodiscard]] virtual double tau() const = 0;
    [[nodiscard]] virtual double beta() const = 0;
    [[nodiscard]] virtual double gamma() const = 0;

    [[nodiscard]] std::optional<double> constant(std::string_view name) const override {
        return name == "xi" ? std::optional(xi_) : std::nullopt;
    }

    // |v - log_x x*|^2 + (xi - 1)|v|^2, the part of both potentials that is not the gap.
    double distortion(const Point& x, const Tangent& v, const Point& minimizer) {
        require_log();
        geometry_.log(x, minimizer, to_minimizer_);
        to_minimizer_ -= v;
        return geometry_.inner(x, to_minimizer_, to_minimizer_) + (xi_ - 1) * geometry_.inner(x, v, v);
    }

    double xi_;
    Index k_ = 0;
    Point y_;
    Tangent v_;

private:
    void come_to_rest(const Point& /*x*/) final {
        k_ = 0;
        v_.set_zero();
    }

    void iterate(Point& x) final {
        const double tau_k = tau();
        geometry_.advance(x, v_, tau_k, y_, v_);
        const Tangent& g = descent_.gradient_at(y_);
        v_ = beta() * (1 - tau_k) * v_ - (gamma() - step_size()) * g;
        descent_.take(x, v_);
        geometry_.clean(x, v_);
        ++k_;
    }

    Tangent to_minimizer_;
};

class RnagC final : public Rnag {
public:
    explicit RnagC(const Setup& setup)
        : Rnag(setup, {setup.options.if_given("L"), setup.options.if_given("step")}),
          t_(setup.options.if_given("T").value_or(4 * xi_)) {
        if (domain_.known() && !meets_theorem()) {
            fail(RIMINI_ERROR_SPEC, "xi = ", xi_, " and T = ", t_,
                 " are outside the theorem for diameter = ", domain_.diameter(),
                 ". Leave them out to get xi = ", domain_.xi(), " and T = 4 xi, or leave out diameter");
        }
    }

    [[nodiscard]] double bound(Index k, double gap, double distance) const {
        const Premises from = premises(gap, distance);
        return (weight(0) * from.gap + xi_ / 2 * from.distance * from.distance) / weight(k);
    }

    [[nodiscard]] LimitingFlow flow() const { return {nesterov_flow(1 + 2 * xi_), std::sqrt(descent_.size.fixed())}; }

    // Equation 5.3.
    double potential(const Point& x, double gap, const Point& minimizer) {
        return weight(k_) * gap + xi_ / 2 * distortion(x, v_, minimizer);
    }

private:
    [[nodiscard]] double lambda(Index k) const { return (k + 2 * xi_ + t_) / 2; }
    [[nodiscard]] double tau() const override { return xi_ / (lambda(k_) + xi_ - 1); }
    [[nodiscard]] double beta() const override { return 1; }
    [[nodiscard]] double gamma() const override { return step_size() * lambda(k_) / xi_; }
    [[nodiscard]] double weight(Index k) const { return step_size() * lambda(k - 1) * lambda(k - 1); }

    [[nodiscard]] std::optional<double> constant(std::string_view name) const override {
        return name == "t" ? t_ : Rnag::constant(name);
    }

    // The condition of Theorem 1 in u = 1/(lambda - 1). Its right side is concave, so the first k and the limit decide.
    [[nodiscard]] bool meets_theorem() const {
        const auto holds = [&](double u) {
            return at_most(xi_ - domain_.delta(), 2 * (xi_ - domain_.zeta()) * (2 + xi_ * u) * (1 - (xi_ - 1) * u));
        };
        return (xi_ >= domain_.xi() && t_ >= 4 * xi_) || (holds(0) && holds(1 / (lambda(0) - 1)));
    }

    double t_;
};

class RnagSc final : public Rnag {
public:
    explicit RnagSc(const Setup& setup)
        : Rnag(setup, {setup.options.if_given("L"), setup.options.if_given("step"), setup.options.number("mu"),
                       setup.options.given("diameter") ? 1 / (9 * xi_of(setup)) : 1}),
          u_(geometry_.tangent()) {
        if (!at_most(q(), 1)) {
            fail(RIMINI_ERROR_SPEC, "step = ", step_size(), " is above 1/mu = ", 1 / mu(),
                 ", and so above 1/L for any cost. Shorten the step or lower mu");
        }
        if (domain_.known() && !meets_theorem(setup.options.given("step"))) {
            fail(RIMINI_ERROR_SPEC, "xi = ", xi_, " and step = ", step_size(),
                 " are outside the theorem for diameter = ", domain_.diameter(),
                 ". Leave them out to get xi = ", domain_.xi(), " and step = 1/(9 xi L), or leave out diameter");
        }
    }

    [[nodiscard]] double bound(Index k, double gap, double distance) const {
        const Premises from = premises(gap, distance);
        return std::pow(beta(), k) * (from.gap + mu() / 2 * from.distance * from.distance);
    }

    [[nodiscard]] LimitingFlow flow() const {
        return {heavy_ball_flow(heavy_ball_friction(xi_, mu())), std::sqrt(descent_.size.fixed())};
    }

    // Equation 5.4.
    double potential(const Point& x, double gap, const Point& minimizer) {
        u_ = (1 - tau()) * v_;
        geometry_.advance(x, v_, tau(), y_, u_);
        return std::pow(beta(), -k_) * (gap + mu() / 2 * distortion(y_, u_, minimizer));
    }

private:
    [[nodiscard]] double q() const { return mu() * step_size(); }
    [[nodiscard]] double tau() const override { return std::sqrt(xi_ * q()) / (1 + std::sqrt(xi_ * q())); }
    [[nodiscard]] double beta() const override { return 1 - std::sqrt(q() / xi_); }
    [[nodiscard]] double gamma() const override { return std::sqrt(q() / xi_) / mu(); }

    // Corollary 2, or else the condition of Theorem 2.
    [[nodiscard]] bool meets_theorem(bool step_given) const {
        if (!step_given && xi_ >= domain_.xi()) return true;
        const double r = std::sqrt(xi_ * q());
        const double left = (xi_ - domain_.delta()) / 2 * r / (1 - r) * beta() * beta() - r * beta();
        return at_most(domain_.zeta(), xi_) && r < 1 && at_most(left, (xi_ - domain_.zeta()) * r * (2 + r));
    }

    Tangent u_;
};

inline constexpr Option xi_option = number("xi", "The friction: 1, or what the diameter implies.", 1);

inline Plugin rnag_c() {
    return algorithm<RnagC>(
        {"rnag_c",
         "Kim and Yang's Riemannian Nesterov method for geodesically convex costs.",
         "rnag_c",
         {lipschitz_option, xi_option, positive("T", "The shift of the schedule; 4 xi unless given."), step_option,
          diameter_option}});
}

inline Plugin rnag_sc() {
    return algorithm<RnagSc>(
        {"rnag_sc",
         "Kim and Yang's Riemannian Nesterov method for geodesically strongly convex costs.",
         "rnag_sc(mu=1)",
         {lipschitz_option, mu_option.required(), xi_option,
          positive("step", "The factor of the gradient in a step: 1/L, or 1/(9 xi L) with a diameter."),
          diameter_option}});
}

}  // namespace rimini::published
