// What every call of the C API shares: the handles, and the boundary that no exception or trap crosses.
#pragma once

#include "floating_point.hpp"
#include "geometry/manifold.hpp"

namespace rimini::core {

class Problem;
class Solver;

// A call holds its own reference, so a callback may destroy the handle that it was called through.
template <class Handle>
auto object_of(const Handle* handle, const char* name) {
    return not_null(handle, name)->object;
}

Status failure_of_call(Status status, bool explained) noexcept;

template <class Body>
Status api_call(const Body& body) noexcept {
    const DefaultFloatingPoint modes;
    const std::uint32_t errors = errors_recorded();
    const Status status = guarded(body);
    const bool failed = status < 0 || status == RIMINI_CANNOT_EVALUATE;
    return failed ? failure_of_call(status, errors_recorded() != errors) : status;
}

// For a call that makes a handle from the object that `make` returns.
template <class Handle, class Make>
Status create_handle(Handle** out, const Make& make) noexcept {
    return api_call([&] {
        *not_null(out, "out") = nullptr;
        *out = new Handle{make()};  // NOLINT(bugprone-unhandled-exception-at-new): api_call catches it
    });
}

template <class Handle>
void destroy_handle(Handle* handle) noexcept {
    const DefaultFloatingPoint modes;
    delete handle;
}

// For a call that copies at most `capacity` of `count` values, and returns the count.
template <class Value>
Index copy_list(Index count, const Value& value, double* values, Index capacity) {
    if (capacity < 0) fail(RIMINI_ERROR_ARGUMENT, "the capacity must not be negative, and is ", capacity);
    if (capacity > 0) not_null(values, "values");
    for (Index i = 0; i < std::min(count, capacity); ++i) values[i] = value(i);
    return count;
}

// An `options` argument as the spec of `name`.
inline Spec with_options(const char* name, const char* options) {
    return {name, parse_arguments(options != nullptr ? options : "")};
}

}  // namespace rimini::core

struct rimini_context {
    std::shared_ptr<rimini::core::Context> object;
};

struct rimini_manifold {
    std::shared_ptr<const rimini::core::Manifold> object;
};

struct rimini_problem {
    std::shared_ptr<rimini::core::Problem> object;
};

struct rimini_solver {
    std::shared_ptr<rimini::core::Solver> object;
};
