// This thread's last error, and the passage from a plugin's status to an exception.
#pragma once

#include <rimini/kit/error.hpp>

namespace rimini::core {

using kit::fail;
using kit::Index;
using kit::Status;
using kit::text;

// Never allocates, so that it can report a lack of memory. A very long message is cut.
Status record_error(Status status, const char* message) noexcept;
const char* last_error() noexcept;
// Tells whether a call that failed left a sentence of its own.
std::uint32_t errors_recorded() noexcept;

// For an attempt whose failure the caller must not see.
class SavedError {
public:
    void restore() const noexcept { record_error(RIMINI_OK, message_.c_str()); }

private:
    std::string message_ = last_error();
};

// Inside a catch block: records the exception's sentence, and returns its status.
Status record_exception() noexcept;

template <class Body>
Status guarded(const Body& body) noexcept {
    try {
        return kit::status_of(body);
    } catch (...) {
        return record_exception();
    }
}

[[noreturn]] void fail_in_plugin(std::string_view plugin, Status status, bool explained);

// Runs an entry that must succeed. Its error is thrown with the plugin's name in front.
template <class Call>
void call_plugin(std::string_view plugin, const Call& call) {
    const std::uint32_t before = errors_recorded();
    const Status status = guarded(call);
    if (status < 0 || status == RIMINI_CANNOT_EVALUATE) fail_in_plugin(plugin, status, errors_recorded() != before);
}

template <class T>
T* not_null(T* pointer, const char* name) {
    if (pointer == nullptr) fail(RIMINI_ERROR_ARGUMENT, "the argument ", name, " is NULL");
    return pointer;
}

}  // namespace rimini::core
