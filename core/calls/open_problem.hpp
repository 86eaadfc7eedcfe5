// A problem opened for the length of one call.
#pragma once

#include "calls/call.hpp"
#include "problem/workspace.hpp"

namespace rimini::core {

class OpenProblem {
public:
    // For a call that evaluates, in which all ranks take part. `check` looks at this rank's arguments.
    template <class Check>
    OpenProblem(const Problem& problem, const Check& check) : problem_(problem), use_(problem) {
        on_every_rank(problem, [&] {
            check();
            workspace_ = problem.take_workspace();
        });
        workspace_->join();
    }

    // For a call that concerns this rank alone.
    explicit OpenProblem(const Problem& problem)
        : problem_(problem), use_(problem), workspace_(problem.take_workspace()) {}

    ~OpenProblem() { problem_.give_back(std::move(workspace_)); }
    OpenProblem(const OpenProblem&) = delete;
    OpenProblem& operator=(const OpenProblem&) = delete;

    Workspace* operator->() const { return workspace_.get(); }

    [[nodiscard]] kit::Point point(const char* name, const double* coordinates) const {
        kit::Point x = workspace_->geometry().point();
        workspace_->import_shared(name, coordinates, x.data());
        return x;
    }

    [[nodiscard]] const rimini_function* function() const {
        if (problem_.is_reverse()) {
            fail(RIMINI_ERROR_UNSUPPORTED,
                 "this call evaluates the cost by itself, so it needs a problem with a "
                 "callback, not one for reverse communication");
        }
        return workspace_->evaluator().function();
    }

private:
    const Problem& problem_;
    Problem::Use use_;
    std::unique_ptr<Workspace> workspace_;
};

}  // namespace rimini::core
