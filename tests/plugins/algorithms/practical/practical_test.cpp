#include <rimini/kit/manifold.hpp>

#include <random>

#include "support/costs.hpp"

using namespace harness;

namespace {

// -x'Ax/2 for A = BB'/d with a Gaussian B of 2000 by 2100. B is bidiagonal here (Dumitriu and Edelman), which has
// the same distribution of singular values and makes a product cheap.
struct Wishart {
    static constexpr std::size_t d = 2000;

    Wishart() {
        std::mt19937_64 random(1);
        const auto chi = [&](std::size_t degrees) {
            return std::sqrt(std::chi_squared_distribution<double>(static_cast<double>(degrees))(random) / d);
        };
        for (std::size_t i = 0; i < d; ++i) {
            diagonal.push_back(chi(2100 - i));
            below.push_back(i + 1 < d ? chi(d - 1 - i) : 0);
        }
    }

    double operator()(const double* x, double* gradient) const {
        double cost = 0;
        double carried = 0;
        for (std::size_t i = 0; i < d; ++i) {
            const double image = diagonal[i] * x[i] + (i + 1 < d ? below[i] * x[i + 1] : 0);
            gradient[i] = -diagonal[i] * image - carried;
            carried = below[i] * image;
            cost -= image * image / 2;
        }
        return cost;
    }

    Vector diagonal;
    Vector below;
};

int32_t ramp_inverse(void* /*user*/, int64_t size, const double* /*x*/, const double* v, double* product) {
    for (int64_t i = 0; i < size; ++i) product[i] = v[i] / static_cast<double>(2 * (i + 1));
    return 0;
}

// A sphere with only the required operations, so that tangents are carried by projection, which spoils L-BFGS pairs.
struct BareSphere {
    static constexpr int n = 12;

    BareSphere(const rimini::kit::Options& /*options*/, rimini_manifold_info& info) {
        info.size = n;
        info.dimension = n - 1;
    }
    void project_point(double* x, double* defect) const {
        const double length = rimini::kit::norm(n, x);
        rimini::kit::scale(n, 1 / length, x);
        *defect = std::abs(length - 1);
    }
    void project_tangent(const double* x, const double* ambient, double* v) const {
        for (int i = 0; i < n; ++i) v[i] = ambient[i] - rimini::kit::dot(n, x, ambient) * x[i];
    }
    void retract(const double* x, const double* d, double t, double* y) const {
        for (int i = 0; i < n; ++i) y[i] = x[i] + t * d[i];
        rimini::kit::scale(n, 1 / rimini::kit::norm(n, y), y);
    }
};

}  // namespace

TEST_CASE("a retraction and projection are enough for the default solvers") {
    const Context context;
    ok(rimini_context_register(context, rimini::kit::manifold<BareSphere>({"bare", "", nullptr, {}}).descriptor()));
    const Manifold sphere("bare", context);
    const Problem problem(sphere, quadratic({1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 144, 233}));
    for (const char* name : {"lbfgs", "cg", "bb", "trust_regions"}) {
        const Solver solver(problem, name);
        for (int seed = 0; seed < 50; ++seed) {
            solver.run(sphere.random_point(seed));
            CHECK(solver.stop_reason() == "gradient_tolerance");
            CHECK(solver["cost"] == doctest::Approx(1).epsilon(1e-10));
        }
    }
}

TEST_CASE("Euclidean derivatives are converted") {
    const Problem trace(Manifold("spd(n=2)"), [](const double* x, double* g) {
        for (int i = 0; i < 4; ++i) g[i] = i % 3 == 0 ? 1 : 0;
        return x[0] + x[3];
    });
    const Vector x{2, 0, 0, 3};
    Vector gradient(4);
    double cost = 0;
    ok(rimini_problem_evaluate(trace, x.data(), 4, &cost, gradient.data()));
    CHECK(difference(gradient, {4, 0, 0, 9}) < 1e-14);
    const Solver solver(trace, "auto(max_iterations=0)");
    solver.run(x);
    CHECK(solver["gradient_norm"] == doctest::Approx(std::sqrt(13)).epsilon(1e-15));

    const Vector product =
        Manifold("sphere(n=3)")
            .apply(rimini_manifold_convert_hessian, Vector{1, 0, 0}, Vector{2, 0, 0}, Vector{0, 1, 0}, Vector{0, 4, 0});
    CHECK(product == Vector{0, 2, 0});
}

TEST_CASE("on a large Rayleigh quotient auto needs few evaluations, and rnag a third of those of rgd") {
    const Manifold sphere("sphere(n=2000)");
    const Problem problem(sphere, Wishart());
    const auto evaluations = [&](const std::string& spec) {
        const Solver solver(problem, spec);
        solver.set("gradient_tolerance", 1e-8);
        solver.run(sphere.random_point(0));
        CHECK(solver.stop_reason() == "gradient_tolerance");
        return std::pair(solver["cost_evaluations"], -2 * solver["cost"]);
    };
    const auto [by_default, largest] = evaluations("auto");
    const double by_descent = evaluations("rgd(L=" + std::to_string(largest) + ")").first;
    CHECK(3 * evaluations("rnag").first <= by_descent);
    CHECK(by_default <= 125);
}

TEST_CASE("auto chooses by what the problem offers, and says so") {
    const Problem problem(Manifold("sphere(n=5)"), ramp, nullptr);
    const Solver solver(problem);
    solver.run(uniform_unit_vector(5));
    CHECK(std::string(rimini_solver_algorithm(solver)) == "lbfgs");

    ok(rimini_problem_set_hessian(problem, ramp_hessian, nullptr));
    CHECK(difference(solver.run(uniform_unit_vector(5)), {1, 0, 0, 0, 0}) < 1e-8);
    CHECK(std::string(rimini_solver_algorithm(solver)) == "trust_regions");
    CHECK(solver["hessian_evaluations"] > 0);
    CHECK(solver["iterations"] < 10);
}

