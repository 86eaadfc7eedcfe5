#include "integrator.hpp"

namespace rimini::flows {
namespace {

// With either sequence, extrapolation multiplies the rounding errors of the crossings by about a hundred at most.
constexpr Index euler_substeps[] = {1, 2, 3, 4, 6, 8, 12};
constexpr Index symmetric_substeps[] = {1, 2, 3, 4, 5, 6};
constexpr double rounding_gain = 100;

constexpr double default_work = 300000;
constexpr double default_work_per_time = 30;

// Whether a shorter interval may avoid the error.
bool went_too_far(const Error& error) {
    const Status status = error.status();
    return status == RIMINI_CANNOT_EVALUATE || status == RIMINI_ERROR_NUMERICAL || status == RIMINI_ERROR_POINT;
}

double fraction(double error, double allowed) { return error == 0 ? 0 : error / allowed; }

}  // namespace

Integrator::Integrator(const Setup& setup, const Equation& equation)
    : equation_(equation),
      geometry_(setup.geometry),
      objective_(setup.objective),
      tolerance_(setup.options.number("tolerance")),
      max_evaluations_(setup.options.if_given("max_evaluations")),
      substeps_(second_order() ? std::span<const Index>(symmetric_substeps) : euler_substeps),
      resolution_(geometry_),
      now_(geometry_),
      trial_(geometry_),
      latest_{geometry_.tangent(), geometry_.tangent()},
      correction_(latest_),
      tableau_(substeps_.size(), latest_) {
    if (geometry_.has(RIMINI_HAS_STAND_INS)) {
        fail(RIMINI_ERROR_UNSUPPORTED, "a flow needs the exact operations; leave out geometry=approximate");
    }
    if (objective_.has_penalty()) {
        fail(RIMINI_ERROR_UNSUPPORTED, "a flow needs a smooth cost, and this problem has a penalty; remove it");
    }
}

void Integrator::integrate(const double* x0, Index count, const double* times, double* points, double* velocities,
                           double* error) {
    *error = 0;
    if (count == 0) return;
    start(x0, count);
    const double end_of_series = equation_.nu > 0 ? series_end(times[count - 1]) : 0;
    for (Index i = 0; i < count; ++i) {
        const bool on_series = times[i] <= end_of_series;
        if (on_series) {
            follow_series(times[i], trial_);
        } else {
            if (time_ < end_of_series) {
                follow_series(end_of_series, now_);
                evaluate(now_);
                time_ = interval_ = end_of_series;
            }
            advance_to(times[i], times[count - 1]);
        }
        State& state = on_series ? trial_ : now_;
        if (!second_order()) state.velocity = -now_.gradient;
        std::copy_n(state.x.data(), state.x.size(), points + i * state.x.size());
        std::copy_n(state.velocity.data(), state.velocity.size(), velocities + i * state.velocity.size());
    }
    *error = error_;
}

void Integrator::start(const double* x0, Index count) {
    time_ = last_interval_ = travelled_ = longest_move_ = top_speed_ = error_ = evaluations_ = 0;
    interval_ = infinity;
    work_limit_ = max_evaluations_.value_or(default_work + default_work_per_time * static_cast<double>(count));
    now_.x.assign(x0);
    now_.velocity.set_zero();
    ++evaluations_;
    now_.cost = objective_.try_gradient(now_.x, now_.gradient);
    if (now_.cost == infinity) {
        fail(RIMINI_ERROR_CALLBACK, "the cost or its gradient is not finite at the start of the flow");
    }
}

// The friction nu / t is singular at 0. The series that leaves it takes the gradient to be constant, so it ends while
// the gradient's relative change is below tolerance^(2/3), which keeps the error in the path below the tolerance.
double Integrator::series_end(double last_time) {
    const double slope = geometry_.norm(now_.x, now_.gradient);
    const double allowed = std::cbrt(tolerance_ * tolerance_) * slope;
    const double blur = resolution_.at(now_.x);
    double time = std::max(last_time * 1e-4, std::numeric_limits<double>::min());
    for (; time * time * slope > blur; time /= 4) {
        try {
            follow_series(time, trial_);
            evaluate(trial_);
            geometry_.transport(trial_.x, now_.x, trial_.gradient);
            trial_.gradient -= now_.gradient;
            if (geometry_.norm(now_.x, trial_.gradient) <= allowed) break;
        } catch (const Error& error) {
            if (!went_too_far(error)) throw;
        }
    }
    return time;
}

// X(t) = exp(-t^2 g / (2 (1 + nu))), from the start, which now_ still holds.
void Integrator::follow_series(double time, State& state) {
    state.velocity = -time / (1 + equation_.nu) * now_.gradient;
    geometry_.advance(now_.x, state.velocity, time / 2, state.x, state.velocity);
}

void Integrator::advance_to(double time, double last_time) {
    while (time_ < time) {
        if (evaluations_ >= work_limit_) {
            fail(RIMINI_ERROR_NUMERICAL, "the flow reached only t = ", time_, " of ", last_time,
                 " within the work limit of ", Exact{work_limit_}, " gradients, in intervals of ", last_interval_,
                 ": it is too stiff, not smooth, or blows up. Ask for a shorter time, or raise max_evaluations");
        }
        const bool arrives = interval_ >= time - time_;
        const double length = arrives ? time - time_ : interval_;
        if (!arrives && length <= 16 * epsilon * time_) {
            fail(RIMINI_ERROR_NUMERICAL, "the flow blows up, or leaves the domain of the cost, at t = ", time_,
                 " (cost ", now_.cost, ", gradient norm ", geometry_.norm(now_.x, now_.gradient),
                 "); ask for earlier times");
        }
        Attempt attempt{false, 0.1};
        try {
            attempt = try_interval(length);
        } catch (const Error& error) {
            if (!went_too_far(error)) throw;
        }
        if (attempt.accepted) {
            time_ = arrives ? time : time_ + length;
            last_interval_ = length;
        }
        // An interval that was cut short to arrive says nothing against the longer one.
        const bool keep = attempt.accepted && arrives && interval_ < infinity;
        interval_ = std::max(attempt.growth * length, keep ? interval_ : 0);
    }
}

Integrator::Attempt Integrator::try_interval(double length) {
    // A gradient is uncertain by about epsilon sqrt(|f| L), and an accepted interval is a measure of 1 / L.
    const double reach = second_order() ? last_interval_ : std::sqrt(last_interval_);
    const double blur = resolution_.at(now_.x) + epsilon * std::sqrt(std::abs(now_.cost)) * reach;
    const double floor = rounding_gain * blur;
    // The size of the motion, which does not grow as an oscillation goes on.
    const double extent = std::min(travelled_, (second_order() ? 1 : 10) * longest_move_);

    double excess = infinity;
    const std::size_t stages = substeps_.size();
    for (std::size_t stage = 0; stage < stages; ++stage) {
        cross(length, substeps_[stage]);
        extrapolate(stage);
        if (stage < 2) continue;

        const Charted& best = tableau_[stage];
        const double distance = geometry_.norm(now_.x, best.offset);
        const double speed = std::max(top_speed_, geometry_.norm(now_.x, best.velocity));
        const double offset_error = geometry_.norm(now_.x, correction_.offset);
        const double velocity_error = geometry_.norm(now_.x, correction_.velocity) * length;
        if (!std::isfinite(distance + speed + offset_error + velocity_error)) fail(RIMINI_CANNOT_EVALUATE);
        excess = std::max(fraction(offset_error, tolerance_ * (extent + distance) + floor),
                          fraction(velocity_error, tolerance_ * (extent + speed * length) + floor));
        if (excess > 1) continue;

        geometry_.clean(now_.x, tableau_[stage].offset);
        trial_.velocity = best.velocity;
        if (second_order()) {
            geometry_.advance(now_.x, best.offset, 1, trial_.x, trial_.velocity);
        } else {
            geometry_.advance(now_.x, best.offset, 1, trial_.x);
        }
        geometry_.clean(trial_.x, trial_.velocity);
        evaluate(trial_);
        now_ = trial_;
        travelled_ += distance;
        longest_move_ = std::max(longest_move_, distance);
        top_speed_ = speed;
        error_ += offset_error + velocity_error + blur;
        if (stage + 1 < stages) return {true, 1 + 0.5 * static_cast<double>(stages - 1 - stage)};
    }
    const auto order = static_cast<double>(second_order() ? 2 * stages - 1 : stages);
    return {excess <= 1, std::clamp(0.85 * std::pow(excess, -1 / order), 0.1, 1.5)};
}

// Crosses the interval in equal substeps, and charts the result in latest_.
void Integrator::cross(double length, Index substeps) {
    const double h = length / static_cast<double>(substeps);
    trial_ = now_;
    Tangent& v = trial_.velocity;
    for (Index i = 0; i < substeps; ++i) {
        if (second_order()) {
            const double t = time_ + static_cast<double>(i) * h;
            v = damping(t, h / 2) * (v - h / 2 * trial_.gradient);
            geometry_.advance(trial_.x, v, h, trial_.x, v);
            evaluate(trial_);
            v = damping(t + h / 2, h / 2) * v - h / 2 * trial_.gradient;
        } else {
            if (i > 0) evaluate(trial_);
            geometry_.advance(trial_.x, trial_.gradient, -h, trial_.x);
        }
    }
    geometry_.log(now_.x, trial_.x, latest_.offset);
    if (!second_order()) return;
    latest_.velocity = v;
    geometry_.transport(trial_.x, now_.x, latest_.velocity);
}

// Neville's scheme. The last correction estimates the error of the last extrapolant but one.
void Integrator::extrapolate(std::size_t stage) {
    for (std::size_t column = 0; column < stage; ++column) {
        const double ratio = static_cast<double>(substeps_[stage]) / static_cast<double>(substeps_[stage - 1 - column]);
        const double weight = 1 / ((second_order() ? ratio * ratio : ratio) - 1);
        for (const auto part : {&Charted::offset, &Charted::velocity}) {
            correction_.*part = weight * (latest_.*part - tableau_[column].*part);
            tableau_[column].*part = latest_.*part;
            latest_.*part += correction_.*part;
        }
    }
    tableau_[stage] = latest_;
}

void Integrator::evaluate(State& state) {
    ++evaluations_;
    state.cost = objective_.gradient(state.x, state.gradient);
}

// The exact factor by which friction alone slows a velocity over that stretch of time.
double Integrator::damping(double time, double length) const {
    const double singular = equation_.nu > 0 ? equation_.nu * std::log1p(length / time) : 0;
    return std::exp(-singular - equation_.friction * length);
}

}  // namespace rimini::flows
