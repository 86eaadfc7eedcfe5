// Every algorithm on every bundled manifold, from seeded starts.
#include "support/costs.hpp"

using namespace harness;

namespace {

// A weighted squared distance of the coordinates from those of a point, whose minimum of 0 is known.
Problem::Cost pull_towards(const Vector& target) {
    return [=](const double* x, double* gradient) {
        double cost = 0;
        for (std::size_t i = 0; i < target.size(); ++i) {
            gradient[i] = x[i] - target[i];
            cost += gradient[i] * gradient[i] / 2;
        }
        return cost;
    };
}

// For subspaces the cost must not depend on the basis: the trace of X'DX, with a weight for each row.
Problem::Cost weighted_rows(const Manifold& manifold) {
    const auto rows = static_cast<int64_t>(manifold["rows"]);
    const int64_t per_entry = manifold["complex"] == 1 ? 2 : 1;
    Vector diagonal;
    for (int64_t i = 0; i < manifold.size(); ++i) diagonal.push_back(static_cast<double>(1 + i / per_entry % rows));
    return quadratic(diagonal);
}

// From the Euclidean gradient through the manifold's public calls, and not from the solver.
double gradient_norm(const Manifold& manifold, const Problem::Cost& cost, const Vector& x) {
    Vector euclidean(x.size());
    cost(x.data(), euclidean.data());
    const Vector gradient = manifold.apply(rimini_manifold_convert_gradient, x, euclidean);
    return std::sqrt(manifold.inner(x, gradient, gradient));
}

}  // namespace

TEST_CASE("no run gives NaN, leaves the manifold, or is wrongly called converged") {
    const char* specs[] = {"euclidean(3)",
                           "sphere(4)",
                           "hyperbolic(2)",
                           "spd(2)",
                           "spd(2, metric=log_euclidean)",
                           "spd(2, metric=bures_wasserstein)",
                           "hpd(2)",
                           "grassmann(4, 2)",
                           "stiefel(3, 2)",
                           "rotation(3)",
                           "oblique(3, 2)",
                           "poincare_ball(2)",
                           "positive(3)",
                           "simplex(3)",
                           "complex_sphere(2)",
                           "complex_circle(2)",
                           "complex_stiefel(3, 1)",
                           "complex_grassmann(3, 1)",
                           "unitary(2)",
                           "product(sphere(3), euclidean(2))",
                           "power(sphere(2), 3)"};
    for (const std::string spec : specs) {
        const Manifold manifold(spec);
        const Problem::Cost cost =
            contains(spec, "grassmann") ? weighted_rows(manifold) : pull_towards(manifold.random_point(99));
        const Problem problem(manifold, cost);
        const std::vector<std::string> practical = practical_algorithms();
        for (const std::string& name : every_algorithm("0.01")) {
            const bool is_practical = std::find(practical.begin(), practical.end(), name) != practical.end();
            const bool exact = manifold["has_transport"] == 1 && manifold["has_log"] == 1;
            const std::string stand_ins =
                exact ? "" : (name.back() == ')' ? ", geometry=approximate)" : "(geometry=approximate)");
            const Solver solver(problem,
                                (exact || name.back() != ')' ? name : name.substr(0, name.size() - 1)) + stand_ins);
            solver.set("max_evaluations", is_practical ? 20000 : 150);
            for (int seed = 0; seed < 20; ++seed) {
                const Vector start = manifold.random_point(seed);
                const Vector x = solver.run(start);
                INFO(name, " on ", spec, " from seed ", seed, ": ", solver.message());
                REQUIRE(difference(manifold.apply(rimini_manifold_project_point, x), x) <=
                        1e-12 * (1 + difference(x, Vector(x.size()))));
                const double first = gradient_norm(manifold, cost, start);
                const double last = gradient_norm(manifold, cost, x);
                CHECK(std::abs(solver["gradient_norm"] - last) <= 1e-11 * first + 1e-9 * last);
                if (solver["converged"] == 1) CHECK(last <= 1.01e-8 * first);
                if (is_practical) CHECK(solver["converged"] == 1);
            }
        }
    }
}
