// DANE (Shamir, Srebro and Zhang) and ILEA (Saparbayeva, Zhang and Lin): Newton-like steps from the workers' own costs.
//
// The plain methods diverge where the shards differ. Here the step goes through a line search on the whole cost, which
// leaves a good step as it is, and the curvature that the workers failed to foresee is added to μ for the next round.
#include "algorithms/practical/line_search.hpp"
#include "distributed/local_problem.hpp"

namespace rimini::distributed {
namespace {

// A problem that is not sharded is its own only shard.
rimini_shard whole_of(const Objective& objective) {
    const auto keep = [](void* /*self*/, Status status, double* /*values*/, Index /*count*/) { return status; };
    return {sizeof(rimini_shard), objective.raw()->self, 0, 1, 1, objective.raw()->evaluate, keep};
}

const rimini_shard& shard_of(const Objective& objective, const rimini_shard& whole) {
    const auto* shard = objective.extension<rimini_shard>(RIMINI_SHARD_EXTENSION);
    return shard != nullptr ? *shard : whole;
}

enum class Workers { all, one };

template <Workers workers>
class ApproximateNewton {
public:
    static constexpr Index needs = RIMINI_HAS_EXP | RIMINI_HAS_TRANSPORT;

    explicit ApproximateNewton(const Setup& setup)
        : geometry_(setup.geometry),
          whole_(whole_of(setup.objective)),
          shard_(shard_of(setup.objective, whole_)),
          local_(setup, shard_),
          line_(setup, Curve::geodesic),
          mu_(workers == Workers::all ? setup.options.number("mu") : 0),
          eta_(workers == Workers::all ? setup.options.number("eta") : 1),
          shares_(shard_.ranks),
          message_(geometry_.info().tangent_size + 1),
          direction_(message_.data(), geometry_.info().tangent_size) {}

    void start(const Point& x) {
        line_.start(x);
        local_.start();
        damping_ = 0;
        if (workers == Workers::one) choose_largest_worker();
    }

    Status step(Point& x) {
        if (line_.gradient().is_zero()) return RIMINI_NO_PROGRESS;
        if (!(consult_workers(x) && line_.search(x, direction_, 1, 0.99))) return fall_back(x);
        adapt_damping(x);
        return RIMINI_OK;
    }

    [[nodiscard]] std::optional<double> get(std::string_view name) const {
        if (name == "damping") return damping_;
        if (workers == Workers::one) return name == "worker" ? std::optional<double>(worker_) : std::nullopt;
        if (name == "mu") return mu_;
        if (name == "eta") return eta_;
        return std::nullopt;
    }

private:
    void choose_largest_worker() {
        std::fill(shares_.begin(), shares_.end(), 0.0);
        shares_[shard_.rank] = shard_.share;
        check(shard_.sum(shard_.self, RIMINI_OK, shares_.data(), shard_.ranks));
        worker_ = static_cast<int>(std::max_element(shares_.begin(), shares_.end()) - shares_.begin());
    }

    void pass_to_next_worker() {
        for (int tried = 0; tried < shard_.ranks; ++tried) {
            worker_ = (worker_ + 1) % shard_.ranks;
            if (shares_[worker_] > 0) return;
        }
    }

    // The mean of log_x y_j over the workers that have an answer, weighted by their shares. False if none has.
    bool consult_workers(const Point& x) {
        double& weight = message_[direction_.size()];
        weight = 0;
        direction_.set_zero();
        const Status status = guarded(geometry_.host().raw(), [&] {
            const bool asked = shard_.share > 0 && (workers == Workers::all || shard_.rank == worker_);
            if (!asked || !local_.solve(x, line_.gradient(), eta_, mu_ + damping_)) return;
            weight = shard_.share;
            direction_ = weight * local_.solution();
        });
        check(shard_.sum(shard_.self, std::min(status, RIMINI_OK), message_.data(), message_.size()));
        if (weight > 0) direction_ *= 1 / weight;
        return weight > 0;
    }

    // Along the step v the workers expected the curvature −<g, v>/|v|², and the whole cost had `excess` times that.
    void adapt_damping(const Point& x) {
        const double fall = -line_.first_slope(), t = line_.step();
        const double bend = geometry_.inner(x, line_.gradient_change(), line_.direction()) / (t * fall);
        const double excess = t < 1 ? std::max(bend, 1 / t) : bend;
        const double length = geometry_.norm(x, line_.direction());
        const double missing = eta_ * (excess - 1) * (fall / length) / length;
        if (excess > 1.5 && std::isfinite(missing)) damping_ += missing;
        if (excess < 1) damping_ /= 2;
    }

    // A gradient step, whose curvature makes the local problems convex enough for the next round.
    Status fall_back(Point& x) {
        if (workers == Workers::one) pass_to_next_worker();
        direction_ = -line_.gradient();
        const double first_try = damping_ > 0 ? 1 / damping_ : line_.blind_step(x, direction_);
        if (!line_.search(x, direction_, first_try, 0.9)) return RIMINI_NO_PROGRESS;
        damping_ = 1 / line_.step();
        return RIMINI_OK;
    }

    GeometryView geometry_;
    rimini_shard whole_;
    const rimini_shard& shard_;
    LocalProblem local_;
    practical::LineSearch line_;
    double mu_;
    double eta_;
    double damping_ = 0;
    std::vector<double> shares_;
    int worker_ = 0;
    Block message_;  // the direction, then its weight
    Tangent direction_;
};

constexpr Option inner_tolerance =
    positive("inner_tolerance", "A worker stops when its residual has shrunk by this factor.", 0.5).by_default("1e-4");
constexpr Option inner_steps =
    integer("inner_steps", "The most steps that a worker takes in a round.", 1, 1e6).by_default("50");

}  // namespace
}  // namespace rimini::distributed

using namespace rimini::distributed;

RIMINI_EXPORT(
    algorithm<ApproximateNewton<Workers::all>>(
        {"dane",
         "For a sharded problem with slow communication: every rank solves a corrected problem on its own data, and "
         "the answers are averaged.",
         nullptr,
         {number("mu", "The weight that holds a worker near the current point; more is added as needed.", 0)
              .by_default("0"),
          positive("eta", "The weight of the whole gradient in a worker's problem.").by_default("1"), inner_tolerance,
          inner_steps}}),
    algorithm<ApproximateNewton<Workers::one>>(
        {"ilea",
         "For a sharded problem with slow communication: the rank with the most data solves a corrected problem on "
         "its own data.",
         nullptr,
         {inner_tolerance, inner_steps}}))
