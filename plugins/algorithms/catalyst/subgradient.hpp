// y = exp_y(-s g(y)) for a cost whose gradient jumps. The cost does not fall at every step, so x is the best y so far.
//
// Unless it is given, s is the farthest that y has been from its anchor, over the root of the sum of the squared
// gradients. That shrinks like 1/sqrt(k) at a kink, settles where the cost is smooth, and has no scale. Epochs of
// doubling length move the anchor to x, so that s keeps in proportion to the distance that is left.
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
          first_step_(setup, {}, GradientStep::Trials::gradient),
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
        epoch_end_ = first_epoch;
        idle_epochs_ = 0;
        begin_epoch(x, given_step_ ? 0 : first_length(x, cost, norm));
    }

    Status step(Point& x) {
        const double norm = geometry_.norm(y_, g_);
        if (idle_epochs_ >= most_idle_epochs || gradient_at_x_.is_zero()) return RIMINI_NO_PROGRESS;
        gradients_ = std::hypot(gradients_, norm);
        step_ = given_step_ ? *given_step_ / std::sqrt(k_ + 1.0) : radius_ / gradients_;
        const bool moved = evaluable([&] { move(x); });
        if (!moved && given_step_) return RIMINI_CANNOT_EVALUATE;

        if (++k_ >= epoch_end_) {
            epoch_end_ *= 2;
            idle_epochs_ = x.same_as(anchor_) ? idle_epochs_ + 1 : 0;
            begin_epoch(x, idle_epochs_ > 0 ? std::min(step_ * norm, first_radius_ / 16) : step_ * norm);
        } else if (!moved) {
            begin_epoch(x, step_ * norm / 4);
        }
        return RIMINI_OK;
    }

    [[nodiscard]] std::optional<double> get(std::string_view name) const {
        return name == "step" && k_ > 0 ? std::optional(step_) : std::nullopt;
    }

private:
    static constexpr Index first_epoch = 32;
    static constexpr int most_idle_epochs = 3;

    // On a kink the gradient may not point downhill, and backtracking then finds no step.
    double first_length(const Point& x, double cost, double norm) {
        first_step_.start();
        first_step_.settle_at(x, cost, gradient_at_x_);
        const double length = first_step_.size.value() * norm;
        const bool descends = first_step_.outcome() == GradientStep::Outcome::found;
        return descends ? length : 1e-3 * reach(geometry_);
    }

    void begin_epoch(const Point& x, double radius) {
        y_ = x;
        anchor_ = x;
        g_ = gradient_at_x_;
        gradients_ = 0;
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
    GradientStep first_step_;
    Record record_;
    Point y_, anchor_;
    Tangent g_, gradient_at_x_, from_anchor_;
    Index k_ = 0;
    Index epoch_end_ = first_epoch;
    int idle_epochs_ = 0;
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
