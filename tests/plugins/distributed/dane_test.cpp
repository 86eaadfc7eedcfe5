#include "plugins/distributed/ranks.hpp"

using namespace harness;

namespace {

// scale * the sum of d_i (x_i - c_i)^2 / 2
Problem::Cost parabola(const Vector& d, const Vector& c, double scale = 1) {
    return [=](const double* x, double* gradient) {
        double cost = 0;
        for (std::size_t i = 0; i < d.size(); ++i) {
            gradient[i] = scale * d[i] * (x[i] - c[i]);
            cost += gradient[i] * (x[i] - c[i]) / 2;
        }
        return cost;
    };
}

}  // namespace

TEST_CASE("a round of dane or ilea on quadratic shards is its closed form") {
    on_ranks([](const Rank& rank) {
        const auto curvature = [](int j) { return 1 + 0.1 * j; };
        const Problem shard(one_thread("euclidean(n=1)"), parabola({curvature(rank.index)}, {1.0 + rank.index}));
        rank.make_shard(shard);
        // Worker j has the curvature ranks * d_j, and moves by -eta * g / (that + mu).
        double gradient = 0, mean_inverse = 0;
        for (int j = 0; j < rank.count; ++j) {
            gradient -= curvature(j) * (1 + j);
            mean_inverse += 1 / (rank.count * curvature(j) + 0.3) / rank.count;
        }
        const Vector dane = Solver(shard, "dane(mu=0.3, eta=0.8, inner_tolerance=1e-13, max_iterations=1)").run({0});
        CHECK(difference(dane, {-0.8 * gradient * mean_inverse}) < 1e-12);
        const Vector ilea = Solver(shard, "ilea(inner_tolerance=1e-13, max_iterations=1)").run({0});
        CHECK(difference(ilea, {-gradient / (rank.count * curvature(0))}) < 1e-12);
    });
}

TEST_CASE("on a mean of similar shards, each round shrinks the gradient tenfold and takes two sums") {
    on_ranks([](const Rank& rank) {
        for (const char* name : {"hyperbolic(n=3)", "spd(n=3)", "sphere(n=4)"}) {
            const Manifold manifold = one_thread(name);
            const Vector centre = manifold.random_point(0);
            const Problem shard = mean_of(manifold, cloud(manifold, centre, 100, 1, 1 + rank.index), &rank);
            for (const std::string algorithm : {"dane", "dane(mu=0.05)", "ilea"}) {
                INFO(algorithm, " on ", std::string(name));
                const Solver solver(shard, algorithm);
                solver.set("history", 1);
                solver.set("relative_tolerance", 1e-10);
                solver.run(cloud(manifold, centre, 1, 3, 9));
                CHECK(solver.stop_reason() == "gradient_tolerance");
                const Vector norms = solver.history("gradient_norm"), rounds = solver.history("rounds");
                CHECK(norms.size() > 2);
                for (std::size_t k = 1; k < norms.size(); ++k) {
                    CHECK(norms[k] <= norms[k - 1] / 10);
                    CHECK(rounds[k] - rounds[k - 1] == 2);
                }
            }
        }
    });
}

TEST_CASE("dane and ilea find the mean of shards that lie far apart") {
    on_ranks([](const Rank& rank) {
        for (const char* name : {"hyperbolic(n=3)", "spd(n=3)"}) {
            const Manifold manifold = one_thread(name);
            const Vector centre = manifold.random_point(0);
            const Vector far = cloud(manifold, centre, 1, 25, 1 + rank.index);
            const Problem shard = mean_of(manifold, cloud(manifold, far, 1 + 3 * rank.index, 0.2, 7), &rank);
            const Vector mean = precise_answer(shard, "auto", centre);
            for (const std::string algorithm : {"dane", "ilea", "catalyst(inner=dane)", "catalyst(inner=ilea)"}) {
                INFO(algorithm, " on ", std::string(name));
                CHECK(manifold.distance(precise_answer(shard, algorithm, centre, &rank), mean) < 1e-9);
            }
        }
    });
}

TEST_CASE("dane and ilea converge where the plain methods diverge: stiff, flat, absent and concave shards") {
    on_ranks([](const Rank& rank) {
        const Manifold space = one_thread("euclidean(n=5)");
        const Vector minimizer{1, -2, 3, -4, 5};
        // A rank is stiff in its own coordinates, and has the curvature `elsewhere` in the others.
        for (const double elsewhere : {1e-3, 0.0, -0.1}) {
            Vector curvatures(5, elsewhere);
            for (int64_t i = rank.first_of(5, rank.index); i < rank.first_of(5, rank.index + 1); ++i) {
                curvatures[i] = static_cast<double>(1 + i);
            }
            for (const double scale : {1.0, 1e-12, 1e12}) {
                const Problem shard(space, parabola(curvatures, minimizer, scale));
                rank.make_shard(shard);
                for (const std::string algorithm : {"dane(max_iterations=200)", "ilea(max_iterations=200)"}) {
                    INFO(algorithm, ", elsewhere ", elsewhere, ", scale ", scale);
                    CHECK(difference(precise_answer(shard, algorithm, Vector(5), &rank), minimizer) < 1e-9);
                }
            }
        }
    });
}

TEST_CASE("dane and ilea solve a problem that is not sharded, also one that is not convex") {
    const Manifold sphere = one_thread("sphere(n=4)");
    const Problem rayleigh(sphere, parabola({1, 2, 3, 4}, Vector(4)));
    for (const std::string algorithm : {"dane", "ilea", "catalyst(inner=dane)", "dane(geometry=approximate)"}) {
        INFO(algorithm);
        const Vector x = precise_answer(rayleigh, algorithm, {0.02, 0.1, 0.1, std::sqrt(0.9796)});
        CHECK(difference({std::abs(x[0]), x[1], x[2], x[3]}, {1, 0, 0, 0}) < 1e-9);
    }
}
