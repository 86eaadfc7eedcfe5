// Bad input gets a status and a sentence, and the caller's arrays stay as they were.
#include <limits>

#include "support/costs.hpp"

using namespace harness;

namespace {

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

int32_t create_manifold(const std::string& spec) {
    rimini_manifold* manifold = nullptr;
    const int32_t status = rimini_manifold_create(shared_context(), spec.c_str(), &manifold);
    CHECK((manifold == nullptr) == (status < 0));
    rimini_manifold_destroy(manifold);
    return status;
}

int32_t create_solver(const std::string& spec) {
    rimini_solver* solver = nullptr;
    const int32_t status = rimini_solver_create(Problem(Manifold("sphere(n=3)"), ramp, nullptr), spec.c_str(), &solver);
    rimini_solver_destroy(solver);
    return status;
}

}  // namespace

TEST_CASE("a spec may be written in any case and spacing, with positions and Fortran's exponents") {
    for (const char* spec :
         {"sphere(n=30)", " SPHERE ( N = 30 )  ", "Sphere(30)", "sphere(n=3d1)", "sphere(n=+3.0E+01)"}) {
        CHECK(Manifold(spec).size() == 30);
    }
    CHECK(Manifold("product(sphere(n=3), power(euclidean(2), count=4))").size() == 11);
}

TEST_CASE("a bad spec is refused with its cause") {
    const std::pair<const char*, const char*> cases[] = {
        {"", "expected a name"},          {"sphere(n=3", "at its end"},        {"sphere(n=3))", "character 12"},
        {"sphere(n=1 0)", "a comma"},     {"shpere(n=3)", "mean sphere"},      {"sphere(m=3)", "mean n"},
        {"sphere", "needs the option n"}, {"sphere(n=0)", "at least 1"},       {"sphere(n=2.5)", "whole number"},
        {"sphere(n=nan)", "finite"},      {"sphere(n=1e999)", "finite"},       {"sphere(n=3, n=3)", "twice"},
        {"sphere(3, 4)", "no option"},    {"spd(n=2, metric=flat)", "one of"}, {"euclidean(n=2e9)", "too large"},
        {"spd(n=2e9)", "large"}};
    for (const auto& [spec, cause] : cases) CHECK(refused(create_manifold(spec), cause));

    std::string deep;
    for (int i = 0; i < 100000; ++i) deep += "product(";
    CHECK(refused(create_manifold(deep), "nested more than 16"));
    CHECK(refused(create_solver("lbgfs"), "mean lbfgs"));
    CHECK(refused(create_solver("lbfgs(max_iteration=3)"), "mean max_iterations"));
    CHECK(refused(create_solver("rgd(L=-1)"), "above 0"));
    CHECK(refused(create_solver("auto(time_limit=1, time_limit=2)"), "twice"));
}

TEST_CASE("NULL is refused by name") {
    const Manifold sphere("sphere(n=3)");
    const Problem problem(sphere, ramp, nullptr);
    const Solver solver(problem);
    Vector x{1, 0, 0};
    rimini_problem* no_problem = nullptr;
    double value = 0;
    CHECK(refused(rimini_context_create(nullptr, nullptr), "out is NULL"));
    CHECK(refused(rimini_context_load_plugin(shared_context(), nullptr), "path is NULL"));
    CHECK(refused(rimini_manifold_size(nullptr), "manifold is NULL"));
    CHECK(refused(rimini_manifold_exp(sphere, x.data(), nullptr, x.data()), "v is NULL"));
    CHECK(refused(rimini_manifold_log(sphere, x.data(), x.data(), nullptr), "v is NULL"));
    CHECK(refused(rimini_problem_create(sphere, nullptr, nullptr, &no_problem), "objective is NULL"));
    CHECK(refused(rimini_solver_run(nullptr, x.data(), 3), "solver is NULL"));
    CHECK(refused(rimini_solver_run(solver, nullptr, 3), "x is NULL"));
    CHECK(refused(rimini_solver_get(solver, nullptr, &value), "name is NULL"));
    CHECK(std::string(rimini_solver_stop_reason(nullptr)).empty());
    CHECK(rimini_report_json(nullptr) == nullptr);
    rimini_context_destroy(nullptr);
    rimini_solver_destroy(nullptr);
    rimini_report_destroy(nullptr);
}

TEST_CASE("a refused start is left untouched") {
    const Solver solver(Problem(Manifold("sphere(n=3)"), ramp, nullptr));
    const std::pair<Vector, const char*> cases[] = {
        {{1, 0}, "has 3 numbers"}, {{1, 2, 2}, "relative 2"}, {{0, 0, 0}, "length 0"}, {{1, HUGE_VAL, 0}, "index 1"}};
    for (const auto& [start, cause] : cases) {
        Vector x = start;
        CHECK(refused(rimini_solver_run(solver, x.data(), length(x)), cause));
        CHECK(x == start);
    }
    Vector rounded{0.577350, 0.577350, 0.577350};
    CHECK(difference(solver.run(rounded), {1, 0, 0}) < 1e-7);
}

