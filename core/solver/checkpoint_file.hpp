// The checkpoint file. docs/checkpoints.md gives its format, which every later version must still read.
#pragma once

#include <optional>
#include <vector>

#include "error.hpp"

namespace rimini::core {

struct Checkpoint {
    // In the order of the file.
    enum Figure {
        iterations,
        cost_evaluations,
        gradient_evaluations,
        hessian_evaluations,
        monitor_evaluations,
        rounds,
        bytes,
        seconds,
        first_cost,
        first_gradient_norm,
        cost,
        gradient_norm,
        figure_count
    };

    std::string manifold;
    std::string problem;
    std::vector<double> numbers;  // the figures, then the coordinates
};

// Replaces the file in one step, so that a run killed at any moment leaves a whole one.
void write_checkpoint(const std::string& path, const Checkpoint& checkpoint);
// Nothing if there is no such file.
std::optional<Checkpoint> read_checkpoint(const std::string& path);

}  // namespace rimini::core
