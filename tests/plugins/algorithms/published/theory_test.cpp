// The constants and bounds of the theorems, and the settings that they exclude.
#include "costs.hpp"

using namespace costs;
using doctest::Approx;

namespace {

double bound(const Solver& solver, int64_t k) {
    double value = 0;
    ok(rimini_solver_bound(solver, k, &value));
    return value;
}

bool refused_bound(const Problem& problem, const std::string& spec, const std::string& part) {
    double value = 0;
    return refused(rimini_solver_bound(Solver(problem, spec), 5, &value), part);
}

Approx near(double value) { return Approx(value).epsilon(1e-12); }

}  // namespace

TEST_CASE("a diameter sets the constants from the curvature") {
    const double coth_one = 1.3130352854993312;
    const BalancedMean hyperbolic("hyperbolic(n=2)", 0.5);
    const Solver convex(hyperbolic.problem, "rnag_c(L=2, diameter=1)");
    const double xi = 4 * coth_one - 3;
    CHECK(convex["zeta"] == near(coth_one));
    CHECK(convex["delta"] == 1);
    CHECK(convex["xi"] == near(xi));
    CHECK(convex["T"] == near(4 * xi));
    CHECK(convex["step"] == 0.5);
    CHECK(convex["L"] == 2);
    CHECK(Solver(hyperbolic.problem, "rnag_sc(L=2, mu=1, diameter=1)")["step"] == near(1 / (18 * xi)));
    CHECK(Solver(hyperbolic.problem, "sirnag(h=0.1, diameter=1)")["zeta"] == near(coth_one));
    CHECK(Solver(hyperbolic.problem, "ragdsdr(diameter=0.1)")["zeta"] == Approx(1.00333).epsilon(1e-6));
    CHECK(Solver(BalancedMean("spd(n=2)", 0.5).problem, "rgd(diameter=1.4142135623730951)")["zeta"] == near(coth_one));

    const Solver on_sphere(BalancedMean("sphere(n=3)", 0.05).problem, "ragdsdr(diameter=0.1)");
    CHECK(on_sphere["zeta"] == 1);
    CHECK(on_sphere["delta"] == near(0.9966644423259238));
    CHECK(on_sphere["discrepancy"] == near(0.0133422306963048));
    CHECK(on_sphere["accelerated_steps"] == Approx(149.9).epsilon(1e-4));

    const Solver flat(quadratic("euclidean(n=1)", {1}), "ragdsdr(diameter=50)");
    CHECK(flat["discrepancy"] == 0);
    CHECK(flat["accelerated_steps"] == INFINITY);
}

TEST_CASE("without a diameter the constants are those of the papers' experiments") {
    const Solver solver(BalancedMean("hyperbolic(n=2)", 0.5).problem, "rnag_c(L=2)");
    CHECK(solver["zeta"] == 1);
    CHECK(solver["xi"] == 1);
    CHECK(solver["T"] == 4);
}

TEST_CASE("on euclidean space the bounds are the classical ones") {
    const Problem problem = quadratic("euclidean(n=2)", {1, 4});  // L D^2 = 36
    CHECK(bound(Solver(problem, "rgd(L=4, diameter=3)"), 10) == near(36.0 / 20));
    CHECK(bound(Solver(problem, "rgd(L=4, mu=1, diameter=3)"), 20) == near(std::pow(0.75, 20) * 22.5));
    CHECK(bound(Solver(problem, "ragdsdr(L=4, diameter=3)"), 10) == near(0.72));
    CHECK(bound(Solver(problem, "sirnag(L=4, diameter=3)"), 10) == near(0.72));
    CHECK(bound(Solver(problem, "sirnag(L=4, mu=1, diameter=3)"), 10) == near(22.5 * std::exp(-5)));
    CHECK(bound(Solver(problem, "rnag_c(L=4, diameter=3)"), 10) == near((6.25 * 18 + 18) / 56.25));
    CHECK(bound(Solver(problem, "rnag_sc(L=4, mu=1, diameter=3)"), 10) == near(std::pow(5.0 / 6, 10) * 22.5));
    CHECK(bound(Solver(problem, "ragd(L=4, mu=1, diameter=3)"), 10) == near(std::pow(0.55, 10) * 22.5));
}

