#include "truncated_cg.hpp"

namespace rimini::practical {

TruncatedCg::TruncatedCg(const Setup& setup, Index most_iterations)
    : geometry_(setup.geometry),
      objective_(setup.objective),
      most_iterations_(most_iterations),
      eta_(geometry_.tangent()),
      residual_(geometry_.tangent()),
      preconditioned_(geometry_.tangent()),
      direction_(geometry_.tangent()),
      product_(geometry_.tangent()),
      ray_(geometry_, Curve::retraction),
      beside_(geometry_.point()) {}

// By a difference of gradients where there is no Hessian. False if neither side of x can be evaluated.
bool TruncatedCg::apply_hessian(const Point& x, const Tangent& gradient, double radius) {
    if (objective_.has_hessian()) {
        const rimini_function* f = objective_.raw();
        return check(f->hessian(f->self, x.data(), direction_.data(), product_.data())) == RIMINI_OK;
    }
    const bool ambient = geometry_.has(RIMINI_HAS_AMBIENT_METRIC);
    const double scale = ambient ? std::max(largest_magnitude(geometry_.info().size, x.data()), step_length_) : 1;
    const double length = 1e-6 * (scale > 0 ? scale : radius) / geometry_.norm(x, direction_);
    ray_.aim(x, direction_);
    for (const double h : {length, -length}) {
        if (!ray_.try_point(h, beside_) || objective_.try_gradient(beside_, product_) == infinity) continue;
        geometry_.vector_transport(beside_, x, product_);
        product_ = (1 / h) * (product_ - gradient);
        return true;
    }
    return false;
}

double TruncatedCg::step_to_boundary(const Point& x, double radius) const {
    const double length = geometry_.norm(x, direction_);
    const double along = geometry_.inner(x, eta_, direction_) / length / radius;
    const double inside = geometry_.norm(x, eta_) / radius;
    return (std::sqrt(std::max(along * along + 1 - inside * inside, 0.0)) - along) * radius / length;
}

void TruncatedCg::solve(const Point& x, const Tangent& gradient, double radius, double target) {
    eta_.set_zero();
    curvature_ = 0;
    on_boundary_ = false;
    // The residual has length 1 at first, so that no product below overflows or underflows with the cost's scale.
    const double unit = geometry_.norm(x, gradient);
    residual_ = (1 / unit) * gradient;
    double previous = 0;

    for (Index i = 0; i < most_iterations_; ++i) {
        objective_.precondition(x, residual_, preconditioned_);
        const double current = geometry_.inner(x, residual_, preconditioned_);
        if (i == 0) direction_.set_zero();
        direction_ = (i == 0 ? 0 : current / previous) * direction_ - preconditioned_;
        geometry_.clean(x, direction_);
        previous = current;
        const double descent = -geometry_.inner(x, residual_, direction_);
        if (!(descent > 0)) return;
        if (!apply_hessian(x, gradient, radius)) {
            if (i > 0) return;
            product_.set_zero();
        }

        const double bend = geometry_.inner(x, direction_, product_);
        const double reach = step_to_boundary(x, radius);
        on_boundary_ = !(bend > 0) || unit * (descent / bend) >= reach;
        const double alpha = on_boundary_ ? reach : unit * (descent / bend);
        curvature_ += alpha * (2 * geometry_.inner(x, eta_, product_) + alpha * bend);
        eta_ += alpha * direction_;
        if (on_boundary_) return;
        residual_ += (descent / bend) * product_;
        geometry_.clean(x, residual_);
        if (unit * geometry_.norm(x, residual_) <= target) return;
    }
}

}  // namespace rimini::practical
