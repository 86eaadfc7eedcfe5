// Saving a run at intervals and taking it up again. Of a sharded problem, only rank 0 touches the file.
#pragma once

#include "problem/workspace.hpp"
#include "solver/checkpoint_file.hpp"
#include "solver/loop.hpp"

namespace rimini::core {

class Checkpointer {
public:
    Checkpointer(std::string path, double interval) : path_(std::move(path)), interval_(interval) {}

    // If the file exists: restores the counts, replaces x, and returns the past of the run.
    std::optional<Loop::Past> resume(const Problem& problem, Workspace& workspace, Loop& loop, kit::Point& x);
    // Saves at the start, at the end, and when the interval has passed.
    void save_if_due(const Problem& problem, Workspace& workspace, const Loop& loop);

    [[nodiscard]] double earlier_seconds() const { return earlier_seconds_; }

private:
    bool load(const Problem& problem, Workspace& workspace);
    void require_same_cost(Workspace& workspace, Loop& loop, const kit::Point& x) const;

    std::string path_;
    double interval_;
    double next_save_ = 0;
    double earlier_seconds_ = 0;
    Checkpoint state_;
};

}  // namespace rimini::core
