// The mean of points on a sphere, one point per vector lane.
#pragma once

#include "kernels/buffer.hpp"
#include "problems/frechet/lanes/table.hpp"
#include "problems/frechet/mean.hpp"

namespace rimini::frechet {

class SpherePoints final : public Points {
public:
    SpherePoints(const GeometryView& geometry, const rimini_data& data)
        : n(data.rows),
          table(geometry.host().module<LaneTable>("means")),
          split(geometry.host(), 1, data.columns, table.lanes, static_cast<double>(n) + 20),
          stored(kit::checked_size(split.room(), n)) {
        std::vector<char> clear(split.chunks());
        split.for_each([&](const Chunk& chunk) {
            const Given given{chunk.count, data.values + chunk.first * n, n};
            clear[chunk.index] = table.sphere.admit(n, given, stored.data() + chunk.first * n);
        });
        if (std::ranges::find(clear, 0) == clear.end()) return;
        kit::require_finite("points", data);
        kit::Point block = geometry.point();
        for (Index i = 0; i < data.columns; ++i) problems::import_point(geometry, data, i, block.data());
    }

    [[nodiscard]] std::unique_ptr<Mean> open(const GeometryView& geometry,
                                             const std::vector<double>& weights) const override;

    Index n;
    const LaneTable& table;
    Split split;
    kernels::Buffer stored;
};

class SphereMean final : public Mean {
public:
    SphereMean(const SpherePoints& points, const std::vector<double>& weights)
        : points_(points),
          n_(points.n),
          routines_(points.table.sphere),
          weights_(weights),
          cache_(points.split.room()),
          work_(kit::checked_size(points.split.slots(), work_size())),
          sums_(points.split, n_ + sphere_sums) {}

    Status evaluate(const double* x, double* cost, double* gradient) override {
        sums_.compute([&](const Chunk& c, double* sums) { routines_.sum_logs(n_, run(c), x, sums, work(c)); });
        const double *logs = sums_.of(), *totals = logs + n_;
        *cost = totals[squared_angles] / 2;
        if (gradient == nullptr) return RIMINI_OK;

        for (Index i = 0; i < n_; ++i) gradient[i] = -logs[i];
        make_tangent(x, gradient);
        if (totals[antipodal_weight] > 0) add_pull_of_antipode(x, totals[antipodal_weight], gradient);
        isotropic_ = totals[isotropic_curvature];
        rounding_ = kit::epsilon * (std::abs(isotropic_) + std::sqrt(totals[squared_stretch]));
        return RIMINI_OK;
    }

    void hessian(const double* x, const double* v, double* product) override {
        sums_.compute([&](const Chunk& c, double* sums) { routines_.sum_curvature(n_, run(c), v, sums, work(c)); });
        for (Index i = 0; i < n_; ++i) product[i] = isotropic_ * v[i] + sums_.of()[i];
        make_tangent(x, product);
    }

    [[nodiscard]] double rounding() const override { return rounding_; }

    // The normalized average. Where that vanishes the data is symmetric, and its own points may well be saddles.
    bool find_start(Index /*seed*/, double* coordinates) override {
        sums_.compute([&](const Chunk& c, double* sums) { routines_.sum_points(n_, run(c), sums, work(c)); });
        const double length = kit::norm(n_, sums_.of());
        if (length < 1e-12) return false;
        for (Index i = 0; i < n_; ++i) coordinates[i] = sums_.of()[i] / length;
        return true;
    }

private:
    // A page apart, so that no thread's prefetching takes another's lines.
    [[nodiscard]] Index work_size() const { return n_ * points_.table.lanes + 512; }
    double* work(const Chunk& chunk) { return work_.data() + chunk.slot * work_size(); }

    Run run(const Chunk& chunk) {
        return {chunk.count, points_.stored.data() + chunk.first * n_, weights_.data() + chunk.first,
                cache_.data() + chunk.first};
    }

    void make_tangent(const double* x, double* v) const { kit::add_scaled(n_, -kit::dot(n_, x, v), x, v); }

    // Every direction leads to the antipode. The way that the other points pull is the steepest.
    void add_pull_of_antipode(const double* x, double weight, double* gradient) {
        double* way = sums_.of();
        std::copy_n(gradient, n_, way);
        if (kit::norm(n_, way) < 1e-12) {
            std::fill_n(way, n_, 0.0);
            way[std::min_element(x, x + n_, [](double a, double b) { return std::abs(a) < std::abs(b); }) - x] = 1;
            make_tangent(x, way);
        }
        kit::add_scaled(n_, weight * std::numbers::pi / kit::norm(n_, way), way, gradient);
    }

    const SpherePoints& points_;
    Index n_;
    const SphereRoutines& routines_;
    const std::vector<double>& weights_;
    kernels::Buffer cache_, work_;
    ChunkedSums sums_;
    double isotropic_ = 0;
    double rounding_ = 0;
};

inline std::unique_ptr<Mean> SpherePoints::open(const GeometryView& /*geometry*/,
                                                const std::vector<double>& weights) const {
    return std::make_unique<SphereMean>(*this, weights);
}

}  // namespace rimini::frechet
