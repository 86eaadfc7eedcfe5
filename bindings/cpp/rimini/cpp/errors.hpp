// Statuses as exceptions, and exceptions carried across C.
#pragma once

#include <rimini/rimini.h>

#include <cstdint>
#include <exception>
#include <stdexcept>
#include <string>
#include <utility>

namespace rimini {

// A call that the library refused or could not finish.
class Error : public std::runtime_error {
public:
    Error(std::int32_t status, const std::string& message) : std::runtime_error(message), status_(status) {}

    // One of the RIMINI_ERROR_ values.
    [[nodiscard]] std::int32_t status() const noexcept { return status_; }

private:
    std::int32_t status_;
};

// Throw this from a callback where it is not defined, and the solver tries a shorter step.
struct CannotEvaluate {};

// Throw this from a callback to end the run as stopped_by_user.
struct Stop {};

namespace detail {

// What a callback threw, until the library has returned. Callbacks run on the calling thread.
inline thread_local std::exception_ptr held;

template <class Status>
Status check(Status status) {
    if (held) std::rethrow_exception(std::exchange(held, nullptr));
    if (status < 0) throw Error(static_cast<std::int32_t>(status), rimini_last_error());
    return status;
}

// Runs the body of a callback, and turns what it throws into a status.
template <class Body>
std::int32_t guarded(Body&& body) noexcept {
    // The body may call the library, which must not find an earlier exception waiting.
    std::exception_ptr first = std::exchange(held, nullptr);
    std::int32_t status = RIMINI_OK;
    try {
        body();
    } catch (const CannotEvaluate&) {
        status = RIMINI_CANNOT_EVALUATE;
    } catch (const Stop&) {
        status = RIMINI_STOP;
    } catch (...) {
        status = RIMINI_ERROR_CALLBACK;
        if (!first) first = std::current_exception();
    }
    held = std::move(first);
    return status;
}

}  // namespace detail
}  // namespace rimini
