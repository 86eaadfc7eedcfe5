// Barzilai and Borwein's steps, alternated as in ABBmin (Frassoldati, Zanni and Zanghirati), under the non-monotone
// rule of Grippo, Lampariello and Lucidi: a step stands if its cost is below the highest of the last few.
#include <array>

#include "algorithms.hpp"
#include "line_search.hpp"

namespace rimini::practical {
namespace {

class BarzilaiBorwein {
public:
    explicit BarzilaiBorwein(const Setup& setup)
        : geometry_(setup.geometry),
          objective_(setup.objective),
          line_(setup),
          costs_(setup.options.integer("window")),
          direction_(geometry_.tangent()) {}

    void start(const Point& x) {
        line_.start(x);
        std::fill(costs_.begin(), costs_.end(), line_.cost());
        short_steps_.fill(infinity);
        step_.reset();
        k_ = 0;
    }

    Status step(Point& x) {
        objective_.precondition(x, line_.gradient(), direction_);
        direction_ *= -1;
        const double ceiling = *std::max_element(costs_.begin(), costs_.end());
        const bool moved = (step_ && line_.try_step(x, direction_, *step_, ceiling)) ||
                           line_.search(x, direction_, step_ ? *step_ : line_.blind_step(x, direction_), 0.9);
        if (!moved) return RIMINI_NO_PROGRESS;
        costs_[k_++ % costs_.size()] = line_.cost();
        choose_step(x);
        return RIMINI_OK;
    }

private:
    void choose_step(const Point& x) {
        const double t = line_.step();
        const Tangent& change = line_.gradient_change();
        const double growth = geometry_.inner(x, line_.direction(), change);
        objective_.precondition(x, change, direction_);
        const double long_step = -t * line_.first_slope() / growth;
        const double short_step = t * growth / geometry_.inner(x, change, direction_);
        if (!(growth > 0 && short_step > 0 && std::isfinite(long_step))) {
            step_ = 4 * t;  // the cost is concave along the last step
            return;
        }
        short_steps_[k_ % short_steps_.size()] = short_step;
        step_ = short_step < 0.8 * long_step ? *std::min_element(short_steps_.begin(), short_steps_.end()) : long_step;
    }

    GeometryView geometry_;
    Objective objective_;
    LineSearch line_;
    std::vector<double> costs_;
    std::array<double, 5> short_steps_{};
    Tangent direction_;
    std::optional<double> step_;
    std::size_t k_ = 0;
};

}  // namespace

Plugin barzilai_borwein() {
    return algorithm<BarzilaiBorwein>(
        {"bb",
         "Barzilai-Borwein steps with a non-monotone search. The least work per step. Uses a preconditioner.",
         nullptr,
         {integer("window", "A step stands if its cost is below the highest of this many.", 1, 10000)
              .by_default("10")}});
}

}  // namespace rimini::practical
