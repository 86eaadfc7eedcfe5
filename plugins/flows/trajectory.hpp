// The two things that the flow check compares: a method stepped at a fraction of its step, and points on a flow.
#pragma once

#include <rimini/kit/algorithm.hpp>

#include "equation.hpp"

namespace rimini::flows {

using namespace kit;

// Whether the error is a finding about the method or the problem, and not a reason to end the check.
inline bool is_breakdown(const Error& error) {
    return error.status() == RIMINI_CANNOT_EVALUATE || error.status() == RIMINI_ERROR_NUMERICAL;
}

class Method : public InnerAlgorithm {
public:
    // Starts it, with the time that a step covers divided by `division`.
    Method(const rimini_subject& subject, Index division)
        : InnerAlgorithm(subject.algorithm, GeometryView(subject.geometry), Objective(subject.function)),
          x_(GeometryView(subject.geometry).point()),
          next_(x_) {
        if (operations().flow == nullptr) {
            fail(RIMINI_ERROR_UNSUPPORTED, name(),
                 " declares no limiting flow and no time per step, so there is nothing to compare it with; choose an "
                 "algorithm that lists the operation \"flow\"");
        }
        if (division != 1) check(operations().scale_time(self(), 1 / static_cast<double>(division)));
        x_.assign(subject.x);
        start(x_);
        const char* spec = nullptr;
        check(operations().flow(self(), &spec, &time_per_step_));
        if (spec == nullptr || !std::isfinite(time_per_step_) || time_per_step_ <= 0) {
            fail(RIMINI_ERROR_PLUGIN, name(), " must declare a flow's spec and a positive time per step, but gave ",
                 spec == nullptr ? "NULL" : spec, " and ", time_per_step_);
        }
        flow_ = spec;
    }

    [[nodiscard]] const std::string& flow() const { return flow_; }
    [[nodiscard]] double time_per_step() const { return time_per_step_; }
    [[nodiscard]] const Point& x() const { return x_; }

    // Steps until that many steps are done. False if the method broke down on the way.
    [[nodiscard]] bool reach(Index steps) {
        try {
            for (; steps_ < steps; ++steps_) {
                next_ = x_;
                const Status status = step(next_);
                if (status == RIMINI_NO_PROGRESS) continue;
                if (status == RIMINI_CANNOT_EVALUATE || !all_finite(next_.size(), next_.data())) return false;
                x_ = next_;
            }
        } catch (const Error& error) {
            if (!is_breakdown(error)) throw;
            return false;
        }
        return true;
    }

private:
    Point x_;
    Point next_;
    std::string flow_;
    double time_per_step_ = 0;
    Index steps_ = 0;
};

// A flow at some multiples of the method's own step.
class SampledFlow {
public:
    SampledFlow(const rimini_subject& subject, const GeometryView& exact, const std::string& spec, double step,
                std::vector<Index> sampled_steps)
        : time_per_step(step),
          steps(std::move(sampled_steps)),
          geometry_(exact),
          points_(checked_size(count(), geometry_.info().point_size)),
          velocities_(checked_size(count(), geometry_.info().tangent_size)) {
        for (const Index k : steps) times.push_back(static_cast<double>(k) * step);
        const Host host = geometry_.host();
        const auto flow =
            host.create<rimini_flow>(host.raw()->create_flow, spec.c_str(), exact.raw(), subject.function);
        const rimini_flow_table& table = *flow->operations;
        if (check(table.integrate(flow->self, subject.x, count(), times.data(), points_.data(), velocities_.data(),
                                  &error)) == RIMINI_CANNOT_EVALUATE) {
            fail(RIMINI_ERROR_NUMERICAL, spec, " blows up before t = ", times.back(), "; ask for a shorter time");
        }
        const void* told = table.extension != nullptr ? table.extension(flow->self, equation_extension) : nullptr;
        if (told != nullptr) equation = *static_cast<const Equation*>(told);
    }

    // Exact, also where the method's is approximate.
    [[nodiscard]] const GeometryView& geometry() const { return geometry_; }
    [[nodiscard]] Index count() const { return static_cast<Index>(steps.size()); }
    [[nodiscard]] Point point(Index i) const {
        return geometry_.point_at(points_.data() + i * geometry_.info().point_size);
    }
    [[nodiscard]] Tangent velocity(Index i) const {
        return geometry_.tangent_at(velocities_.data() + i * geometry_.info().tangent_size);
    }

    double time_per_step;
    std::vector<Index> steps;  // from 0, and at first without gaps
    std::vector<double> times;
    double error = 0;
    std::optional<Equation> equation;

private:
    GeometryView geometry_;
    Block points_;
    Block velocities_;
};

}  // namespace rimini::flows
