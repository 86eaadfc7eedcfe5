// Limited-memory BFGS (Nocedal and Wright, Algorithm 7.4), with the pairs carried along each step.
#include "algorithms.hpp"
#include "line_search.hpp"

namespace rimini::practical {
namespace {

class Lbfgs {
public:
    explicit Lbfgs(const Setup& setup)
        : geometry_(setup.geometry),
          objective_(setup.objective),
          line_(setup),
          memory_(setup.options.given("memory") ? setup.options.integer("memory") : 20),
          first_memory_(setup.options.given("memory") ? memory_ : std::max<Index>(geometry_.info().dimension / 2, 4)),
          size_(geometry_.info().tangent_size),
          pairs_(checked_size(2 * memory_, size_)),
          figures_(memory_),
          direction_(geometry_.tangent()),
          work_(geometry_.tangent()) {}

    void start(const Point& x) {
        line_.start(x);
        count_ = newest_ = steps_ = 0;
        scaling_.reset();
    }

    Status step(Point& x) {
        while (!search(x)) {
            if (count_ == 0) return RIMINI_NO_PROGRESS;
            count_ = 0;
        }
        line_.carry(x, 2 * count_, pairs_.data());
        remember(x);
        return RIMINI_OK;
    }

private:
    struct Figures {
        double first_curvature;  // <s, y> when the pair was made
        double rho;
        double alpha;
    };

    Tangent s(Index slot) { return {pairs_.data() + 2 * slot * size_, size_}; }
    Tangent y(Index slot) { return {pairs_.data() + (2 * slot + 1) * size_, size_}; }

    bool search(Point& x) {
        work_ = -line_.gradient();
        Index slot = newest_;
        for (Index age = 0; age < count_; ++age, slot = (slot == 0 ? count_ : slot) - 1) {
            // A transport that is not isometric can spoil a pair, so each is tested again.
            const double curvature = geometry_.inner(x, s(slot), y(slot));
            Figures& pair = figures_[slot];
            pair.rho = curvature > pair.first_curvature / 10 ? 1 / curvature : 0;
            pair.alpha = pair.rho * geometry_.inner(x, s(slot), work_);
            work_ -= pair.alpha * y(slot);
        }
        objective_.precondition(x, work_, direction_);
        direction_ *= scaling_.value_or(1);
        for (Index age = 0; age < count_; ++age) {
            slot = slot + 1 == count_ ? 0 : slot + 1;
            const Figures& pair = figures_[slot];
            direction_ += (pair.alpha - pair.rho * geometry_.inner(x, y(slot), direction_)) * s(slot);
        }
        geometry_.clean(x, direction_);
        const double blind = scaling_ ? 1 : line_.blind_step(x, direction_);
        return line_.search(x, direction_, objective_.has_preconditioner() ? std::min(blind, 1.0) : blind, 0.9);
    }

    void remember(const Point& x) {
        const Tangent& change = line_.gradient_change();
        const double curvature = line_.step() * geometry_.inner(x, line_.direction(), change);
        objective_.precondition(x, change, work_);
        const double scaling = curvature / geometry_.inner(x, change, work_);
        if (!(curvature > 0 && scaling > 0 && std::isfinite(scaling) && std::isfinite(1 / curvature))) return;
        scaling_ = scaling;
        // In few dimensions the pairs cost more than most evaluations, and only a long run gains from many.
        const Index room = std::min(memory_, std::max(first_memory_, ++steps_ / 4));
        newest_ = newest_ + 1 < count_ ? newest_ + 1 : (count_ < room ? count_++ : 0);
        s(newest_) = line_.step() * line_.direction();
        y(newest_).assign(change.data());
        figures_[newest_].first_curvature = curvature;
    }

    GeometryView geometry_;
    Objective objective_;
    LineSearch line_;
    Index memory_;
    Index first_memory_;
    Index size_;
    Block pairs_;  // a ring of steps s and changes of the gradient y, in one array so that one call carries them all
    std::vector<Figures> figures_;
    Index steps_ = 0;
    Index count_ = 0;
    Index newest_ = 0;
    std::optional<double> scaling_;
    Tangent direction_;
    Tangent work_;
};

}  // namespace

Plugin lbfgs() {
    return algorithm<Lbfgs>(
        {"lbfgs",
         "Limited-memory BFGS. Usually the fewest evaluations for a cost with a gradient. Uses a preconditioner.",
         nullptr,
         {integer("memory", "The pairs to keep. By default 20, and fewer early in a small problem's run.", 1, 10000)}});
}

}  // namespace rimini::practical
