#include "problem/evaluator.hpp"

namespace rimini::core {
namespace {

std::array<Sample, 4> empty_samples(const kit::GeometryView& geometry, Index kept) {
    return {Sample(geometry, kept), Sample(geometry, kept), Sample(geometry, kept), Sample(geometry, kept)};
}

}  // namespace

template <auto method, class... Arguments>
Status Evaluator::entry(void* self, Arguments... arguments) {
    return guarded([&] { return (static_cast<Evaluator*>(self)->*method)(arguments...); });
}

Evaluator::Evaluator(const kit::GeometryView& geometry, Source& source, Alarm& alarm)
    : geometry_(geometry),
      source_(source),
      alarm_(alarm),
      conversion_(geometry, source.traits.form),
      converts_hessian_(source.traits.hessian && source.traits.form == Form::euclidean),
      raw_gradient_(source.traits.form == Form::stored || converts_hessian_ ? 0 : conversion_.raw_size()),
      samples_(empty_samples(geometry, converts_hessian_ ? conversion_.raw_size() : 0)) {
    const Traits& traits = source.traits;
    function_.struct_size = sizeof function_;
    function_.self = this;
    function_.algorithm = traits.algorithm;
    function_.evaluate = entry<&Evaluator::evaluate>;
    if (traits.hessian && (!converts_hessian_ || geometry.has(RIMINI_HAS_HESSIAN_CONVERSION))) {
        function_.hessian = entry<&Evaluator::hessian>;
    }
    if (traits.preconditioner) function_.precondition = entry<&Evaluator::precondition>;
    if (traits.penalty) function_.penalty = entry<&Evaluator::penalty>;
    if (traits.penalty) function_.proximal = entry<&Evaluator::proximal>;
    function_.extension = [](void* self, const char* name) -> const void* {
        auto& evaluator = *static_cast<Evaluator*>(self);
        return std::strcmp(name, RIMINI_GOAL_EXTENSION) == 0 ? &evaluator.goal : evaluator.source_.extension(name);
    };
}

void Evaluator::reset(double max_evaluations) {
    for (Sample& sample : samples_) sample.last_use = 0;
    counts = {};
    goal.gradient_norm = 0;
    latest_gradient_ = in_source_ = nullptr;
    max_evaluations_ = max_evaluations;
    interruption_ = Stop::none;
    stopped_by_callback_ = false;
}

Sample* Evaluator::find(const double* x) {
    for (Sample& sample : samples_) {
        const bool same = sample.last_use != 0 && sample.point[0] == x[0] &&
                          kit::identical(sample.point.size(), sample.point.data(), x);
        if (same) return &sample;
    }
    return nullptr;
}

const Sample* Evaluator::known(const double* x) const {
    const Sample* sample = const_cast<Evaluator*>(this)->find(x);
    return sample != nullptr && sample->usable && sample->has_gradient && !sample->only_monitored ? sample : nullptr;
}

const Sample& Evaluator::sample(const double* x, bool with_gradient, Purpose purpose) {
    Sample* sample = find(x);
    const Index calls = with_gradient ? source_.traits.calls_per_gradient : 1;
    if (sample == nullptr || (with_gradient && sample->usable && !sample->has_gradient)) {
        admit(calls, purpose);
        if (sample == nullptr) {
            sample = &*std::ranges::min_element(samples_, {}, &Sample::last_use);
            sample->point.assign(x);
        }
        compute(*sample, with_gradient, purpose);
    } else if (sample->only_monitored && purpose != Purpose::monitor) {
        admit(calls, purpose);
        sample->only_monitored = false;
        counts.monitors -= source_.traits.calls_per_gradient;
        counts.costs += source_.traits.calls_per_gradient;
        ++counts.gradients;
    }
    sample->last_use = ++clock_;
    if (with_gradient && sample->usable && purpose != Purpose::monitor) latest_gradient_ = sample;
    return *sample;
}

void Evaluator::compute(Sample& sample, bool with_gradient, Purpose purpose) {
    const Index calls = with_gradient ? source_.traits.calls_per_gradient : 1;
    sample.only_monitored = purpose == Purpose::monitor;
    (sample.only_monitored ? counts.monitors : counts.costs) += calls;
    if (with_gradient && !sample.only_monitored) ++counts.gradients;
    sample.last_use = 0;
    sample.has_gradient = with_gradient;
    if (latest_gradient_ == &sample) latest_gradient_ = nullptr;
    in_source_ = nullptr;

    const bool stored = source_.traits.form == Form::stored;
    double* raw = stored ? sample.gradient.data() : (converts_hessian_ ? sample.raw_gradient : raw_gradient_).data();
    const Status status = source_.evaluate(sample.point.data(), &sample.cost, with_gradient ? raw : nullptr);
    sample.usable = status != RIMINI_CANNOT_EVALUATE && std::isfinite(sample.cost) &&
                    (!with_gradient || conversion_.gradient(sample.point.data(), raw, sample.gradient.data()));
    if (sample.usable && with_gradient) {
        sample.gradient_norm = geometry_.info().dimension > 0 ? geometry_.norm(sample.point, sample.gradient) : 0;
        sample.usable = std::isfinite(sample.gradient_norm);
        sample.rounding = source_.rounding();
        // A projection leaves the rounding of the whole Euclidean gradient in its tangent part.
        if (!stored && geometry_.has(RIMINI_HAS_AMBIENT_METRIC)) {
            sample.rounding = std::max(sample.rounding, 2 * kit::epsilon * kit::norm(conversion_.raw_size(), raw));
        }
        in_source_ = &sample;
    }
    // A callback that asks to stop may still have given its values.
    if (status != RIMINI_STOP || sample.usable) sample.last_use = ++clock_;
    unless_stopped(status);
}

bool Evaluator::can_afford(Index gradients) const {
    return static_cast<double>(counts.costs + gradients * source_.traits.calls_per_gradient) <= max_evaluations_;
}

void Evaluator::admit(Index calls, Purpose purpose) {
    if (stopped_by_callback_) interrupt(Stop::stopped_by_user);
    if (purpose == Purpose::monitor) return;
    if (static_cast<double>(counts.costs + calls) > max_evaluations_) interrupt(Stop::max_evaluations);
    if (purpose == Purpose::conclusion) return;
    if (const Stop reason = alarm_.ringing(); reason != Stop::none) interrupt(reason);
}

Status Evaluator::unless_stopped(Status status) {
    if (status != RIMINI_STOP) return status;
    stopped_by_callback_ = true;
    interrupt(Stop::stopped_by_user);
}

void Evaluator::interrupt(Stop reason) {
    interruption_ = reason;
    fail(RIMINI_ERROR_INTERRUPTED);
}

Status Evaluator::evaluate(const double* x, double* cost, double* gradient) {
    const Sample& found = sample(x, gradient != nullptr);
    if (!found.usable) return RIMINI_CANNOT_EVALUATE;
    *cost = found.cost;
    if (gradient != nullptr) std::copy_n(found.gradient.data(), found.gradient.size(), gradient);
    return RIMINI_OK;
}

// Makes x the source's latest evaluation, if it depends on that. Null if the cost cannot be evaluated there.
const Sample* Evaluator::prepare_operator(const double* x) {
    admit(0, Purpose::algorithm);
    auto& found = const_cast<Sample&>(sample(x, true));
    if (found.usable && !source_.traits.stateless && (in_source_ != &found || source_.was_disturbed())) {
        admit(source_.traits.calls_per_gradient, Purpose::algorithm);
        compute(found, true, Purpose::algorithm);
    }
    return found.usable ? &found : nullptr;
}

Status Evaluator::hessian(const double* x, const double* v, double* product) {
    const Sample* at = prepare_operator(x);
    if (at == nullptr) return RIMINI_CANNOT_EVALUATE;
    ++counts.hessians;
    const auto apply = [&](const double* u, double* result) { return source_.hessian(x, u, result); };
    return unless_stopped(
        conversion_.product(x, converts_hessian_ ? at->raw_gradient.data() : nullptr, v, product, apply));
}

Status Evaluator::precondition(const double* x, const double* v, double* product) {
    admit(0, Purpose::algorithm);
    if (!source_.traits.stateless && prepare_operator(x) == nullptr) return RIMINI_CANNOT_EVALUATE;
    const auto apply = [&](const double* u, double* result) { return source_.precondition(x, u, result); };
    return unless_stopped(conversion_.product(x, nullptr, v, product, apply));
}

Status Evaluator::penalty(const double* x, double* value) {
    if (stopped_by_callback_) interrupt(Stop::stopped_by_user);
    const Status status = unless_stopped(source_.penalty(x, value));
    return status == RIMINI_OK && std::isfinite(*value) ? RIMINI_OK : RIMINI_CANNOT_EVALUATE;
}

Status Evaluator::proximal(const double* x, double step, double* y) {
    if (stopped_by_callback_) interrupt(Stop::stopped_by_user);
    return unless_stopped(source_.proximal(x, step, y));
}

}  // namespace rimini::core
