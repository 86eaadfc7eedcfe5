#include <barrier>
#include <numbers>
#include <thread>

#include "instruction_sets.hpp"

using namespace harness;

namespace {

// Points whose mean and cost are known by construction.
struct Sample {
    std::string spec;
    Vector mean, points, weights;
    double cost = 0;
};

// The points are exp(vᵢ) for tangents with Σ wᵢ·vᵢ = 0, all at one point. The longest has the length `reach`.
Sample sample(const std::string& spec, int count, double reach = 1) {
    const Manifold m(spec);
    Sample made{spec, m.random_point(0), {}, {}};
    std::vector<Vector> tangents;
    Vector centre(m.size());
    const double mass = count * (count + 1) / 2.0;
    for (int i = 0; i < count; ++i) {
        tangents.push_back(m.apply(rimini_manifold_project_tangent, made.mean, m.random_point(i + 1)));
        made.weights.push_back(i + 1);
        for (int64_t k = 0; k < m.size(); ++k) centre[k] += (i + 1) / mass * tangents[i][k];
    }
    Vector lengths;
    for (Vector& v : tangents) {
        for (int64_t k = 0; k < m.size(); ++k) v[k] -= centre[k];
        lengths.push_back(std::sqrt(m.inner(made.mean, v, v)));
    }
    const double scale = reach / *std::max_element(lengths.begin(), lengths.end());
    for (int i = 0; i < count; ++i) {
        for (double& entry : tangents[i]) entry *= scale;
        for (const double entry : m.exp(made.mean, tangents[i])) made.points.push_back(entry);
        made.cost += (i + 1) / mass * std::pow(scale * lengths[i], 2) / 2;
    }
    return made;
}

Problem mean_of(const Manifold& m, const Vector& points, const Vector& weights = {},
                const char* spec = "frechet_mean") {
    Problem problem(m, spec);
    problem.set_dense("points", m.size(), points);
    if (!weights.empty()) problem.set_dense("weights", length(weights), weights);
    return problem;
}

Vector solve(const Problem& problem) {
    const Solver solver(problem, "auto(relative_tolerance=1e-13)");
    Vector x = solver.run(problem.initial_point());
    CHECK(solver["converged"] == 1);
    return x;
}

void check_mean(const Sample& known, const Context& context) {
    INFO(known.spec, " with ", known.weights.size(), " points");
    const Manifold m(known.spec, context);
    const Problem problem = mean_of(m, known.points, known.weights);
    const Vector x = solve(problem);
    CHECK(m.distance(x, known.mean) < 1e-11);
    CHECK(std::abs(problem.cost(x) / known.cost - 1) < 1e-12);
}

int32_t give(const Problem& problem, const char* name, int64_t rows, const Vector& values) {
    return rimini_problem_set_dense(problem, name, rows, length(values) / rows, values.data());
}

// diag(entries), padded with ones to n × n
Vector diagonal(int64_t n, const Vector& entries) {
    Vector x(n * n);
    for (int64_t i = 0; i < n; ++i) x[i * (n + 1)] = i < length(entries) ? entries[i] : 1;
    return x;
}

Vector joined(const std::vector<Vector>& parts) {
    Vector all;
    for (const Vector& part : parts) all.insert(all.end(), part.begin(), part.end());
    return all;
}

const Vector identity = {1, 0, 0, 1};

}  // namespace

TEST_CASE("the vectorized paths find a constructed mean, at sizes around their blocks, on every instruction set") {
    std::vector<Sample> samples;
    for (const int n : {1, 2, 3, 4, 5, 6, 7, 13}) {
        for (const int count : {2, 8, 11}) samples.push_back(sample("spd(n=" + std::to_string(n) + ")", count, 4));
    }
    samples.push_back(sample("spd(n=50)", 3, 10));
    samples.push_back(sample("hpd(n=5)", 7, 4));
    samples.push_back(sample("power(spd(n=3), count=5)", 9, 6));
    samples.push_back(sample("power(hpd(n=2), count=2)", 3, 3));
    for (const int n : {2, 3, 8, 21}) samples.push_back(sample("sphere(n=" + std::to_string(n) + ")", 19));
    for (const auto& isa : on_every_instruction_set()) {
        CAPTURE(isa.first);
        for (const Sample& known : samples) check_mean(known, isa.second);
    }
}

