// The extension of the host's function that tells an algorithm how precise its answer has to be.
#pragma once

#include <rimini/plugin.h>

#define RIMINI_GOAL_EXTENSION "rimini.goal/1"
struct rimini_goal {
    int64_t struct_size;
    double gradient_norm; /* at which the current run ends; 0 if there is none */
};
