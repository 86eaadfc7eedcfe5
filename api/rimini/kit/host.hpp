// The host's services, and the values of a spec's options.
#pragma once

#include <rimini/kit/error.hpp>

#include <atomic>
#include <cmath>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

namespace rimini::kit {

inline constexpr double epsilon = std::numeric_limits<double>::epsilon();
inline constexpr double infinity = std::numeric_limits<double>::infinity();

struct Release {
    const rimini_host* host = nullptr;
    void operator()(const void* instance) const { host->release(host, instance); }
};

// An instance of another plugin, given back to the host on destruction.
template <class Instance>
using Owned = std::unique_ptr<const Instance, Release>;

class Host {
public:
    explicit Host(const rimini_host* host) : host_(host) {}

    [[nodiscard]] const rimini_host* raw() const { return host_; }
    [[nodiscard]] Index threads() const { return host_->threads; }
    [[nodiscard]] const char* last_error() const { return host_->last_error(host_); }
    void log(const std::string& message) const { host_->log(host_, message.c_str()); }
    void random_normal(Index seed, Index count, double* values) const {
        host_->random_normal(host_, seed, count, values);
    }

    // Calls task(index, worker). If tasks throw, the exception of the lowest index comes out, whatever the threads.
    template <class Task>
    void parallel_for(Index count, const Task& task) const {
        Loop<Task> loop{*this, task, count};
        host_->parallel_for(host_, count, &Loop<Task>::run, &loop);
        if (loop.error) std::rethrow_exception(loop.error);
    }

    template <class Table>
    [[nodiscard]] const Table& module(const char* name) const {
        const void* table = host_->module(host_, name);
        if (table == nullptr) fail(RIMINI_ERROR_PLUGIN);
        return *static_cast<const Table*>(table);
    }

    [[nodiscard]] Owned<rimini_geometry> create_geometry(const std::string& spec) const {
        return create<rimini_geometry>(host_->create_geometry, spec.c_str());
    }

    // Calls one of the host's create_ services.
    template <class Instance, class Service, class... Arguments>
    [[nodiscard]] Owned<Instance> create(Service service, Arguments... arguments) const {
        const Instance* instance = nullptr;
        check(service(host_, arguments..., &instance));
        return {instance, Release{host_}};
    }

private:
    template <class Task>
    struct Loop {
        const Host& host;
        const Task& task;
        Index failed_index;
        std::exception_ptr error = nullptr;
        std::atomic<bool> locked = false;

        static void run(void* argument, Index index, std::int32_t worker) noexcept {
            auto& loop = *static_cast<Loop*>(argument);
            try {
                loop.host.with_own_message([&] { loop.task(index, worker); });
            } catch (...) {
                while (loop.locked.exchange(true)) {
                }
                if (index < loop.failed_index) {
                    loop.failed_index = index;
                    loop.error = std::current_exception();
                }
                loop.locked = false;
            }
        }
    };

    // The host keeps a sentence per thread, so one that leaves a worker has to travel in its exception.
    template <class Body>
    void with_own_message(const Body& body) const {
        try {
            body();
        } catch (const Error& error) {
            if (error.status() < 0 && *error.what() == '\0') throw Error(error.status(), last_error());
            throw;
        }
    }

    const rimini_host* host_;
};

// Valid during a constructor or a check only. The host has checked types and ranges.
class Options {
public:
    Options(const rimini_host* host, const rimini_options* options) : host_(host), options_(options) {}

    [[nodiscard]] Host host() const { return Host(host_); }
    [[nodiscard]] std::int32_t count(const char* name) const { return host_->option_count(options_, name); }
    [[nodiscard]] bool given(const char* name) const { return count(name) > 0; }
    [[nodiscard]] double number(const char* name) const { return host_->option_number(options_, name); }
    [[nodiscard]] Index integer(const char* name) const { return static_cast<Index>(number(name)); }
    [[nodiscard]] std::optional<double> if_given(const char* name) const {
        return given(name) ? std::optional(number(name)) : std::nullopt;
    }
    // A word or a spec, in lower case; empty if there is none.
    [[nodiscard]] std::string text(const char* name, std::int32_t index = 0) const {
        const char* value = host_->option_text(options_, name, index);
        return value != nullptr ? value : "";
    }

private:
    const rimini_host* host_;
    const rimini_options* options_;
};

}  // namespace rimini::kit
