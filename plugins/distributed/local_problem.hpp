// One worker's part of a round: the zero y of  grad f_j(y) − Γ(x→y)(grad f_j(x) − η·g(x)) − μ·log_y x.
//
// Carried back to x, with y = exp_x(v), that is  G(v) = Γ(y→x) grad f_j(y) − grad f_j(x) + η·g(x) + μ·v = 0.
// Under curvature G is not the gradient of any cost, so this is L-BFGS with a line search that reads slopes alone.
// It works in the one tangent space at x, and never communicates.
#pragma once

#include <array>
#include <rimini/kit/objective.hpp>

namespace rimini::distributed {

using namespace kit;

class LocalProblem {
public:
    LocalProblem(const Setup& setup, const rimini_shard& shard)
        : geometry_(setup.geometry),
          shard_(shard),
          tolerance_(setup.options.number("inner_tolerance")),
          most_steps_(setup.options.integer("inner_steps")),
          pairs_(checked_size(Index{2} * memory, geometry_.info().tangent_size)),
          x_(geometry_.point()),
          y_(geometry_.point()),
          offset_(geometry_.tangent()),
          v_(offset_),
          field_(offset_),
          direction_(offset_),
          trial_(offset_),
          trial_field_(offset_) {}

    void start() { scaling_.reset(); }

    // False if this worker has nothing to say: its cost is absent, undefined, or nowhere seen to bend upwards.
    bool solve(const Point& x, const Tangent& gradient, double eta, double mu) {
        x_ = x;
        mu_ = mu;
        double cost = 0;
        if (!own_gradient(x_, cost, offset_) || (cost == 0 && offset_.is_zero())) return false;
        field_ = eta * gradient;
        offset_ = field_ - offset_;
        v_.set_zero();
        steps_ = 0;
        const double goal = tolerance_ * geometry_.norm(x_, field_);
        while (steps_ < most_steps_ && geometry_.norm(x_, field_) > goal) {
            choose_direction();
            if (!search()) break;
            remember();
        }
        return steps_ > 0;
    }

    // log_x y
    [[nodiscard]] const Tangent& solution() const { return v_; }

private:
    static constexpr int memory = 8;
    static constexpr int most_trials = 16;
    static constexpr double flatness = 0.9;

    Tangent s(Index step) { return {pairs_.data() + 2 * (step % memory) * v_.size(), v_.size()}; }
    Tangent change(Index step) { return {s(step).data() + v_.size(), v_.size()}; }
    [[nodiscard]] double inner(const Tangent& a, const Tangent& b) const { return geometry_.inner(x_, a, b); }

    // Of f_j, which is scaled so that f is the mean of the f_j, weighted by the shares.
    bool own_gradient(const Point& at, double& cost, Tangent& gradient) const {
        if (check(shard_.evaluate(shard_.self, at.data(), &cost, gradient.data())) != RIMINI_OK) return false;
        gradient *= 1 / shard_.share;
        return true;
    }

    // The slope at v + t·direction; infinite where there is none, or where transport would no longer retrace the step.
    double probe(double t) {
        trial_ = v_ + t * direction_;
        const double diameter = geometry_.info().diameter;
        if (diameter > 0 && geometry_.norm(x_, trial_) > diameter / 2) return infinity;
        double cost = 0;
        if (!geometry_.try_advance(x_, trial_, 1, y_) || !own_gradient(y_, cost, trial_field_) ||
            check(geometry_.operations().transport(geometry_.raw(), y_.data(), x_.data(), 1, trial_field_.data())) ==
                RIMINI_CANNOT_EVALUATE) {
            return infinity;
        }
        trial_field_ += offset_ + mu_ * trial_;
        const double slope = inner(trial_field_, direction_);
        return std::isfinite(slope) ? slope : infinity;
    }

    void choose_direction() {
        const Index oldest = std::max<Index>(steps_ - memory, 0);
        std::array<double, memory> alpha{};
        direction_ = -field_;
        for (Index k = steps_ - 1; k >= oldest; --k) {
            alpha[k % memory] = inner(s(k), direction_) / curvatures_[k % memory];
            direction_ -= alpha[k % memory] * change(k);
        }
        direction_ *= scaling_ ? *scaling_ : 1 / geometry_.norm(x_, field_);
        for (Index k = oldest; k < steps_; ++k) {
            direction_ += (alpha[k % memory] - inner(change(k), direction_) / curvatures_[k % memory]) * s(k);
        }
        geometry_.clean(x_, direction_);
    }

    // Secant steps, until the slope has flattened.
    bool search() {
        const double first_slope = inner(field_, direction_);
        if (!(first_slope < 0)) return false;
        double low = 0, low_slope = first_slope;
        double high = infinity, high_slope = infinity;
        double t = 1;
        for (int trials = 0; trials < most_trials; ++trials) {
            const double slope = probe(t);
            if (std::abs(slope) <= -flatness * first_slope) return true;
            (slope < 0 ? low : high) = t;
            (slope < 0 ? low_slope : high_slope) = slope;
            if (high == infinity) {
                t *= slope > first_slope ? std::min(first_slope / (first_slope - slope), 100.0) : 4;
            } else {
                const double fraction = high_slope == infinity ? 0.3 : low_slope / (low_slope - high_slope);
                t = low + (high - low) * std::clamp(fraction, low > 0 ? 0.2 : 0.01, 0.9);
            }
        }
        return false;
    }

    // The flattened slope makes the curvature positive.
    void remember() {
        Tangent step = s(steps_), difference = change(steps_);
        step = trial_ - v_;
        difference = trial_field_ - field_;
        const double curvature = curvatures_[steps_ % memory] = inner(step, difference);
        const double length = geometry_.norm(x_, difference);
        if (const double scaling = curvature / length / length; std::isnormal(scaling)) scaling_ = std::abs(scaling);
        v_ = trial_;
        field_ = trial_field_;
        ++steps_;
    }

    Geometry geometry_;
    const rimini_shard& shard_;
    double tolerance_;
    Index most_steps_;
    double mu_ = 0;
    Index steps_ = 0;
    std::optional<double> scaling_;
    Block pairs_;  // a ring of steps and changes of the field
    std::array<double, memory> curvatures_{};
    Point x_, y_;
    Tangent offset_, v_, field_, direction_, trial_, trial_field_;
};

}  // namespace rimini::distributed
