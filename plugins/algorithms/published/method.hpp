// What the published methods share, so that each of them is only its paper's formulas.
#pragma once

#include "algorithms/published/gradient_step.hpp"

namespace rimini::published {

inline constexpr Option lipschitz_option =
    positive("L", "The Lipschitz constant of the gradient. Estimated by backtracking unless given.");
inline constexpr Option step_option = positive("step", "The factor of the gradient in a step; 1/L unless given.");
inline constexpr Option mu_option = positive("mu", "The cost's constant of strong convexity, at most L.");
inline constexpr Option zeta_option =
    number("zeta", "The constant of negative curvature: 1, or what the diameter implies.", 1);
inline constexpr Option diameter_option = positive(
    "diameter", "The diameter of a domain that holds the iterates and the minimizer. Selects the proven setting.");

class Method {
public:
    Method(const Method&) = delete;
    Method& operator=(const Method&) = delete;
    virtual ~Method() = default;

    void start(const Point& x) {
        descent_.start();
        restarts_ = 0;
        come_to_rest(x);
    }

    // With a fixed step this is the paper's iteration and nothing else. While L is estimated, momentum that was
    // gathered under an earlier estimate may lead astray. The iteration is then tried from rest, and if even that
    // overflows, a plain gradient step stands in for it.
    Status step(Point& x) {
        if (!descent_.size.estimated()) {
            iterate(x);
            return RIMINI_OK;
        }
        previous_ = x;
        if (!attempt(x) && !attempt(x)) {
            descent_.gradient_at(x);
            descent_.take(x);
            come_to_rest(x);
        }
        if (descent_.outcome() == GradientStep::Outcome::stuck) {
            if (descent_.origin().same_as(previous_)) return RIMINI_NO_PROGRESS;
            x = descent_.origin();
            restart(x);
        }
        return RIMINI_OK;
    }

    [[nodiscard]] std::optional<double> get(std::string_view name) const {
        if (name == "restarts") return static_cast<double>(restarts_);
        if (const auto value = constant(name)) return value;
        if (const auto value = descent_.size.get(name)) return value;
        return domain_.get(name);
    }

protected:
    struct Premises {
        double lipschitz;
        double gap;       // f(x0) - f*
        double distance;  // d(x0, x*)
    };

    Method(const Setup& setup, const StepSize& size, GradientStep::Trials trials = GradientStep::Trials::cost)
        : geometry_(setup.geometry), domain_(setup), descent_(setup, size, trials), previous_(geometry_.point()) {
        const std::optional<double> lipschitz = size.given_lipschitz();
        if (domain_.known() && lipschitz && !at_most(size.value() * *lipschitz, 1)) {
            fail(RIMINI_ERROR_SPEC, "a step of ", size.value(),
                 " times the gradient is above the 1/L = ", 1 / *lipschitz,
                 " that the theorem allows. Shorten the step, or leave out diameter");
        }
    }

    // Sets k = 0 and drops the momentum.
    virtual void come_to_rest(const Point& x) = 0;
    virtual void iterate(Point& x) = 0;
    [[nodiscard]] virtual std::optional<double> constant(std::string_view /*name*/) const { return std::nullopt; }

    void restart(const Point& x) {
        ++restarts_;
        descent_.lift_ceiling();
        come_to_rest(x);
    }

    // What a bound starts from. A negative gap or distance stands for the worst that the domain allows.
    [[nodiscard]] Premises premises(double gap, double distance) const {
        domain_.require_theorem();
        const std::optional<double> lipschitz = descent_.size.given_lipschitz();
        if (!lipschitz) {
            fail(RIMINI_ERROR_STATE, "the bound needs the true Lipschitz constant of the gradient. Give L, as in L=10");
        }
        if (distance < 0) distance = domain_.diameter();
        if (!at_most(distance, domain_.diameter())) {
            fail(RIMINI_ERROR_UNSUPPORTED, "the start is ", distance, " from the minimizer, so no domain of diameter ",
                 domain_.diameter(), " holds both. Give a larger diameter");
        }
        return {*lipschitz, gap < 0 ? *lipschitz * distance * distance / 2 : gap, distance};
    }

    // The potentials need it even where the iteration does not.
    void require_log() const {
        if (geometry_.has(RIMINI_HAS_LOG)) return;
        fail(RIMINI_ERROR_UNSUPPORTED, "the potential needs a logarithm, and ", geometry_.spec(), " has no log");
    }

    [[nodiscard]] double step_size() const { return descent_.size.value(); }
    [[nodiscard]] double mu() const { return descent_.size.mu(); }

    Geometry geometry_;
    Domain domain_;
    GradientStep descent_;

private:
    // Where the iteration fails, this leaves the method at rest where it was.
    bool attempt(Point& x) {
        if (evaluable([&] { iterate(x); }) && descent_.outcome() != GradientStep::Outcome::astray) return true;
        x = previous_;
        restart(x);
        return false;
    }

    Point previous_;
    Index restarts_ = 0;
};

inline std::string nesterov_flow(double nu) { return text("nesterov_flow(nu=", Exact{nu}, ")"); }

// `constant` is zeta or xi.
inline double heavy_ball_friction(double constant, double mu) { return (1 + constant) * std::sqrt(mu / constant); }
inline std::string heavy_ball_flow(double friction) { return text("heavy_ball_flow(friction=", Exact{friction}, ")"); }

}  // namespace rimini::published
