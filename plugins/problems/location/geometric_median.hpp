// Σ wᵢ·d(x, pᵢ). At a data point the cost has a kink, and the gradient given there is the subgradient of least norm:
// zero if that point is the median, and else the direction of steepest descent with its true slope.
#pragma once

#include "manifolds/resolution.hpp"
#include "problems/frechet/split.hpp"
#include "problems/location/extension.hpp"
#include "problems/location/sample.hpp"

namespace rimini::location {

class GeometricMedian : public Sample {
public:
    class Evaluator;

    GeometricMedian(const Options& /*options*/, const GeometryView& geometry) : Sample(geometry) {
        if (!geometry.has(RIMINI_HAS_LOG)) {
            fail(RIMINI_ERROR_UNSUPPORTED, geometry.spec(), " has no logarithm. Use extrinsic_mean instead");
        }
    }
};

class GeometricMedian::Evaluator final : public Extension {
public:
    Evaluator(const GeometricMedian& sample, const GeometryView& geometry, rimini_problem_info& info)
        : sample_(sample),
          geometry_(geometry),
          weights_(sample.normalized_weights(info)),
          size_(geometry.info().tangent_size),
          split_(geometry.host(), 1, std::ssize(weights_), 1, cycles_per_point(geometry)),
          sums_(split_, size_ + 1),
          logs_(checked_size(split_.slots(), size_ + gap)),
          distances_(weights_.size()),
          resolution_(geometry) {
        for (Index k = 1; k < split_.slots(); ++k) copies_.push_back(geometry.host().create_geometry(geometry.spec()));
        info.flags = RIMINI_PROBLEM_PRECONDITIONER;
        info.algorithm = "median_search";
    }

    Status evaluate(const double* x, double* cost, double* gradient) {
        const double resolution = resolution_.at(geometry_.point_at(x));
        coincident_within_ = std::max(8 * resolution, std::numeric_limits<double>::min());
        sums_.compute([&](const frechet::Chunk& chunk, double* sums) { add_up(chunk, x, gradient != nullptr, sums); });
        *cost = sums_.of()[size_];
        if (!std::isfinite(*cost)) return RIMINI_CANNOT_EVALUATE;
        if (gradient == nullptr) return RIMINI_OK;

        double coincident = 0, blur = 0;
        for (Index i = 0; i < std::ssize(weights_); ++i) {
            if (distances_[i] <= coincident_within_) {
                coincident += weights_[i];
            } else {
                blur += weights_[i] * (resolution / distances_[i]);
            }
        }
        rounding_ = 2 * epsilon + blur + (is_shard_ ? coincident : 0);
        Tangent g(gradient, size_);
        g.assign(sums_.of());
        geometry_.clean(geometry_.point_at(x), g);
        if (coincident > 0 && !is_shard_) g *= std::max(0.0, 1 - coincident / geometry_.norm(geometry_.point_at(x), g));
        return RIMINI_OK;
    }

    // The gradient has no unit, so this tells a first step how long to be: about the mean distance.
    void precondition(const double* /*x*/, const double* v, double* product) {
        for (Index k = 0; k < size_; ++k) product[k] = sums_.of()[size_] * v[k];
    }

    [[nodiscard]] double rounding() const { return rounding_; }

    // The best of the projected average and a few of the points, since an outlier can carry the average off.
    void initial_point(Index seed, double* coordinates) {
        const Index count = std::ssize(weights_);
        const std::optional<Point> centre =
            count > 0 ? projected(geometry_, sample_.average(weights_)) : random_point(geometry_, seed);
        const double* best = centre ? centre->data() : sample_.point(0);
        if (count > 0) {
            double least = cost_or_infinity(best);
            for (const double* other : {sample_.heaviest(weights_), sample_.point(count / 2)}) {
                const double cost = cost_or_infinity(other);
                if (cost < least) best = other;
                least = std::min(least, cost);
            }
        }
        std::copy_n(best, geometry_.info().size, coordinates);
    }

    const void* extension(std::string_view name) {
        return name == extension_name ? static_cast<Extension*>(this) : nullptr;
    }

    [[nodiscard]] Surroundings surroundings() const override {
        Surroundings found;
        for (Index i = 0; i < std::ssize(weights_); ++i) {
            const double distance = distances_[i];
            if (distance <= coincident_within_) continue;
            if (found.nearest < 0 || distance < found.distance) found = {i, distance, 0, found.total_pull};
            if (distance == found.distance) found.nearest_pull += weights_[i] / distance;
            found.total_pull += weights_[i] / distance;
        }
        return found;
    }

    [[nodiscard]] const double* point(Index index) const override { return sample_.point(index); }
    void act_as_shard() override { is_shard_ = true; }

private:
    static constexpr Index gap = 16;  // so that two threads share no cache line

    // An instance with stand-ins cannot be made again from its spec, so it gets no second thread.
    static double cycles_per_point(const GeometryView& geometry) {
        return geometry.has(RIMINI_HAS_STAND_INS) ? 0 : 200 + 10 * static_cast<double>(geometry.info().point_size);
    }

    // Writes the gradient, and then the cost.
    void add_up(const frechet::Chunk& chunk, const double* x, bool with_gradient, double* sums) {
        const GeometryView m = chunk.slot == 0 ? geometry_ : GeometryView(copies_[chunk.slot - 1].get());
        const Point from = m.point_at(x);
        double* log = logs_.data() + chunk.slot * (size_ + gap);
        std::fill_n(sums, size_ + 1, 0.0);
        for (Index i = chunk.first; i < chunk.first + chunk.count; ++i) {
            distances_[i] = 0;
            if (weights_[i] == 0 || identical(m.info().size, x, point(i))) continue;
            const bool reached = check(m.operations().log(m.raw(), x, 1, point(i), log)) != RIMINI_CANNOT_EVALUATE;
            const double distance = distances_[i] = reached ? m.norm(from, m.tangent_at(log)) : infinity;
            sums[size_] += weights_[i] * distance;
            if (with_gradient && distance > coincident_within_) add_scaled(size_, -weights_[i] / distance, log, sums);
        }
    }

    double cost_or_infinity(const double* x) {
        double cost = 0;
        try {
            return evaluate(x, &cost, nullptr) == RIMINI_OK ? cost : infinity;
        } catch (const Error&) {
            return infinity;  // an iterative logarithm may fail from one candidate and work from another
        }
    }

    const Sample& sample_;
    GeometryView geometry_;
    std::vector<double> weights_;
    Index size_;
    frechet::Split split_;
    frechet::ChunkedSums sums_;
    std::vector<double> logs_, distances_;
    std::vector<Owned<rimini_geometry>> copies_;
    manifolds::Resolution resolution_;
    double coincident_within_ = 0;
    double rounding_ = 0;
    bool is_shard_ = false;
};

}  // namespace rimini::location
