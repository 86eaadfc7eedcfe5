// With L given, each method is its paper's formulas.
#include "costs.hpp"
#include "reference/trajectories.hpp"

#include <numbers>

using namespace costs;

namespace {

const Vector curvatures = {0.05, 0.3, 1, 2};
const Vector start = {1, -2, 0.5, 3};

// x' = y - s grad(y), y' = x' + momentum(k) (x' - x), with k counted from 0.
Vector nesterov(double step, int steps, const std::function<double(int)>& momentum) {
    Vector x = start;
    Vector y = start;
    for (int k = 0; k < steps; ++k) {
        for (std::size_t i = 0; i < x.size(); ++i) {
            const double next = y[i] - step * curvatures[i] * y[i];
            y[i] = next + momentum(k) * (next - x[i]);
            x[i] = next;
        }
    }
    return x;
}

Vector on_euclidean(const std::string& spec, int steps) {
    return Solver(quadratic("euclidean(n=4)", curvatures), exactly(spec, steps)).run(start);
}

}  // namespace

TEST_CASE("every reference trajectory is matched to 1e-11, with one gradient per iteration") {
    int compared = 0;
    for (const reference::Case& example : reference::cases()) {
        const Problem problem(Manifold(example.manifold), example.problem.c_str());
        problem.set_dense(example.data_name.c_str(), example.data_rows, example.data);
        for (const auto& entry : example.iterates) {
            for (std::size_t i = 0; i < example.steps.size(); ++i) {
                const std::string spec = exactly(entry.first, example.steps[i]);
                INFO(example.manifold, " ", spec);
                const Solver solver(problem, spec);
                CHECK(difference(solver.run(example.start), entry.second[i]) <= 1e-11);
                CHECK(solver["gradient_evaluations"] <= example.steps[i] + 1);  // the last is at the returned point
                CHECK(solver["cost_evaluations"] <= example.steps[i] + 1);
                ++compared;
            }
        }
    }
    CHECK(compared == 3 * 12 * 4);
}

TEST_CASE("on euclidean space the methods are Nesterov's") {
    for (const int steps : {1, 2, 3, 40}) {
        CAPTURE(steps);
        const auto convex = [](int k) { return (k + 4.0) / (k + 7.0); };  // (lambda_k - 1) / lambda_{k+1} with T = 4
        CHECK(difference(on_euclidean("rnag_c(L=2.5)", steps), nesterov(0.4, steps, convex)) < 1e-13);

        const double root = std::sqrt(0.05 / 2.5);
        const auto strongly_convex = [&](int) { return (1 - root) / (1 + root); };
        CHECK(difference(on_euclidean("rnag_sc(L=2.5, mu=0.05)", steps), nesterov(0.4, steps, strongly_convex)) <
              1e-13);

        const auto classic = [](int k) { return k / (k + 3.0); };
        CHECK(difference(on_euclidean("sirnag(L=2.5, option=2)", steps), nesterov(0.4, steps, classic)) < 1e-13);
        const auto damped = [&](int) { return 1 - 2 * root; };
        CHECK(difference(on_euclidean("sirnag(L=2.5, option=2, mu=0.05)", steps), nesterov(0.4, steps, damped)) <
              1e-13);
    }
}

TEST_CASE("the search of ragdsdr finds the least cost between v and x") {
    // With zeta = 1 the first step leaves v = x, and the second puts v the golden ratio times as far as x.
    const Vector x1 = on_euclidean("rgd(L=2.5)", 1);
    const Vector x2 = on_euclidean("rgd(L=2.5)", 2);
    Vector v(4);
    double slope = 0;
    double curvature = 0;
    for (std::size_t i = 0; i < 4; ++i) {
        v[i] = x1[i] + std::numbers::phi * (x2[i] - x1[i]);
        slope += curvatures[i] * v[i] * (x2[i] - v[i]);
        curvature += curvatures[i] * (x2[i] - v[i]) * (x2[i] - v[i]);
    }
    const double beta = std::clamp(-slope / curvature, 0.0, 1.0);
    Vector x3(4);
    for (std::size_t i = 0; i < 4; ++i) x3[i] = (1 - 0.4 * curvatures[i]) * (v[i] + beta * (x2[i] - v[i]));
    CHECK(difference(on_euclidean("ragdsdr(L=2.5, search_iterations=40)", 3), x3) < 1e-7);
}

TEST_CASE("the search of ragdsdr never raises the cost, and takes costs but no further gradient") {
    for (const std::string manifold : {"hyperbolic(n=5)", "spd(n=3)", "sphere(n=4)"}) {
        INFO(manifold);
        const BalancedMean mean(manifold, 1.2);
        const Solver solver(mean.problem, exactly("ragdsdr(L=200, history=1)", 40));
        solver.run(mean.start);
        CHECK(largest_rise(solver.history("cost")) <= 1e-15);
        CHECK(solver["gradient_evaluations"] <= 41);
        CHECK(solver["cost_evaluations"] > 400);

        const Solver fixed(mean.problem, exactly("ragdsdr(L=200, history=1, coupling=fixed)", 120));
        fixed.run(mean.start);
        CHECK(largest_rise(fixed.history("cost")) > 1e-6);
    }
}

TEST_CASE("ragdsdr restarts on a cost that is weakly quasi-convex but not convex") {
    // Half the squared distance on the sphere is concave across the geodesic beyond a quarter turn.
    const Manifold sphere("sphere(n=3)");
    const Problem problem(sphere, "frechet_mean");
    problem.set_dense("points", 3, {0, 0, 1});
    const Vector far = {std::sin(2.8), 0, std::cos(2.8)};
    for (const std::string coupling : {"search", "fixed"}) {
        const Solver solver(problem, "ragdsdr(L=30, alpha=0.8, f_star=0, history=1, coupling=" + coupling + ")");
        CHECK(difference(solver.run(far), {0, 0, 1}) < 1e-7);

        const Vector cost = solver.history("cost");
        double restarts = 0;
        double at_restart = cost[0];
        for (std::size_t k = 1; k + 1 < cost.size(); ++k) {
            if (cost[k] > 0.6 * at_restart) continue;
            ++restarts;
            at_restart = cost[k];
            CHECK(cost[k + 1] / cost[k] == doctest::Approx(29.0 * 29 / 900).epsilon(1e-6));  // a plain gradient step
        }
        CHECK(restarts > 10);
        CHECK(solver["restarts"] == restarts + (cost.back() <= 0.6 * at_restart ? 1 : 0));
    }
}

TEST_CASE("a solver that is run again repeats itself") {
    const BalancedMean mean("spd(n=3)", 1.5);
    for (const std::string spec : {"rgd", "rnag_c", "rnag_sc(mu=1)", "sirnag", "ragd(mu=1)", "ragdsdr"}) {
        INFO(spec);
        const Solver solver(mean.problem, exactly(spec, 6));
        const Vector first = solver.run(mean.start);
        solver.run(mean.manifold.random_point(9));
        CHECK(solver.run(mean.start) == first);
    }
}
