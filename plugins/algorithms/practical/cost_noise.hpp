// How large a change of the cost can be rounding alone. Below it, steps are judged by slopes.
#pragma once

#include <rimini/kit/arrays.hpp>

namespace rimini::practical {

class CostNoise {
public:
    void reset() { learned_ = 0; }

    [[nodiscard]] double at(double cost) const { return std::max(learned_, 64 * kit::epsilon * std::abs(cost)); }

    // A cost that is a difference of large terms is noisier than its value shows. That comes out over a step so short
    // that the slope hardly changes: the cost then rises by far more than any slope could explain, or not at all.
    // The slopes are those over the whole step. True if the estimate has grown.
    bool learn(double cost, double change, double first_slope, double last_slope) {
        const double promised = -first_slope;
        if (std::abs(last_slope - first_slope) > promised / 2) return false;
        const double seen = change == 0 ? promised : (change > 10 * promised ? 4 * change : 0);
        if (seen <= at(cost)) return false;
        learned_ = seen;
        return true;
    }

private:
    double learned_ = 0;
};

}  // namespace rimini::practical
