// One solver's run, with a progress line and Ctrl-C.
#pragma once

#include <string>
#include <vector>

#include "base/invocation.hpp"

namespace rimini::cli {

class Run {
public:
    // Takes the arguments' settings and checkpoint, and keeps a history if there is to be a report.
    Run(rimini_problem* problem, const std::string& spec, const Arguments& arguments);

    void minimize(Point start);

    const std::string& spec() const { return spec_; }
    // The spec, and for auto its choice.
    std::string label() const;
    const Point& point() const { return point_; }
    double operator[](const char* name) const;
    bool converged() const { return (*this)["converged"] != 0; }
    // The algorithm, the stop reason and the figures.
    Json results() const;

    std::vector<double> history(const char* name) const;
    // The proven bound on the gap at each iteration, NaN where there is none.
    std::vector<double> bounds() const;

private:
    std::string spec_;
    Handle<rimini_solver> solver_;
    Point point_;
};

// Whether Ctrl-C or a request to terminate has ended a run.
bool was_interrupted();
int exit_code_of_runs(bool converged);

}  // namespace rimini::cli
