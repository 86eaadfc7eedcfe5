#include "line_search.hpp"

namespace rimini::practical {
namespace {

constexpr double sufficient_decrease = 1e-4;
constexpr int most_trials = 60;

}  // namespace

LineSearch::LineSearch(const Setup& setup, Curve curve)
    : geometry_(setup.geometry),
      objective_(setup.objective),
      ray_(geometry_, curve),
      gradient_(geometry_.tangent()),
      direction_(geometry_.tangent()),
      gradient_change_(geometry_.tangent()),
      trial_point_(geometry_.point()),
      trial_gradient_(geometry_.tangent()),
      low_point_(geometry_.point()),
      low_gradient_(geometry_.tangent()) {}

void LineSearch::start(const Point& x) {
    cost_ = objective_.gradient(x, gradient_);
    noise_.reset();
}

double LineSearch::blind_step(const Point& x, const Tangent& direction) const {
    const double diameter = geometry_.info().diameter;
    return (diameter > 0 ? std::min(1.0, diameter / 4) : 1) / geometry_.norm(x, direction);
}

bool LineSearch::aim(const Point& x, const Tangent& direction) {
    const double slope = geometry_.inner(x, gradient_, direction);
    if (!(slope < 0) || !std::isfinite(slope)) return false;
    first_slope_ = slope;
    ray_.aim(x, direction);
    return true;
}

LineSearch::Trial LineSearch::probe(const Tangent& direction, double step) {
    trial_cost_ =
        ray_.try_point(step, trial_point_) ? objective_.try_gradient(trial_point_, trial_gradient_) : infinity;
    if (trial_cost_ == infinity) return {step, infinity, 0};
    direction_ = direction;
    ray_.carry(step, trial_point_, direction_);
    const double slope = geometry_.inner(trial_point_, trial_gradient_, direction_);
    return std::isfinite(slope) ? Trial{step, trial_cost_ - cost_, slope} : Trial{step, infinity, 0};
}

bool LineSearch::descends(const Trial& trial) const {
    return trial.change <= sufficient_decrease * trial.step * first_slope_ ||
           std::abs(trial.change) <= noise_.at(cost_);
}

// A step between one that is too short and one that is too long, as a fraction of the way.
double LineSearch::interpolate(const Trial& low, const Trial& high) const {
    if (high.change == infinity) return 0.1;
    const double width = high.step - low.step;
    const double fall = -low.slope * width;
    // The cubic through both ends, in units that make the first slope -1.
    const double rise = (high.change - low.change) / fall;
    const double slope = high.slope * width / fall;
    if (fall < 100 * noise_.at(cost_) && descends(high)) return slope > 0 ? 1 / (1 + slope) : 0.5;
    const double quadratic = 1 / (2 * (rise + 1));
    const double theta = 3 * rise + 2 - slope;
    const double cubic = 1 / (theta + std::sqrt(theta * theta + 3 * (slope - 1 - 2 * rise)));
    if (!(cubic > 0 && cubic < 1)) return quadratic > 0 && quadratic < 1 ? quadratic : 0.5;
    // Where the cost has shot up, the cubic is too timid (Moré and Thuente's first case).
    return rise > 0 && cubic > quadratic ? (cubic + quadratic) / 2 : cubic;
}

bool LineSearch::search(Point& x, const Tangent& direction, double step, double flatness) {
    if (!aim(x, direction)) return false;
    const double diameter = geometry_.info().diameter;
    const double longest = diameter > 0 ? diameter / geometry_.norm(x, direction) : infinity;
    if (!(step > 0) || !std::isfinite(step)) step = blind_step(x, direction);
    Trial low{0, 0, first_slope_};
    std::optional<Trial> high;
    double low_cost = cost_;
    double earlier_width = infinity;

    for (int trials = 0; trials < most_trials; ++trials) {
        const Trial trial = probe(direction, std::min(step, longest));
        const bool moved = trial.change == infinity || !trial_point_.same_as(x);
        if (!moved && high) break;
        if (moved && !descends(trial) &&
            noise_.learn(cost_, trial.change, trial.step * first_slope_, trial.step * trial.slope)) {
            high.reset();
        }
        const bool falling = descends(trial) && trial.change <= low.change + noise_.at(cost_);
        const bool flat = std::abs(trial.slope) <= -flatness * first_slope_;
        if (moved && (falling || trial.change == 0) &&
            (flat || (trial.step == longest && trial.slope < 0 && trial.change < 0))) {
            accept(x, trial);
            return true;
        }
        const Trial before = low;
        if (falling && trial.slope < 0) {
            low = trial;
            low_cost = trial_cost_;
            low_point_ = trial_point_;
            low_gradient_ = trial_gradient_;
        } else {
            high = trial;
        }

        if (!high) {
            if (trial.step == longest) break;
            const double to_zero_slope = low.slope > before.slope ? low.slope / (before.slope - low.slope) : infinity;
            step = low.step + std::clamp(to_zero_slope, 0.1, 100.0) * (low.step - before.step);
            continue;
        }
        const double width = high->step - low.step;
        if (width <= 1e-3 * high->step) break;
        const bool slow = low.step > 0 && width > 0.66 * std::exchange(earlier_width, width);
        step = low.step + width * (slow ? 0.5 : std::clamp(interpolate(low, *high), low.step > 0 ? 0.05 : 1e-3, 0.95));
    }

    // The slope never flattened, as at a kink or the edge of the domain. A visible decrease is still worth having.
    if (!(low.change < -noise_.at(cost_))) return false;
    trial_cost_ = low_cost;
    trial_point_ = low_point_;
    trial_gradient_ = low_gradient_;
    direction_ = direction;
    ray_.carry(low.step, trial_point_, direction_);
    accept(x, low);
    return true;
}

bool LineSearch::try_step(Point& x, const Tangent& direction, double step, std::optional<double> ceiling) {
    if (!aim(x, direction)) return false;
    const double diameter = geometry_.info().diameter;
    if (diameter > 0 && step * geometry_.norm(x, direction) > diameter) return false;
    const Trial trial = probe(direction, step);
    if (trial.change == infinity || trial_point_.same_as(x)) return false;
    const bool hidden = std::abs(trial.change) <= noise_.at(cost_);
    const bool good = ceiling ? hidden || trial_cost_ <= *ceiling + sufficient_decrease * step * first_slope_
                              : (hidden ? trial.slope < -first_slope_ : trial.change < 0);
    if (good) accept(x, trial);
    return good;
}

void LineSearch::accept(Point& x, const Trial& trial) {
    step_ = trial.step;
    cost_ = trial_cost_;
    x = trial_point_;
    ray_.carry(step_, x, gradient_);
    gradient_change_ = trial_gradient_ - gradient_;
    gradient_ = trial_gradient_;
}

}  // namespace rimini::practical
