// An adaptive extrapolation method that needs only exp, log and parallel transport.
//
// An interval is crossed several times, with more and more equal substeps, and the results are extrapolated to a
// substep of zero in the chart (log_x y, the velocity transported back to x). The substep of a first-order flow is
// geodesic Euler. That of a second-order flow is symmetric, so each further crossing gains two orders.
#pragma once

#include <rimini/kit/objective.hpp>

#include <span>

#include "equation.hpp"
#include "manifolds/resolution.hpp"

namespace rimini::flows {

using namespace kit;

class Integrator {
public:
    Integrator(const Setup& setup, const Equation& equation);

    void integrate(const double* x0, Index count, const double* times, double* points, double* velocities,
                   double* error);
    [[nodiscard]] const void* extension(std::string_view name) const {
        return name == equation_extension ? &equation_ : nullptr;
    }

private:
    struct State {
        explicit State(const GeometryView& m) : x(m.point()), velocity(m.tangent()), gradient(m.tangent()) {}
        Point x;
        Tangent velocity;
        Tangent gradient;
        double cost = 0;
    };
    struct Charted {
        Tangent offset;
        Tangent velocity;
    };
    struct Attempt {
        bool accepted;
        double growth;  // for the next interval
    };

    void start(const double* x0, Index count);
    double series_end(double last_time);
    void follow_series(double time, State& state);
    void advance_to(double time, double last_time);
    Attempt try_interval(double length);
    void cross(double length, Index substeps);
    void extrapolate(std::size_t stage);
    void evaluate(State& state);
    [[nodiscard]] double damping(double time, double length) const;
    [[nodiscard]] bool second_order() const { return equation_.order == 2; }

    Equation equation_;
    Geometry geometry_;
    Objective objective_;
    double tolerance_;
    std::optional<double> max_evaluations_;
    std::span<const Index> substeps_;
    manifolds::Resolution resolution_;

    State now_;
    State trial_;
    Charted latest_;
    Charted correction_;
    std::vector<Charted> tableau_;  // its last row

    double time_ = 0;
    double interval_ = 0;       // the length to try next
    double last_interval_ = 0;  // the length last accepted
    double travelled_ = 0;
    double longest_move_ = 0;
    double top_speed_ = 0;
    double error_ = 0;
    double evaluations_ = 0;
    double work_limit_ = 0;
};

}  // namespace rimini::flows
