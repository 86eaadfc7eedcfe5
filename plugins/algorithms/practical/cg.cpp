// Nonlinear conjugate gradients, with Dai and Yuan's hybrid of their own rule and that of Hestenes and Stiefel.
#include "algorithms.hpp"
#include "line_search.hpp"

namespace rimini::practical {
namespace {

class ConjugateGradients {
public:
    explicit ConjugateGradients(const Setup& setup)
        : geometry_(setup.geometry),
          objective_(setup.objective),
          line_(setup),
          preconditioned_(geometry_.tangent()),
          direction_(geometry_.tangent()) {}

    void start(const Point& x) {
        line_.start(x);
        curvature_.reset();
    }

    Status step(Point& x) {
        objective_.precondition(x, line_.gradient(), preconditioned_);
        const double beta = curvature_ ? conjugacy(x) : 0;
        if (beta > 0) direction_ = beta * line_.direction() - preconditioned_;
        if (beta > 0 && search(x)) return RIMINI_OK;
        direction_ = -preconditioned_;
        return search(x) ? RIMINI_OK : RIMINI_NO_PROGRESS;
    }

private:
    // Zero, which restarts from the gradient, where the slope did not grow along the last step.
    [[nodiscard]] double conjugacy(const Point& x) const {
        const double growth = geometry_.inner(x, line_.direction(), line_.gradient_change());
        if (!(growth > 0)) return 0;
        return std::min(geometry_.inner(x, preconditioned_, line_.gradient_change()),
                        geometry_.inner(x, preconditioned_, line_.gradient())) /
               growth;
    }

    // The first trial supposes the curvature of the last step.
    bool search(Point& x) {
        geometry_.clean(x, direction_);
        const double square = geometry_.inner(x, direction_, direction_);
        const double step = curvature_ ? -geometry_.inner(x, line_.gradient(), direction_) / (*curvature_ * square)
                                       : line_.blind_step(x, direction_);
        if (!line_.search(x, direction_, step, 0.05)) return false;
        curvature_ = -line_.first_slope() / (line_.step() * square);
        return true;
    }

    GeometryView geometry_;
    Objective objective_;
    LineSearch line_;
    Tangent preconditioned_;
    Tangent direction_;
    std::optional<double> curvature_;
};

}  // namespace

Plugin conjugate_gradients() {
    return algorithm<ConjugateGradients>(
        {"cg",
         "Nonlinear conjugate gradients. Little memory, about two evaluations a step. Uses a preconditioner.",
         nullptr,
         {}});
}

}  // namespace rimini::practical
