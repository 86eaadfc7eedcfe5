// The example plugins, built outside the tree and found through RIMINI_PLUGIN_PATH by an installed library.
#include <cstdlib>

#include "support/harness.hpp"

namespace {

using namespace harness;

std::string environment(const char* name) {
    const char* value = std::getenv(name);
    if (value == nullptr) throw std::runtime_error("run this program through the CTest test example_plugins");
    return value;
}

Problem linear(const Manifold& manifold, const Vector& slope) {
    return {manifold, [slope](const double* x, double* gradient) {
                std::copy(slope.begin(), slope.end(), gradient);
                double cost = 0;
                for (std::size_t i = 0; i < slope.size(); ++i) cost += slope[i] * x[i];
                return cost;
            }};
}

// The midpoint of (-1, 1) and (1, 1) is the top of their half-circle.
Problem half_plane_mean() {
    Problem problem(Manifold("half_space(n=2)"), "frechet_mean");
    problem.set_dense("points", 2, {-1, 1, 1, 1});
    return problem;
}

}  // namespace

TEST_CASE("the library at work is the installed one") {
    const Report listing(rimini_context_list, shared_context());
    CHECK(contains(listing.json(), environment("RIMINI_TEST_PREFIX") + "/lib/rimini/plugins"));
}

TEST_CASE("the example manifolds conform, and the complete one skips nothing") {
    for (const std::string name : {"torus", "half_space"}) {
        const std::string file = environment("RIMINI_PLUGIN_PATH") + "/" + name + ".so";
        const Report report(rimini_context_check_plugin, Context(), file.c_str());
        CHECK_MESSAGE(report["passed"] == 1, report.json());
        CHECK(contains(report.json(), "skipped") == (name == "torus"));
    }
}

TEST_CASE("bundled algorithms solve on the torus, and those that need exp ask for geometry=approximate") {
    const Problem problem = linear(Manifold("torus"), {-3, 0, -4});
    for (const std::string algorithm : {"lbfgs", "cg", "bb", "trust_regions", "rgd(geometry=approximate)"}) {
        CHECK_MESSAGE(difference(Solver(problem, algorithm).run({0, 1.5, 0}), {1.3, 0, 0.4}) < 1e-6, algorithm);
    }
    CHECK_THROWS_WITH(Solver(problem, "rgd").run({0, 1.5, 0}), doctest::Contains("geometry=approximate"));
}

TEST_CASE("frechet_mean on the half-plane is the top of the half-circle, from bundled algorithms and the new one") {
    for (const std::string algorithm :
         {"auto", "lbfgs", "trust_regions", "rnag_sc(L=3, mu=1)", "heavy_ball(h=0.3, friction=2)"}) {
        CHECK_MESSAGE(difference(Solver(half_plane_mean(), algorithm).run({2, 3}), {0, std::sqrt(2)}) < 1e-6,
                      algorithm);
    }
}

TEST_CASE("the heavy ball solves on bundled manifolds") {
    const std::string algorithm = "heavy_ball(h=0.3, friction=2)";
    const Problem on_sphere = linear(Manifold("sphere(n=3)"), {-3, 0, -4});
    CHECK(difference(Solver(on_sphere, algorithm).run({0, 1, 0}), {0.6, 0, 0.8}) < 1e-6);

    const Problem mean(Manifold("spd(n=2)"), "frechet_mean");
    mean.set_dense("points", 4, {1, 0, 0, 2, 9, 0, 0, 8});
    CHECK(difference(Solver(mean, algorithm).run({2, 1, 1, 2}), {3, 0, 0, 4}) < 1e-6);
}

TEST_CASE("the heavy ball and bundled methods follow their flows on the half-plane") {
    const Vector start = {2, 3};
    for (const std::string algorithm : {"heavy_ball(h=0.1, friction=1.5)", "rgd(L=10)", "rnag_c(L=100)"}) {
        const Report report(rimini_flow_check, Solver(half_plane_mean(), algorithm), "time=4", start.data());
        CHECK(report["consistent"] == 1);
        CHECK(std::abs(report["order"] - 1) < 0.15);
    }
}

TEST_CASE("four charges form a regular tetrahedron") {
    const Problem problem(Manifold("power(sphere(n=3), count=4)"), "thomson");
    const double energy = 6 / std::sqrt(8.0 / 3);
    CHECK(std::abs(problem.cost(Solver(problem).run(problem.initial_point())) - energy) < 1e-10);

    problem.set_dense("charges", 4, {2, 2, 2, 2});
    CHECK(refused(rimini_problem_set_dense(problem, "charges", 3, 1, Vector(3).data()), "4 numbers"));
    CHECK(std::abs(problem.cost(Solver(problem).run(problem.initial_point())) - 4 * energy) < 1e-10);
}
