// What the tests of sharded problems share. thread_ranks.cpp and mpi_ranks.cpp each provide the ranks.
#pragma once

#include <random>

#include "support/harness.hpp"

namespace harness {

struct Rank {
    int index;
    int count;
    std::function<void(rimini_problem*)> make_shard;
    std::function<void(Vector&)> sum;

    [[nodiscard]] bool is_last() const { return index == count - 1; }

    // Where this rank's part of `total` things begins. Parts grow, and from three ranks on, rank 0 has nothing.
    [[nodiscard]] int64_t first_of(int64_t total, int rank) const {
        const int64_t idle = count >= 3 ? 1 : 0, place = std::max<int64_t>(rank - idle, 0), parts = count - idle;
        return total * place * (place + 1) / (parts * (parts + 1));
    }

    [[nodiscard]] Vector part_of(const Vector& all, int64_t each) const {
        const int64_t total = length(all) / each;
        return {all.begin() + each * first_of(total, index), all.begin() + each * first_of(total, index + 1)};
    }

    [[nodiscard]] bool all_have(const Vector& own) const {
        Vector first = index == 0 ? own : Vector(own.size());
        sum(first);
        return first == own;
    }
};

// Runs the body on every rank, for each number of ranks that is being tested.
void on_ranks(const std::function<void(const Rank&)>& body);

inline Manifold one_thread(const std::string& spec) {
    static const Context context("threads=1");
    return Manifold(spec, context);
}

// Points at up to `spread` from the centre, one after another.
inline Vector cloud(const Manifold& manifold, const Vector& centre, int count, double spread, int seed) {
    Vector points;
    for (int i = 0; i < count; ++i) {
        Vector v = manifold.log(centre, manifold.random_point(int64_t{seed} * 1000 + i));
        const double scale = spread * (0.2 + 0.1 * (i % 9)) / std::sqrt(manifold.inner(centre, v, v));
        for (double& value : v) value *= scale;
        const Vector point = manifold.exp(centre, v);
        points.insert(points.end(), point.begin(), point.end());
    }
    return points;
}

inline Problem mean_of(const Manifold& manifold, const Vector& points, const Rank* rank = nullptr,
                       const char* spec = "frechet_mean") {
    Problem problem(manifold, spec);
    if (rank != nullptr) rank->make_shard(problem);
    problem.set_dense("points", manifold.size(), points);
    return problem;
}

// The sum of d_i (x_i - 1/(i+1))^2 over this rank's coordinates, or over all.
inline Problem::Cost bowl(int size, const Rank* rank) {
    const int64_t first = rank != nullptr ? rank->first_of(size, rank->index) : 0;
    const int64_t last = rank != nullptr ? rank->first_of(size, rank->index + 1) : size;
    return [=](const double* x, double* gradient) {
        double cost = 0;
        for (int i = 0; i < size; ++i) {
            const double weight = i >= first && i < last ? 1 + i : 0, offset = x[i] - 1.0 / (1 + i);
            cost += weight * offset * offset;
            gradient[i] = 2 * weight * offset;
        }
        return cost;
    };
}

inline Vector precise_answer(const Problem& problem, const std::string& algorithm, const Vector& start,
                             const Rank* rank = nullptr) {
    const Solver solver(problem, algorithm);
    solver.set("relative_tolerance", 1e-12);
    Vector x = solver.run(start);
    CHECK_MESSAGE(solver["converged"] == 1, solver.message());
    if (rank != nullptr) {
        CHECK(rank->all_have(x));
        CHECK(rank->all_have({solver["cost"], solver["iterations"], solver["rounds"], solver["bytes"]}));
    }
    return x;
}

}  // namespace harness
