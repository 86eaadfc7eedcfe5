// The step x = exp_y(-s g(y)) that the published methods share, followed by the proximal map if there is a penalty.
//
// With a fixed s it costs one gradient. Otherwise it backtracks until the curvature along the step is at most L,
// measured from costs, or from slopes once the costs differ only by rounding.
#pragma once

#include "algorithms/published/rounding.hpp"
#include "algorithms/published/step_size.hpp"

namespace rimini::published {

inline Curve best_curve(const GeometryView& geometry) {
    return geometry.has(RIMINI_HAS_EXP) ? Curve::geodesic : Curve::retraction;
}

// The tangent at x that points to y: the logarithm, or its stand-in on a manifold with none.
inline void chord(const GeometryView& geometry, const Point& x, const Point& y, Tangent& v) {
    if (geometry.has(RIMINI_HAS_LOG) || x.same_as(y)) {
        geometry.log(x, y, v);
    } else {
        require(geometry.operations().inverse_retract(geometry.raw(), x.data(), y.data(), v.data()));
    }
}

// The length of a first step, and on a compact manifold of the longest.
inline double reach(const GeometryView& geometry) {
    return geometry.info().diameter > 0 ? geometry.info().diameter / 4 : 1;
}

class GradientStep {
public:
    // What a trial evaluates. A method that takes its next gradient at x saves an evaluation by asking for it at once.
    enum class Trials { cost, gradient };
    // Only backtracking can fail: y is `astray` if its cost is above the ceiling, and `stuck` if no step descends.
    enum class Outcome { found, astray, stuck };

    GradientStep(const Setup& setup, const StepSize& step_size, Trials trials)
        : size(step_size),
          geometry_(setup.geometry),
          objective_(setup.objective),
          trials_(trials),
          ray_(geometry_, best_curve(geometry_)),
          y_(geometry_.point()),
          trial_(geometry_.point()),
          before_proximal_(geometry_.point()),
          gradient_(geometry_.tangent()),
          trial_gradient_(geometry_.tangent()),
          displacement_(geometry_.tangent()) {}

    void start() {
        size.forget();
        noise_ = {};
        rise_ = 0;
        lift_ceiling();
    }

    // Returns g(y), and settles the step from y. After a failure the gradient is zero, so that the method stays at y.
    const Tangent& gradient_at(const Point& y) {
        y_ = y;
        cost_ = objective_.gradient(y, gradient_);
        if (size.estimated()) settle();
        return gradient_;
    }

    // The same for a caller that has evaluated at y.
    void settle_at(const Point& y, double cost, const Tangent& gradient) {
        y_ = y;
        cost_ = cost;
        gradient_ = gradient;
        if (size.estimated()) settle();
    }

    template <std::same_as<Tangent>... Carried>
    void take(Point& x, Carried&... carried) {
        if (outcome_ != Outcome::found) {
            x = y_;
            return;
        }
        if (!size.estimated()) {
            ray_.aim(y_, gradient_);
            place_trial();
        }
        x = trial_;
        (ray_.carry(-size.value(), x, carried), ...);
    }

    // The length of the step from x over s, which is zero exactly where the cost with its penalty is stationary.
    double stationarity(const Point& x, double cost, const Tangent& gradient) {
        const double norm = geometry_.norm(x, gradient);
        if (!objective_.has_penalty()) return norm;
        if (!size.known()) settle_at(x, cost, gradient);
        ray_.aim(x, gradient);
        place_trial();
        chord(geometry_, x, trial_, displacement_);
        const double residual = geometry_.norm(x, displacement_) / size.value();
        const bool lost_in_rounding = size.value() * norm < 1e3 * resolution(geometry_, x);
        return lost_in_rounding ? std::max(residual, norm) : residual;
    }

    // While L is estimated, checks an iterate that no trial has reached, and at which the next gradient is due.
    void vet(const Point& x) {
        if (!size.estimated() || outcome_ != Outcome::found) return;
        if (above_ceiling(objective_.try_gradient(x, trial_gradient_))) outcome_ = Outcome::astray;
    }

    void lift_ceiling() {
        ceiling_ = infinity;
        outcome_ = Outcome::found;
    }

    [[nodiscard]] Outcome outcome() const { return outcome_; }
    [[nodiscard]] const Point& origin() const { return y_; }

    StepSize size;

private:
    static constexpr int most_trials = 200;
    static constexpr int most_lengthenings = 32;

    [[nodiscard]] bool above_ceiling(double cost) const { return cost > ceiling_ + noise_.level(); }

