// A problem opened for one thread: its geometry, its sources and its evaluator.
#pragma once

#include "problem/evaluator.hpp"
#include "problem/problem.hpp"
#include "problem/sharded_source.hpp"

namespace rimini::core {

class Workspace {
public:
    // Never communicates.
    explicit Workspace(const Problem& problem);

    [[nodiscard]] bool is_current() const { return version_ == problem_.version(); }
    [[nodiscard]] kit::GeometryView geometry() const { return geometry_.view(); }
    Source& source() { return sharded_ ? *sharded_ : *local_; }
    Source& local_source() { return *local_; }
    Evaluator& evaluator() { return *evaluator_; }
    Alarm& alarm() { return alarm_; }
    // Null unless the problem is evaluated by request.
    Exchange* exchange() { return exchange_ ? &*exchange_ : nullptr; }
    // Null unless the problem is a shard.
    Ranks* ranks() { return ranks_ ? &*ranks_ : nullptr; }
    [[nodiscard]] Counts counts() const;

    // Begins a call that evaluates. On a shard this is collective: the ranks check that they have the same problem.
    void join();
    // Makes the point block x; on a shard, of the coordinates of rank 0.
    void import_shared(const char* what, const double* coordinates, double* x);

private:
    const Problem& problem_;
    std::uint64_t version_;
    Geometry geometry_;
    Alarm alarm_;
    std::optional<Exchange> exchange_;
    std::optional<Ranks> ranks_;
    std::unique_ptr<Source> local_;
    std::optional<ShardedSource> sharded_;
    std::optional<Evaluator> evaluator_;
};

// Runs the part of a call that does not communicate. On a shard, its failure on one rank is thrown on all.
template <class Body>
void on_every_rank(const Problem& problem, const Body& body) {
    if (problem.collectives() == nullptr) return body();
    Ranks(*problem.collectives()).together([&] {
        problem.require_no_refusal();
        body();
    });
}

}  // namespace rimini::core