TEST_CASE("the proven bounds hold at every step on hyperbolic and SPD means") {
    for (const std::string manifold : {"hyperbolic(n=4)", "spd(n=3)"}) {
        for (const double radius : {0.2, 1.0, 2.5}) {
            const BalancedMean mean(manifold, radius);
            const double c = std::sqrt(-mean.manifold["curvature_min"]) * 2 * radius;
            // The cost's constant is zeta. Any larger one is valid too, and leaves the methods more to do.
            for (const double slack : {1, 50}) {
                const std::string setting =
                    "L=" + digits(slack * c / std::tanh(c)) + ", diameter=" + digits(2 * radius);
                for (const std::string name :
                     {"rgd", "rgd(mu=1)", "rnag_c", "rnag_sc(mu=1)", "ragdsdr", "sirnag", "sirnag(mu=1)"}) {
                    const std::string spec = exactly(with(name, setting), 80);
                    INFO(manifold, " ", spec);
                    const Solver solver(mean.problem, spec);
                    Vector x = mean.start;
                    ok(rimini_solver_start(solver, x.data(), length(x)));
                    double excess = -1;
                    double farthest = 0;
                    for (int32_t status = RIMINI_OK; status != RIMINI_FINISHED;) {
                        status = ok(rimini_solver_step(solver, x.data(), length(x)));
                        const auto k = static_cast<int64_t>(solver["iterations"]);
                        excess = std::max(excess, solver["cost"] - mean.least_cost - bound(solver, k));
                        farthest = std::max(farthest, mean.manifold.distance(x, mean.centre));
                    }
                    CHECK(excess <= 1e-13);
                    CHECK(farthest <= radius);  // the theorems assume it
                }
            }
        }
    }
}

TEST_CASE("the local bound of ragd holds near the minimizer") {
    const BalancedMean mean("hyperbolic(n=4)", 0.001);
    const Solver solver(mean.problem, exactly("ragd(L=20, mu=1, diameter=0.002, history=1)", 60));
    solver.run(mean.start);
    const Vector cost = solver.history("cost");
    for (int64_t k = 0; k < length(cost); ++k) CHECK(cost[k] - mean.least_cost <= bound(solver, k));
}

TEST_CASE("settings outside a theorem are refused with the reason") {
    const Problem sphere = BalancedMean("sphere(n=3)", 0.5).problem;
    const Problem hyperbolic = BalancedMean("hyperbolic(n=2)", 0.5).problem;
    for (const std::string name : {"rgd", "rnag_c", "rnag_sc(mu=1)", "sirnag", "ragd(mu=1)", "ragdsdr"}) {
        CHECK(refused_spec(sphere, with(name, "diameter=3.141592653589793"), "below pi/sqrt(curvature)"));
    }
    for (const std::string name : {"rgd", "rnag_sc", "sirnag", "ragd"}) {
        CHECK(refused_spec(sphere, with(name, "L=1, mu=2"), "mu = 2 is above L = 1"));
    }
    CHECK(refused_spec(sphere, "rnag_sc(L=1)", "mu"));
    CHECK(refused_spec(sphere, "rnag_sc(mu=2, step=1)", "above 1/mu"));
    CHECK(refused_spec(sphere, "ragdsdr(alpha=0.5)", "f_star"));
    CHECK(refused_spec(sphere, "sirnag(alpha=0.5, mu=1)", "different schedules"));
    CHECK(refused_spec(sphere, "sirnag(h=1e-200)", "out of range"));
    CHECK(refused_spec(hyperbolic, "rgd(L=2, step=0.6, diameter=1)", "above the 1/L"));
    CHECK(refused_spec(hyperbolic, "ragdsdr(zeta=1.2, diameter=1)", "zeta = 1.2 is below"));
    CHECK(refused_spec(hyperbolic, "rnag_c(xi=1.35, diameter=1)", "outside the theorem"));
    CHECK(refused_spec(hyperbolic, "rnag_c(T=0.1, diameter=1)", "outside the theorem"));
    CHECK(refused_spec(hyperbolic, "rnag_sc(L=2, mu=1, step=0.5, diameter=1)", "outside the theorem"));
    CHECK(Solver(hyperbolic, "rnag_c(xi=2.25214, diameter=1)")["T"] == near(4 * 2.25214));
    CHECK(Solver(hyperbolic, "rnag_sc(L=2, mu=1, step=0.01, diameter=1)")["step"] == 0.01);
}

TEST_CASE("a bound that is not proven is refused with the reason") {
    const Problem problem = BalancedMean("sphere(n=3)", 0.5).problem;
    CHECK(refused_bound(problem, "rnag_c(L=1)", "diameter"));
    CHECK(refused_bound(problem, "rnag_c(diameter=1)", "Give L"));
    CHECK(refused_bound(problem, "rnag_c(L=1, diameter=1, geometry=approximate)", "geometry=approximate"));
    CHECK(refused_bound(problem, "ragdsdr(L=1, diameter=1, coupling=fixed)", "coupling=search"));
    CHECK(refused_bound(problem, "ragdsdr(L=1, diameter=1, f_star=0)", "no constants"));
    CHECK(refused_bound(problem, "ragd(L=1, mu=0.5, diameter=1)", "only within"));
}
