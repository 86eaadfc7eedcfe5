#include "problem/exchange.hpp"

#include <boost/context/fiber.hpp>
#include <boost/context/protected_fixedsize_stack.hpp>

// NOLINTBEGIN(bugprone-reserved-identifier): present only in a process that runs under AddressSanitizer.
extern "C" {
[[gnu::weak]] void __sanitizer_start_switch_fiber(void** fake_stack, const void* bottom, std::size_t size);
[[gnu::weak]] void __sanitizer_finish_switch_fiber(void* fake_stack, const void** bottom, std::size_t* size);
}
// NOLINTEND(bugprone-reserved-identifier)

namespace rimini::core {

class Exchange::Fiber {
public:
    Fiber() : stack_(allocator_.allocate()) {}
    ~Fiber() { allocator_.deallocate(stack_); }
    Fiber(const Fiber&) = delete;
    Fiber& operator=(const Fiber&) = delete;

    void begin(Job run, void* argument) {
        run_ = run;
        argument_ = argument;
    }

    [[nodiscard]] bool started() const { return static_cast<bool>(inside_); }
    [[nodiscard]] bool ended() const { return run_ == nullptr; }

    void enter() {
        if (!started()) inside_ = create();
        void* fake_stack = nullptr;
        leaving(&fake_stack, static_cast<char*>(stack_.sp) - stack_.size, stack_.size);
        inside_ = std::move(inside_).resume();
        arrived(fake_stack, nullptr, nullptr);
    }

    void leave() {
        void* fake_stack = nullptr;
        leaving(&fake_stack, callers_bottom_, callers_size_);
        outside_ = std::move(outside_).resume();
        arrived(fake_stack, &callers_bottom_, &callers_size_);
    }

private:
    // Every run uses the one stack.
    struct KeptStack {
        boost::context::stack_context stack;
        [[nodiscard]] boost::context::stack_context allocate() const { return stack; }
        void deallocate(boost::context::stack_context& /*stack*/) const noexcept {}
    };

    boost::context::fiber create() {
        return {std::allocator_arg, KeptStack{stack_}, [this](boost::context::fiber&& caller) {
                    arrived(nullptr, &callers_bottom_, &callers_size_);
                    outside_ = std::move(caller);
                    run_(argument_);
                    run_ = nullptr;
                    // The last frames may be on the sanitizer's fake stack, so that is kept and not destroyed.
                    leaving(&last_fake_stack_, callers_bottom_, callers_size_);
                    return std::move(outside_);
                }};
    }

    static void leaving(void** fake_stack, const void* bottom, std::size_t size) {
        if (__sanitizer_start_switch_fiber != nullptr) __sanitizer_start_switch_fiber(fake_stack, bottom, size);
    }

    static void arrived(void* fake_stack, const void** bottom, std::size_t* size) {
        if (__sanitizer_finish_switch_fiber != nullptr) __sanitizer_finish_switch_fiber(fake_stack, bottom, size);
    }

    // As much as a main thread has. Only the pages that are touched take memory.
    boost::context::protected_fixedsize_stack allocator_{std::size_t{8} << 20};
    boost::context::stack_context stack_;
    boost::context::fiber inside_;
    boost::context::fiber outside_;
    Job run_ = nullptr;
    void* argument_ = nullptr;
    void* last_fake_stack_ = nullptr;
    const void* callers_bottom_ = nullptr;
    std::size_t callers_size_ = 0;
};

Exchange::Exchange() : fiber_(std::make_unique<Fiber>()) {}

Exchange::~Exchange() { abandon(); }

void Exchange::begin(Job run, void* argument) {
    abandon();
    fiber_->begin(run, argument);
}

const Exchange::Request& Exchange::next_request() {
    while (!waiting_ && !fiber_->ended()) {
        fiber_->enter();
        if (errand_ != nullptr) std::exchange(errand_, nullptr)(errand_argument_);
    }
    if (!waiting_) request_ = {};
    return request_;
}

void Exchange::answer(Status status) {
    answer_ = status;
    waiting_ = false;
}

void Exchange::abandon() noexcept {
    abandoned_ = true;
    if (fiber_->started()) fiber_->enter();
    fiber_->begin(nullptr, nullptr);
    abandoned_ = waiting_ = false;
}

Status Exchange::ask(const Request& request) {
    request_ = request;
    waiting_ = true;
    pause();
    return answer_;
}

void Exchange::run_outside(Job job, void* argument) {
    if (!abandoned_) errand_ = job;
    errand_argument_ = argument;
    pause();
}

void Exchange::pause() {
    if (!abandoned_) fiber_->leave();
    if (abandoned_) fail(RIMINI_ERROR_INTERRUPTED);
}

}  // namespace rimini::core
