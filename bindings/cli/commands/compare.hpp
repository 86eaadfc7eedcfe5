// Several algorithms on one problem, side by side.
#pragma once

#include <string>
#include <vector>

#include "base/session.hpp"

namespace rimini::cli {

// Prints the table or the JSON, which begins with `description`, and writes the report. Returns the exit code.
int compare_algorithms(Session& session, rimini_problem* problem, const Point& start,
                       const std::vector<std::string>& specs, const std::string& title, Json description);

}  // namespace rimini::cli
