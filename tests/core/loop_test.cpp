// Stopping, counting and watching a run.
#include "support/costs.hpp"

using namespace harness;

namespace {

// Ends the run in some way at its `at`th call.
struct Trap {
    int at;
    int32_t status;
    int calls = 0;
};

int32_t trapped_ramp(void* user, int64_t size, const double* x, double* cost, double* gradient) {
    auto& trap = *static_cast<Trap*>(user);
    return ++trap.calls == trap.at ? trap.status : ramp(nullptr, size, x, cost, gradient);
}

void check_figures_belong_to(const Solver& solver, const Vector& x) {
    const Problem plain(Manifold("sphere(n=" + std::to_string(x.size()) + ")"), ramp, nullptr);
    Vector gradient(x.size());
    double cost = 0;
    ok(rimini_problem_evaluate(plain, x.data(), length(x), &cost, gradient.data()));
    double square = 0;
    for (const double entry : gradient) square += entry * entry;
    CHECK(solver["cost"] == doctest::Approx(cost).epsilon(1e-14));
    CHECK(solver["gradient_norm"] == doctest::Approx(std::sqrt(square)).epsilon(1e-13));
}

}  // namespace

TEST_CASE("each limit ends a run by its name, with the figures of the returned point") {
    int calls = 0;
    const Problem problem(Manifold("sphere(n=20)"), ramp, &calls);
    const std::pair<const char*, double> limits[] = {{"max_iterations", 3},
                                                     {"max_evaluations", 7},
                                                     {"time_limit", 0},
                                                     {"cost_target", 1.5},
                                                     {"gradient_tolerance", 1e-3}};
    for (const std::string& name : every_algorithm()) {
        for (const auto& [limit, value] : limits) {
            const std::string label = name + " with " + limit;
            INFO(label);
            const Solver solver(problem, name);
            solver.set(limit, value);
            calls = 0;
            const Vector x = solver.run(uniform_unit_vector(20));
            const std::string reason = solver.stop_reason();
            CHECK(reason == limit);
            CHECK(solver["cost_evaluations"] == calls);
            check_figures_belong_to(solver, x);
            if (reason == "max_iterations") CHECK(solver["iterations"] == 3);
            if (reason == "max_evaluations") CHECK(calls <= 7);
            if (reason == "cost_target") CHECK(solver["cost"] <= 1.5);
            if (reason == "gradient_tolerance") CHECK(solver["gradient_norm"] <= 1e-3);
        }
    }
}

TEST_CASE("a relative tolerance is of the first gradient, and once one is given the default is gone") {
    const Problem problem(Manifold("euclidean(n=1)"), ramp, nullptr);
    // Each step halves x.
    CHECK(Solver(problem, "rgd(L=4, relative_tolerance=0.1)").run({64})[0] <= 4);
    CHECK(Solver(problem, "rgd(L=4, relative_tolerance=0.1)").run({64})[0] >= 2);
    CHECK(Solver(problem, "rgd(L=4, gradient_tolerance=1e-30)").run({1})[0] <= 1e-30);
    CHECK(Solver(problem, "rgd(L=4, gradient_tolerance=0, max_iterations=200)").run({1})[0] == std::ldexp(1, -200));
}

TEST_CASE("a refused run does not pass for the converged one before it") {
    const Solver solver(Problem(Manifold("sphere(n=2)"), ramp, nullptr));
    solver.run({0.6, 0.8});
    Vector off{3, 4};
    CHECK(rimini_solver_run(solver, off.data(), 2) == RIMINI_ERROR_POINT);
    CHECK(solver["converged"] == 0);
    CHECK(solver.stop_reason().empty());
}

