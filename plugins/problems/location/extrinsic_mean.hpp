// ½·Σ wᵢ·‖x − pᵢ‖² is ½·‖x − m‖² and a constant, with m the average. So an evaluation never reads the points.
#pragma once

#include "problems/location/sample.hpp"

namespace rimini::location {

// The length of the Riemannian gradient that errors in the last digits of a Euclidean one would make.
class GradientNoise {
public:
    explicit GradientNoise(const GeometryView& geometry)
        : geometry_(geometry), errors_(geometry.info().size), tangent_(geometry.tangent()) {
        geometry.host().random_normal(0, errors_.size(), errors_.data());
    }

    double at(const double* x, const double* euclidean) {
        // The signs stay as they were drawn.
        for (Index k = 0; k < errors_.size(); ++k) errors_[k] = std::copysign(epsilon * euclidean[k], errors_[k]);
        const auto convert = geometry_.operations().convert_gradient;
        if (check(convert(geometry_.raw(), x, errors_.data(), tangent_.data())) != RIMINI_OK) return 0;
        return geometry_.norm(geometry_.point_at(x), tangent_);
    }

private:
    GeometryView geometry_;
    Block errors_;
    Tangent tangent_;
};

class ExtrinsicMean : public Sample {
public:
    class Evaluator;

    ExtrinsicMean(const Options& /*options*/, const GeometryView& geometry) : Sample(geometry) {
        // The spec also shows the parts of a product.
        if (std::string_view(geometry.spec()).find("grassmann(") != std::string_view::npos) {
            fail(RIMINI_ERROR_UNSUPPORTED, "the coordinates of ", geometry.spec(),
                 " depend on the choice of a basis, so their average has no meaning. Use frechet_mean instead");
        }
    }
};

class ExtrinsicMean::Evaluator {
public:
    Evaluator(const ExtrinsicMean& sample, const GeometryView& geometry, rimini_problem_info& info)
        : geometry_(geometry), size_(geometry.info().size), noise_(geometry) {
        const std::vector<double> weights = sample.normalized_weights(info);
        average_ = sample.average(weights);
        for (Index i = 0; i < std::ssize(weights); ++i) {
            if (weights[i] > 0) spread_ += weights[i] * half_square_from_average(sample.point(i));
        }
        if (!weights.empty()) heaviest_ = sample.heaviest(weights);
        info.flags = RIMINI_PROBLEM_EUCLIDEAN | RIMINI_PROBLEM_HESSIAN;
    }

    void evaluate(const double* x, double* cost, double* gradient) {
        // A shard with no points adds nothing.
        const double weight = heaviest_ != nullptr ? 1 : 0;
        *cost = weight * half_square_from_average(x) + spread_;
        if (gradient == nullptr) return;
        for (Index k = 0; k < size_; ++k) gradient[k] = x[k] - average_[k];
        rounding_ = 2 * noise_.at(x, gradient) + noise_.at(x, average_.data());
        scale(size_, weight, gradient);
    }

    void hessian(const double* /*x*/, const double* v, double* product) const {
        for (Index k = 0; k < size_; ++k) product[k] = heaviest_ != nullptr ? v[k] : 0;
    }

    [[nodiscard]] double rounding() const { return rounding_; }

    void initial_point(Index seed, double* coordinates) const {
        const std::optional<Point> start =
            heaviest_ != nullptr ? projected(geometry_, average_) : random_point(geometry_, seed);
        std::copy_n(start ? start->data() : heaviest_, size_, coordinates);
    }

private:
    [[nodiscard]] double half_square_from_average(const double* x) const {
        double sum = 0;
        for (Index k = 0; k < size_; ++k) sum += (x[k] - average_[k]) * (x[k] - average_[k]);
        return sum / 2;
    }

    GeometryView geometry_;
    Index size_;
    GradientNoise noise_;
    std::vector<double> average_;
    double spread_ = 0;
    const double* heaviest_ = nullptr;
    double rounding_ = 0;
};

}  // namespace rimini::location
