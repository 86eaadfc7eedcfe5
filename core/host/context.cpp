#include "host/context.hpp"

#include "floating_point.hpp"

namespace rimini::core {

Context::Context(const rimini_host& services, int thread_count) : rimini_host(services), pool(thread_count) {
    threads = thread_count;
    registry.search(bundled_plugin_folder());
    for (const std::string& folder : user_plugin_folders()) registry.search(folder);
}

void Context::set_logger(rimini_logger logger, void* user) {
    const std::lock_guard lock(mutex_);
    logger_ = logger;
    logger_user_ = user;
}

void Context::write_log(const char* message) const {
    std::unique_lock lock(mutex_);
    const auto [logger, user] = std::pair(logger_, logger_user_);
    lock.unlock();
    if (logger == nullptr) return;
    const CallersFloatingPoint modes;
    logger(user, message);
}

const void* Context::find_module(const std::string& name) const {
    const std::lock_guard lock(mutex_);
    for (const auto& [loaded, table] : modules_) {
        if (loaded == name) return table;
    }
    return modules_.emplace_back(name, open_module(name, instruction_set)).second;
}

}  // namespace rimini::core
