// The subproblem that Catalyst gives to its inner algorithm: w (f + (kappa/2) d(., c)^2). The weight w does not move
// the minimizer; it lets an inner algorithm with a fixed step for f keep that step for every kappa.
#pragma once

#include "algorithms/published/rounding.hpp"

namespace rimini::catalyst {

using namespace published;

// A point with what is known there.
struct Evaluated {
    explicit Evaluated(const GeometryView& geometry) : point(geometry.point()), gradient(geometry.tangent()) {}

    Point point;
    Tangent gradient;
    double smooth_cost = infinity;
    Merit merit;  // with the penalty
};

class Regularized {
public:
    Regularized(const GeometryView& geometry, const Objective& f)
        : geometry_(geometry),
          f_(f),
          shard_of_f_(f.extension<rimini_shard>(RIMINI_SHARD_EXTENSION)),
          centre_(geometry),
          outwards_(geometry, Curve::geodesic),
          nearby_(geometry.point()),
          pull_(geometry.tangent()),
          from_centre_(geometry.tangent()) {
        if (shard_of_f_ == nullptr) return;
        shard_ = {sizeof(rimini_shard), this,          shard_of_f_->rank, shard_of_f_->ranks,
                  shard_of_f_->share,   evaluate_term, sum_over_ranks};
    }

    void pose(const Evaluated& centre, double kappa, double weight) {
        centre_ = centre;
        kappa_ = kappa;
        weight_ = weight;
        // The ranks settle their shares when a run begins, which is after this object is made.
        if (shard_of_f_ != nullptr) shard_.share = shard_of_f_->share;
    }

    // With geometry=approximate, the paper's retraction distance.
    double distance(const Point& x) {
        geometry_.log(centre_.point, x, from_centre_);
        return geometry_.norm(centre_.point, from_centre_);
    }

    // Every subproblem starts at its centre, whose values have left the host's memory by then.
    Status evaluate(const double* x, double* cost, double* gradient) {
        if (geometry_.point_at(x).same_as(centre_.point)) {
            *cost = centre_.smooth_cost;
            if (gradient != nullptr) std::copy_n(centre_.gradient.data(), centre_.gradient.size(), gradient);
        } else if (const Status status = f_.raw()->evaluate(f_.raw()->self, x, cost, gradient); status != RIMINI_OK) {
            return status;
        }
        return regularize(x, kappa_, cost, gradient);
    }

    // The Hessian of half the squared distance is the identity up to curvature times d^2, which soon vanishes.
    void hessian(const double* x, const double* v, double* product) const {
        Tangent result(product, pull_.size());
        f_.hessian(geometry_.point_at(x), geometry_.tangent_at(v), result);
        result = weight_ * result + weight_ * kappa_ * geometry_.tangent_at(v);
    }

    Status precondition(const double* x, const double* v, double* product) const {
        return f_.raw()->precondition(f_.raw()->self, x, v, product);
    }

    void penalty(const double* x, double* value) const { *value = weight_ * f_.penalty(geometry_.point_at(x)); }

    Status proximal(const double* x, double step, double* y) const {
        return f_.raw()->proximal(f_.raw()->self, x, weight_ * step, y);
    }

    // The problem's other extensions describe f, not this function.
    [[nodiscard]] const void* extension(const char* name) const {
        return shard_of_f_ != nullptr && std::string_view(name) == RIMINI_SHARD_EXTENSION ? &shard_ : nullptr;
    }

private:
    static Status evaluate_term(void* self, const double* x, double* cost, double* gradient) {
        auto& h = *static_cast<Regularized*>(self);
        const rimini_shard& shard = *h.shard_of_f_;
        if (const Status status = shard.evaluate(shard.self, x, cost, gradient); status != RIMINI_OK) return status;
        return guarded(h.geometry_.host().raw(),
                       [&] { return h.regularize(x, shard.share * h.kappa_, cost, gradient); });
    }

    static Status sum_over_ranks(void* self, Status status, double* values, Index count) {
        const rimini_shard& shard = *static_cast<Regularized*>(self)->shard_of_f_;
        return shard.sum(shard.self, status, values, count);
    }

    Status regularize(const double* block, double kappa, double* cost, double* gradient) {
        const Point x = geometry_.point_at(block);
        const double d = geometry_.has(RIMINI_HAS_STAND_INS) ? retraction_pull(x, gradient != nullptr) : exact_pull(x);
        *cost = weight_ * (*cost + kappa / 2 * d * d);
        if (gradient != nullptr) {
            Tangent g(gradient, pull_.size());
            g = weight_ * g - weight_ * kappa * pull_;
        }
        return std::isfinite(*cost) ? RIMINI_OK : RIMINI_CANNOT_EVALUATE;
    }

    // These two return d(x, c), and leave minus the gradient of d^2/2 in pull_.
    double exact_pull(const Point& x) {
        geometry_.log(x, centre_.point, pull_);
        return geometry_.norm(x, pull_);
    }

    // Manifolds do not differentiate their inverse retraction, so the pull points along the retraction to c, and its
    // strength is a central difference. That is the gradient on spheres, and to leading order in d everywhere.
    double retraction_pull(const Point& x, bool wanted) {
        constexpr double spacing = 1e-5;
        const double d = distance(x);
        if (!wanted) return d;
        const double length = exact_pull(x);
        if (length < 2 * spacing) return d;
        outwards_.aim(x, pull_);
        const double t = spacing * std::max(1.0, length / 1e3) / length;
        const auto distance_at = [&](double time) {
            outwards_.point(time, nearby_);
            return distance(nearby_);
        };
        const double rate = (distance_at(-t) - distance_at(t)) / (2 * t * length);
        pull_ *= rate * d / length;
        return d;
    }

    GeometryView geometry_;
    Objective f_;
    const rimini_shard* shard_of_f_;
    rimini_shard shard_{};
    Evaluated centre_;
    double kappa_ = 0;
    double weight_ = 1;
    Ray outwards_;
    Point nearby_;
    Tangent pull_, from_centre_;
};

}  // namespace rimini::catalyst
