// Calling the user's code.
#pragma once

#include "floating_point.hpp"
#include "problem/exchange.hpp"

namespace rimini::core {

[[noreturn]] void fail_in_callback(const char* name, Status status);
// Inside a catch block, for a callback in C++ that threw.
Status callback_threw(const char* name) noexcept;

// Runs a callback under the caller's floating-point modes and on the caller's stack. An error is thrown.
template <class Callback>
Status call_user(const char* name, Exchange* exchange, const Callback& callback) {
    Status status = RIMINI_OK;
    bool threw = false;
    const auto call = [&]() noexcept {
        try {
            const CallersFloatingPoint modes;
            status = callback();
        } catch (...) {
            status = callback_threw(name);
            threw = true;
        }
    };
    if (exchange != nullptr) {
        exchange->on_callers_stack(call);
    } else {
        call();
    }
    if (threw) fail(status);
    if (status < 0 || status > RIMINI_STOP) fail_in_callback(name, status);
    return status;
}

}  // namespace rimini::core
