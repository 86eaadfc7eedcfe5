// The line search that the first-order methods share, along the manifold's retraction.
//
// It looks for the strong Wolfe conditions (Nocedal and Wright, section 3.5). Where the change of the cost is within
// its rounding, the condition on the slope decides alone, much as in Hager and Zhang's approximate Wolfe conditions, so
// a run goes on to the precision of the gradient.
#pragma once

#include <rimini/kit/algorithm.hpp>

#include "cost_noise.hpp"

namespace rimini::practical {

using namespace kit;

// Where a method stands, and its latest step.
class LineSearch {
public:
    LineSearch(const Setup& setup, Curve curve = Curve::retraction);

    void start(const Point& x);

    // Moves x downhill along the direction, trying the multiple `step` first, until the slope has shrunk by `flatness`.
    // False, with nothing changed, if the direction is not downhill or no step was found.
    [[nodiscard]] bool search(Point& x, const Tangent& direction, double step, double flatness);
    // Takes exactly this step, if the cost there is below `ceiling`. With no ceiling the cost must fall.
    [[nodiscard]] bool try_step(Point& x, const Tangent& direction, double step, std::optional<double> ceiling = {});

    // For a direction whose length means nothing yet.
    [[nodiscard]] double blind_step(const Point& x, const Tangent& direction) const;

    [[nodiscard]] double cost() const { return cost_; }
    [[nodiscard]] const Tangent& gradient() const { return gradient_; }

    // Of the latest step, with tangents at the new point.
    [[nodiscard]] double step() const { return step_; }
    [[nodiscard]] double first_slope() const { return first_slope_; }
    [[nodiscard]] const Tangent& direction() const { return direction_; }
    [[nodiscard]] const Tangent& gradient_change() const { return gradient_change_; }
    void carry(const Point& x, Index count, double* tangents) const { ray_.carry(step_, x, count, tangents); }

private:
    struct Trial {
        double step;
        double change;  // of the cost; infinite where it cannot be evaluated
        double slope;
    };

    bool aim(const Point& x, const Tangent& direction);
    Trial probe(const Tangent& direction, double step);
    [[nodiscard]] bool descends(const Trial& trial) const;
    [[nodiscard]] double interpolate(const Trial& low, const Trial& high) const;
    void accept(Point& x, const Trial& trial);

    GeometryView geometry_;
    Objective objective_;
    Ray ray_;
    CostNoise noise_;
    double cost_ = 0;
    double step_ = 0;
    double first_slope_ = 0;
    double trial_cost_ = 0;
    Tangent gradient_;
    Tangent direction_;
    Tangent gradient_change_;
    Point trial_point_;
    Tangent trial_gradient_;
    Point low_point_;
    Tangent low_gradient_;
};

}  // namespace rimini::practical