    // The ceiling is the cost at which L last changed. Momentum that climbs above it has left the region that L fits.
    void settle() {
        const double before = size.lipschitz();
        if (trials_ == Trials::cost && above_ceiling(cost_)) {
            outcome_ = Outcome::astray;
        } else {
            outcome_ = backtrack() ? Outcome::found : Outcome::stuck;
            if (size.lipschitz() != before || ceiling_ == infinity) ceiling_ = cost_;
        }
        if (outcome_ != Outcome::found) gradient_.set_zero();
    }

    bool backtrack() {
        const double norm = geometry_.norm(y_, gradient_);
        penalty_ = objective_.penalty(y_);
        noise_.see(std::abs(cost_) + std::abs(penalty_));
        // Steps that each rise by less than the noise, and add up to more, follow a wrong gradient.
        if (rise_ > 4 * noise_.level() || (norm == 0 && !objective_.has_penalty())) return false;

        const double length = reach(geometry_);
        const double least = geometry_.info().diameter > 0 ? norm / length : 0;
        if (!size.known()) {
            const double force = std::max(norm, std::abs(penalty_) / length);
            size.set(force > 0 ? force / length : 1);
        }
        size.relax();
        size.set(std::max(size.lipschitz(), least));

        const StepSize before = size;
        ray_.aim(y_, gradient_);
        bool rejected = false;
        for (int trial = 0; trial < most_trials; ++trial) {
            std::optional<double> curvature = infinity;
            evaluable([&] { curvature = try_step(); });
            if (!curvature) {
                if (rejected || trial >= most_lengthenings || size.lipschitz() <= std::max(least, size.mu())) break;
                size.set(std::max(size.lipschitz() / 16, least));
            } else if (*curvature <= size.lipschitz()) {
                size.accept(*curvature);
                rise_ = std::max(rise_ + change_, 0.0);
                return true;
            } else {
                size.reject(*curvature);
                rejected = true;
            }
        }
        size = before;
        return false;
    }

    void place_trial() {
        if (objective_.has_penalty()) {
            ray_.point(-size.value(), before_proximal_);
            objective_.proximal(before_proximal_, size.value(), trial_);
        } else {
            ray_.point(-size.value(), trial_);
        }
    }

    // The cost's mean second derivative along the step; nothing if the step is too short to move.
    std::optional<double> try_step() {
        if (objective_.has_penalty()) {
            place_trial();
            chord(geometry_, y_, trial_, displacement_);
        } else {
            if (!ray_.try_point(-size.value(), trial_)) return infinity;
            displacement_ = -size.value() * gradient_;
        }
        const double length = geometry_.norm(y_, displacement_);
        if (length <= resolution(geometry_, y_)) return std::nullopt;

        const double slope = geometry_.inner(y_, gradient_, displacement_);
        const double allowed = size.lipschitz() * length * length / 2;
        const bool by_slopes = allowed <= noise_.level();
        const double cost = by_slopes || trials_ == Trials::gradient ? objective_.try_gradient(trial_, trial_gradient_)
                                                                     : objective_.try_cost(trial_);
        if (cost == infinity) return infinity;
        // On a compact manifold the first trial, or else mu, shows the size of the cost's terms even where they cancel.
        if (ceiling_ == infinity && geometry_.info().diameter > 0) noise_.see(std::abs(cost) + size.mu());

        change_ = (cost - cost_) + (objective_.penalty(trial_) - penalty_);
        const double remainder = (cost - cost_) - slope;
        const bool by_costs = !by_slopes || remainder > allowed + noise_.level();
        const double curvature = (by_costs ? 2 * remainder : final_slope() - slope) / length / length;
        return change_ > noise_.level() ? std::max(curvature, 2 * size.lipschitz()) : curvature;
    }

    double final_slope() {
        if (geometry_.has(RIMINI_HAS_EXP | RIMINI_HAS_TRANSPORT) && !objective_.has_penalty()) {
            ray_.carry(-size.value(), trial_, displacement_);
        } else {
            geometry_.vector_transport(y_, trial_, displacement_);
        }
        return geometry_.inner(trial_, trial_gradient_, displacement_);
    }

    GeometryView geometry_;
    Objective objective_;
    Trials trials_;
    Ray ray_;
    Point y_, trial_, before_proximal_;
    Tangent gradient_, trial_gradient_, displacement_;
    double cost_ = 0;
    double penalty_ = 0;
    double change_ = 0;  // of the cost with its penalty, in the latest trial
    double rise_ = 0;    // the sum of the accepted changes, since it was last below zero
    double ceiling_ = infinity;
    CostNoise noise_;
    Outcome outcome_ = Outcome::found;
};

}  // namespace rimini::published
