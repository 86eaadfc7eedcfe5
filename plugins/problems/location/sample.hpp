// Weighted points, and what the estimates of their location share.
#pragma once

#include "problems/weighted_points.hpp"

namespace rimini::location {

using namespace kit;

class Sample {
public:
    static constexpr const char* data = "points, weights";

    explicit Sample(const GeometryView& geometry) : geometry_(geometry) {}

    void set_data(std::string_view name, const rimini_data& given) {
        if (name == "weights") return weights_.set(given);
        blocks_ = problems::import_points(geometry_, given);
        count_ = given.columns;
    }

    [[nodiscard]] const double* point(Index i) const { return blocks_.data() + i * geometry_.info().point_size; }

    [[nodiscard]] std::vector<double> normalized_weights(rimini_problem_info& info) const {
        if (!count_) problems::fail_without_points();
        return weights_.normalized(*count_, info);
    }

    [[nodiscard]] const double* heaviest(const std::vector<double>& weights) const {
        return point(std::max_element(weights.begin(), weights.end()) - weights.begin());
    }

    // Of the coordinates. It is summed as differences from a point, so that a common offset costs no digits.
    [[nodiscard]] std::vector<double> average(const std::vector<double>& weights) const {
        std::vector<double> sum(geometry_.info().size);
        if (weights.empty()) return sum;
        const double* origin = heaviest(weights);
        for (Index i = 0; i < std::ssize(weights); ++i) {
            for (Index k = 0; k < std::ssize(sum); ++k) sum[k] += weights[i] * (point(i)[k] - origin[k]);
        }
        add_scaled(std::ssize(sum), 1, origin, sum.data());
        return sum;
    }

private:
    GeometryView geometry_;
    std::vector<double> blocks_;
    std::optional<Index> count_;
    problems::Weights weights_;
};

// The point nearest to some coordinates, if there is one.
inline std::optional<Point> projected(const GeometryView& geometry, const std::vector<double>& coordinates) {
    Point x = geometry.point();
    std::copy(coordinates.begin(), coordinates.end(), x.data());
    double defect = 0;
    if (geometry.operations().project_point(geometry.raw(), x.data(), &defect) != RIMINI_OK) return std::nullopt;
    return x;
}

inline Point random_point(const GeometryView& geometry, Index seed) {
    Point x = geometry.point();
    geometry.random_point(seed, x.data());
    return x;
}

}  // namespace rimini::location
