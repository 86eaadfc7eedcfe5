// The step of a trust-region method, by Steihaug and Toint's truncated conjugate gradients.
//
// The region is a ball of the manifold's own metric, also with a preconditioner, so that a radius is a distance
// whatever the scale of the cost.
#pragma once

#include <rimini/kit/algorithm.hpp>

namespace rimini::practical {

using namespace kit;

class TruncatedCg {
public:
    TruncatedCg(const Setup& setup, Index most_iterations);

    // The length of the latest step tells the scale on which to take differences near the origin.
    void note_step(double length) { step_length_ = length; }
    void reset() { step_length_ = 0; }

    // Lowers the model <g, eta> + <eta, H eta>/2 until its gradient is within `target` or eta reaches the radius.
    void solve(const Point& x, const Tangent& gradient, double radius, double target);

    [[nodiscard]] const Tangent& eta() const { return eta_; }
    [[nodiscard]] double curvature() const { return curvature_; }  // <eta, H eta>
    [[nodiscard]] bool on_boundary() const { return on_boundary_; }

private:
    bool apply_hessian(const Point& x, const Tangent& gradient, double radius);
    [[nodiscard]] double step_to_boundary(const Point& x, double radius) const;

    GeometryView geometry_;
    Objective objective_;
    Index most_iterations_;
    Tangent eta_;
    Tangent residual_;
    Tangent preconditioned_;
    Tangent direction_;
    Tangent product_;
    Ray ray_;
    Point beside_;
    double step_length_ = 0;
    double curvature_ = 0;
    bool on_boundary_ = false;
};

}  // namespace rimini::practical
