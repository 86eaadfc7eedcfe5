// RNAG (Kim and Yang) without its constants. The iterates are the points y where the gradient is taken, so the gradient
// step and the extrapolation after it make one geodesic. L follows the change of the gradient from step to step, and
// the momentum is dropped whenever it leads uphill (O'Donoghue and Candès), which stands in for knowing mu.
#include "algorithms.hpp"
#include "line_search.hpp"

namespace rimini::practical {
namespace {

class RestartedRnag {
public:
    static constexpr Index needs = RIMINI_HAS_EXP | RIMINI_HAS_TRANSPORT;

    explicit RestartedRnag(const Setup& setup)
        : geometry_(setup.geometry),
          line_(setup, Curve::geodesic),
          first_guess_(setup.options.if_given("L")),
          L_(first_guess_),
          momentum_(geometry_.tangent()),
          direction_(geometry_.tangent()) {}

    void start(const Point& y) {
        line_.start(y);
        L_ = first_guess_;
        k_ = restarts_ = 0;
        settled_ = false;
    }

    Status step(Point& y) {
        if (k_ > 0 && !accelerate(y)) {
            k_ = 0;
            ++restarts_;
        }
        if (k_ == 0 && !descend(y)) return RIMINI_NO_PROGRESS;
        line_.carry(y, 1, momentum_.data());
        ++k_;
        estimate_L(y);
        return RIMINI_OK;
    }

    [[nodiscard]] std::optional<double> get(std::string_view name) const {
        if (name == "restarts") return static_cast<double>(restarts_);
        return name == "l" ? L_ : std::nullopt;
    }

private:
    static double beta(Index k) { return static_cast<double>(k) / static_cast<double>(k + 3); }

    // A step shows only the curvature along itself, which is small once the stiff directions have died out. So the
    // estimate sinks fast until the curvature first pushes it back, and after that hardly at all.
    void estimate_L(const Point& y) {
        const double length = line_.step() * geometry_.norm(y, line_.direction());
        const double seen = geometry_.norm(y, line_.gradient_change()) / length;
        const double current = L_.value_or(1 / line_.step());
        if (seen > current && k_ > 2) settled_ = true;
        L_ = std::max(seen, (settled_ ? 0.9999 : 0.9) * current);
    }

    bool accelerate(Point& y) {
        const double s = 1 / L_.value_or(infinity);
        momentum_ = beta(k_ - 1) * momentum_ - s * line_.gradient();
        if (geometry_.inner(y, momentum_, line_.gradient()) > 0) return false;
        direction_ = beta(k_) * momentum_ - s * line_.gradient();
        geometry_.clean(y, direction_);
        return line_.try_step(y, direction_, 1);
    }

    bool descend(Point& y) {
        direction_ = -line_.gradient();
        momentum_.set_zero();
        const double step = L_ ? 1 / *L_ : line_.blind_step(y, direction_);
        if (!line_.search(y, direction_, step, 0.9)) return false;
        // A search that had to go much further shows that the estimate belongs to another region.
        if (line_.step() > 10 * step) L_.reset();
        return true;
    }

    GeometryView geometry_;
    LineSearch line_;
    std::optional<double> first_guess_;
    std::optional<double> L_;
    Tangent momentum_;
    Tangent direction_;
    Index k_ = 0;
    Index restarts_ = 0;
    bool settled_ = false;
};

}  // namespace

Plugin restarted_rnag() {
    return algorithm<RestartedRnag>(
        {"rnag",
         "The accelerated gradient method made practical: L is estimated as it goes, and the momentum restarts.",
         nullptr,
         {positive("L", "A first guess at the gradient's Lipschitz constant.")}});
}

}  // namespace rimini::practical
