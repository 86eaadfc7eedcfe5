// An extension of a problem's evaluator, private to the bundled plugins: a start that draws on the data of all ranks.
// Without it, the start of a sharded problem is that of the rank with the most data.
#pragma once

#include <rimini/plugin.h>

#define RIMINI_SHARED_START_EXTENSION "rimini.private.shared_start/1"

struct rimini_shared_start {
    void* self;
    // All ranks call this together, and get the same coordinates.
    int32_t (*initial_point)(void* self, const rimini_shard* shard, int64_t seed, double* coordinates);
};