TEST_CASE("an exact preconditioner solves a quadratic in a few steps") {
    const Problem problem(Manifold("euclidean(n=300)"), ramp, nullptr);
    ok(rimini_problem_set_preconditioner(problem, ramp_inverse, nullptr));
    for (const char* name : {"lbfgs", "cg", "bb", "trust_regions"}) {
        const Solver solver(problem, name);
        CHECK(difference(solver.run(Vector(300, 0.1)), Vector(300)) < 1e-8);
        CHECK(solver["cost_evaluations"] <= 10);
    }
}

TEST_CASE("a gradient that is already Riemannian is not converted again") {
    // log(X)^2 / 2 on positive numbers, whose Riemannian gradient is X log X.
    const Problem problem(Manifold("spd(n=1)"), [](const double* x, double* g) {
        g[0] = x[0] * std::log(x[0]);
        return std::log(x[0]) * std::log(x[0]) / 2;
    });
    ok(rimini_problem_set_gradient(problem, "riemannian"));
    CHECK(Solver(problem, "rgd(L=1, max_iterations=1)").run({50})[0] == doctest::Approx(1).epsilon(1e-14));
}

TEST_CASE("a cost alone is solved by finite differences") {
    const rimini_objective trace = [](void*, int64_t, const double* x, double* cost, double* gradient) {
        *cost = x[0] + 2 * x[3] - std::log(x[0] * x[3] - x[1] * x[2]);
        return gradient == nullptr ? 0 : -1;
    };
    const Problem on_matrices(Manifold("spd(n=2)"), trace, nullptr);
    int calls = 0;
    const Problem on_sphere(Manifold("sphere(n=4)"), ramp, &calls);
    for (const Problem* problem : {&on_matrices, &on_sphere})
        ok(rimini_problem_set_gradient(*problem, "finite_difference"));

    CHECK(difference(Solver(on_matrices).run({3, 1, 1, 2}), {1, 0, 0, 0.5}) < 1e-7);
    const Solver solver(on_sphere);
    CHECK(difference(solver.run(uniform_unit_vector(4)), {1, 0, 0, 0}) < 1e-7);
    CHECK(solver["converged"] == 1);
    CHECK(solver["cost_evaluations"] == calls);
}

TEST_CASE("the gradient check passes right gradients at any scale, and fails wrong ones") {
    for (const char* spec : {"sphere(n=4)", "euclidean(n=4)", "spd(n=2)", "hyperbolic(n=3)", "stiefel(n=4, p=1)"}) {
        const Manifold manifold(spec);
        for (const auto& change : {std::pair(1.0, 0.0), {1e-12, 0.0}, {1e12, 0.0}, {1.0, 1e4}}) {
            const double scale = change.first, offset = change.second;
            const Problem::Cost right = quadratic({1, 2, 3, 4}, scale, offset);
            for (const double factor : {1.0, -1.0, 2.0, 1.001}) {
                const Problem problem(manifold, [&](const double* x, double* g) {
                    const double cost = right(x, g);
                    g[3] *= factor;
                    return cost;
                });
                const Report report(rimini_problem_check_gradient, problem, nullptr, nullptr);
                INFO(std::string(spec), " ", scale, " ", offset, " ", factor, report.json());
                CHECK(report["passed"] == (factor == 1 ? 1 : 0));
                if (offset == 0) CHECK(std::abs(report["slope"] - (factor == 1 ? 2 : 1)) < 0.15);
            }
        }
    }
    const Problem problem(Manifold("sphere(n=3)"), ramp, nullptr);
    CHECK(Report(rimini_problem_check_gradient, problem, nullptr, Vector{1, 0, 0}.data())["passed"] == 1);
}

TEST_CASE("the Hessian check passes a right Hessian and fails a wrong one") {
    const rimini_operator wrong = [](void*, int64_t size, const double* x, const double* v, double* product) {
        ramp_hessian(nullptr, size, x, v, product);
        product[0] *= 1.01;
        return 0;
    };
    for (const char* spec : {"sphere(n=4)", "spd(n=2)", "hyperbolic(n=3)", "stiefel(n=4, p=2)"}) {
        const Problem problem(Manifold(spec), ramp, nullptr);
        rimini_report* none = nullptr;
        CHECK(refused(rimini_problem_check_hessian(problem, nullptr, nullptr, &none), "no Hessian"));
        ok(rimini_problem_set_hessian(problem, ramp_hessian, nullptr));
        const Report right(rimini_problem_check_hessian, problem, nullptr, nullptr);
        INFO(std::string(spec), right.json());
        CHECK(right["passed"] == 1);
        CHECK(std::abs(right["slope"] - 3) < 0.15);
        ok(rimini_problem_set_hessian(problem, wrong, nullptr));
        CHECK(Report(rimini_problem_check_hessian, problem, nullptr, nullptr)["passed"] == 0);
    }
}

TEST_CASE("the Hessian check names the gradient where the fault lies there") {
    const Problem problem(Manifold("sphere(n=3)"), [](const double* x, double* g) {
        return quadratic({1, 2, 3}, 1.5)(x, g) / 1.5;
    });
    ok(rimini_problem_set_hessian(problem, ramp_hessian, nullptr));
    const Report report(rimini_problem_check_hessian, problem, nullptr, nullptr);
    CHECK(report["passed"] == 0);
    CHECK(contains(report.json(), "the gradient is wrong"));
}
