// The loop that every algorithm runs in: stepping, stopping, and keeping a good point whatever happens.
#pragma once

#include "solver/diagnosis.hpp"
#include "solver/methods.hpp"
#include "solver/tolerance.hpp"

namespace rimini::core {

class Loop {
public:
    // What a checkpoint carries over from an earlier run.
    struct Past {
        Index iterations;
        Reading first;
    };

    Loop(const Spec& algorithm, const kit::GeometryView& geometry, Evaluator& evaluator, Alarm& alarm);

    // Each leaves a valid point, also when it throws. The evaluator has been reset before `begin`.
    void begin(const Settings& settings, const double* x, const Past* past = nullptr);
    void step();
    // Ends the run if the clock or the user has said so.
    void heed_alarm();
    // Ends the run with no stop reason, after an error.
    void abort();
    // The values at the iterate itself, at the price of an evaluation where the algorithm took none there.
    Reading monitor();

    [[nodiscard]] bool running() const { return running_; }
    [[nodiscard]] Stop stop() const { return stop_; }
    [[nodiscard]] const char* advice() const { return advice_; }
    [[nodiscard]] Index iteration() const { return iteration_; }
    [[nodiscard]] const kit::Point& x() const { return x_; }
    // Of x once the run has ended, and before that perhaps of a point beside it. Null if nothing could be evaluated.
    [[nodiscard]] const Reading* reading() const { return has_reading_ ? &reading_ : nullptr; }
    [[nodiscard]] const Reading& first_reading() const { return first_; }
    // The latest evaluated point whose cost is not visibly above the lowest.
    [[nodiscard]] bool has_good_point() const { return lowest_cost_ < kit::infinity; }
    [[nodiscard]] const kit::Point& good_point() const { return good_point_; }
    [[nodiscard]] const Reading& good_reading() const { return good_; }
    [[nodiscard]] const Algorithm& algorithm() const { return algorithm_; }
    Diagnosis& diagnosis() { return diagnosis_; }

private:
    template <class Body>
    void protect(const Body& body);
    void take_step();
    void observe();
    void adopt(const Sample& sample);
    bool evaluate_iterate(Evaluator::Purpose purpose);
    Reading read(const Sample& sample);
    [[nodiscard]] Stop goal_reached() const;
    [[nodiscard]] Stop limit_reached() const;
    void judge();
    void explain_standstill();
    [[nodiscard]] bool ended_above_start() const;
    void finish(Stop stop);
    void stall(const char* advice);
    void retreat();

    kit::GeometryView geometry_;
    Evaluator& evaluator_;
    Alarm& alarm_;
    Algorithm algorithm_;
    Diagnosis diagnosis_;
    Progress progress_;
    Settings settings_;
    Tolerance tolerance_;
    kit::Point x_;
    kit::Point trial_;
    kit::Point first_point_;
    kit::Point good_point_;
    Reading reading_;
    Reading first_;
    Reading good_;
    double lowest_cost_ = 0;
    Index iteration_ = 0;
    Index first_iteration_ = 0;
    Stop stop_ = Stop::none;
    const char* advice_ = "";
    bool running_ = false;
    bool has_reading_ = false;
    bool reading_is_exact_ = false;
    bool by_gradient_ = true;         // else by the algorithm's own measure of stationarity
    bool counts_steps_only_ = false;  // the caller wants exactly the iterate at max_iterations
};

}  // namespace rimini::core