TEST_CASE("a stop or an error from the cost leaves the last good iterate") {
    for (const std::string& name : every_algorithm()) {
        for (const int32_t status : {RIMINI_STOP, -1}) {
            for (const int at : {2, 5, 12}) {
                INFO(name, " at call ", at);
                Trap trap{at, status};
                const Solver solver(Problem(Manifold("sphere(n=20)"), trapped_ramp, &trap), name);
                Vector x = uniform_unit_vector(20);
                CHECK(rimini_solver_run(solver, x.data(), 20) == (status < 0 ? RIMINI_ERROR_CALLBACK : RIMINI_OK));
                CHECK(solver.stop_reason() == (status < 0 ? "" : "stopped_by_user"));
                CHECK(trap.calls == at);
                CHECK(solver["cost"] <= 10.5 + 1e-13);
                check_figures_belong_to(solver, x);
            }
        }
    }
}

TEST_CASE("watching a run changes neither its result nor its counts") {
    int calls = 0;
    const Problem problem(Manifold("sphere(n=8)"), ramp, &calls);
    for (const std::string name : {"lbfgs", "rgd(L=14)", "rnag_c(L=14)", "trust_regions"}) {
        CAPTURE(name);
        const Solver plain(problem, name);
        const Vector expected = plain.run(uniform_unit_vector(8));

        const Solver watched(problem, name);
        watched.set("history", 1);
        Vector costs;
        const rimini_observer observer = [](void* user, int64_t iteration, int64_t size, const double* x, double cost,
                                            double) {
            double own = 0;
            ramp(nullptr, size, x, &own, nullptr);
            auto& seen = *static_cast<Vector*>(user);
            seen.push_back(own);
            return cost == own && iteration + 1 == length(seen) ? 0 : -1;
        };
        ok(rimini_solver_set_observer(watched, observer, &costs));
        calls = 0;
        CHECK(watched.run(uniform_unit_vector(8)) == expected);
        CHECK(watched["gradient_evaluations"] == plain["gradient_evaluations"]);
        CHECK(watched["cost_evaluations"] + watched["monitor_evaluations"] == calls);
        CHECK(watched.history("cost") == costs);
        CHECK(length(costs) == plain["iterations"] + 1);
    }
}

TEST_CASE("an observer can stop a run, and read but not change its solver") {
    const Solver solver(Problem(Manifold("sphere(n=8)"), ramp, nullptr), "rnag_c(L=14)");
    const rimini_observer observer = [](void* user, int64_t iteration, int64_t, const double*, double, double) {
        auto* own = static_cast<rimini_solver*>(user);
        double iterations = -1;
        CHECK(rimini_solver_get(own, "iterations", &iterations) == RIMINI_OK);
        CHECK(iterations == static_cast<double>(iteration));
        CHECK(rimini_solver_set(own, "L", 1) == RIMINI_ERROR_BUSY);
        return iteration == 4 ? RIMINI_STOP : RIMINI_OK;
    };
    ok(rimini_solver_set_observer(solver, observer, static_cast<rimini_solver*>(solver)));
    check_figures_belong_to(solver, solver.run(uniform_unit_vector(8)));
    CHECK(solver.stop_reason() == "stopped_by_user");
    CHECK(solver["iterations"] == 4);
}

TEST_CASE("single steps follow the run") {
    const Problem problem(Manifold("sphere(n=8)"), ramp, nullptr);
    const Solver solver(problem, "rnag_c(L=14)");
    Vector x = uniform_unit_vector(8);
    const Vector expected = solver.run(x);
    CHECK(refused(rimini_solver_step(solver, x.data(), 8), "rimini_solver_start"));
    ok(rimini_solver_start(solver, x.data(), 8));
    while (ok(rimini_solver_step(solver, x.data(), 8)) != RIMINI_FINISHED) check_figures_belong_to(solver, x);
    CHECK(x == expected);
    CHECK(rimini_solver_step(solver, x.data(), 8) == RIMINI_FINISHED);

    ok(rimini_solver_start(solver, uniform_unit_vector(8).data(), 8));
    ok(rimini_problem_set_hessian(problem, ramp_hessian, nullptr));
    CHECK(refused(rimini_solver_step(solver, x.data(), 8), "changed during the run"));
}
