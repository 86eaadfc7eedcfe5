// What `matrix_completion` offers to an algorithm: its preconditioner, on any matrix and also when it is sharded.
#pragma once

#include <rimini/plugin.h>

namespace rimini::completion {

inline constexpr const char* extension_name = "rimini.private.matrix_completion/1";

class Extension {
public:
    // Fits the preconditioner to the latest evaluation. With a shard, all ranks call this together and get the same.
    virtual void prepare(const rimini_shard* shard) = 0;
    virtual void apply(double factor, const double* v, double* product) = 0;

protected:
    ~Extension() = default;
};

}  // namespace rimini::completion
