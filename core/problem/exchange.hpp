// Reverse communication: a run goes on on a stack of its own, and pauses whenever it needs the caller.
#pragma once

#include <memory>

#include "error.hpp"

namespace rimini::core {

class Exchange {
public:
    struct Request {
        std::int32_t kind = RIMINI_REQUEST_DONE;
        const double* x = nullptr;
        const double* direction = nullptr;
        double* cost = nullptr;
        double* values = nullptr;
    };
    using Job = void (*)(void* argument) noexcept;

    Exchange();
    ~Exchange();

    // On the caller's stack.
    void begin(Job run, void* argument);
    // Lets the run go on until it has a request, which stays until it is answered, or until it has ended.
    const Request& next_request();
    [[nodiscard]] const Request* open_request() const { return waiting_ ? &request_ : nullptr; }
    void answer(Status status);
    // Unwinds a paused run by failing its requests, since a plugin in C cannot be unwound by force.
    void abandon() noexcept;
    [[nodiscard]] bool abandoned() const { return abandoned_; }

    // On the run's stack.
    Status ask(const Request& request);
    // Interpreters check the stack that they run on, so their callbacks go back to the caller's.
    template <class Body>
    void on_callers_stack(Body body) {
        run_outside([](void* argument) noexcept { (*static_cast<Body*>(argument))(); }, &body);
    }

private:
    class Fiber;

    void run_outside(Job job, void* argument);
    void pause();

    std::unique_ptr<Fiber> fiber_;
    Request request_;
    Job errand_ = nullptr;
    void* errand_argument_ = nullptr;
    Status answer_ = RIMINI_OK;
    bool waiting_ = false;
    bool abandoned_ = false;
};

}  // namespace rimini::core
