// What a solver tells of its latest run.
#pragma once

#include <span>

#include "problem/evaluator.hpp"
#include "solver/progress.hpp"

namespace rimini::core {

struct Figures {
    Index iterations = 0;
    std::optional<Reading> reading;
    Counts counts;
    Index rounds = 0;
    Index bytes = 0;
    double seconds = 0;
    Stop stop = Stop::none;

    static const Names& names();
    // Nothing for a name that is not one of these.
    [[nodiscard]] std::optional<double> get(std::string_view name) const;
};

const char* name_of(Stop stop);
// Writes a sentence without allocating, so that a run needs no memory to end.
void describe(const Figures& figures, const char* advice, std::span<char> sentence);

}  // namespace rimini::core
