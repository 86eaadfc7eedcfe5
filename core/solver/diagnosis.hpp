// Why an algorithm makes no progress from a point: rounding, or a fault.
//
// The cost and gradient are probed downhill at lengths that grow sixteenfold from the rounding of the point. At the
// limit of precision the gradient outgrows its own size before the cost changes in any regular way. If the cost does so
// first, then the gradient is far from its noise, and something else is wrong. No threshold depends on a scale.
#pragma once

#include "problem/evaluator.hpp"

namespace rimini::core {

enum class Cause {
    rounding,
    cost_disagrees,   // it does not fall along the negative gradient
    descent_remains,  // it does fall, and the algorithm did not follow
    cannot_evaluate,
};

class Diagnosis {
public:
    Diagnosis(const kit::GeometryView& geometry, Evaluator& evaluator);

    Cause examine(const kit::Point& x);
    // The length of a step along the gradient that would change the coordinates by their own size.
    double length_scale(const Sample& sample);

private:
    kit::GeometryView geometry_;
    Evaluator& evaluator_;
    kit::Ray ray_;
    kit::Tangent downhill_;
    kit::Block ambient_;
    kit::Point probe_;
};

}  // namespace rimini::core