TEST_CASE("any manifold with a logarithm has a mean") {
    for (const char* spec :
         {"euclidean(n=4)", "hyperbolic(n=3)", "grassmann(n=5, p=2)", "rotation(n=3)", "spd(n=3, metric=log_euclidean)",
          "spd(n=3, metric=bures_wasserstein)", "product(sphere(n=3), spd(n=2))", "power(sphere(n=3), count=4)"}) {
        check_mean(sample(spec, 6, 0.5), shared_context());
    }
}

TEST_CASE("gradients and Hessians pass the Taylor tests") {
    for (const char* spec : {"spd(n=2)", "spd(n=3)", "spd(n=6)", "spd(n=50)", "hpd(n=3)", "power(spd(n=2), count=3)",
                             "sphere(n=5)", "hyperbolic(n=3)", "rotation(n=3)", "spd(n=3, metric=log_euclidean)"}) {
        const Sample known = sample(spec, 9);
        const Problem problem = mean_of(Manifold(spec), known.points, known.weights);
        for (const auto check : {rimini_problem_check_gradient, rimini_problem_check_hessian}) {
            const Report report(check, problem, nullptr, known.points.data());
            INFO(known.spec, " ", report.json());
            CHECK(report["passed"] == 1);
        }
    }
}

TEST_CASE("results are the same bits on one, two and three threads") {
    for (const Sample& known :
         {sample("spd(n=3)", 1500), sample("spd(n=12)", 100), sample("spd(n=50)", 5),
          sample("power(spd(n=3), count=150)", 8), sample("sphere(n=100)", 1500), sample("hyperbolic(n=20)", 500)}) {
        CAPTURE(known.spec);
        const auto with = [&](const char* threads) {
            return solve(mean_of(Manifold(known.spec, Context(threads)), known.points, known.weights));
        };
        const Vector alone = with("threads=1");
        CHECK(Manifold(known.spec).distance(alone, known.mean) < 1e-11);
        CHECK(with("threads=2") == alone);
        CHECK(with("threads=3") == alone);
    }
}

TEST_CASE("hard sets of matrices have their known means, on every instruction set") {
    for (const auto& isa : on_every_instruction_set()) {
        CAPTURE(isa.first);
        const Manifold two("spd(n=2)", isa.second);
        CHECK(difference(solve(mean_of(Manifold("spd(n=1)", isa.second), {2, 8})), {4}) < 1e-14);

        // Unit steps never converge on these.
        const double a = 111.2774185834377, b = 48.81253821093101;
        CHECK(difference(solve(mean_of(two, {1e4, 0, 0, 1, 1, 0, 0, 1e4, 5000.5, 4999.5, 4999.5, 5000.5})),
                         {a, b, b, a}) < 1e-9);

        // Scales at both ends of the doubles, in one group of lanes.
        CHECK(difference(solve(mean_of(two, {2e-300, 1e-300, 1e-300, 2e-300, 2e300, 1e300, 1e300, 2e300})),
                         {2, 1, 1, 2}) < 1e-11);

        // Decoupled blocks, equal eigenvalues, and small eigenvalues that M·Mᵀ loses.
        for (const int64_t n : {3, 6, 50}) {
            const Vector points =
                joined({diagonal(n, {1e-18, 8}), diagonal(n, {1, 1, 1e24}), diagonal(n, {1e18}), diagonal(n, {1, 2})});
            const Manifold m("spd(n=" + std::to_string(n) + ")", isa.second);
            CHECK(m.distance(solve(mean_of(m, points)), diagonal(n, {1, 2, 1e6})) < 1e-12);
        }
    }
}

TEST_CASE("the cost of a matrix of condition 3e14 is accurate") {
    // Its Cholesky factor is exact, and its eigenvalues are 2 and delta/2 to 14 digits.
    const double delta = 0x1p-46;
    const Problem close_to_singular = mean_of(Manifold("spd(n=2)"), {1, 1, 1, 1 + delta});
    const double exact = (std::pow(std::log(2.0), 2) + std::pow(std::log(delta / 2), 2)) / 2;
    CHECK(std::abs(close_to_singular.cost(identity) / exact - 1) < 1e-9);
}

