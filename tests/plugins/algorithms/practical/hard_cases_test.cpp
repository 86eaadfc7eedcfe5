// The faults that users of other libraries have reported, on every algorithm that they can reach.
#include <set>

#include "support/costs.hpp"

using namespace harness;

namespace {

double trace_less_log_determinant(const double* x, double* gradient) {
    const double determinant = x[0] * x[3] - x[1] * x[2];
    const double inverse[] = {x[3], -x[1], -x[2], x[0]};
    for (int i = 0; i < 4; ++i) gradient[i] = (i % 3 == 0 ? 1 : 0) - inverse[i] / determinant;
    return x[0] + x[3] - std::log(determinant);
}

double rosenbrock(const double* x, double* gradient) {
    const double valley = x[1] - x[0] * x[0];
    gradient[0] = -400 * x[0] * valley - 2 * (1 - x[0]);
    gradient[1] = 200 * valley;
    return 100 * valley * valley + (1 - x[0]) * (1 - x[0]);
}

}  // namespace

TEST_CASE("a million fixed steps stay on the sphere") {
    const Problem problem(Manifold("sphere(n=3)"), quadratic({11, 12, 13}, 0.5));
    for (const std::string name : {"rgd(L=10", "rnag_c(L=10"}) {
        const Vector x =
            Solver(problem, name + ", gradient_tolerance=0, max_iterations=1e6)").run(uniform_unit_vector(3));
        CHECK(std::abs(std::hypot(x[0], x[1], x[2]) - 1) < 1e-15);
        CHECK(std::abs(x[0]) == doctest::Approx(1));
    }
}

TEST_CASE("slopes carry a run on when cost differences sink below rounding") {
    const Manifold sphere("sphere(n=3)");
    for (const std::string& name : every_algorithm()) {
        CAPTURE(name);
        const Solver shifted(Problem(sphere, quadratic({1e6 + 1, 1e6 + 2, 1e6 + 3})), name);
        const Vector x = shifted.run(uniform_unit_vector(3));
        CHECK(shifted["converged"] == 1);
        CHECK(std::hypot(x[1], x[2]) < 2e-8);

        const Solver raised(Problem(sphere, quadratic({1, 2, 3}, 1, 1e6)), name);
        raised.set("gradient_tolerance", 1e-10);
        raised.run(uniform_unit_vector(3));
        CHECK(raised.stop_reason() == "gradient_tolerance");
    }
}

TEST_CASE("a cost that is all cancellation is solved to the precision of its gradient") {
    const Problem::Cost large = quadratic({1, 2, 3, 4, 5}, 1, 1e6);
    const Problem problem(Manifold("sphere(n=5)"), [&](const double* x, double* g) { return large(x, g) - 1e6 - 1; });
    for (const std::string& name : practical_algorithms()) {
        CAPTURE(name);
        const Solver solver(problem, name + "(gradient_tolerance=1e-11)");
        solver.run(uniform_unit_vector(5));
        CHECK(solver.stop_reason() == "gradient_tolerance");
    }
}

TEST_CASE("a trial step that overflows is shortened") {
    const Problem problem(Manifold("spd(n=2)"), trace_less_log_determinant);
    for (const std::string& name : every_algorithm("0.5")) {
        CAPTURE(name);
        const Solver solver(problem, name);
        const Vector x = solver.run({1000, 0, 0, 1});
        CHECK(solver["converged"] == 1);
        CHECK(solver["cost"] == doctest::Approx(2).epsilon(1e-10));
        CHECK(difference(x, {1, 0, 0, 1}) < 2e-5);
    }
}

TEST_CASE("a start at a stationary point stops at once") {
    const Manifold sphere("sphere(n=3)");
    const std::pair<Vector, Vector> cases[] = {
        {{1, 2, 3}, {1, 0, 0}}, {{1, 2, 3}, {0, 0, 1}}, {{1, 1, 1}, sphere.random_point(5)}};
    for (const std::string& name : every_algorithm()) {
        for (const auto& [diagonal, start] : cases) {
            CAPTURE(name);
            const Solver solver(Problem(sphere, quadratic(diagonal)), name);
            CHECK(difference(solver.run(start), start) < 1e-15);
            CHECK(solver["converged"] == 1);
            CHECK(solver["iterations"] == 0);
        }
    }
}

