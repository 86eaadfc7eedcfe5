// Several algorithms on one problem, side by side.
#pragma once

#include <string>
#include <vector>

#include "base/invocation.hpp"

namespace rimini::cli {

// Prints the table or the JSON, which begins with `description`, and writes the report. Returns the exit code.
int compare_algorithms(Invocation& invocation, rimini_problem* problem, const Point& start,
                       const std::vector<std::string>& specs, const std::string& title, Json description);

}  // namespace rimini::cli
