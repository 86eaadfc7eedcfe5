#pragma once

#include <rimini/kit/geometry.hpp>

namespace rimini::manifolds {

using namespace kit;

// The distance by which rounding blurs a point. It is measured, since it depends on the coordinates and the metric.
class Resolution {
public:
    explicit Resolution(const GeometryView& geometry)
        : geometry_(geometry), noise_(geometry.info().size), blurred_(geometry.point()) {
        geometry.host().random_normal(0, noise_.size(), noise_.data());
    }

    double at(const Point& x) {
        for (Index i = 0; i < noise_.size(); ++i) {
            blurred_[i] = x[i] * (1 + std::copysign(1 + std::abs(noise_[i]), noise_[i]) * epsilon);
        }
        double defect = 0;
        const Status status = geometry_.operations().project_point(geometry_.raw(), blurred_.data(), &defect);
        // Projection takes out the part of the noise across the manifold, which on a curve may be all of it.
        const double least = std::min(geometry_.info().diameter, 1.0) * epsilon;
        return status == RIMINI_OK ? std::max(geometry_.distance(x, blurred_), least) : least;
    }

private:
    GeometryView geometry_;
    Block noise_;
    Point blurred_;
};

}  // namespace rimini::manifolds
