// The mean of positive definite matrices under the affine-invariant metric, or many such means at once on a power.
// Hessian products reuse the eigendecompositions of the latest gradient, so Newton steps cost few passes.
#pragma once

#include "problems/frechet/spd_worker.hpp"

namespace rimini::frechet {

class SpdPoints final : public Points {
public:
    SpdPoints(const Parts& parts, const spd::Extension& matrices, const rimini_data& data, double shrinkage)
        : shape(matrices),
          host_(parts.geometry.host()),
          table_(host_.module<LaneTable>("means")),
          in_lanes_(lanes_pay(data.columns)),
          split_(host_, parts.count, data.columns, in_lanes_ ? table_.lanes : 1, cycles_per_matrix()),
          stored_(kit::checked_size(split_.room(), stored_size())) {
        const auto workers = make_workers();
        std::vector<char> clear(parts.count * split_.chunks());
        split_.for_each([&](const Chunk& chunk) {
            const Given given{chunk.count, coordinates(data, chunk.first, chunk.part), data.rows};
            clear[chunk.index] = workers[chunk.slot]->admit(given, shrinkage, stored_.data() + offset(chunk));
        });
        if (std::ranges::find(clear, 0) == clear.end()) return;
        kit::require_finite("points", data);
        for (Index i = 0; i < std::ssize(clear); ++i) {
            if (clear[i] == 0) put_to_host(parts, data, shrinkage, split_.chunk(i));
        }
    }

    [[nodiscard]] std::unique_ptr<Mean> open(const GeometryView& geometry,
                                             const std::vector<double>& weights) const override;

    [[nodiscard]] const Split& split() const { return split_; }
    [[nodiscard]] const double* stored(const Chunk& chunk) const { return stored_.data() + offset(chunk); }
    [[nodiscard]] Index cache_size() const {
        return in_lanes_ ? spd_cache_size(shape.n) : one_by_one_cache_size(shape);
    }

    [[nodiscard]] std::vector<std::unique_ptr<SpdWorker>> make_workers() const {
        std::vector<std::unique_ptr<SpdWorker>> workers(split_.slots());
        for (auto& worker : workers) {
            if (in_lanes_) {
                worker = std::make_unique<InLanes>(host_, table_, shape.n);
            } else if (shape.is_complex) {
                worker = std::make_unique<OneByOne<kernels::Complex>>(host_, shape);
            } else {
                worker = std::make_unique<OneByOne<double>>(host_, shape);
            }
        }
        return workers;
    }

    const spd::Extension shape;

private:
    // Lanes lose where a group of matrices outgrows the second-level cache, or where most of them would be empty.
    [[nodiscard]] bool lanes_pay(Index count) const {
        return !shape.is_complex && shape.n <= 48 && (shape.n <= 8 || 2 * count >= table_.lanes);
    }

    [[nodiscard]] double cycles_per_matrix() const { return std::pow(static_cast<double>(shape.n) + 3, 3); }
    [[nodiscard]] Index stored_size() const { return in_lanes_ ? spd_stored_size(shape.n) : shape.size(); }
    [[nodiscard]] Index offset(const Chunk& chunk) const { return split_.place(chunk) * stored_size(); }
    [[nodiscard]] const double* coordinates(const rimini_data& data, Index point, Index part) const {
        return data.values + point * data.rows + part * shape.size();
    }

    void put_to_host(const Parts& parts, const rimini_data& data, double shrinkage, const Chunk& chunk) const {
        kit::Block matrix(shape.size());
        kit::Point block = parts.geometry.point();
        const std::string of = parts.count > 1 ? kit::text("part ", chunk.part, " of point ") : "point ";
        for (Index i = chunk.first; i < chunk.first + chunk.count; ++i) {
            matrix.assign(coordinates(data, i, chunk.part));
            shrink(shape, shrinkage, matrix.data());
            import_naming_shrinkage(parts.geometry, kit::text(of, i), matrix.data(), block.data());
        }
    }

    kit::Host host_;
    const LaneTable& table_;
    bool in_lanes_;
    Split split_;
    kernels::Buffer stored_;
};

class SpdMean final : public Mean {
public:
    SpdMean(const SpdPoints& points, const GeometryView& geometry, const std::vector<double>& weights)
        : points_(points),
          shape_(points.shape),
          size_(shape_.size()),
          parts_(geometry),
          weights_(weights),
          workers_(points.make_workers()),
          cache_(kit::checked_size(points.split().room(), points.cache_size())),
          sums_(points.split(), size_ + 2) {}

