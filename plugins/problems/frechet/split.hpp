// Sums over points, spread over threads. The split depends on the data's size alone and the chunks are added in order,
// so the result does not depend on the threads.
#pragma once

#include <rimini/kit/arrays.hpp>

namespace rimini::frechet {

using kit::Index;

// Some of the points of one mean, out of `parts` independent ones.
struct Chunk {
    Index part;
    Index first, count;
    Index index;  // among all chunks of all parts
    Index slot;   // names scratch space that no other running chunk has
};

class Split {
public:
    // Chunks begin at multiples of `group` points. `cycles` is roughly what a point costs.
    Split(const kit::Host& host, Index parts, Index count, Index group, double cycles)
        : host_(host), parts_(parts), count_(count), group_(group), groups_((count + group - 1) / group) {
        const double worthwhile = static_cast<double>(parts) * static_cast<double>(count) * cycles / cycles_per_task;
        const auto wanted = static_cast<Index>(std::clamp(worthwhile, 1.0, most_tasks));
        chunks_ = std::max<Index>(1, std::min(groups_, (wanted + parts - 1) / parts));
        tasks_ = std::min(wanted, parts * chunks_);
    }

    [[nodiscard]] Index parts() const { return parts_; }
    [[nodiscard]] Index chunks() const { return chunks_; }
    [[nodiscard]] Index slots() const { return std::min(tasks_, host_.threads()); }
    // The points of all parts, each filled up to whole groups; and where a chunk begins among them.
    [[nodiscard]] Index room() const { return kit::checked_size(parts_, groups_ * group_); }
    [[nodiscard]] Index place(const Chunk& chunk) const { return chunk.part * groups_ * group_ + chunk.first; }

    [[nodiscard]] Chunk chunk(Index index, Index slot = 0) const {
        const auto start = [&](Index k) { return std::min(count_, k * groups_ / chunks_ * group_); };
        const Index k = index % chunks_;
        return {index / chunks_, start(k), start(k + 1) - start(k), index, slot};
    }

    template <class Body>
    void for_each(const Body& body) const {
        const auto task = [&](Index t, Index worker) {
            const Index all = parts_ * chunks_, slot = tasks_ <= host_.threads() ? t : worker;
            for (Index i = t * all / tasks_; i < (t + 1) * all / tasks_; ++i) body(chunk(i, slot));
        };
        tasks_ == 1 ? task(0, 0) : host_.parallel_for(tasks_, task);
    }

private:
    static constexpr double cycles_per_task = 5e4;  // well above the cost of handing one over
    static constexpr double most_tasks = 32;

    kit::Host host_;
    Index parts_, count_, group_, groups_;
    Index chunks_, tasks_;
};

class ChunkedSums {
public:
    ChunkedSums(const Split& split, Index length)
        : split_(split), length_(length), sums_(kit::checked_size(split.parts() * split.chunks(), length)) {}

    // body(chunk, sums) writes that chunk's sums.
    template <class Body>
    void compute(const Body& body) {
        split_.for_each([&](const Chunk& chunk) { body(chunk, sums_.data() + chunk.index * length_); });
        for (Index part = 0; part < split_.parts(); ++part) {
            for (Index k = 1; k < split_.chunks(); ++k) kit::add_scaled(length_, 1, of(part) + k * length_, of(part));
        }
    }

    [[nodiscard]] double* of(Index part = 0) { return sums_.data() + part * split_.chunks() * length_; }

private:
    Split split_;
    Index length_;
    std::vector<double> sums_;
};

}  // namespace rimini::frechet
