// The data "points" and "weights" of the problems that average over points.
#pragma once

#include <rimini/kit/problem.hpp>

namespace rimini::problems {

using kit::Index;

// How many points the data has, one per column. There may be none, for a shard.
inline Index count_points(const kit::GeometryView& geometry, const rimini_data& data) {
    const Index size = geometry.info().size;
    if (data.row != nullptr) kit::fail(RIMINI_ERROR_ARGUMENT, "points must be dense, with one point per column");
    if (data.rows != size) {
        kit::fail(RIMINI_ERROR_ARGUMENT, "points has ", data.rows, " rows and ", data.columns,
                  " columns, but a point of ", geometry.spec(), " has ", size, " numbers. Give one point per column");
    }
    return data.columns;
}

// Checks point i of the data and makes its block, naming it if it is refused.
inline void import_point(const kit::GeometryView& geometry, const rimini_data& data, Index i, double* block) {
    char name[32] = "point ";
    *std::to_chars(name + 6, name + sizeof name - 1, i).ptr = '\0';
    geometry.import_point(name, data.values + i * data.rows, block);
}

// The blocks of all points, one after another, as the manifold's `log` takes them.
inline std::vector<double> import_points(const kit::GeometryView& geometry, const rimini_data& data) {
    const Index count = count_points(geometry, data), point_size = geometry.info().point_size;
    kit::require_finite("points", data);
    std::vector<double> blocks(kit::checked_size(count, point_size));
    for (Index i = 0; i < count; ++i) import_point(geometry, data, i, blocks.data() + i * point_size);
    return blocks;
}

// Weights may be set before or after the points, so their number is checked when a solve begins.
class Weights {
public:
    void set(const rimini_data& data) {
        if (data.row != nullptr || (data.rows > 1 && data.columns > 1)) {
            kit::fail(RIMINI_ERROR_ARGUMENT, "weights must be one dense row or column, not ",
                      data.row != nullptr ? "a sparse " : "a ", data.rows, " by ", data.columns, " matrix");
        }
        kit::require_finite("weights", data);
        double sum = 0;
        for (Index i = 0; i < data.count; ++i) {
            if (data.values[i] < 0) {
                kit::fail(RIMINI_ERROR_ARGUMENT, "weight ", i, " is ", data.values[i], ", but none may be negative");
            }
            sum += data.values[i];
        }
        if (data.count > 0 && !(sum > 0 && sum < kit::infinity)) {
            kit::fail(RIMINI_ERROR_ARGUMENT, "the weights sum to ", sum, ", but the sum must be positive and finite");
        }
        given_.emplace(std::vector<double>(data.values, data.values + data.count));
        sum_ = sum;
    }

    // One weight per point, with sum 1. Sets info.mass.
    [[nodiscard]] std::vector<double> normalized(Index count, rimini_problem_info& info) const {
        std::vector<double> weights = given_ ? *given_ : std::vector<double>(count, 1.0);
        if (std::ssize(weights) != count) {
            kit::fail(RIMINI_ERROR_ARGUMENT, "there are ", weights.size(), " weights for ", count,
                      " points. Give one weight per point");
        }
        const double mass = given_ ? sum_ : static_cast<double>(count);
        for (double& weight : weights) weight /= mass;
        info.mass = mass;
        return weights;
    }

private:
    std::optional<std::vector<double>> given_;
    double sum_ = 0;
};

[[noreturn]] inline void fail_without_points() {
    kit::fail(RIMINI_ERROR_STATE, "the data \"points\" has not been given. Set it with rimini_problem_set_dense");
}

}  // namespace rimini::problems