    Status evaluate(const double* x, double* cost, double* gradient) override {
        sums_.compute([&](const Chunk& chunk, double* sums) {
            const double* inverse_factor = shape_.inverse_factor(parts_.block(x, chunk.part));
            if (!worker(chunk).sum_logs(run(chunk), inverse_factor, gradient != nullptr, sums))
                sums[size_] = kit::infinity;
        });
        double squares = 0, errors = 0;
        for (Index k = 0; k < parts_.count; ++k) {
            const double* sums = sums_.of(k);
            squares += sums[size_];
            if (gradient == nullptr) continue;
            for (Index i = 0; i < size_; ++i) gradient[k * size_ + i] = -sums[i];
            errors += sums[size_ + 1] + squared_whitening_error(x, k);
        }
        *cost = squares / 2;
        if (gradient != nullptr) rounding_ = kit::epsilon * std::sqrt(errors + squares);
        return std::isfinite(squares) ? RIMINI_OK : RIMINI_CANNOT_EVALUATE;
    }

    void hessian(const double* /*x*/, const double* v, double* product) override {
        sums_.compute([&](const Chunk& chunk, double* sums) {
            worker(chunk).sum_curvature(run(chunk), v + chunk.part * size_, sums);
        });
        for (Index k = 0; k < parts_.count; ++k) {
            const double* sums = sums_.of(k);
            for (Index i = 0; i < size_; ++i) product[k * size_ + i] = v[k * size_ + i] + sums[i];
        }
    }

    [[nodiscard]] double rounding() const override { return rounding_; }

    // Scale separates from shape in this mean, and its scale is known: so average the matrices at determinant 1.
    bool find_start(Index /*seed*/, double* coordinates) override {
        sums_.compute([&](const Chunk& chunk, double* sums) { worker(chunk).sum_shapes(run(chunk), sums); });
        shape_.is_complex ? rescale_shapes<kernels::Complex>(coordinates) : rescale_shapes<double>(coordinates);
        return true;
    }

private:
    SpdWorker& worker(const Chunk& chunk) { return *workers_[chunk.slot]; }

    Run run(const Chunk& chunk) {
        return {chunk.count, points_.stored(chunk), weights_.data() + chunk.first,
                cache_.data() + points_.split().place(chunk) * points_.cache_size()};
    }

    // What A⁻¹·L loses to cancellation where L is like A, in units of epsilon: Σ |A⁻¹[i,j]|²·X[j,j], with a margin.
    [[nodiscard]] double squared_whitening_error(const double* x, Index part) const {
        const Index height = size_ / shape_.n, diagonal = height + height / shape_.n;
        const double* inverse = shape_.inverse_factor(parts_.block(x, part));
        double sum = 0;
        for (Index j = 0; j < shape_.n; ++j) {
            const double error = kit::norm(height, inverse + j * height) * std::sqrt(x[part * size_ + j * diagonal]);
            sum += 16 * error * error;
        }
        return sum;
    }

    template <class Scalar>
    void rescale_shapes(double* coordinates) {
        const Index n = shape_.n;
        const kernels::Dense<Scalar> dense(parts_.geometry.host());
        const kernels::Matrix<Scalar> factor(n, n);
        for (Index k = 0; k < parts_.count; ++k) {
            const auto sum = kernels::view<Scalar>(sums_.of(k), n, n);
            if (!spd::factor_if_definite(dense, sum, factor)) {
                set_identity(sum);
                set_identity(factor);
            }
            double log_root = sums_.of(k)[size_] / 2;
            for (Index i = 0; i < n; ++i) log_root -= std::log(std::real(factor(i, i))) / n;
            const double root = std::exp(log_root);
            for (Index i = 0; i < size_; ++i) coordinates[k * size_ + i] = sums_.of(k)[i] * root * root;
        }
    }

    const SpdPoints& points_;
    spd::Extension shape_;
    Index size_;
    Parts parts_;
    const std::vector<double>& weights_;
    std::vector<std::unique_ptr<SpdWorker>> workers_;
    kernels::Buffer cache_;
    ChunkedSums sums_;
    double rounding_ = 0;
};

inline std::unique_ptr<Mean> SpdPoints::open(const GeometryView& geometry, const std::vector<double>& weights) const {
    return std::make_unique<SpdMean>(*this, geometry, weights);
}

}  // namespace rimini::frechet
