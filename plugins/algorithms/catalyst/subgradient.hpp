// y = exp_y(-s g(y)) for a cost whose gradient jumps. The cost does not fall at every step, so x is the best y so far.
//
// Unless it is given, s is the farthest that y has been from its anchor, over the root of the sum of the squared
// gradients. That shrinks like 1/sqrt(k) at a kink, settles where the cost is smooth, and has no scale. Epochs of
// growing length move the anchor to x and shrink the radius, so that s keeps in proportion to the distance that is
// left.
#pragma once

#include "algorithms/published/gradient_step.hpp"

namespace rimini::catalyst {

using namespace published;

class Subgradient {
public:
    explicit Subgradient(const Setup& setup)
        : geometry_(setup.geometry, best_curve(setup.geometry)),
          objective_(setup.objective),
          given_step_(setup.options.if_given("step")),
          y_(geometry_.point()),
          anchor_(geometry_.point()),
          g_(geometry_.tangent()),
          gradient_at_x_(geometry_.tangent()),
          from_anchor_(geometry_.tangent()) {}

    void start(const Point& x) {
        const double cost = objective_.gradient(x, gradient_at_x_);
        const double norm = geometry_.norm(x, gradient_at_x_);
        record_ = Record({cost, norm});
        k_ = 0;
        epoch_length_ = first_epoch;
        begin_epoch(x, given_step_ || norm == 0 ? 0 : first_radius(x, norm));
    }

    Status step(Point& x) {
        const double norm = geometry_.norm(y_, g_);
        if (gradient_at_x_.is_zero()) return RIMINI_NO_PROGRESS;
        gradients_ = std::hypot(gradients_, norm);
        ++k_;
        step_ = given_step_ ? *given_step_ / std::sqrt(k_) : radius_ / gradients_;
        const bool moved = evaluable([&] { move(x); });
        if (given_step_) return moved ? RIMINI_OK : RIMINI_CANNOT_EVALUATE;
        if (!moved) {
            begin_epoch(x, step_ * norm / 4);
        } else if (++epoch_steps_ >= epoch_length_) {
            return end_epoch(x, norm);
        }
        return RIMINI_OK;
    }

    [[nodiscard]] std::optional<double> get(std::string_view name) const {
        return name == "step" && k_ > 0 ? std::optional(step_) : std::nullopt;
    }

private:
    static constexpr Index first_epoch = 12;
    static constexpr int most_trials = 200;

    // Shortens a trial step while that shrinks the gradient at its end. Asking for descent would give a tiny step
    // beside a kink, however far off the minimizer is.
    double first_radius(const Point& x, double norm) {
        double length = reach(geometry_);
        double longer = infinity;
        for (int trial = 0; trial < most_trials; ++trial, length /= 4) {
            const bool usable = geometry_.try_advance(x, gradient_at_x_, -length / norm, y_) &&
                                objective_.try_gradient(y_, g_) < infinity;
            const double there = usable ? geometry_.norm(y_, g_) : infinity;
            if (there < norm / 2 || (usable && there > longer / 2)) break;
            longer = there;
        }
        return length;
    }

    Status end_epoch(const Point& x, double norm) {
        if (x.same_as(anchor_)) {
            if (first_radius_ <= resolution(geometry_, x)) return RIMINI_NO_PROGRESS;
            begin_epoch(x, std::min(step_ * norm, first_radius_ / 8));
        } else {
            const bool smooth = 2 * norm * std::sqrt(epoch_length_) < gradients_;
            epoch_length_ += std::max(epoch_length_ / 8, Index{1});
            begin_epoch(x, smooth ? step_ * norm : radius_ / 2);
        }
        return RIMINI_OK;
    }

    void begin_epoch(const Point& x, double radius) {
        y_ = x;
        anchor_ = x;
        g_ = gradient_at_x_;
        gradients_ = 0;
        epoch_steps_ = 0;
        radius_ = first_radius_ = std::max(radius, resolution(geometry_, x));
    }

    void move(Point& x) {
        geometry_.advance(y_, g_, -step_, y_);
        const double cost = objective_.gradient(y_, g_);
        if (record_.offer({cost, geometry_.norm(y_, g_)})) {
            x = y_;
            gradient_at_x_ = g_;
        }
        if (given_step_) return;
        chord(geometry_, anchor_, y_, from_anchor_);
        radius_ = std::max(radius_, geometry_.norm(anchor_, from_anchor_));
        if (geometry_.info().diameter > 0) radius_ = std::min(radius_, reach(geometry_));
    }

    Geometry geometry_;
    Objective objective_;
    std::optional<double> given_step_;
    Record record_;
    Point y_, anchor_;
    Tangent g_, gradient_at_x_, from_anchor_;
    Index k_ = 0;
    Index epoch_length_ = first_epoch;
    Index epoch_steps_ = 0;
    double step_ = 0;
    double radius_ = 0;
    double first_radius_ = 0;
    double gradients_ = 0;
};

inline Plugin subgradient() {
    return algorithm<Subgradient>(
        {"subgradient",
         "Subgradient descent, for a cost that is not smooth and has no proximal map. It returns its best point.",
         "subgradient",
         {positive("step", "Step k is this over sqrt(k), times the subgradient. Adaptive unless given.")}});
}

}  // namespace rimini::catalyst
