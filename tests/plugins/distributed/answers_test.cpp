#include "plugins/distributed/ranks.hpp"
#include "support/costs.hpp"

using namespace harness;

namespace {

std::vector<std::string> algorithms_for_shards(const std::string& mu) {
    std::vector<std::string> all = every_algorithm(mu);
    all.insert(all.end(), {"dane", "ilea", "catalyst(inner=dane)", "catalyst(inner=ilea)"});
    return all;
}

constexpr int64_t rating_rows = 30, rating_columns = 60;

// Rank 2 with noise, of which half is observed. Each column is queried in row 0.
Problem ratings(const Manifold& manifold, const Rank* rank) {
    const int64_t first = rank != nullptr ? rank->first_of(rating_columns, rank->index) : 0;
    const int64_t last = rank != nullptr ? rank->first_of(rating_columns, rank->index + 1) : rating_columns;
    std::vector<int64_t> rows, columns, queried;
    Vector values;
    for (int64_t j = first; j < last; ++j) {
        std::mt19937 random(j);
        queried.push_back(j - first);
        for (int64_t i = 0; i < rating_rows; ++i) {
            if (random() % 2 == 0) continue;
            const auto row = static_cast<double>(i), column = static_cast<double>(j);
            rows.push_back(i);
            columns.push_back(j - first);
            values.push_back(std::sin(row + 2 * column) + 1e-3 * static_cast<double>(random() % 100));
        }
    }
    Problem problem(manifold, "matrix_completion");
    if (rank != nullptr) rank->make_shard(problem);
    ok(rimini_problem_set_sparse(problem, "entries", rating_rows, last - first, length(values), rows.data(),
                                 columns.data(), values.data()));
    const std::vector<int64_t> top(queried.size());
    ok(rimini_problem_set_sparse(problem, "queries", rating_rows, last - first, last - first, top.data(),
                                 queried.data(), Vector(top.size()).data()));
    return problem;
}

}  // namespace

TEST_CASE("every algorithm takes the steps of one process on a sharded callback") {
    on_ranks([](const Rank& rank) {
        const Manifold sphere = one_thread("sphere(n=6)");
        const Problem whole(sphere, bowl(6, nullptr)), shard(sphere, bowl(6, &rank));
        rank.make_shard(shard);
        const Vector start = uniform_unit_vector(6);
        for (const std::string& algorithm : every_algorithm()) {
            INFO(algorithm);
            const Solver alone(whole, algorithm), together(shard, algorithm);
            for (const Solver* solver : {&alone, &together}) solver->set("max_iterations", 4);
            // Only the start of rank 0 counts.
            const Vector x = together.run(rank.index == 0 ? start : sphere.random_point(rank.index));
            CHECK(difference(x, alone.run(start)) < 1e-9);
            CHECK(together.stop_reason() == alone.stop_reason());
            CHECK(rank.all_have(x));
        }
    });
}

TEST_CASE("every algorithm finds the weighted mean of one process, on uneven and empty shards") {
    on_ranks([](const Rank& rank) {
        const Manifold spd = one_thread("spd(n=3)");
        const Vector identity{1, 0, 0, 0, 1, 0, 0, 0, 1}, points = cloud(spd, identity, 23, 1.5, 1);
        Vector weights(23);
        for (int i = 0; i < 23; ++i) weights[i] = 1 + i % 5;
        const Problem whole = mean_of(spd, points), shard = mean_of(spd, rank.part_of(points, 9), &rank);
        whole.set_dense("weights", 1, weights);
        shard.set_dense("weights", 1, rank.part_of(weights, 1));
        const Vector mean = precise_answer(whole, "auto", identity), start = shard.initial_point();
        CHECK(rank.all_have(start));
        CHECK(std::abs(shard.cost(mean) - whole.cost(mean)) < 1e-14);
        for (const std::string& algorithm : algorithms_for_shards("1")) {
            INFO(algorithm);
            CHECK(difference(precise_answer(shard, algorithm, identity, &rank), mean) < 1e-9);
        }
    });
}

