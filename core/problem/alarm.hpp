// Why a run ends, and the two reasons that can come at any moment: the clock and the user.
#pragma once

#include <atomic>
#include <chrono>

#include <rimini/kit/host.hpp>

namespace rimini::core {

enum class Stop {
    none,
    gradient_tolerance,
    cost_target,
    precision_limit,
    max_iterations,
    max_evaluations,
    time_limit,
    stopped_by_user,
    stalled,
};

inline bool is_converged(Stop stop) { return stop >= Stop::gradient_tolerance && stop <= Stop::precision_limit; }

class Alarm {
public:
    void start(double time_limit, const std::atomic<bool>* stop_requested) {
        begun_ = std::chrono::steady_clock::now();
        time_limit_ = time_limit;
        stop_requested_ = stop_requested;
        agreed_ = Stop::none;
        rung_ = false;
    }

    // A stop that one of this run's callbacks asks for.
    void ring() { rung_ = true; }

    [[nodiscard]] double seconds() const {
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - begun_).count();
    }

    // What this process alone would do.
    [[nodiscard]] Stop local() const {
        if (rung_ || (stop_requested_ != nullptr && stop_requested_->load(std::memory_order_relaxed)))
            return Stop::stopped_by_user;
        return time_limit_ < kit::infinity && seconds() >= time_limit_ ? Stop::time_limit : Stop::none;
    }

    // The ranks of a sharded problem act only on what they have agreed, so that they all stop at the same place.
    [[nodiscard]] Stop ringing() const { return shared_ ? agreed_ : local(); }
    void share() { shared_ = true; }
    void agree(Stop stop) { agreed_ = stop; }

private:
    std::chrono::steady_clock::time_point begun_;
    double time_limit_ = kit::infinity;
    const std::atomic<bool>* stop_requested_ = nullptr;
    bool rung_ = false;
    bool shared_ = false;
    Stop agreed_ = Stop::none;
};

}  // namespace rimini::core
