// The subcommands. Each returns the exit code, and throws BadInput for what the user must change.
#pragma once

#include "base/session.hpp"

namespace rimini::cli {

constexpr int exit_success = 0;
constexpr int exit_not_reached = 1;  // not converged, inconsistent, or not passed
constexpr int exit_bad_input = 2;
constexpr int exit_failure = 3;

int solve(Session& session);
int compare(Session& session);
int demo(Session& session);
int flow_check(Session& session);
int list(Session& session);
int check_plugin(Session& session);
int convert(Session& session);

}  // namespace rimini::cli
