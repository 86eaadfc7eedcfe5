// The gradient norm at which a run ends.
//
// The default is a fraction of the first gradient. After a steep start that fraction can be met far from a minimizer,
// so it must also be plausible beside the cost that is left, and is lowered until it is.
#pragma once

#include "solver/progress.hpp"
#include "solver/settings.hpp"

namespace rimini::core {

class Tolerance {
public:
    void start(const Settings& settings, const Reading& first) {
        first_ = first;
        by_default_ = !settings.gradient_tolerance && !settings.relative_tolerance;
        const double relative = settings.relative_tolerance.value_or(by_default_ ? default_fraction : 0);
        norm_ = first_norm_ = std::max(settings.gradient_tolerance.value_or(0), relative * first.gradient_norm);
    }

    [[nodiscard]] double norm() const { return norm_; }
    [[nodiscard]] bool was_given_as_zero() const { return !by_default_ && norm_ == 0; }
    [[nodiscard]] bool was_met_before_lowering(const Reading& reading) const {
        return reading.gradient_norm <= first_norm_;
    }
    [[nodiscard]] bool is_nearly_plausible(const Reading& reading) const { return is_plausible(reading, {1e-3, 1e-3}); }

    // Ordinary runs pass easily. One that has failed once is known to need more.
    void reconsider(const Reading& reading) {
        if (!by_default_ || reading.gradient_norm > norm_) return;
        const Margins margins = norm_ < first_norm_ ? Margins{1e-7, 1e-8} : Margins{1e-3, 1e-6};
        if (!is_plausible(reading, margins)) norm_ = reading.gradient_norm / 100;
    }

private:
    // How small each fraction must be beside the other, to count as negligible.
    struct Margins {
        double gradient, cost;
    };

    static constexpr double default_fraction = 1e-8;
    // Ends the pursuit of an infimum that no point attains.
    static constexpr double least_fraction = 1e-32;

    // Both fractions are free of the cost's scale. Near a minimum that is not 0 the gradient's is far the smaller, and
    // near one that is 0 the cost's is, since it falls as the square of the other.
    [[nodiscard]] bool is_plausible(const Reading& reading, Margins margins) const {
        const double fall = first_.cost - reading.cost;
        if (!(fall > 0) || reading.gradient_norm <= least_fraction * first_.gradient_norm) return true;
        const double gradient_left = reading.gradient_norm / first_.gradient_norm;
        const double cost_left = std::abs(reading.cost) / fall;
        return gradient_left <= margins.gradient * cost_left || cost_left <= margins.cost * gradient_left;
    }

    Reading first_;
    double norm_ = 0;
    double first_norm_ = 0;
    bool by_default_ = false;
};

}  // namespace rimini::core
