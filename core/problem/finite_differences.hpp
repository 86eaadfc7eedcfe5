// The gradient of a cost that has none, by central differences. The cost is asked for on the manifold only.
#pragma once

#include "problem/user_source.hpp"

namespace rimini::core {

class FiniteDifferences : public UserSource {
public:
    FiniteDifferences(const UserCost& cost, const kit::GeometryView& geometry, Exchange* exchange);

    Status evaluate(const double* x, double* cost, double* gradient) override;
    double rounding() override { return rounding_; }

private:
    Status slope_along_axis(const kit::Point& x, Index axis, double cost, double& slope);

    kit::GeometryView geometry_;
    kit::Ray ray_;
    kit::Point probe_;
    kit::Tangent direction_;
    kit::Block axis_;
    double rounding_ = 0;
};

}  // namespace rimini::core
