#include "solver/loop.hpp"

#include <rimini/kit/objective.hpp>

namespace rimini::core {
namespace {

using Purpose = Evaluator::Purpose;

constexpr double default_max_iterations = 100000;

constexpr const char* overflowed =
    "a step led to where the cost cannot be evaluated. The step may be too long (a given L too small), or the cost "
    "unbounded below; if neither, run the gradient check, rimini_problem_check_gradient";
constexpr const char* rose =
    "the cost rose above its starting value. Either the step is too long (a given L too small), or the gradient is "
    "wrong: run the gradient check, rimini_problem_check_gradient";

const char* advice_for(Cause cause) {
    if (cause == Cause::cannot_evaluate) return overflowed;
    if (cause == Cause::cost_disagrees) {
        return "the cost does not fall along the negative gradient, so the gradient is wrong or the cost is not smooth "
               "here: run the gradient check, rimini_problem_check_gradient";
    }
    return "no step made progress, although the cost falls along the negative gradient. The step may be too long (a "
           "given L too small); if none was given, run the gradient check, rimini_problem_check_gradient";
}

}  // namespace

Loop::Loop(const Spec& algorithm, const kit::GeometryView& geometry, Evaluator& evaluator, Alarm& alarm)
    : geometry_(geometry),
      evaluator_(evaluator),
      alarm_(alarm),
      algorithm_(algorithm, geometry.raw(), evaluator.function()),
      diagnosis_(geometry, evaluator),
      x_(geometry.point()),
      trial_(x_),
      first_point_(x_),
      good_point_(x_) {}

// Turns this run's own interruption into its stop reason, and leaves a good point behind any other exception.
template <class Body>
void Loop::protect(const Body& body) {
    Status status = guarded(body);
    if (status == RIMINI_CANNOT_EVALUATE) return stall(overflowed);
    if (status >= 0) return;
    const Stop reason = evaluator_.interruption();
    if (status == RIMINI_ERROR_INTERRUPTED && reason != Stop::none) {
        const bool may_evaluate = has_reading_ && !evaluator_.stopped_by_callback() && evaluator_.can_afford(1);
        status = may_evaluate ? guarded([&] { evaluate_iterate(Purpose::conclusion); }) : RIMINI_OK;
        if (status >= 0 || status == RIMINI_ERROR_INTERRUPTED) {
            abort();
            stop_ = reason;
            return;
        }
    }
    abort();
    fail(status);
}

void Loop::abort() {
    if (!reading_is_exact_) retreat();
    running_ = false;
}

void Loop::begin(const Settings& settings, const double* x, const Past* past) {
    settings_ = settings;
    x_.assign(x);
    first_point_ = x_;
    iteration_ = first_iteration_ = past != nullptr ? past->iterations : 0;
    stop_ = Stop::none;
    advice_ = "";
    running_ = true;
    has_reading_ = reading_is_exact_ = false;
    by_gradient_ = algorithm_.operations().stationarity == nullptr;
    lowest_cost_ = kit::infinity;

    protect([&] {
        const bool usable = evaluator_.sample(x_.data(), true, Purpose::conclusion).usable;
        const std::uint32_t errors = errors_recorded();
        const Status status = usable ? algorithm_.operations().start(algorithm_.self(), x_.data()) : RIMINI_OK;
        if (status < 0) fail_in_plugin(algorithm_.name(), status, errors_recorded() != errors);
        if (kit::check(guarded([&] { evaluate_iterate(Purpose::conclusion); })) != RIMINI_OK || !has_reading_) {
            fail(RIMINI_ERROR_CALLBACK, "the cost or its gradient is not finite, or cannot be evaluated, at the start");
        }
        first_ = past != nullptr ? past->first : reading_;
        tolerance_.start(settings, first_);
        evaluator_.goal.gradient_norm = tolerance_.norm();
        counts_steps_only_ = settings.max_iterations && tolerance_.was_given_as_zero();
        progress_.start(reading_);
        judge();
        if (running_ && status == RIMINI_CANNOT_EVALUATE) stall(overflowed);
    });
    // A callback that stops the very first evaluation may still have given its values.
    if (const Sample* start = has_reading_ ? nullptr : evaluator_.known(x_.data())) {
        has_reading_ = !kit::Objective(evaluator_.function()).has_penalty();
        reading_ = {start->cost, start->gradient_norm, 0};
    }
}

void Loop::step() {
    protect([&] { take_step(); });
}

void Loop::heed_alarm() {
    const Stop reason = running_ ? alarm_.ringing() : Stop::none;
    if (reason != Stop::none) protect([&] { finish(reason); });
}

void Loop::take_step() {
    trial_ = x_;
    evaluator_.forget_latest_gradient();
    const std::uint32_t errors = errors_recorded();
    const Status status = algorithm_.operations().step(algorithm_.self(), trial_.data());
    if (status == RIMINI_ERROR_INTERRUPTED || status == RIMINI_ERROR_CALLBACK) fail(status);
    if (status < 0) fail_in_plugin(algorithm_.name(), status, errors_recorded() != errors);
    if (status == RIMINI_NO_PROGRESS) return explain_standstill();
    if (status == RIMINI_CANNOT_EVALUATE || !kit::all_finite(trial_.size(), trial_.data())) return stall(overflowed);
    x_ = trial_;
    reading_is_exact_ = false;
    ++iteration_;
    observe();
    if (!running_) return;
    progress_.record(reading_);
    judge();
}

// Takes the reading from what the step has evaluated anyway.
void Loop::observe() {
    const Sample* near = evaluator_.latest_gradient();
    if (by_gradient_ && near != nullptr && evaluator_.known(x_.data()) == nullptr) return adopt(*near);
    if (!evaluate_iterate(Purpose::conclusion)) stall(overflowed);
}

bool Loop::evaluate_iterate(Purpose purpose) {
    if (reading_is_exact_) return true;
    const Sample& sample = evaluator_.sample(x_.data(), true, purpose);
    if (sample.usable) adopt(sample);
    return sample.usable;
}

void Loop::adopt(const Sample& sample) {
    trial_ = sample.point;  // reading may evaluate, and so replace the sample
    reading_ = read(sample);
    has_reading_ = true;
    reading_is_exact_ = trial_.same_as(x_);
    if (lowest_cost_ < kit::infinity && visibly_above(reading_.cost, lowest_cost_)) return;
    lowest_cost_ = std::min(lowest_cost_, reading_.cost);
    good_point_ = trial_;
    good_ = reading_;
}

Reading Loop::read(const Sample& sample) {
    Reading reading{sample.cost, sample.gradient_norm, sample.rounding};
    reading.cost += kit::Objective(evaluator_.function()).penalty(trial_);
    if (by_gradient_) return reading;
    double norm = 0;
    kit::require(algorithm_.operations().stationarity(algorithm_.self(), trial_.data(), &norm));
    if (!std::isfinite(norm)) fail(RIMINI_CANNOT_EVALUATE);
    by_gradient_ = norm < 0;
    if (!by_gradient_) reading.gradient_norm = norm;
    return reading;
}

Reading Loop::monitor() {
    Reading seen = reading_;
    if (reading_is_exact_ || !running_) return seen;
    protect([&] {
        const Sample& sample = evaluator_.sample(x_.data(), true, Purpose::monitor);
        trial_ = x_;
        if (sample.usable) seen = read(sample);
    });
    return running_ ? seen : reading_;
}

Stop Loop::goal_reached() const {
    const bool at_start = iteration_ == first_iteration_;
    if (reading_.gradient_norm <= tolerance_.norm() && (at_start || !counts_steps_only_))
        return Stop::gradient_tolerance;
    if (reading_.cost <= settings_.cost_target) return Stop::cost_target;
    // The estimate of rounding is cautious, so an absolute tolerance is pursued for as long as the gradient falls.
    if (reading_.gradient_norm <= reading_.rounding && !settings_.gradient_tolerance && !counts_steps_only_) {
        return Stop::precision_limit;
    }
    return Stop::none;
}

Stop Loop::limit_reached() const {
    if (static_cast<double>(iteration_) >= settings_.max_iterations.value_or(default_max_iterations)) {
        return Stop::max_iterations;
    }
    return evaluator_.can_afford(reading_is_exact_ ? 1 : 2) ? alarm_.ringing() : Stop::max_evaluations;
}

void Loop::judge() {
    if (goal_reached() != Stop::none || limit_reached() != Stop::none) {
        const Stop limit = limit_reached();
        if (!evaluate_iterate(Purpose::conclusion)) return stall(overflowed);
        tolerance_.reconsider(reading_);
        evaluator_.goal.gradient_norm = tolerance_.norm();
        if (goal_reached() != Stop::none) return finish(goal_reached());
        if (limit != Stop::none) return finish(limit);
    }
    if (counts_steps_only_) return;
    if (progress_.diverging() && ended_above_start()) return stall(rose);
    if (progress_.stagnant()) explain_standstill();
}

void Loop::explain_standstill() {
    if (!evaluate_iterate(Purpose::conclusion)) return stall(overflowed);
    if (reading_.gradient_norm <= tolerance_.norm()) return finish(Stop::gradient_tolerance);
    if (reading_.gradient_norm <= 16 * reading_.rounding) return finish(Stop::precision_limit);
    if (!by_gradient_) {
        // At a minimizer the penalty balances the gradient of the smooth part, up to that gradient's precision.
        const double smooth = evaluator_.sample(x_.data(), true, Purpose::conclusion).gradient_norm;
        if (reading_.gradient_norm <= 1e-7 * smooth) return finish(Stop::precision_limit);
    }
    const Cause cause = diagnosis_.examine(x_);
    // A cost with few digits may not bear the lowered tolerance.
    if (tolerance_.was_met_before_lowering(reading_) &&
        (cause != Cause::descent_remains || tolerance_.is_nearly_plausible(reading_))) {
        return finish(Stop::gradient_tolerance);
    }
    cause == Cause::rounding ? finish(Stop::precision_limit) : stall(advice_for(cause));
}

// A cost that is all cancellation can be above its start by noise alone, but then the point has hardly moved.
bool Loop::ended_above_start() const {
    if (!visibly_above(reading_.cost, first_.cost)) return false;
    double moved = 0;
    for (Index i = 0; i < geometry_.info().size; ++i) moved = std::max(moved, std::abs(x_[i] - first_point_[i]));
    return moved > 1e-6 * kit::largest_magnitude(geometry_.info().size, first_point_.data());
}

void Loop::finish(Stop stop) {
    if (!evaluate_iterate(Purpose::conclusion)) return stall(overflowed);
    const bool judged = is_converged(stop) || (stop == Stop::max_iterations && !counts_steps_only_);
    if (judged && ended_above_start()) return stall(rose);
    stop_ = stop;
    running_ = false;
}

void Loop::stall(const char* advice) {
    if (!reading_is_exact_ || visibly_above(reading_.cost, good_.cost)) retreat();
    stop_ = Stop::stalled;
    advice_ = advice;
    running_ = false;
}

void Loop::retreat() {
    if (!has_reading_) return;
    x_ = good_point_;
    reading_ = good_;
    reading_is_exact_ = true;
}

}  // namespace rimini::core
