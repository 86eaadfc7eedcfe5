#include "problem/finite_differences.hpp"

namespace rimini::core {
namespace {

// The cube root of epsilon balances rounding against the error of a central difference.
constexpr double relative_step = 6e-6;

}  // namespace

FiniteDifferences::FiniteDifferences(const UserCost& cost, const kit::GeometryView& geometry, Exchange* exchange)
    : UserSource(cost, geometry, exchange),
      geometry_(geometry),
      ray_(geometry, kit::Curve::retraction),
      probe_(geometry.point()),
      direction_(geometry.tangent()),
      axis_(geometry.info().size) {
    // The differences give only the tangent part of the Euclidean gradient, and converting a Hessian needs the rest.
    traits.hessian = false;
    traits.calls_per_gradient = 1 + 2 * axis_.size();
}

// The slopes along the projected axes are the Euclidean gradient of the cost composed with that projection.
Status FiniteDifferences::evaluate(const double* x, double* cost, double* gradient) {
    Status status = UserSource::evaluate(x, cost, nullptr);
    if (gradient == nullptr || !std::isfinite(*cost)) return status;
    rounding_ = 0;
    for (Index i = 0; i < axis_.size() && status == RIMINI_OK; ++i) {
        status = slope_along_axis(geometry_.point_at(x), i, *cost, gradient[i]);
    }
    return status;
}

Status FiniteDifferences::slope_along_axis(const kit::Point& x, Index axis, double cost, double& slope) {
    axis_[axis] = 1;
    geometry_.project(x, axis_.data(), direction_);
    axis_[axis] = 0;
    const double speed = geometry_.norm(x, direction_);
    slope = 0;
    if (speed == 0) return RIMINI_OK;

    // A metric of the manifold's own sets the scale. In ambient space the coordinate does, where it is large.
    const double length =
        relative_step * (geometry_.has(RIMINI_HAS_AMBIENT_METRIC) ? std::max(1.0, std::abs(x[axis])) : 1);
    const double step = length / speed;
    ray_.aim(x, direction_);
    double sides[2] = {cost, cost};
    int usable_sides = 0;
    for (const int side : {0, 1}) {
        if (!ray_.try_point(side == 0 ? -step : step, probe_)) continue;
        double value = 0;
        const Status status = UserSource::evaluate(probe_.data(), &value, nullptr);
        if (status == RIMINI_STOP) return status;
        if (status != RIMINI_OK || !std::isfinite(value)) continue;
        sides[side] = value;
        ++usable_sides;
    }
    if (usable_sides == 0) return RIMINI_CANNOT_EVALUATE;
    slope = (sides[1] - sides[0]) / (usable_sides * step);
    rounding_ = std::hypot(rounding_, kit::epsilon * cost / length);
    return RIMINI_OK;
}

}  // namespace rimini::core