TEST_CASE("equal gradients in a row and a cost with no bottom are not convergence") {
    const Problem slope(Manifold("euclidean(n=2)"),
                        [](const double* x, double* g) { return (g[0] = 1) * x[0] + (g[1] = 2) * x[1]; });
    for (const std::string& name : every_algorithm()) {
        CAPTURE(name);
        const Solver solver(slope, name);
        solver.set("max_iterations", 2000);
        const Vector x = solver.run({0, 0});
        CHECK(solver["converged"] == 0);
        CHECK(std::isfinite(x[0] + x[1]));
        CHECK(solver["cost"] < 0);
    }
}

TEST_CASE("a wrong gradient never converges, and the message points to the check") {
    const Problem::Cost right = quadratic({1, 2, 3});
    const Problem::Cost flipped = [&](const double* x, double* g) {
        const double cost = right(x, g);
        for (int i = 0; i < 3; ++i) g[i] = -g[i];
        return cost;
    };
    std::vector<std::string> names = every_algorithm();
    names.insert(names.end(), {"rgd(L=4)", "rnag_c(L=4)", "rnag_sc(L=4, mu=1)", "sirnag(h=0.3)"});
    for (const char* manifold : {"sphere(n=3)", "euclidean(n=3)"}) {
        for (const std::string& name : names) {
            CAPTURE(name);
            CAPTURE(std::string(manifold));
            const Solver solver(Problem(Manifold(manifold), flipped), name);
            solver.run(uniform_unit_vector(3));
            CHECK(solver.stop_reason() == "stalled");
            CHECK(contains(solver.message(), "gradient check"));
            CHECK(solver["cost"] <= 2 + 1e-9);
            CHECK(solver["cost_evaluations"] < 5000);
        }
    }
}

TEST_CASE("a gradient of another function is not taken for the limit of precision") {
    const Problem problem(Manifold("euclidean(n=2)"), [](const double* x, double* g) {
        g[0] = 2 * (x[0] - 1);
        g[1] = 2 * (x[1] + 3);
        return x[0] * x[0] + x[1] * x[1];
    });
    for (const std::string& name : practical_algorithms()) {
        CAPTURE(name);
        const Solver solver(problem, name);
        solver.run({2, 1});
        CHECK(solver.stop_reason() == "stalled");
    }
}

TEST_CASE("an L that is far too small stalls, and the message names the step") {
    for (const char* manifold : {"sphere(n=3)", "euclidean(n=3)"}) {
        const Problem problem{Manifold(manifold), quadratic({1, 2, 3})};
        for (const std::string name : {"rgd(L=0.01)", "rnag_c(L=0.01)", "rnag_sc(L=0.01, mu=0.001)", "sirnag(h=10)",
                                       "ragd(L=0.01, mu=0.001)", "ragdsdr(L=0.01, coupling=fixed)", "rgd(L=1e-300)"}) {
            CAPTURE(name);
            const Solver solver(problem, name);
            const Vector x = solver.run(uniform_unit_vector(3));
            CHECK(solver.stop_reason() == "stalled");
            CHECK(contains(solver.message(), "step"));
            CHECK(solver["cost"] == doctest::Approx(problem.cost(x)));
        }
    }
}

TEST_CASE("every algorithm solves a problem on a product") {
    const Problem::Cost on_sphere = quadratic({1, 2, 3});
    const Problem problem(Manifold("product(sphere(n=3), euclidean(n=2))"), [&](const double* x, double* g) {
        g[3] = 2 * (x[3] - 1);
        g[4] = 2 * (x[4] - 2);
        return on_sphere(x, g) + (g[3] * g[3] + g[4] * g[4]) / 4;
    });
    for (const std::string& name : every_algorithm()) {
        CAPTURE(name);
        const Solver solver(problem, name);
        solver.run({0.6, 0.48, 0.64, -1, 5});
        CHECK(solver["converged"] == 1);
        CHECK(solver["cost"] == doctest::Approx(1).epsilon(1e-13));
    }
}

TEST_CASE("the scale of the cost changes neither whether nor where a run converges") {
    const Manifold sphere("sphere(n=6)");
    for (const std::string& name : practical_algorithms()) {
        for (const double scale : {1e-100, 1e-12, 1.0, 1e12, 1e100}) {
            CAPTURE(name);
            CAPTURE(scale);
            const Solver solver(Problem(sphere, quadratic({1, 2, 3, 5, 8, 13}, scale)), name);
            CHECK(difference(solver.run(uniform_unit_vector(6)), {1, 0, 0, 0, 0, 0}) < 1e-7);
            CHECK(solver.stop_reason() == "gradient_tolerance");
        }
    }
}

