// What plugins see as their host: the registry, the threads, the modules and the log.
#pragma once

#include "host/registry.hpp"
#include "host/thread_pool.hpp"

namespace rimini::core {

class Context : public rimini_host {
public:
    // The services reach every part of the core, so they are handed in from above.
    Context(const rimini_host& services, int thread_count);

    static const Context& of(const rimini_host* host) { return *static_cast<const Context*>(host); }

    void set_logger(rimini_logger logger, void* user);
    void write_log(const char* message) const;
    [[nodiscard]] const void* find_module(const std::string& name) const;

    const InstructionSet instruction_set = choose_instruction_set();
    Registry registry;
    mutable ThreadPool pool;

private:
    mutable std::mutex mutex_;
    mutable std::vector<std::pair<std::string, const void*>> modules_;
    rimini_logger logger_ = nullptr;
    void* logger_user_ = nullptr;
};

}  // namespace rimini::core
