#include "host/thread_pool.hpp"

#include <pthread.h>
#include <sched.h>
#include <unistd.h>

#include <chrono>
#include <condition_variable>
#include <csignal>
#include <mutex>
#include <thread>
#include <vector>

namespace rimini::core {
namespace {

// Loops come in quick succession during a solve, and waking a sleeper takes longer than a small one runs.
template <class Condition>
bool spin_until(const Condition& condition) {
    const auto give_up = std::chrono::steady_clock::now() + std::chrono::microseconds(300);
    do {
        for (int i = 0; i < 32; ++i) {
            if (condition()) return true;
#if defined(__x86_64__)
            __builtin_ia32_pause();
#endif
        }
    } while (std::chrono::steady_clock::now() < give_up);
    return false;
}

}  // namespace

int available_cores() {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

class ThreadPool::Crew {
public:
    explicit Crew(int workers) {
        workers_.reserve(workers);
        // Workers inherit the mask, so the host program's signals keep going to its own threads.
        sigset_t all;
        sigset_t previous;
        sigfillset(&all);
        pthread_sigmask(SIG_SETMASK, &all, &previous);
        try {
            for (int worker = 1; worker <= workers; ++worker) workers_.emplace_back([this, worker] { serve(worker); });
        } catch (const std::exception&) {
            // Fewer workers give the same results.
        }
        pthread_sigmask(SIG_SETMASK, &previous, nullptr);
    }

    ~Crew() {
        dismissed_ = true;
        ++loops_;
        wake(work_);
        for (std::thread& worker : workers_) worker.join();
    }

    [[nodiscard]] bool belongs_to_this_process() const { return process_ == getpid(); }

    void run(std::int64_t count, Task task, void* argument) {
        task_ = task;
        argument_ = argument;
        count_ = count;
        next_ = 0;
        gate_ = open;
        ++loops_;
        wake(work_);
        take_tasks(0);
        gate_ -= open;
        wait(done_, [&] { return gate_ == 0; });
    }

private:
    // The gate counts the workers inside a loop. The caller closes it, and so never waits for one that came late.
    static constexpr int open = 1 << 30;

    void serve(std::int32_t worker) {
        for (unsigned seen = 0; !dismissed_;) {
            wait(work_, [&] { return loops_ != seen; });
            seen = loops_;
            if (!enter()) continue;
            take_tasks(worker);
            if (--gate_ == 0) wake(done_);
        }
    }

    bool enter() {
        for (int state = gate_; state >= open;) {
            if (gate_.compare_exchange_weak(state, state + 1)) return true;
        }
        return false;
    }

    void take_tasks(std::int32_t worker) {
        for (std::int64_t index = next_++; index < count_; index = next_++) task_(argument_, index, worker);
    }

    template <class Condition>
    void wait(std::condition_variable& signal, const Condition& condition) {
        if (spin_until(condition)) return;
        std::unique_lock lock(mutex_);
        signal.wait(lock, condition);
    }

    void wake(std::condition_variable& signal) {
        const std::lock_guard lock(mutex_);
        signal.notify_all();
    }

    pid_t process_ = getpid();
    Task task_ = nullptr;
    void* argument_ = nullptr;
    std::int64_t count_ = 0;
    std::atomic<std::int64_t> next_ = 0;
    std::atomic<int> gate_ = 0;
    std::atomic<unsigned> loops_ = 0;
    std::atomic<bool> dismissed_ = false;
    std::mutex mutex_;
    std::condition_variable work_;
    std::condition_variable done_;
    std::vector<std::thread> workers_;
};

ThreadPool::ThreadPool(int threads) : threads_(threads) {}

ThreadPool::~ThreadPool() { forget_crew_of_parent(); }

void ThreadPool::run(std::int64_t count, Task task, void* argument) noexcept {
    const bool mine = threads_ > 1 && count > 1 && !busy_.exchange(true);
    if (Crew* workers = mine ? crew() : nullptr) {
        workers->run(count, task, argument);
    } else {
        for (std::int64_t index = 0; index < count; ++index) task(argument, index, 0);
    }
    if (mine) busy_ = false;
}

ThreadPool::Crew* ThreadPool::crew() noexcept {
    forget_crew_of_parent();
    try {
        if (!crew_) crew_ = std::make_unique<Crew>(threads_ - 1);
    } catch (const std::bad_alloc&) {
        return nullptr;
    }
    return crew_.get();
}

// After a fork the workers are gone, and their locks may be held for ever, so the crew cannot even be destroyed.
void ThreadPool::forget_crew_of_parent() noexcept {
    if (crew_ && !crew_->belongs_to_this_process()) static_cast<void>(crew_.release());
}

}  // namespace rimini::core
