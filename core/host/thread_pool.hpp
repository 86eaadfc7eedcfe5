// The worker threads of a context.
#pragma once

#include <atomic>
#include <cstdint>
#include <memory>

namespace rimini::core {

// The cores that this process may run on.
int available_cores();

// Workers start at the first loop. A loop that finds them busy, or unable to start, runs on the calling thread alone.
class ThreadPool {
public:
    using Task = void (*)(void* argument, std::int64_t index, std::int32_t worker);

    explicit ThreadPool(int threads);
    ~ThreadPool();

    void run(std::int64_t count, Task task, void* argument) noexcept;

private:
    class Crew;

    Crew* crew() noexcept;
    void forget_crew_of_parent() noexcept;

    int threads_;
    std::atomic<bool> busy_ = false;
    std::unique_ptr<Crew> crew_;
};

}  // namespace rimini::core
