// The two halves of every way to compute a Fréchet mean: its copy of the points, and the state of one solve.
#pragma once

#include "manifolds/composite/power_extension.hpp"
#include "manifolds/spd/extension.hpp"
#include "problems/frechet/split.hpp"
#include "problems/weighted_points.hpp"

namespace rimini::frechet {

using kit::GeometryView;
using kit::Status;

// Most methods are those of rimini_problem_table.
class Mean {
public:
    virtual ~Mean() = default;
    virtual Status evaluate(const double* x, double* cost, double* gradient) = 0;
    [[nodiscard]] virtual bool has_hessian() const { return true; }
    virtual void hessian(const double* x, const double* v, double* product) = 0;
    [[nodiscard]] virtual double rounding() const = 0;
    // Only called where there are points. False if a random point serves as well.
    virtual bool find_start(Index seed, double* coordinates) = 0;
};

class Points {
public:
    virtual ~Points() = default;
    // The weights have sum 1, and outlive the mean.
    [[nodiscard]] virtual std::unique_ptr<Mean> open(const GeometryView& geometry,
                                                     const std::vector<double>& weights) const = 0;
};

// The parts of a power(...). Any other manifold is its own only part.
class Parts {
public:
    explicit Parts(const GeometryView& whole) : geometry(whole) {
        const auto* power = whole.extension<manifolds::PowerLayout>(manifolds::power_extension);
        if (power == nullptr) return;
        geometry = GeometryView(power->part);
        count = power->count;
        first_point_ = power->first_point;
    }

    [[nodiscard]] const double* block(const double* x, Index k) const {
        return x + first_point_ + k * geometry.info().point_size;
    }

    GeometryView geometry;
    Index count = 1;

private:
    Index first_point_ = 0;
};

// P ← (1 − s)·P + s·(tr P / n)·I
inline void shrink(const spd::Extension& shape, double shrinkage, double* matrix) {
    if (shrinkage == 0) return;
    const Index diagonal = (shape.n + 1) * (shape.is_complex ? 2 : 1);
    double added = 0;
    for (Index i = 0; i < shape.n; ++i) added += shrinkage / shape.n * matrix[i * diagonal];
    kit::scale(shape.size(), 1 - shrinkage, matrix);
    for (Index i = 0; i < shape.n; ++i) matrix[i * diagonal] += added;
}

// Makes the block of a point or of a part of one. If a matrix is refused as not definite, names the way out.
inline void import_naming_shrinkage(const GeometryView& geometry, const std::string& name, const double* coordinates,
                                    double* block) {
    const Status status = geometry.host().raw()->import_point(geometry.raw(), name.c_str(), coordinates, block);
    if (status >= 0) return;
    std::string message = geometry.host().last_error();
    if (message.find("not positive definite") == std::string::npos) kit::fail(status);
    if (message.back() == '.') message.pop_back();
    kit::fail(status, message,
              ". If the data is rank-deficient, set shrinkage, for example frechet_mean(shrinkage=0.01)");
}

}  // namespace rimini::frechet
