#include "floating_point.hpp"

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace rimini::core {
namespace {

// The environment of the innermost API call's caller, or null where it is the default, which spares most callbacks
// two slow switches.
thread_local const std::fenv_t* unusual_environment = nullptr;

bool modes_are_default() {
#if defined(__x86_64__)
    constexpr unsigned flags = 0x3f;
    constexpr unsigned all_masked = 0x1f80;
    return (_mm_getcsr() & ~flags) == all_masked && fegetexcept() == 0 && std::fegetround() == FE_TONEAREST;
#else
    return false;
#endif
}

}  // namespace

DefaultFloatingPoint::DefaultFloatingPoint() noexcept : outer_(unusual_environment) {
    std::fegetenv(&callers_);
    unusual_environment = modes_are_default() ? nullptr : &callers_;
    if (unusual_environment != nullptr) std::fesetenv(FE_DFL_ENV);
}

DefaultFloatingPoint::~DefaultFloatingPoint() {
    unusual_environment = outer_;
    std::fesetenv(&callers_);
}

CallersFloatingPoint::CallersFloatingPoint() noexcept : switched_(unusual_environment != nullptr) {
    if (switched_) std::fesetenv(unusual_environment);
}

CallersFloatingPoint::~CallersFloatingPoint() {
    if (switched_) std::fesetenv(FE_DFL_ENV);
}

}  // namespace rimini::core
