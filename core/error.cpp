#include "error.hpp"

#include <cstring>

namespace rimini::core {
namespace {

struct LastError {
    char message[4096];
    std::uint32_t count;
};

thread_local LastError last;

}  // namespace

Status record_error(Status status, const char* message) noexcept {
    if (message == nullptr) message = "a plugin failed without a reason";
    const std::size_t length = strnlen(message, sizeof last.message - 1);
    std::memmove(last.message, message, length);
    last.message[length] = '\0';
    ++last.count;
    return status;
}

const char* last_error() noexcept { return last.message; }

std::uint32_t errors_recorded() noexcept { return last.count; }

Status record_exception() noexcept { return kit::status_of_exception(record_error); }

void fail_in_plugin(std::string_view plugin, Status status, bool explained) {
    if (status == RIMINI_ERROR_INTERRUPTED) fail(status);
    if (status > 0) fail(RIMINI_ERROR_NUMERICAL, plugin, ": a value overflowed, or the cost could not be evaluated");
    if (!explained) fail(status, plugin, ": the plugin failed with status ", status, " and gave no reason");
    if (std::string_view(last_error()).starts_with(plugin)) fail(status);
    fail(status, plugin, ": ", last_error());
}

}  // namespace rimini::core