TEST_CASE("the mean of one point, or of equal points, is found at once") {
    for (const char* spec : {"spd(n=5)", "spd(n=50)", "sphere(n=7)"}) {
        const Manifold m(spec);
        const Vector x = m.random_point(3);
        for (const Vector& points : {x, joined({x, x, x})}) {
            const Problem problem = mean_of(m, points);
            const Solver solver(problem);
            CHECK(m.distance(solver.run(problem.initial_point()), x) < 1e-13);
            CHECK(solver["converged"] == 1);
            CHECK(solver["iterations"] == 0);
        }
    }
}

TEST_CASE("the mean of two poles is on the equator") {
    const Problem problem = mean_of(Manifold("sphere(n=3)"), {0, 0, 1, 0, 0, -1});
    const Vector x = solve(problem);
    CHECK(std::abs(x[2]) < 1e-12);
    CHECK(std::abs(problem.cost(x) - std::numbers::pi * std::numbers::pi / 8) < 1e-14);
    CHECK(std::abs(Solver(problem).run({0, 0, 1})[2]) < 1e-8);
}

TEST_CASE("the mean of three points spread around the equator is a pole, and not the saddle at one of them") {
    const double s = std::sqrt(0.75);
    CHECK(std::abs(solve(mean_of(Manifold("sphere(n=3)"), {1, 0, 0, -0.5, s, 0, -0.5, -s, 0}))[2]) > 1 - 1e-12);
}

TEST_CASE("3 by 3 matrices with any gap between two eigenvalues have their known logarithm") {
    // The gradient at I is −log P. P has the eigenvalues a, b and b + gap, for the rows of this rotation.
    const double rows[3][3] = {{1. / 3, 2. / 3, 2. / 3}, {2. / 3, 1. / 3, -2. / 3}, {2. / 3, -2. / 3, 1. / 3}};
    const auto compose = [&](const Vector& values) {
        Vector p(9);
        for (int k = 0; k < 27; ++k) p[k % 9] += values[k / 9] * rows[k / 9][k % 3] * rows[k / 9][k % 9 / 3];
        return p;
    };
    for (const auto& isa : on_every_instruction_set()) {
        const Manifold m("spd(n=3)", isa.second);
        for (const double a : {0.25, 1 - 1e-9, 1.0, 4.0}) {
            for (const double gap : {0.0, 1e-15, 1e-12, 1e-8, 1e-4, 0.75, 3.0}) {
                Vector gradient(9);
                double cost = 0;
                ok(rimini_problem_evaluate(mean_of(m, compose({a, 1, 1 + gap})), diagonal(3, {}).data(), 9, &cost,
                                           gradient.data()));
                INFO(isa.first, " ", a, " ", gap);
                CHECK(difference(gradient, compose({-std::log(a), 0, -std::log1p(gap)})) < 5e-15);
            }
        }
    }
}

TEST_CASE("close points on the sphere keep their distance, and rounded ones are projected") {
    const Manifold m("sphere(n=3)");
    CHECK(std::abs(mean_of(m, {1, 1e-9, 0}).cost({1, 0, 0}) / 5e-19 - 1) < 1e-14);
    CHECK(mean_of(m, {0.577350, 0.577350, 0.577350}).cost(Vector(3, 1 / std::sqrt(3.0))) < 1e-30);
    CHECK(mean_of(m, {0, 1.00005, 0}).cost({0, 1, 0}) < 1e-30);
    CHECK(refused(give(Problem(m, "frechet_mean"), "points", 3, {1, 0, 0, 0, 2, 0}), "point 1 "));
}