TEST_CASE("a callback that fails at the start leaves the start untouched") {
    const std::pair<rimini_objective, const char*> cases[] = {
        {[](void*, int64_t, const double*, double*, double*) { return -7; }, "returned -7"},
        {[](void*, int64_t, const double*, double*, double*) { return 1; }, "at the start"},
        {[](void*, int64_t, const double*, double*, double*) { return 0; }, "did not write the cost"},
        {[](void*, int64_t, const double*, double* cost, double*) { return *cost = 1, 0; },
         "did not write the gradient"},
        {[](void*, int64_t, const double*, double* cost, double*) { return *cost = not_a_number, 0; }, "not finite"},
        {[](void*, int64_t, const double*, double*, double*) -> int32_t { throw std::runtime_error("mine"); }, "mine"}};
    for (const auto& [objective, cause] : cases) {
        const Solver solver(Problem(Manifold("sphere(n=2)"), objective, nullptr));
        Vector x{0.600001, 0.8};
        CHECK(rimini_solver_run(solver, x.data(), 2) == RIMINI_ERROR_CALLBACK);
        CHECK(refused(-1, cause));
        CHECK(x == Vector{0.600001, 0.8});
        CHECK(solver.stop_reason().empty());
    }
}

TEST_CASE("a vector that is not tangent is refused, and an output may be an input") {
    const Manifold sphere("sphere(n=3)");
    Vector x{1, 0, 0};
    CHECK(refused(rimini_manifold_exp(sphere, x.data(), Vector{1, 1, 0}.data(), x.data()), "not tangent"));
    CHECK(x == Vector{1, 0, 0});
    ok(rimini_manifold_exp(sphere, x.data(), Vector{0, 0.5, 0}.data(), x.data()));
    CHECK(difference(x, {std::cos(0.5), std::sin(0.5), 0}) < 1e-15);

    Vector y{1};
    CHECK(refused(rimini_manifold_exp(Manifold("spd(n=1)"), y.data(), Vector{1e6}.data(), y.data()), "overflow"));
    CHECK(y == Vector{1});
}

TEST_CASE("data may come after the solver, and refused data leaves the earlier") {
    const Problem problem(Manifold("euclidean(n=1)"), "frechet_mean");
    const Solver solver(problem);
    Vector x{0};
    CHECK(rimini_solver_run(solver, x.data(), 1) == RIMINI_ERROR_STATE);
    problem.set_dense("points", 1, {1, 3});
    CHECK(solver.run(x)[0] == doctest::Approx(2));

    CHECK(refused(rimini_problem_set_dense(problem, "point", 1, 1, x.data()), "mean points"));
    CHECK(refused(rimini_problem_set_dense(problem, "points", 1, 0, nullptr), "empty"));
    CHECK(refused(rimini_problem_set_dense(problem, "points", 1, 1, &not_a_number), "NaN"));
    CHECK(refused(rimini_problem_set_dense(problem, "points", INT64_MAX, INT64_MAX, x.data()), "too large"));
    const int64_t index = 4;
    CHECK(refused(rimini_problem_set_sparse(problem, "points", 1, 4, 1, &index, &index, x.data()), "out of range"));
    CHECK(solver.run(x)[0] == doctest::Approx(2));
    problem.set_dense("points", 1, {5, 7});
    CHECK(solver.run(x)[0] == doctest::Approx(6));
}

TEST_CASE("a refused option leaves the solver as it was") {
    const Solver solver(Problem(Manifold("euclidean(n=1)"), ramp, nullptr), "rnag_sc(L=4, mu=1, max_iterations=1)");
    CHECK(rimini_solver_set(solver, "mu", 5) < 0);
    CHECK(refused(rimini_solver_set(solver, "max_iterations", not_a_number), "finite"));
    CHECK(refused(rimini_solver_set(solver, "tolerance", 1), "_tolerance"));
    CHECK(solver.run({1})[0] == 0.5);
    solver.set("L", 8);
    CHECK(solver.run({1})[0] == 0.75);
}

TEST_CASE("the listing describes plugins and their options") {
    const Report list(rimini_context_list, shared_context());
    CHECK(list["manifolds.sphere.options.n.minimum"] == 1);
    CHECK(list["manifolds.sphere.bundled"] == 1);
    CHECK(std::string(rimini_report_text(list, "algorithms.rnag_c.needs.0")) == "exp");
    CHECK(contains(list.json(), "\"failures\": []"));
    CHECK(rimini_report_text(list, "manifolds.torus.help") == nullptr);
}
