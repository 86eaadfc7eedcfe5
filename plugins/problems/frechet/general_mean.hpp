// The mean on any manifold with a logarithm. Where the curvature is constant, the logarithms also give the Hessian.
#pragma once

#include "problems/frechet/mean.hpp"

namespace rimini::frechet {

class GeneralPoints final : public Points {
public:
    GeneralPoints(const GeometryView& geometry, const spd::Extension* matrices, const rimini_data& data,
                  double shrinkage)
        : blocks(kit::checked_size(data.columns, geometry.info().point_size)) {
        kit::require_finite("points", data);
        kit::Block coordinates(data.rows);
        for (Index i = 0; i < data.columns; ++i) {
            double* block = blocks.data() + i * geometry.info().point_size;
            if (matrices == nullptr) {
                problems::import_point(geometry, data, i, block);
                continue;
            }
            coordinates.assign(data.values + i * data.rows);
            for (Index k = 0; k < data.rows; k += matrices->size()) shrink(*matrices, shrinkage, &coordinates[k]);
            import_naming_shrinkage(geometry, kit::text("point ", i), coordinates.data(), block);
        }
    }

    [[nodiscard]] std::unique_ptr<Mean> open(const GeometryView& geometry,
                                             const std::vector<double>& weights) const override;

    std::vector<double> blocks;
};

class GeneralMean final : public Mean {
public:
    GeneralMean(const GeneralPoints& points, const GeometryView& geometry, const std::vector<double>& weights)
        : points_(points),
          geometry_(geometry),
          weights_(weights),
          size_(geometry.info().tangent_size),
          split_(geometry.host(), 1, std::ssize(weights), 1,
                 200 + 10 * static_cast<double>(geometry.info().point_size)),
          sums_(split_, size_ + 1),
          curvature_(geometry.info().curvature_min),
          keeps_logs_(has_hessian() && curvature_ != 0),
          logs_(kit::checked_size(keeps_logs_ ? std::ssize(weights) : split_.slots(), size_)),
          lengths_(keeps_logs_ ? weights.size() : 0) {
        // An instance serves one thread. One with stand-ins cannot be made again from its spec, so it works alone.
        if (geometry.has(RIMINI_HAS_STAND_INS)) {
            split_ = Split(geometry.host(), 1, std::ssize(weights), 1, 0);
            sums_ = ChunkedSums(split_, size_ + 1);
        }
        for (Index k = 1; k < split_.slots(); ++k) copies_.push_back(geometry.host().create_geometry(geometry.spec()));
    }

    Status evaluate(const double* x, double* cost, double* gradient) override {
        sum_over_points([&](const GeometryView& m, const Chunk& chunk, Index i, double* sums) {
            double* log = logs_.data() + (keeps_logs_ ? i : chunk.slot) * size_;
            if (kit::check(m.operations().log(m.raw(), x, 1, point(i), log)) == RIMINI_CANNOT_EVALUATE) {
                sums[size_] = kit::infinity;
                return;
            }
            const double length = m.norm(m.point_at(x), m.tangent_at(log));
            if (keeps_logs_) lengths_[i] = length;
            sums[size_] += weights_[i] * length * length;
            if (gradient != nullptr) kit::add_scaled(size_, -weights_[i], log, sums);
        });
        const double squares = sums_.of()[size_];
        if (!std::isfinite(squares)) return RIMINI_CANNOT_EVALUATE;
        *cost = squares / 2;
        if (gradient == nullptr) return RIMINI_OK;
        std::copy_n(sums_.of(), size_, gradient);
        rounding_ = 2 * kit::epsilon * std::sqrt(squares);
        return geometry_.operations().clean_tangent(geometry_.raw(), x, gradient);
    }

    [[nodiscard]] bool has_hessian() const override {
        return geometry_.info().curvature_min == geometry_.info().curvature_max && !geometry_.has(RIMINI_HAS_STAND_INS);
    }

    // The Hessian of d²/2 is 1 along the logarithm, and z·cot z or z·coth z across it, with z = √|K|·d.
    void hessian(const double* x, const double* v, double* product) override {
        std::copy_n(v, size_, product);
        if (!keeps_logs_) return;
        sum_over_points([&](const GeometryView& m, const Chunk& /*chunk*/, Index i, double* sums) {
            const double* log = logs_.data() + i * size_;
            const double length = lengths_[i], z = std::sqrt(std::abs(curvature_)) * length;
            if (z < 1e-8 || (curvature_ > 0 && std::numbers::pi - z < 1e-12)) return;
            const double excess = weights_[i] * (z / (curvature_ > 0 ? std::tan(z) : std::tanh(z)) - 1);
            const double along = m.inner(m.point_at(x), m.tangent_at(log), m.tangent_at(v));
            kit::add_scaled(size_, -excess * along / (length * length), log, sums);
            sums[size_] += excess;
        });
        for (Index i = 0; i < size_; ++i) product[i] += sums_.of()[size_] * v[i] + sums_.of()[i];
    }

    [[nodiscard]] double rounding() const override { return rounding_; }

    // The better of the heaviest point and the projected average of the coordinates. Symmetric data may have no such
    // average, and saddles at its points; a random point competes with them then.
    bool find_start(Index seed, double* coordinates) override {
        const Index size = geometry_.info().size;
        const double* heaviest = point(std::ranges::max_element(weights_) - weights_.begin());
        kit::Point other = geometry_.point();
        for (Index i = 0; i < std::ssize(weights_); ++i) kit::add_scaled(size, weights_[i], point(i), other.data());
        double defect = 0;
        if (kit::norm(size, other.data()) < 1e-12 * kit::norm(size, heaviest) ||
            geometry_.operations().project_point(geometry_.raw(), other.data(), &defect) != RIMINI_OK) {
            geometry_.random_point(seed, other.data());
        }
        const bool is_better = cost_or_infinity(other.data()) <= cost_or_infinity(heaviest);
        std::copy_n(is_better ? other.data() : heaviest, size, coordinates);
        return true;
    }

private:
    [[nodiscard]] const double* point(Index i) const { return points_.blocks.data() + i * geometry_.info().point_size; }

    template <class Add>
    void sum_over_points(const Add& add) {
        sums_.compute([&](const Chunk& chunk, double* sums) {
            const GeometryView m = chunk.slot == 0 ? geometry_ : GeometryView(copies_[chunk.slot - 1].get());
            std::fill_n(sums, size_ + 1, 0.0);
            for (Index i = chunk.first; i < chunk.first + chunk.count; ++i) {
                if (weights_[i] > 0) add(m, chunk, i, sums);
            }
        });
    }

    double cost_or_infinity(const double* x) {
        double cost = kit::infinity;
        try {
            evaluate(x, &cost, nullptr);
        } catch (const kit::Error&) {
            return kit::infinity;  // an iterative logarithm may fail from one candidate and work from the other
        }
        return cost;
    }

    const GeneralPoints& points_;
    GeometryView geometry_;
    const std::vector<double>& weights_;
    Index size_;
    Split split_;
    ChunkedSums sums_;
    double curvature_;
    bool keeps_logs_;
    std::vector<double> logs_, lengths_;
    std::vector<kit::Owned<rimini_geometry>> copies_;
    double rounding_ = 0;
};

inline std::unique_ptr<Mean> GeneralPoints::open(const GeometryView& geometry,
                                                 const std::vector<double>& weights) const {
    return std::make_unique<GeneralMean>(*this, geometry, weights);
}

}  // namespace rimini::frechet