TEST_CASE("a rank-deficient matrix is refused by its number, and shrinkage lets it in") {
    const Vector points = {1, 0, 0, 1, 2, 2, 2, 2};
    for (const char* spec : {"spd(n=2)", "spd(n=2, metric=log_euclidean)"}) {
        const Manifold m(spec);
        for (const char* part : {"point 1 is not positive definite", "smallest/largest eigenvalue", "shrinkage=0.01"}) {
            CHECK(refused(give(Problem(m, "frechet_mean"), "points", 4, points), part));
        }
        // It becomes [[2, 1], [1, 2]], and the mean is the root of that.
        const double a = (std::sqrt(3.0) + 1) / 2;
        CHECK(difference(solve(mean_of(m, points, {}, "frechet_mean(shrinkage=0.5)")), {a, a - 1, a - 1, a}) < 1e-13);
    }
    const Manifold large("spd(n=50)");
    const Vector singular = joined({diagonal(50, {}), diagonal(50, {0})});
    CHECK(refused(give(Problem(large, "frechet_mean"), "points", large.size(), singular), "point 1 is not positive"));
    CHECK(std::abs(solve(mean_of(large, singular, {}, "frechet_mean(shrinkage=0.5)"))[0] - std::sqrt(24.5 / 50)) <
          1e-13);
    CHECK(refused(give(Problem(Manifold("power(spd(n=2), count=2)"), "frechet_mean"), "points", 8, points),
                  "part 1 of point 0"));
    CHECK_THROWS(Problem(Manifold("sphere(n=3)"), "frechet_mean(shrinkage=0.1)"));
}

TEST_CASE("bad data is refused by name, and the earlier data stays") {
    const Problem problem = mean_of(Manifold("spd(n=2)"), {2, 1 + 1e-15, 1, 2});
    CHECK(refused(give(problem, "points", 4, {1, 0, 0, 1, 2, 0, 1, 2}), "point 1 "));
    CHECK(refused(give(problem, "points", 4, {1, 0, std::nan(""), 1}), "not finite"));
    CHECK(refused(give(problem, "points", 4, {HUGE_VAL, 0, 0, 1}), "not finite"));
    CHECK(refused(give(problem, "points", 4, {-1, 0, 0, -1}), "not positive definite"));
    CHECK(refused(give(problem, "points", 2, identity), "one point per column"));
    CHECK(refused(give(problem, "weights", 2, {1, -1}), "weight 1 is -1"));
    CHECK(refused(give(problem, "weights", 1, {0}), "sum to 0"));
    CHECK(difference(solve(problem), {2, 1, 1, 2}) < 1e-14);

    ok(give(problem, "weights", 2, {1, 1}));
    double cost = 0;
    CHECK(refused(rimini_problem_evaluate(problem, identity.data(), 4, &cost, nullptr), "2 weights for 1 points"));
    const Problem without_points(Manifold("spd(n=2)"), "frechet_mean");
    CHECK(refused(rimini_problem_evaluate(without_points, identity.data(), 4, &cost, nullptr), "points"));
}

TEST_CASE("a point of weight zero has no say") {
    for (const char* spec : {"spd(n=3)", "spd(n=50)", "sphere(n=4)", "hyperbolic(n=2)"}) {
        Sample known = sample(spec, 4);
        known.points = joined({Manifold(spec).random_point(99), known.points});
        known.weights.insert(known.weights.begin(), 0);
        check_mean(known, shared_context());
    }
}

TEST_CASE("an empty shard adds nothing, and reaches the mean of the other's points") {
    struct TwoRanks {
        std::barrier<> meeting{2};
        double* values[2] = {};
    };
    struct Rank {
        TwoRanks& shared;
        int32_t index;
    };
    const auto sum = [](void* self, double* values, int64_t count) -> int32_t {
        const Rank& rank = *static_cast<Rank*>(self);
        rank.shared.values[rank.index] = values;
        rank.shared.meeting.arrive_and_wait();
        double* const* both = rank.shared.values;
        for (int64_t i = 0; i < count && rank.index == 0; ++i) both[1][i] = both[0][i] += both[1][i];
        rank.shared.meeting.arrive_and_wait();
        return 0;
    };
    for (const char* spec : {"spd(n=3)", "hpd(n=2)", "sphere(n=4)", "hyperbolic(n=2)"}) {
        const Sample known = sample(spec, 4);
        const Manifold m(spec);
        TwoRanks shared;
        Vector means[2];
        const auto work = [&](int32_t index) {
            Rank rank{shared, index};
            const rimini_collectives collectives{sizeof collectives, &rank, index, 2, sum, nullptr};
            const Problem problem(m, "frechet_mean");
            ok(rimini_problem_set_collectives(problem, &collectives));
            problem.set_dense("points", m.size(), index == 0 ? known.points : Vector());
            if (index == 0) problem.set_dense("weights", 4, known.weights);
            means[index] = solve(problem);
        };
        std::thread empty(work, 1);
        work(0);
        empty.join();
        CHECK(m.distance(means[1], known.mean) < 1e-11);
    }
}
