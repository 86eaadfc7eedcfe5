// The library computes in the default floating-point environment, whatever traps and rounding its caller has set.
#pragma once

#include <cfenv>

namespace rimini::core {

// For the length of an API call. The caller gets its modes and its flags back.
class DefaultFloatingPoint {
public:
    DefaultFloatingPoint() noexcept;
    ~DefaultFloatingPoint();
    DefaultFloatingPoint(const DefaultFloatingPoint&) = delete;
    DefaultFloatingPoint& operator=(const DefaultFloatingPoint&) = delete;

private:
    std::fenv_t callers_{};
    const std::fenv_t* outer_;
};

// For the length of a callback, which is the caller's code and runs under the caller's modes.
class CallersFloatingPoint {
public:
    CallersFloatingPoint() noexcept;
    ~CallersFloatingPoint();
    CallersFloatingPoint(const CallersFloatingPoint&) = delete;
    CallersFloatingPoint& operator=(const CallersFloatingPoint&) = delete;

private:
    bool switched_;
};

}  // namespace rimini::core
