#include "plugins/problems/builtin/support.hpp"

namespace scaling_test {

using namespace harness;

Problem scaling(int64_t n, const Vector& operators, const Context& context = shared_context()) {
    Problem problem(Manifold(sized("spd", n), context), "operator_scaling");
    problem.set_dense("operators", n * n, operators);
    return problem;
}

// Applies a map to each operator.
Vector each(int64_t n, const Vector& operators, const std::function<Vector(const Vector&)>& map) {
    Vector mapped;
    for (auto a = operators.begin(); a != operators.end(); a += n * n) {
        const Vector next = map(Vector(a, a + n * n));
        mapped.insert(mapped.end(), next.begin(), next.end());
    }
    return mapped;
}

Vector adjoints(int64_t n, const Vector& operators) {
    return each(n, operators, [&](const Vector& a) { return transposed(a, n); });
}

// Σ Aᵢ·X·Aᵢᵀ
Vector image(int64_t n, const Vector& operators, const Vector& x) {
    return product(each(n, operators, [&](const Vector& a) { return product(a, n, x); }), n, transposed(operators, n));
}

Vector disguised(int64_t n, const Vector& operators) {
    const Vector left = normal_numbers(n * n, 11), right = normal_numbers(n * n, 12);
    return each(n, operators, [&](const Vector& a) { return product(product(left, n, a), n, right); });
}

Vector identity(int64_t n) {
    Vector a(n * n);
    for (int64_t i = 0; i < n; ++i) a[i + i * n] = 1;
    return a;
}

double distance_from_doubly_stochastic(int64_t n, const Vector& operators) {
    const Vector one = identity(n);
    double sum = 0;
    for (const Vector& side : {image(n, operators, one), image(n, adjoints(n, operators), one)}) {
        for (int64_t k = 0; k < n * n; ++k) sum += (side[k] - one[k]) * (side[k] - one[k]);
    }
    return sum;
}

// Closed forms for 2 × 2 matrices.
double determinant(const Vector& a) { return a[0] * a[3] - a[1] * a[2]; }
Vector inverse(const Vector& a) { return times(1 / determinant(a), {a[3], -a[1], -a[2], a[0]}); }
Vector root(const Vector& a) {
    const double s = std::sqrt(determinant(a));
    return times(1 / std::sqrt(a[0] + a[3] + 2 * s), {a[0] + s, a[1], a[2], a[3] + s});
}

TEST_CASE("the results of operator_scaling follow their definitions at any point") {
    const Vector operators = normal_numbers(12, 1), x{3, -1, -1, 0.5}, t = image(2, operators, x);
    const Problem problem = scaling(2, operators);
    const Vector scaled =
        each(2, operators, [&](const Vector& a) { return product(product(inverse(root(t)), 2, a), 2, root(x)); });
    CHECK(std::abs(problem.cost(x) - std::log(determinant(t) / determinant(x))) < 1e-13);
    CHECK(problem.result("capacity", x)[0] == doctest::Approx(determinant(t) / determinant(x)).epsilon(1e-13));
    CHECK(difference(problem.result("scaled_operators", x), scaled) < 1e-13);
    CHECK(std::abs(problem.result("distance", x)[0] - distance_from_doubly_stochastic(2, scaled)) < 1e-13);
}

TEST_CASE("operator_scaling passes the Taylor tests") {
    for (const int64_t n : {3, 35}) {
        check_derivatives(scaling(n, normal_numbers(3 * n * n, 2)), Manifold(sized("spd", n)).random_point(3));
    }
}

TEST_CASE("auto makes operators doubly stochastic, whatever their scale") {
    for (const int64_t n : {1, 2, 12}) {
        for (const int64_t count : {1, 2, 5}) {
            for (const double scale : {1e-170, 1.0, 1e170}) {
                const Problem problem = scaling(n, times(scale, disguised(n, normal_numbers(count * n * n, 4))));
                const Vector x = solved(problem, "auto", problem.initial_point());
                CHECK(distance_from_doubly_stochastic(n, problem.result("scaled_operators", x)) < 1e-14);
            }
        }
    }
}

TEST_CASE("skew-symmetric operators are scaled, although no combination of them is invertible") {
    const Vector skew{0, 1, 0, -1, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, -1, 0, 0, 0, 0, 0, 0, 0, 1, 0, -1, 0};
    const Problem plain = scaling(3, skew), mixed = scaling(3, disguised(3, skew));
    const Vector start{2, 1, 0, 1, 3, 0, 0, 0, 1};
    CHECK(plain.result("capacity", solved(plain, "auto", start))[0] == doctest::Approx(8).epsilon(1e-12));
    CHECK(mixed.result("distance", solved(mixed, "auto", start))[0] < 1e-14);
}

TEST_CASE("triangular operators, which can be scaled only in the limit, near the capacity of their diagonals") {
    const Problem problem = scaling(2, {1, 0, 1, 1, 2, 0, -3, 1});
    const Vector x = solved(problem, "auto", problem.initial_point());
    CHECK(problem.result("capacity", x)[0] == doctest::Approx(10).epsilon(1e-7));
}

TEST_CASE("operators that shrink a subspace are refused, in any basis") {
    for (const int64_t n : {3, 8, 20}) {
        // The first `from` coordinates go into the first `from` − 1.
        for (const int64_t from : {int64_t{1}, int64_t{2}, n / 2, n}) {
            Vector operators = normal_numbers(3 * n * n, 5);
            for (int64_t k = 0; k < length(operators); ++k) {
                if (k / n % n < from && k % n >= from - 1) operators[k] = 0;
            }
            const Problem problem(Manifold(sized("spd", n)), "operator_scaling");
            for (const Vector& given : {operators, disguised(n, operators), times(0, operators)}) {
                CHECK(refused(rimini_problem_set_dense(problem, "operators", n * n, 3, given.data()),
                              "cannot be scaled"));
            }
        }
    }
}

TEST_CASE("operator_scaling and gurvits refuse what they cannot use") {
    rimini_problem* handle = nullptr;
    CHECK(refused(rimini_problem_create_builtin(Manifold("sphere(n=4)"), "operator_scaling", &handle), "must be spd"));
    const Problem problem(Manifold("spd(n=2)"), "operator_scaling");
    const Vector values{1, 0, NAN, 1};
    CHECK(refused(rimini_problem_set_dense(problem, "operators", 2, 2, values.data()), "4 rows"));
    CHECK(refused(rimini_problem_set_dense(problem, "operators", 4, 1, values.data()), "not finite"));

    const Problem other(Manifold("spd(n=2)"), "extrinsic_mean");
    other.set_dense("points", 4, identity(2));
    CHECK_THROWS_WITH(Solver(other, "gurvits").run({2, 0, 0, 1}), doctest::Contains("operator_scaling"));
}

TEST_CASE("the iterates of gurvits are those of its formula, for one gradient each") {
    const Vector operators = normal_numbers(12, 6), start{3, -1, -1, 0.5};
    const Problem problem = scaling(2, operators);
    Vector x = start;
    for (int k = 1; k <= 8; ++k) {
        x = inverse(image(2, adjoints(2, operators), inverse(image(2, operators, x))));
        const Solver solver(problem, "gurvits(gradient_tolerance=0, max_iterations=" + std::to_string(k) + ")");
        CHECK(difference(solver.run(start), x) < 1e-11);
        CHECK(solver["gradient_evaluations"] <= k + 1);
    }
}

TEST_CASE("operator_scaling gives the same bits on any number of threads") {
    check_same_bits_on_any_threads([](const Context& context) {
        const Problem problem = scaling(50, normal_numbers(5000, 7), context);
        return Solver(problem, "auto(max_iterations=3)").run(problem.initial_point());
    });
}

}  // namespace scaling_test