TEST_CASE("sharded means and medians are those of one process, each from its own start") {
    on_ranks([](const Rank& rank) {
        for (const char* name : {"sphere(n=4)", "hyperbolic(n=3)", "euclidean(n=2)"}) {
            const Manifold manifold = one_thread(name);
            const Vector points = cloud(manifold, manifold.random_point(0), 17, 0.7, 2);
            for (const char* spec : {"frechet_mean", "geometric_median", "extrinsic_mean"}) {
                INFO(std::string(spec), " on ", std::string(name));
                const Problem whole = mean_of(manifold, points, nullptr, spec);
                const Problem shard = mean_of(manifold, rank.part_of(points, manifold.size()), &rank, spec);
                CHECK(difference(precise_answer(shard, "auto", shard.initial_point(), &rank),
                                 precise_answer(whole, "auto", whole.initial_point())) < 1e-9);
            }
        }
    });
}

TEST_CASE("matrix completion split by columns has the start and the predictions of one process") {
    on_ranks([](const Rank& rank) {
        const Manifold grassmann = one_thread("grassmann(n=30, p=2)");
        const Problem whole = ratings(grassmann, nullptr), shard = ratings(grassmann, &rank);
        const Vector start = shard.initial_point();
        CHECK(rank.all_have(start));
        CHECK(grassmann.distance(start, whole.initial_point()) < 1e-9);
        const Vector predictions = whole.result("predictions", precise_answer(whole, "auto", start));
        for (const char* algorithm : {"auto", "lbfgs", "trust_regions", "dane", "ilea"}) {
            INFO(std::string(algorithm));
            const Vector x = precise_answer(shard, algorithm, start, &rank);
            CHECK(difference(shard.result("predictions", x), rank.part_of(predictions, 1)) < 1e-9);
        }
    });
}

TEST_CASE("a cost and its gradient travel in one round, and the bytes are counted") {
    on_ranks([](const Rank& rank) {
        const Problem shard(one_thread("euclidean(n=100)"), bowl(100, &rank));
        rank.make_shard(shard);
        const Solver brief(shard, "rgd(L=200, max_iterations=5)"), longer(shard, "rgd(L=200, max_iterations=25)");
        brief.run(Vector(100));
        longer.run(Vector(100));
        CHECK(longer["rounds"] - brief["rounds"] == 20);
        CHECK(longer["bytes"] - brief["bytes"] == 20 * 8 * (100 + 8));
    });
}

TEST_CASE("reverse communication works on shards") {
    on_ranks([](const Rank& rank) {
        const Manifold space = one_thread("euclidean(n=4)");
        rimini_problem* raw = nullptr;
        ok(rimini_problem_create_reverse(space, nullptr, &raw));
        const std::unique_ptr<rimini_problem, void (*)(rimini_problem*)> problem(raw, rimini_problem_destroy);
        rank.make_shard(raw);
        for (const char* spec : {"lbfgs(relative_tolerance=1e-12)", "dane(relative_tolerance=1e-12)"}) {
            rimini_solver* solver = nullptr;
            ok(rimini_solver_create(raw, spec, &solver));
            Vector x(4), gradient(4);
            ok(rimini_solver_start(solver, x.data(), 4));
            int32_t request = 0;
            while (ok(rimini_solver_ask(solver, &request, x.data(), 4)) >= 0 && request != RIMINI_REQUEST_DONE) {
                const double cost = bowl(4, &rank)(x.data(), gradient.data());
                ok(rimini_solver_tell(solver, RIMINI_OK, cost, gradient.data(), 4));
            }
            rimini_solver_destroy(solver);
            CHECK(difference(x, {1, 1.0 / 2, 1.0 / 3, 1.0 / 4}) < 1e-9);
        }
    });
}
