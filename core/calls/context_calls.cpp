#include "calls/call.hpp"
#include "calls/services.hpp"

using namespace rimini::core;

Status rimini::core::failure_of_call(Status status, bool explained) noexcept {
    if (status == RIMINI_ERROR_INTERRUPTED) return record_error(RIMINI_ERROR_CALLBACK, "a callback asked to stop");
    if (status > 0) {
        return record_error(
            RIMINI_ERROR_NUMERICAL,
            "the result overflowed or is too ill-conditioned for doubles, or the cost cannot be evaluated there");
    }
    return explained ? status : record_error(status, "a plugin failed and gave no reason");
}

#define RIMINI_QUOTE(number) #number
#define RIMINI_VERSION_TEXT(a, b, c) RIMINI_QUOTE(a) "." RIMINI_QUOTE(b) "." RIMINI_QUOTE(c)

const char* rimini_version() {
    return RIMINI_VERSION_TEXT(RIMINI_VERSION_MAJOR, RIMINI_VERSION_MINOR, RIMINI_VERSION_PATCH);
}

const char* rimini_last_error() { return last_error(); }

int32_t rimini_context_create(const char* options, rimini_context** out) {
    return create_handle(out, [&] {
        const Declarations declared = declare({rimini::kit::integer("threads", "", 0, 1024).by_default("1")});
        const auto threads =
            static_cast<int>(rimini_options(with_options("the context", options), declared).number("threads"));
        return std::make_shared<Context>(host_services(), threads > 0 ? threads : available_cores());
    });
}

void rimini_context_destroy(rimini_context* context) { destroy_handle(context); }

int32_t rimini_context_load_plugin(rimini_context* context, const char* path) {
    return api_call([&] { object_of(context, "context")->registry.load(not_null(path, "path")); });
}

int32_t rimini_context_register(rimini_context* context, const rimini_descriptor* descriptor) {
    return api_call([&] { object_of(context, "context")->registry.add(not_null(descriptor, "descriptor")); });
}

int32_t rimini_context_set_logger(rimini_context* context, rimini_logger logger, void* user) {
    return api_call([&] { object_of(context, "context")->set_logger(logger, user); });
}
