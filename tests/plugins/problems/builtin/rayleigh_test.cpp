#include <numbers>

#include "plugins/problems/builtin/shards.hpp"

namespace rayleigh_test {

using namespace harness;

// H·diag(values)·H for a reflection H
Vector with_eigenvalues(const Vector& values) {
    const int64_t n = length(values);
    const Vector v = Manifold(sized("sphere", n)).random_point(7);
    double middle = 0;
    for (int64_t i = 0; i < n; ++i) middle += v[i] * v[i] * values[i];
    Vector a(n * n);
    for (int64_t j = 0; j < n; ++j) {
        for (int64_t i = 0; i < n; ++i) a[i + j * n] = v[i] * v[j] * (4 * middle - 2 * (values[i] + values[j]));
        a[j + j * n] += values[j];
    }
    return a;
}

Vector counting(int64_t n) {
    Vector values(n);
    for (int64_t i = 0; i < n; ++i) values[i] = static_cast<double>(i + 1);
    return values;
}

Problem dense(const std::string& manifold, const Vector& a, const char* spec = "rayleigh",
              const Context& context = shared_context()) {
    Problem problem(Manifold(manifold, context), spec);
    problem.set_dense("matrix", std::llround(std::sqrt(length(a))), a);
    return problem;
}

Sparse second_differences(int64_t n) {
    Sparse a(n, n);
    for (int64_t i = n - 1; i >= 0; --i) {
        a.add(i, i, 0.5);
        if (i > 0) a.add(i, i - 1, -1);
        a.add(i, i, 1.5);
        if (i > 0) a.add(i - 1, i, -1);
    }
    return a;
}

Vector eigenvalues(const Problem& problem, const std::string& spec = "auto") {
    return problem.result("eigenvalues", solved(problem, spec, problem.initial_point()));
}

TEST_CASE("rayleigh has the cost and gradient of the plain formula at every size and on every instruction set") {
    for (const Context& context : contexts_by_instruction_set()) {
        for (const int64_t n : {1, 2, 7, 8, 9, 33, 530}) {
            const int64_t p = std::min<int64_t>(n, 10);
            const Manifold manifold(sized("stiefel", n, p), context);
            const Vector a = with_eigenvalues(normal_numbers(n, 1)), x = manifold.random_point(2);
            const Problem problem = dense(sized("stiefel", n, p), a, "rayleigh(which=smallest)", context);
            const Vector image = product(a, n, x);
            CHECK(std::abs(problem.cost(x) - product(x, 1, image)[0] / 2) < 1e-13);
            CHECK(difference(gradient_at(problem, x), manifold.apply(rimini_manifold_convert_gradient, x, image)) <
                  1e-13);
        }
    }
}

TEST_CASE("rayleigh passes the Taylor tests") {
    for (const char* manifold : {"sphere(n=9)", "grassmann(n=9, p=3)", "stiefel(n=9, p=2)"}) {
        const Problem problem = dense(manifold, with_eigenvalues(counting(9)));
        check_derivatives(problem, problem.initial_point());
    }
}

TEST_CASE("auto finds either end of a known spectrum, the most extreme first") {
    for (const int64_t n : {3, 4, 20, 21, 150}) {
        const Vector a = with_eigenvalues(counting(n));
        const auto top = static_cast<double>(n);
        CHECK(difference(eigenvalues(dense(sized("sphere", n), a)), {top}) < 1e-12);
        for (const char* name : {"grassmann", "stiefel"}) {
            CHECK(difference(eigenvalues(dense(sized(name, n, 3), a)), {top, top - 1, top - 2}) < 1e-11);
            CHECK(difference(eigenvalues(dense(sized(name, n, 3), a, "rayleigh(which=smallest)")), {1, 2, 3}) < 1e-11);
        }
    }
}

TEST_CASE("the eigenvectors belong to the eigenvalues, also where those repeat") {
    const Vector a = with_eigenvalues({1, 9, 2, 7, -20, 7, 3, 0});
    const Problem problem = dense("grassmann(n=8, p=3)", a);
    const Vector x = solved(problem, "auto(relative_tolerance=1e-13)", problem.initial_point());
    const Vector vectors = problem.result("eigenvectors", x);
    CHECK(difference(product(a, 8, vectors), product(vectors, 8, {9, 0, 0, 0, 7, 0, 0, 0, 7})) < 1e-11);
    CHECK(difference(product(transposed(vectors, 8), 3, vectors), {1, 0, 0, 0, 1, 0, 0, 0, 1}) < 1e-14);
}

TEST_CASE("a sparse matrix, whose repeated entries add up, has its known eigenvalues") {
    const Problem problem(Manifold("grassmann(n=200, p=2)"), "rayleigh");
    ok(second_differences(200).give(problem, "matrix"));
    const auto known = [](int k) { return 2 + 2 * std::cos(k * std::numbers::pi / 201); };
    CHECK(difference(eigenvalues(problem), {known(1), known(2)}) < 1e-12);
}

TEST_CASE("the scale of the matrix changes neither the answer nor the test of symmetry") {
    for (const double scale : {1e-200, 1e-12, 1e12, 1e200}) {
        const Problem problem = dense("sphere(n=40)", times(scale, with_eigenvalues(counting(40))));
        CHECK(std::abs(eigenvalues(problem)[0] / scale - 40) < 1e-12);

        const Problem small(Manifold("sphere(n=2)"), "rayleigh");
        small.set_dense("matrix", 2, times(scale, {2, 1 + 1e-15, 1, 2}));
        for (const Vector& bad : {Vector{2, 0, 1, 2}, Vector{1e9, 0, 1, 1e9}}) {
            CHECK(refused(rimini_problem_set_dense(small, "matrix", 2, 2, times(scale, bad).data()), "entry (0, 1)"));
        }
        Sparse triangle(2, 2);
        triangle.add(1, 0, scale);
        CHECK(refused(triangle.give(small, "matrix"), "both triangles"));
        CHECK(std::abs(eigenvalues(small)[0] / scale - 3) < 1e-14);
    }
}

TEST_CASE("rayleigh refuses what it cannot use, and says why") {
    rimini_problem* handle = nullptr;
    CHECK(refused(rimini_problem_create_builtin(Manifold("euclidean(n=3)"), "rayleigh", &handle), "must be sphere"));
    const Problem problem(Manifold("sphere(n=20)"), "rayleigh");
    CHECK_THROWS_WITH(eigenvalues(problem), doctest::Contains("has not been given"));
    Vector a = with_eigenvalues(counting(20));
    CHECK(refused(rimini_problem_set_dense(problem, "matrix", 20, 19, a.data()), "20 by 19"));
    for (const double bad : {NAN, INFINITY}) {
        a[19 + 19 * 20] = bad;
        CHECK(refused(rimini_problem_set_dense(problem, "matrix", 20, 20, a.data()), "row 19 of column 19"));
    }
}

TEST_CASE("rayleigh_ritz needs fewer products than lbfgs, and reports the values of the point that it returns") {
    const Problem problem = dense("sphere(n=300)", with_eigenvalues(counting(300)));
    const Solver search(problem), plain(problem, "lbfgs");
    const Vector start = problem.initial_point(), x = search.run(start), g = gradient_at(problem, x);
    plain.run(start);
    CHECK(std::string(rimini_solver_algorithm(search)) == "rayleigh_ritz");
    CHECK(search["gradient_evaluations"] < plain["gradient_evaluations"]);
    CHECK(search["cost"] == doctest::Approx(problem.cost(x)).epsilon(1e-15));
    CHECK(search["gradient_norm"] / std::sqrt(product(g, 1, g)[0]) == doctest::Approx(1).epsilon(1e-6));
    CHECK(difference(Solver(problem, "auto(history=1)").run(start), x) < 1e-7);
}

TEST_CASE("rayleigh_ritz ends well at the limit of precision, from its own answer and from a stationary point") {
    const Problem problem = dense("grassmann(n=60, p=2)", with_eigenvalues(counting(60)));
    const Solver solver(problem, "auto(gradient_tolerance=1e-30)");
    const Vector x = solver.run(problem.initial_point());
    CHECK(solver.stop_reason() == "precision_limit");
    CHECK(solver["gradient_norm"] < 1e-12);
    solved(problem, "auto", x);
    for (const Vector& a : {Vector{1, 0, 0, 2}, Vector{0, 0, 0, 0}}) {
        CHECK(difference(solved(dense("sphere(n=2)", a), "auto", {1, 0}), {1, 0}) == 0);
    }
    const Problem identity = dense("sphere(n=30)", with_eigenvalues(Vector(30, 1.0)));
    CHECK(difference(eigenvalues(identity), {1}) < 1e-14);
}

TEST_CASE("rayleigh_ritz gives way to lbfgs on a callback and on shards") {
    const Problem callback(Manifold("sphere(n=2)"), [](const double* x, double* gradient) {
        gradient[0] = 1;
        gradient[1] = 0;
        return x[0];
    });
    const Solver solver(callback, "rayleigh_ritz");
    CHECK(difference(solver.run({0.6, 0.8}), {-1, 0}) < 1e-7);
    CHECK(std::string(rimini_solver_algorithm(solver)) == "lbfgs");

    const Vector x = Shards("sphere(n=3)", "rayleigh", 2).solve([](const Problem& shard, int rank) {
        shard.set_dense("matrix", 3, rank == 0 ? Vector{3, 0, 0, 0, 2, 0, 0, 0, 0} : Vector{0, 0, 0, 0, 2, 0, 0, 0, 3});
    });
    CHECK(std::abs(x[1]) == doctest::Approx(1).epsilon(1e-12));
}

TEST_CASE("rayleigh gives the same bits on any number of threads") {
    const Vector a = with_eigenvalues(counting(800));
    check_same_bits_on_any_threads([&](const Context& context) {
        const Problem problem = dense("grassmann(n=800, p=2)", a, "rayleigh", context);
        return Solver(problem, "auto(max_iterations=12)").run(problem.initial_point());
    });
    check_same_bits_on_any_threads([](const Context& context) {
        const Problem problem(Manifold("sphere(n=20000)", context), "rayleigh");
        ok(second_differences(20000).give(problem, "matrix"));
        return Solver(problem, "auto(max_iterations=12)").run(problem.initial_point());
    });
}

}  // namespace rayleigh_test
