// The subcommands. Each returns the exit code, and throws BadInput for what the user must change.
#pragma once

#include "base/invocation.hpp"

namespace rimini::cli {

constexpr int exit_success = 0;
constexpr int exit_not_reached = 1;  // not converged, inconsistent, or not passed
constexpr int exit_bad_input = 2;
constexpr int exit_failure = 3;

int solve(Invocation& invocation);
int compare(Invocation& invocation);
int demo(Invocation& invocation);
int flow_check(Invocation& invocation);
int list(Invocation& invocation);
int check_plugin(Invocation& invocation);
int convert(Invocation& invocation);

}  // namespace rimini::cli
