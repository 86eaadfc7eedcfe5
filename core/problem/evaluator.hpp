// The function that algorithms see: it converts, counts, remembers the last few points, and ends a run at its limits.
#pragma once

#include <array>

#include "problem/alarm.hpp"
#include "problem/conversion.hpp"

namespace rimini::core {

struct Counts {
    Index costs = 0;  // every call, with a gradient or without
    Index gradients = 0;
    Index hessians = 0;
    Index monitors = 0;
};

struct Sample {
    Sample(const kit::GeometryView& geometry, Index kept_raw_size)
        : point(geometry.point()), gradient(geometry.tangent()), raw_gradient(kept_raw_size) {}

    kit::Point point;
    kit::Tangent gradient;
    kit::Block raw_gradient;  // kept only to convert Hessians
    double cost = 0;
    double gradient_norm = 0;
    double rounding = 0;
    bool usable = false;  // else the cost could not be evaluated here
    bool has_gradient = false;
    bool only_monitored = false;
    std::uint64_t last_use = 0;  // 0 for an empty slot
};

class Evaluator {
public:
    enum class Purpose {
        algorithm,
        conclusion,  // of a run that the clock or the user has ended already
        monitor,     // for an observer alone, who must not change the run or its counts
    };

    Evaluator(const kit::GeometryView& geometry, Source& source, Alarm& alarm);
    Evaluator(const Evaluator&) = delete;
    Evaluator& operator=(const Evaluator&) = delete;

    // Forgets everything, since the user's data may have changed.
    void reset(double max_evaluations = kit::infinity);

    // Throws RIMINI_ERROR_INTERRUPTED once the run is over. The result lasts for the next three evaluations.
    const Sample& sample(const double* x, bool with_gradient, Purpose purpose = Purpose::algorithm);
    // The gradient at x if the run has paid for it, else null.
    [[nodiscard]] const Sample* known(const double* x) const;
    // The latest gradient that the algorithm asked for and that is still remembered, else null.
    [[nodiscard]] const Sample* latest_gradient() const { return latest_gradient_; }
    void forget_latest_gradient() { latest_gradient_ = nullptr; }

    [[nodiscard]] const rimini_function* function() const { return &function_; }
    [[nodiscard]] Stop interruption() const { return interruption_; }
    [[nodiscard]] bool can_afford(Index gradients) const;
    [[nodiscard]] bool stopped_by_callback() const { return stopped_by_callback_; }

    Counts counts;
    rimini_goal goal{sizeof(rimini_goal), 0};

private:
    template <auto method, class... Arguments>
    static Status entry(void* self, Arguments... arguments);
    Status evaluate(const double* x, double* cost, double* gradient);
    Status hessian(const double* x, const double* v, double* product);
    Status precondition(const double* x, const double* v, double* product);
    Status penalty(const double* x, double* value);
    Status proximal(const double* x, double step, double* y);

    Sample* find(const double* x);
    void compute(Sample& sample, bool with_gradient, Purpose purpose);
    const Sample* prepare_operator(const double* x);
    void admit(Index calls, Purpose purpose);
    Status unless_stopped(Status status);
    [[noreturn]] void interrupt(Stop reason);

    kit::GeometryView geometry_;
    Source& source_;
    Alarm& alarm_;
    Conversion conversion_;
    bool converts_hessian_;
    kit::Block raw_gradient_;
    std::array<Sample, 4> samples_;
    rimini_function function_{};
    const Sample* latest_gradient_ = nullptr;
    const Sample* in_source_ = nullptr;  // whose work the source still holds
    std::uint64_t clock_ = 0;
    double max_evaluations_ = kit::infinity;
    Stop interruption_ = Stop::none;
    bool stopped_by_callback_ = false;
};

}  // namespace rimini::core
