#include "plugins/problems/builtin/shards.hpp"

namespace completion_test {

using namespace harness;

// The entries of a matrix at which a normal number is above the threshold, and the others.
std::pair<Sparse, Sparse> divided(const Vector& a, int64_t rows, double threshold) {
    const Vector draws = normal_numbers(length(a), 3);
    std::pair parts{Sparse(rows, length(a) / rows), Sparse(rows, length(a) / rows)};
    for (int64_t i = 0; i < rows; ++i) {
        for (int64_t k = i; k < length(a); k += rows)
            (draws[k] > threshold ? parts.first : parts.second).add(i, k / rows, a[k]);
    }
    return parts;
}

Vector low_rank(int64_t rows, int64_t columns, int64_t rank) {
    return product(normal_numbers(rows * rank, 1), rows, normal_numbers(rank * columns, 2));
}

Problem completion(const Sparse& entries, int64_t rank, const char* spec = "matrix_completion",
                   const Context& context = shared_context()) {
    Problem problem(Manifold(sized("grassmann", entries.rows, rank), context), spec);
    ok(entries.give(problem, "entries"));
    return problem;
}

TEST_CASE("the cost, w and gradient of matrix_completion meet their definition at every rank and instruction set") {
    constexpr int64_t n = 23;
    const auto [seen, unseen] = divided(normal_numbers(n * 11, 1), n, 0);
    for (const Context& context : contexts_by_instruction_set()) {
        for (const int64_t p : {1, 2, 3, 4, 5, 6, 7, 8, 9, 17, 23}) {
            const Problem problem = completion(seen, p, "matrix_completion(lambda=0.5)", context);
            const Vector u = Manifold(sized("grassmann", n, p)).random_point(4), w = problem.result("w", u);
            const Vector fitted = product(u, n, w);
            Vector slope = times(0.25, fitted);
            double cost = 0;
            for (int64_t k = 0; k < length(seen.values); ++k) {
                const int64_t place = seen.row[k] + n * seen.column[k];
                slope[place] = fitted[place] - seen.values[k];
                cost += slope[place] * slope[place] / 2;
            }
            for (int64_t k = 0; k < length(unseen.values); ++k) {
                cost += 0.125 * std::pow(fitted[unseen.row[k] + n * unseen.column[k]], 2);
            }
            CHECK(std::abs(problem.cost(u) - cost) < 1e-12);
            CHECK(difference(product(transposed(u, n), p, slope), Vector(w.size())) < 1e-13);
            CHECK(difference(gradient_at(problem, u), product(slope, n, transposed(w, p))) < 1e-12);
            if (p == 3 || p == 9) check_derivatives(problem, u);
        }
    }
}

TEST_CASE("with lambda = 0 a matrix of low rank is recovered from a third of its entries, whatever their scale") {
    for (const double scale : {1e-60, 1.0, 1e60}) {
        const auto [seen, unseen] = divided(times(scale, low_rank(60, 90, 3)), 60, 0.43);
        for (const char* spec : {"auto", "trust_regions"}) {
            const Problem problem = completion(seen, 3, "matrix_completion(lambda=0)");
            ok(unseen.give(problem, "queries"));
            const Vector u = solved(problem, spec, problem.initial_point());
            CHECK(difference(problem.result("predictions", u), unseen.values) < 1e-6 * scale);
        }
    }
}

TEST_CASE("the start spans a fully observed matrix of that rank") {
    const Vector a = low_rank(30, 20, 4);
    const Problem problem = completion(divided(a, 30, -100).first, 4);
    const Vector u = problem.initial_point();
    CHECK(difference(product(u, 30, product(transposed(u, 30), 4, a)), a) < 1e-7);
    solved(problem, "auto", u);
}

TEST_CASE("empty rows and columns are predicted as 0") {
    Sparse seen = divided(normal_numbers(80, 1), 10, -0.5).first, queries(12, 9);
    seen.rows = 12;
    seen.columns = 9;
    queries.add(11, 2, NAN);
    queries.add(3, 8, 0);
    const Problem problem = completion(seen, 2);
    CHECK(problem.result("predictions", problem.initial_point()).empty());
    ok(queries.give(problem, "queries"));
    const Vector u = solved(problem, "auto", Manifold("grassmann(n=12, p=2)").random_point(1));
    CHECK(difference(problem.result("predictions", u), {0, 0}) < 1e-5);
}

TEST_CASE("a rank above the number of columns or entries fits the entries exactly") {
    Sparse seen(6, 2);
    seen.add(0, 0, 3);
    seen.add(4, 1, -2);
    seen.add(5, 1, 0);
    for (const char* spec : {"matrix_completion", "matrix_completion(lambda=0)"}) {
        for (const int64_t p : {4, 6}) {
            const Problem problem = completion(seen, p, spec);
            ok(seen.give(problem, "queries"));
            const Vector u = solved(problem, "auto", Manifold(sized("grassmann", 6, p)).random_point(1));
            CHECK(difference(problem.result("predictions", u), seen.values) < 1e-7);
        }
    }
}

TEST_CASE("matrix_completion refuses bad entries, names them, and keeps the earlier ones") {
    Sparse good(4, 3);
    good.add(2, 1, 5);
    const Problem problem = completion(good, 1);
    const Vector u{1, 0, 0, 0};
    const auto with = [&](int64_t i, int64_t j, double value) {
        Sparse more = good;
        more.add(i, j, value);
        return more.give(problem, "entries");
    };
    CHECK(refused(with(2, 1, 5), "row 2 of column 1 is given twice"));
    CHECK(refused(with(0, 2, NAN), "row 0 of column 2"));
    CHECK(refused(with(0, 2, 1e200), "overflows"));
    CHECK(refused(with(4, 0, 1), "4"));
    CHECK(refused(with(0, -1, 1), "-1"));
    CHECK(refused(Sparse(5, 3).give(problem, "entries"), "5 rows"));
    CHECK(refused(Sparse(4, INT64_MAX).give(problem, "entries"), "too large"));
    CHECK(refused(rimini_problem_set_dense(problem, "entries", 4, 1, u.data()), "must be sparse"));
    CHECK(problem.cost(u) == 12.5);

    good.columns = 7;
    ok(good.give(problem, "queries"));
    CHECK_THROWS_WITH(problem.result("predictions", u).clear(), doctest::Contains("same shape"));
}

TEST_CASE("shards of columns, some of them empty, find the subspace of the whole") {
    const Sparse seen = divided(low_rank(25, 40, 2), 25, 0).first;
    const Problem whole = completion(seen, 2);
    const int64_t bounds[] = {0, 0, 31, 40, 40};
    const Vector u = Shards("grassmann(n=25, p=2)", "matrix_completion", 4).solve([&](const Problem& shard, int rank) {
        Sparse part(25, rank == 3 ? 5 : bounds[rank + 1] - bounds[rank]);
        for (int64_t k = 0; k < length(seen.values); ++k) {
            const int64_t j = seen.column[k];
            if (j >= bounds[rank] && j < bounds[rank + 1]) part.add(seen.row[k], j - bounds[rank], seen.values[k]);
        }
        ok(part.give(shard, "entries"));
    });
    CHECK(Manifold("grassmann(n=25, p=2)").distance(u, solved(whole, "auto", whole.initial_point())) < 1e-7);
}

TEST_CASE("completion_search never raises the cost, and goes on to the limit of precision") {
    const Problem problem = completion(divided(normal_numbers(1200, 1), 40, 0).first, 3);
    const Solver solver(problem, "auto(history=1, gradient_tolerance=1e-30)");
    const Vector u = solver.run(problem.initial_point()), costs = solver.history("cost");
    CHECK(std::string(rimini_solver_algorithm(solver)) == "completion_search");
    CHECK(solver.stop_reason() == "precision_limit");
    CHECK(solver["gradient_norm"] < 1e-11);
    CHECK(std::ranges::adjacent_find(costs, [](double a, double b) { return b > a * (1 + 1e-13); }) == costs.end());
    CHECK(difference(product(transposed(u, 40), 3, u), {1, 0, 0, 0, 1, 0, 0, 0, 1}) < 1e-14);
    solved(problem, "auto", u);
}

TEST_CASE("matrix_completion gives the same bits on any number of threads") {
    const Sparse seen = divided(low_rank(2100, 100, 3), 2100, 0).first;
    check_same_bits_on_any_threads([&](const Context& context) {
        const Problem problem = completion(seen, 2, "matrix_completion", context);
        const Vector u = Solver(problem, "trust_regions(max_iterations=1)").run(problem.initial_point());
        return Solver(problem, "auto(max_iterations=3)").run(u);
    });
}

}  // namespace completion_test
