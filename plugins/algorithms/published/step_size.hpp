// The step of a gradient method: given, or a fraction of 1/L, where L is given or estimated.
//
// The estimate rises whenever a trial step meets more curvature than L. It halves after a run of steps that met
// little, and that run must be four times longer each time a halving proves wrong. So L follows a cost whose curvature
// changes by orders of magnitude, yet soon stays constant, as the accelerated methods assume.
#pragma once

#include "algorithms/published/domain.hpp"

namespace rimini::published {

class StepSize {
public:
    StepSize() = default;

    StepSize(std::optional<double> lipschitz, std::optional<double> step, std::optional<double> mu = std::nullopt,
             double fraction = 1)
        : given_lipschitz_(lipschitz), fixed_step_(step), mu_(mu), fraction_(fraction) {
        if (lipschitz && mu && *mu > *lipschitz) {
            fail(RIMINI_ERROR_SPEC, "mu = ", *mu, " is above L = ", *lipschitz,
                 ", which no cost allows: mu bounds the Hessian from below and L from above. Lower mu or raise L");
        }
        if (lipschitz && !step) fixed_step_ = fraction / *lipschitz;
        if (fixed_step_ && !std::isnormal(*fixed_step_)) {
            fail(RIMINI_ERROR_SPEC, "these options give a step of ", *fixed_step_,
                 ", which is out of range. Rescale the cost, or leave L and the step to be estimated");
        }
    }

    [[nodiscard]] bool estimated() const { return !fixed_step_; }
    [[nodiscard]] bool known() const { return !estimated() || estimate_ > 0; }
    [[nodiscard]] std::optional<double> given_lipschitz() const { return given_lipschitz_; }
    [[nodiscard]] double mu() const { return mu_.value_or(0); }
    // Before the first estimate the methods are at rest, and any L will do.
    [[nodiscard]] double lipschitz() const { return estimate_ > 0 ? estimate_ : std::max(mu(), 1.0); }
    [[nodiscard]] double value() const { return fixed_step_ ? *fixed_step_ : fraction_ / lipschitz(); }

    // For the comparison with a flow, where a step stands for a time.
    [[nodiscard]] double fixed() const {
        if (!fixed_step_) {
            fail(RIMINI_ERROR_STATE, "a method follows its flow only with a fixed step. Give L, as in L=10");
        }
        return *fixed_step_;
    }
    void scale(double factor) { fixed_step_ = factor * fixed(); }

    [[nodiscard]] std::optional<double> get(std::string_view name) const {
        if (name == "mu") return mu_;
        if (!known()) return std::nullopt;
        if (name == "step") return value();
        if (name == "l") return estimated() ? estimate_ : given_lipschitz_;
        return std::nullopt;
    }

    void forget() {
        estimate_ = 0;
        calm_steps_ = 0;
        patience_ = 1;
        lowered_ = false;
    }

    void set(double lipschitz) { estimate_ = std::max({lipschitz, mu(), std::numeric_limits<double>::min()}); }

    // The curvature of a quadratic is met at once; that of a steeper cost, or of an overflow, says little.
    void reject(double curvature) {
        estimate_ = curvature < infinity ? std::clamp(1.1 * curvature, 2 * estimate_, 1e4 * estimate_) : 4 * estimate_;
        if (lowered_) patience_ *= 4;
        lowered_ = false;
    }

    void accept(double curvature) { calm_steps_ = curvature < estimate_ / 4 ? calm_steps_ + 1 : 0; }

    void relax() {
        if (calm_steps_ < patience_) return;
        set(estimate_ / 2);
        calm_steps_ = 0;
        lowered_ = true;
    }

private:
    std::optional<double> given_lipschitz_;
    std::optional<double> fixed_step_;
    std::optional<double> mu_;
    double fraction_ = 1;
    double estimate_ = 0;
    Index calm_steps_ = 0;
    Index patience_ = 1;
    bool lowered_ = false;
};

}  // namespace rimini::published
