// The processes that share a problem. Everything that they agree on is built from the one collective, a sum.
#pragma once

#include <vector>

#include "error.hpp"
#include "problem/alarm.hpp"

namespace rimini::core {

class Ranks {
public:
    explicit Ranks(const rimini_collectives& table) : table_(table) {}

    [[nodiscard]] std::int32_t rank() const { return table_.rank; }
    [[nodiscard]] std::int32_t count() const { return table_.ranks; }

    // Sums values in one round that also carries each rank's status and alarm. An error anywhere is thrown everywhere,
    // with its sentence; otherwise the strongest remark is returned.
    Status sum(Status status, double* values, Index length);
    // Runs a body that does not communicate, and throws on every rank if it failed on one.
    template <class Body>
    void together(const Body& body) {
        sum(guarded(body), nullptr, 0);
    }
    // Keeps an error that only this rank knows of for the next sum.
    void defer(Status status);

    void broadcast(std::int32_t root, double* values, Index length);
    // One value from each rank.
    const std::vector<double>& gather(double value);
    // `description` is what must be the same text everywhere.
    void require_same(const char* what, const std::string& description);
    // So that sums of up to this length do not allocate.
    void reserve(Index length);

    Alarm* alarm = nullptr;
    Index rounds = 0;
    Index bytes = 0;
    bool failed_together = false;  // every rank knows of the latest error
    // Whether a rank has evaluated alone. Each sum spreads it, because all must then evaluate again together.
    bool disturbed = false;

private:
    void reduce(double* values, Index length);
    [[noreturn]] void fail_everywhere(Status status, const std::string& message);

    rimini_collectives table_;
    std::vector<double> packet_;
    std::vector<double> gathered_;
    Status deferred_ = RIMINI_OK;
    std::string deferred_message_;
};

}  // namespace rimini::core
