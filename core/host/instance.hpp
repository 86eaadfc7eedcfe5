// What the host creates for a plugin, and takes back through one `release`.
#pragma once

#include <cstdint>

namespace rimini::core {

struct Instance {
    Instance() = default;
    Instance(const Instance&) = delete;
    Instance& operator=(const Instance&) = delete;
    virtual ~Instance() = default;
};

// The C struct that a plugin sees, with the way back to its owner stored just before it.
template <class Face>
struct Facade {
    explicit Facade(Instance* instance) : owner(instance) { face.struct_size = sizeof face; }

    Instance* owner;
    Face face{};
};

inline Instance* owner_of(const void* face) { return *(static_cast<Instance* const*>(face) - 1); }

}  // namespace rimini::core
