// Ownership of handles, contexts and reports. Nothing here needs Eigen.
#pragma once

#include <rimini/cpp/errors.hpp>

#include <functional>
#include <memory>
#include <mutex>
#include <vector>

namespace rimini {

inline std::string version() { return rimini_version(); }

namespace detail {

// Calls a function whose last argument receives a handle.
template <class T, class Create, class... Arguments>
std::shared_ptr<T> create(void (*destroy)(T*), Create call, Arguments... arguments) {
    T* made = nullptr;
    const std::int32_t status = call(arguments..., &made);
    std::shared_ptr<T> owned(made, destroy);
    check(status);
    return owned;
}

// Calls a function whose last argument receives a double.
template <class Get, class... Arguments>
double number(Get call, Arguments... arguments) {
    double value = 0;
    check(call(arguments..., &value));
    return value;
}

// Calls a function that copies up to `capacity` values and returns how many there are.
template <class Get, class... Arguments>
std::vector<double> series(Get call, Arguments... arguments) {
    const std::int64_t count = check(call(arguments..., nullptr, 0));
    std::vector<double> values(static_cast<std::size_t>(count));
    check(call(arguments..., values.data(), count));
    return values;
}

}  // namespace detail

// A tree of figures, named by paths such as "lyapunov.decreased".
class Report {
public:
    // Takes the report from a function of rimini.h, called with these arguments before its last.
    template <class Call, class First, class... Arguments>
    Report(Call call, First first, Arguments... arguments)
        : handle_(detail::create(rimini_report_destroy, call, first, arguments...)) {}

    // A number, or true and false as 1 and 0.
    double operator[](const std::string& name) const {
        return detail::number(rimini_report_get, handle(), name.c_str());
    }
    [[nodiscard]] std::string text(const std::string& name) const {
        const char* found = rimini_report_text(handle(), name.c_str());
        if (found == nullptr) throw Error(RIMINI_ERROR_ARGUMENT, "the report has no text " + name + "; see its json()");
        return found;
    }
    [[nodiscard]] std::vector<double> series(const std::string& name) const {
        return detail::series(rimini_report_series, handle(), name.c_str());
    }
    [[nodiscard]] std::string json() const {
        const char* tree = rimini_report_json(handle());
        return tree != nullptr ? tree : "null";
    }
    [[nodiscard]] rimini_report* handle() const { return handle_.get(); }

private:
    std::shared_ptr<rimini_report> handle_;
};

// The loaded plugins and the worker threads.
class Context {
public:
    using Logger = std::function<void(const std::string&)>;

    // The one option is "threads=N".
    explicit Context(const std::string& options = "")
        : handle_(detail::create(rimini_context_destroy, rimini_context_create, options.c_str())) {}

    // The context that is used where none is given. It has one thread.
    static Context shared() {
        static const Context context;
        return context;
    }

    void load_plugin(const std::string& path) { detail::check(rimini_context_load_plugin(handle(), path.c_str())); }
    void add_plugin(const rimini_descriptor& descriptor) {
        detail::check(rimini_context_register(handle(), &descriptor));
    }
    Report check_plugin(const std::string& path) { return {rimini_context_check_plugin, handle(), path.c_str()}; }
    [[nodiscard]] Report plugins() const { return {rimini_context_list, handle()}; }

    // An empty function sends remarks nowhere.
    void set_logger(Logger logger) {
        const rimini_logger call = [](void* user, const char* message) {
            detail::guarded([&] { (*static_cast<Logger*>(user))(message); });
        };
        const std::lock_guard<std::mutex> lock(loggers_->mutex);
        Logger& kept = *loggers_->all.emplace_back(std::make_unique<Logger>(std::move(logger)));
        detail::check(rimini_context_set_logger(handle(), kept ? call : nullptr, &kept));
    }

    [[nodiscard]] rimini_context* handle() const { return handle_.get(); }

private:
    // Earlier loggers stay, because another thread may still be inside one.
    struct Loggers {
        std::mutex mutex;
        std::vector<std::unique_ptr<Logger>> all;
    };

    std::shared_ptr<Loggers> loggers_ = std::make_shared<Loggers>();
    std::shared_ptr<rimini_context> handle_;
};

}  // namespace rimini
