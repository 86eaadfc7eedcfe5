#include "problem/callback.hpp"

namespace rimini::core {

void fail_in_callback(const char* name, Status status) {
    fail(RIMINI_ERROR_CALLBACK, "the ", name, " callback returned ", status,
         status < 0 ? ", an error" : ", which is none of 0, RIMINI_CANNOT_EVALUATE and RIMINI_STOP");
}

Status callback_threw(const char* name) noexcept {
    record_exception();
    return guarded([&] { fail(RIMINI_ERROR_CALLBACK, "the ", name, " callback threw an exception: ", last_error()); });
}

}  // namespace rimini::core