TEST_CASE("the scale of the point does not matter") {
    for (const std::string& name : practical_algorithms()) {
        for (const double scale : {1e-9, 1.0, 1e9, 1e20}) {
            CAPTURE(name);
            CAPTURE(scale);
            const Problem problem(Manifold("euclidean(n=2)"), [&](const double* x, double* g) {
                const double unit[] = {x[0] / scale, x[1] / scale};
                const double cost = rosenbrock(unit, g);
                for (int i = 0; i < 2; ++i) g[i] /= scale;
                return cost;
            });
            const Solver solver(problem, name);
            const Vector x = solver.run({-1.2 * scale, scale});
            CHECK(solver["converged"] == 1);
            CHECK(difference({x[0] / scale, x[1] / scale}, {1, 1}) < 2e-5);
        }
    }
}

TEST_CASE("running again and again from the answer is no failure") {
    const std::pair<Problem, Vector> cases[] = {
        {Problem(Manifold("sphere(n=3)"), quadratic({1, 2, 3})), uniform_unit_vector(3)},
        {Problem(Manifold("spd(n=2)"), trace_less_log_determinant), {3, 1, 1, 2}},
        {Problem(Manifold("euclidean(n=2)"),
                 [](const double* x, double* g) {
                     g[0] = std::exp(x[0]) - 0.7 + x[1] / 3;
                     g[1] = 2 * x[1] + x[0] / 3 - 0.3;
                     return std::exp(x[0]) - 0.7 * x[0] + x[1] * x[1] + x[0] * x[1] / 3 - 0.3 * x[1] - 0.9;
                 }),
         {1, 1}}};
    for (const std::string& name : every_algorithm("0.3")) {
        for (const auto& [problem, start] : cases) {
            const Solver solver(problem, name);
            Vector x = start;
            for (int run = 0; run < 4; ++run) {
                x = solver.run(x);
                INFO(name, " at ", x[0], ", run ", run, ": ", solver.message());
                CHECK(solver["converged"] == 1);
            }
        }
    }
}

TEST_CASE("a cost with a domain is solved, however it refuses the points outside") {
    for (const std::string& name : practical_algorithms()) {
        CAPTURE(name);
        const Problem problem(Manifold("euclidean(n=1)"), [](const double* x, double* g) {
            g[0] = 1000 - 1 / x[0];
            return 1000 * x[0] - std::log(x[0]);
        });
        CHECK(Solver(problem, name).run({0.5})[0] == doctest::Approx(1e-3).epsilon(1e-10));
    }
}

TEST_CASE("a steep start does not make the default rule accept a point far from the minimizer") {
    Vector diagonal{1e12};
    for (int k = 1; k < 30; ++k) diagonal.push_back(k);
    for (const std::string name : {"auto", "cg", "trust_regions"}) {
        CAPTURE(name);
        CHECK(difference(Solver(Problem(Manifold("euclidean(n=2)"), rosenbrock), name).run({100, 100}), {1, 1}) < 1e-5);
        for (const double largest : {1e9, 1e15}) {
            const Solver solver(Problem(Manifold("spd(n=2)"), trace_less_log_determinant), name);
            CHECK(difference(solver.run({largest, 0, 0, 1}), {1, 0, 0, 1}) < 1e-6);
            CHECK(solver["converged"] == 1);
        }
    }
    const Solver stiff(Problem(Manifold("sphere(n=30)"), quadratic(diagonal)));
    stiff.run(uniform_unit_vector(30));
    CHECK(stiff["cost"] == doctest::Approx(1).epsilon(1e-9));
}

TEST_CASE("the default rule ends a run towards an infimum that no point attains") {
    const Solver solver(Problem(Manifold("euclidean(n=1)"), [](const double* x, double* g) {
        g[0] = -std::exp(-x[0]);
        return -g[0];
    }));
    solver.run({0});
    CHECK(solver.stop_reason() == "gradient_tolerance");
    CHECK(solver["iterations"] < 200);
}

TEST_CASE("no point is evaluated twice") {
    for (const std::string& name : practical_algorithms()) {
        CAPTURE(name);
        std::multiset<Vector> points;
        const Problem problem(Manifold("euclidean(n=2)"), [&](const double* x, double* g) {
            points.insert({x[0], x[1]});
            return rosenbrock(x, g);
        });
        const Solver solver(problem, name);
        solver.run({-1.2, 1});
        CHECK(points.size() == std::set(points.begin(), points.end()).size());
        CHECK(static_cast<double>(points.size()) == solver["cost_evaluations"]);
    }
}
