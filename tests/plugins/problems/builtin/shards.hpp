// A sharded solve with one thread for each rank.
#pragma once

#include <barrier>
#include <thread>

#include "plugins/problems/builtin/support.hpp"

namespace harness {

class Shards {
public:
    Shards(const std::string& manifold, const char* spec, int ranks) : barrier_(ranks), members_(ranks) {
        for (int rank = 0; rank < ranks; ++rank) {
            problems_.emplace_back(Manifold(manifold), spec);
            members_[rank].group = this;
            const rimini_collectives collectives{sizeof collectives, &members_[rank], rank, ranks, sum, nullptr};
            ok(rimini_problem_set_collectives(problems_.back(), &collectives));
        }
    }

    // `fill` gives a rank its data. Returns the point at which all ranks converged.
    Vector solve(const std::function<void(const Problem&, int rank)>& fill) {
        std::vector<Vector> answers(members_.size());
        std::vector<std::thread> threads;
        threads.reserve(members_.size());
        for (int rank = 0; rank < std::ssize(members_); ++rank) {
            threads.emplace_back([&, rank] {
                fill(problems_[rank], rank);
                answers[rank] = solved(problems_[rank], "auto", problems_[rank].initial_point());
            });
        }
        for (std::thread& thread : threads) thread.join();
        for (const Vector& answer : answers) CHECK(difference(answer, answers[0]) == 0);
        return answers[0];
    }

private:
    struct Member {
        Shards* group = nullptr;
        Vector values;
    };

    static int32_t sum(void* self, double* values, int64_t count) {
        auto& member = *static_cast<Member*>(self);
        member.values.assign(values, values + count);
        member.group->barrier_.arrive_and_wait();
        std::fill_n(values, count, 0.0);
        for (const Member& other : member.group->members_) {
            for (int64_t k = 0; k < count; ++k) values[k] += other.values[k];
        }
        member.group->barrier_.arrive_and_wait();
        return RIMINI_OK;
    }

    std::barrier<> barrier_;
    std::vector<Member> members_;
    std::vector<Problem> problems_;
};

}  // namespace harness
