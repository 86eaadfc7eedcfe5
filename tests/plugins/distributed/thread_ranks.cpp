// Threads as ranks. What would hang or corrupt MPI fails a check here: sums of unequal length, or a rank that has left.
#include <condition_variable>
#include <mutex>
#include <thread>

#include "plugins/distributed/ranks.hpp"

namespace harness {
namespace {

class Meeting {
public:
    explicit Meeting(int ranks) : offers_(ranks) {}

    int32_t sum(int rank, double* values, int64_t count) {
        std::unique_lock lock(mutex_);
        offers_[rank].assign(values, values + count);
        const int64_t round = round_;
        if (++present_ == std::ssize(offers_)) add_up();
        changed_.wait(lock, [&] { return round_ != round || broken_; });
        if (round_ == round) {
            FAIL_CHECK("the ranks are out of step");
            return RIMINI_ERROR_STATE;
        }
        std::copy(total_.begin(), total_.end(), values);
        return RIMINI_OK;
    }

    void leave() {
        const std::lock_guard lock(mutex_);
        broken_ = true;
        changed_.notify_all();
    }

private:
    void add_up() {
        for (const Vector& offer : offers_) broken_ = broken_ || offer.size() != offers_[0].size();
        if (!broken_) {
            total_.assign(offers_[0].size(), 0.0);
            for (const Vector& offer : offers_) {
                std::transform(offer.begin(), offer.end(), total_.begin(), total_.begin(), std::plus());
            }
            present_ = 0;
            ++round_;
        }
        changed_.notify_all();
    }

    std::mutex mutex_;
    std::condition_variable changed_;
    std::vector<Vector> offers_;
    Vector total_;
    int64_t round_ = 0;
    int present_ = 0;
    bool broken_ = false;
};

struct Member {
    Meeting& meeting;
    int rank;

    static int32_t sum(void* self, double* values, int64_t count) {
        const auto& member = *static_cast<Member*>(self);
        return member.meeting.sum(member.rank, values, count);
    }
};

void take_part(Meeting& meeting, int index, int count, const std::function<void(const Rank&)>& body) {
    INFO("rank ", index, " of ", count);
    Member member{meeting, index};
    const rimini_collectives table{sizeof table, &member, index, count, Member::sum, nullptr};
    const Rank rank{index, count, [&](rimini_problem* problem) { ok(rimini_problem_set_collectives(problem, &table)); },
                    [&](Vector& values) { meeting.sum(index, values.data(), length(values)); }};
    try {
        body(rank);
    } catch (const std::exception& error) {
        FAIL_CHECK(std::string(error.what()));
    }
    meeting.leave();
}

}  // namespace

void on_ranks(const std::function<void(const Rank&)>& body) {
    for (const int count : {1, 2, 3, 5}) {
        Meeting meeting(count);
        std::vector<std::jthread> threads;
        threads.reserve(count);
        for (int index = 0; index < count; ++index) {
            threads.emplace_back([&, index] { take_part(meeting, index, count, body); });
        }
    }
}

}  // namespace harness
