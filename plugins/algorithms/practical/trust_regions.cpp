// The Riemannian trust-region method (Absil, Baker and Gallivan). A rejected step is shortened and not solved for
// again, which saves the Hessian products, and for a built-in problem the return to the old point.
#include "algorithms.hpp"
#include "cost_noise.hpp"
#include "truncated_cg.hpp"

namespace rimini::practical {
namespace {

class TrustRegions {
public:
    explicit TrustRegions(const Setup& setup)
        : geometry_(setup.geometry),
          objective_(setup.objective),
          goal_(objective_.extension<rimini_goal>(RIMINI_GOAL_EXTENSION)),
          largest_radius_(geometry_.info().diameter > 0 ? geometry_.info().diameter : 1e150),
          first_radius_(
              std::min(setup.options.if_given("radius").value_or(std::min(1.0, largest_radius_ / 4)), largest_radius_)),
          forcing_(setup.options.number("forcing")),
          model_(setup, setup.options.given("inner_iterations")
                            ? setup.options.integer("inner_iterations")
                            : std::min<Index>(2 * geometry_.info().dimension + 2, 1000)),
          ray_(geometry_, Curve::retraction),
          gradient_(geometry_.tangent()),
          trial_(geometry_.point()),
          trial_gradient_(geometry_.tangent()),
          carried_(geometry_.tangent()) {}

    void start(const Point& x) {
        cost_ = objective_.gradient(x, gradient_);
        first_norm_ = geometry_.norm(x, gradient_);
        radius_ = first_radius_;
        noise_.reset();
        model_.reset();
        cost_has_objected_ = false;
    }

    Status step(Point& x) {
        const double norm = geometry_.norm(x, gradient_);
        if (norm == 0) return RIMINI_NO_PROGRESS;
        model_.solve(x, gradient_, radius_, residual_target(norm));
        const double slope = geometry_.inner(x, gradient_, model_.eta());
        const double length = geometry_.norm(x, model_.eta());
        if (!(slope < 0)) return RIMINI_NO_PROGRESS;
        ray_.aim(x, model_.eta());

        double t = 1;
        for (int trials = 0; trials < 100; ++trials) {
            const double cost = ray_.try_point(t, trial_) ? objective_.try_gradient(trial_, trial_gradient_) : infinity;
            if (cost < infinity && trial_.same_as(x)) return widen_or_give_up(t);
            const double predicted = -t * slope - t * t * std::min(model_.curvature(), -slope) / 2;
            const double rho = cost < infinity ? decrease(t, cost, t * slope) / predicted : -infinity;
            if (rho > 0.1) {
                if (t < 1 || rho < 0.25) radius_ = t * length * (rho < 0.25 ? 0.5 : (rho > 0.75 ? 2 : 1));
                if (t == 1 && rho > 0.75 && model_.on_boundary()) radius_ *= std::abs(rho - 1) < 0.05 ? 4 : 2;
                radius_ = std::min(radius_, largest_radius_);
                if (rho > 0.25 && cost_ - cost > noise_.at(cost_)) cost_has_objected_ = false;
                model_.note_step(t * length);
                x = trial_;
                gradient_ = trial_gradient_;
                cost_ = cost;
                return RIMINI_OK;
            }
            t /= rho < -1e3 ? 16 : 4;
        }
        return RIMINI_NO_PROGRESS;
    }

    [[nodiscard]] std::optional<double> get(std::string_view name) const {
        return name == "radius" ? std::optional(radius_) : std::nullopt;
    }

private:
    // Shrinks with the gradient, for quadratic convergence, but not beyond what the run needs.
    [[nodiscard]] double residual_target(double norm) const {
        const double target = norm * std::clamp(norm / first_norm_, std::min(1e-6, forcing_), forcing_);
        return goal_ != nullptr ? std::max(target, std::min(goal_->gradient_norm, norm) / 2) : target;
    }

    // A first radius can be too small to move a huge point at all.
    Status widen_or_give_up(double t) {
        if (t < 1 || !model_.on_boundary() || radius_ >= largest_radius_) return RIMINI_NO_PROGRESS;
        radius_ = std::min(1e4 * radius_, largest_radius_);
        return RIMINI_OK;
    }

    // Where rounding hides the change of the cost, the trapezoid rule on the slopes gives it. A cost that has plainly
    // risen is believed, though, or a wrong gradient could creep on under cover of the noise.
    double decrease(double t, double cost, double first_slope) {
        const double change = cost - cost_;
        if (change < -100 * noise_.at(cost_)) return -change;
        carried_ = model_.eta();
        ray_.carry(t, trial_, carried_);
        const double last_slope = t * geometry_.inner(trial_, trial_gradient_, carried_);
        if (noise_.learn(cost_, change, first_slope, last_slope)) cost_has_objected_ = false;
        if (change > 100 * noise_.at(cost_)) cost_has_objected_ = true;
        const double by_slopes = -(first_slope + last_slope) / 2;
        const bool hidden = change == 0 || std::abs(change + by_slopes) <= 2 * noise_.at(cost_);
        if (hidden && (!cost_has_objected_ || std::abs(last_slope) < -0.9 * first_slope)) return by_slopes;
        return -change - noise_.at(cost_);
    }

    GeometryView geometry_;
    Objective objective_;
    const rimini_goal* goal_;
    double largest_radius_;
    double first_radius_;
    double forcing_;
    TruncatedCg model_;
    Ray ray_;
    CostNoise noise_;
    Tangent gradient_;
    Point trial_;
    Tangent trial_gradient_;
    Tangent carried_;
    double cost_ = 0;
    double first_norm_ = 0;
    double radius_ = first_radius_;
    bool cost_has_objected_ = false;
};

}  // namespace

Plugin trust_regions() {
    return algorithm<TrustRegions>(
        {"trust_regions",
         "Newton steps in a trust region, by truncated conjugate gradients. Uses a Hessian, or else differences of "
         "gradients, and a preconditioner.",
         nullptr,
         {positive("radius",
                   "The first radius. By default 1, or a quarter of the manifold's diameter if that is less."),
          positive("forcing", "Each inner solve shrinks its residual at least by this factor.", 0.9).by_default("0.1"),
          integer("inner_iterations",
                  "The most Hessian products in a step. By default about twice the dimension, up to 1000.", 1)}});
}

}  // namespace rimini::practical
