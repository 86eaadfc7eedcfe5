// Whether a run is still getting anywhere.
#pragma once

#include <rimini/kit/arrays.hpp>

namespace rimini::core {

// What is known at an iterate, or near it.
struct Reading {
    double cost = 0;
    double gradient_norm = 0;
    double rounding = 0;  // of the gradient
};

inline bool visibly_above(double cost, double reference) {
    return cost - reference > 1e3 * kit::epsilon * std::max(std::abs(cost), std::abs(reference));
}

class Progress {
public:
    void start(const Reading& first) {
        *this = {};
        first_cost_ = lowest_cost_ = first.cost;
        lowest_norm_ = first.gradient_norm;
    }

    void record(const Reading& reading) {
        ++steps_;
        const bool lower_cost = reading.cost < lowest_cost_ - 4 * kit::epsilon * std::abs(lowest_cost_);
        const bool lower_norm = reading.gradient_norm < (1 - 1e-6) * lowest_norm_;
        if (lower_cost || lower_norm) last_gain_ = steps_;
        if (lower_cost) lowest_cost_ = reading.cost;
        if (lower_norm) lowest_norm_ = reading.gradient_norm;
        near_rounding_ = reading.gradient_norm <= 16 * reading.rounding;
        if (visibly_above(reading.cost, first_cost_)) ++setbacks_;
    }

    // Momentum and conjugate directions go without a record for stretches that grow with the run.
    [[nodiscard]] bool stagnant() const { return steps_ - last_gain_ > (near_rounding_ ? 8 : 60 + last_gain_); }
    [[nodiscard]] bool diverging() const { return setbacks_ >= 25 && 4 * setbacks_ >= steps_; }

private:
    double first_cost_ = 0;
    double lowest_cost_ = 0;
    double lowest_norm_ = 0;
    kit::Index steps_ = 0;
    kit::Index last_gain_ = 0;
    kit::Index setbacks_ = 0;
    bool near_rounding_ = false;
};

}  // namespace rimini::core
