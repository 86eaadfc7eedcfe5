#include "plugins/problems/builtin/shards.hpp"

namespace location_test {

using namespace harness;

Problem located(const Manifold& manifold, const char* spec, const Vector& points, const Vector& weights = {}) {
    Problem problem(manifold, spec);
    problem.set_dense("points", manifold.size(), points);
    if (!weights.empty()) problem.set_dense("weights", length(weights), weights);
    return problem;
}

// Points around the first of them.
Vector cluster(const Manifold& manifold, int count) {
    const Vector centre = manifold.random_point(0);
    Vector points = centre;
    for (int i = 1; i < count; ++i) {
        const Vector next = manifold.exp(centre, times(0.3, manifold.log(centre, manifold.random_point(i))));
        points.insert(points.end(), next.begin(), next.end());
    }
    return points;
}

TEST_CASE("the extrinsic mean on the sphere is the normalized average") {
    const Problem problem = located(Manifold("sphere(n=3)"), "extrinsic_mean", {1, 0, 0, 0, 1, 0}, {3, 4});
    CHECK(problem.cost({1, 0, 0}) == doctest::Approx(4.0 / 7).epsilon(1e-15));
    CHECK(difference(solved(problem, "auto", {0, 0, 1}), {0.6, 0.8, 0}) < 1e-8);
    CHECK(difference(solved(problem, "auto", problem.initial_point()), {0.6, 0.8, 0}) < 1e-15);
}

TEST_CASE("points that average to zero make every point an extrinsic mean") {
    const Problem problem = located(Manifold("sphere(n=2)"), "extrinsic_mean", {0.6, 0.8, -0.6, -0.8});
    CHECK(problem.cost(solved(problem, "auto", problem.initial_point())) == doctest::Approx(1).epsilon(1e-15));
}

TEST_CASE("the extrinsic mean of positive definite matrices is their average, at any scale") {
    for (const double scale : {1e-27, 1.0, 1e26}) {
        const Problem problem = located(Manifold("spd(n=2)"), "extrinsic_mean", times(scale, {2, 1, 1, 2, 4, 0, 0, 1}));
        for (const Vector& start : {problem.initial_point(), times(scale, {1, 0, 0, 1})}) {
            CHECK(difference(solved(problem, "auto", start), times(scale, {3, 0.5, 0.5, 1.5})) < 1e-7 * scale);
        }
    }
}

TEST_CASE("extrinsic_mean refuses subspaces, also as part of a product") {
    for (const char* spec : {"grassmann(n=3, p=1)", "product(sphere(n=2), Grassmann(3, 1))"}) {
        rimini_problem* handle = nullptr;
        CHECK(refused(rimini_problem_create_builtin(Manifold(spec), "extrinsic_mean", &handle), "frechet_mean"));
    }
}

TEST_CASE("the extrinsic mean and the median pass the Taylor tests") {
    for (const char* spec : {"sphere(n=4)", "hyperbolic(n=3)", "spd(n=3)"}) {
        const Manifold manifold(spec);
        const Vector x = manifold.random_point(20);
        check_derivatives(located(manifold, "extrinsic_mean", cluster(manifold, 5)), x);
        check_derivatives(located(manifold, "geometric_median", cluster(manifold, 5)), x, false);
    }
}

TEST_CASE("the median of a convex quadrilateral is where its diagonals cross, from each corner and at any scale") {
    for (const double scale : {1e-100, 1.0, 1e100}) {
        const Vector corners = times(scale, {0, 0, 3, 0, 4, 4, 0, 1.5});
        const Problem problem = located(Manifold("euclidean(n=2)"), "geometric_median", corners);
        for (int k = 0; k < 8; k += 2) {
            CHECK(difference(solved(problem, "auto", {corners[k], corners[k + 1]}), {scale, scale}) < 1e-7 * scale);
        }
    }
}

TEST_CASE("the median of a triangle far out in the hyperbolic plane is its centre, also from a corner") {
    for (const double radius : {10.0, 20.0, 25.0}) {
        Vector corners;
        for (const double third : {0.1, 1.1, 2.1}) {
            const double angle = third * 2 * std::acos(-1) / 3, reach = std::sinh(radius);
            corners.insert(corners.end(), {reach * std::cos(angle), reach * std::sin(angle), std::cosh(radius)});
        }
        const Problem problem = located(Manifold("hyperbolic(n=2)"), "geometric_median", corners);
        CHECK(difference(solved(problem, "auto", {corners[0], corners[1], corners[2]}), {0, 0, 1}) < 1e-7);
    }
}

TEST_CASE("on a line the median is the middle point exactly, however far an outlier is") {
    const Problem problem = located(Manifold("euclidean(n=1)"), "geometric_median", {1e9, -4, 7, 0.1, 2.5, 2.5, -1});
    for (const Vector& start : {problem.initial_point(), Vector{-4}, Vector{2.5}, Vector{1e9}, Vector{55}}) {
        CHECK(difference(solved(problem, "auto", start), {2.5}) == 0);
    }
}

TEST_CASE("a corner is the median from an angle of 120 degrees on, and not before") {
    for (const double height : {0.57, 0.5773, 0.5774, 0.59}) {
        const Problem problem = located(Manifold("euclidean(n=2)"), "geometric_median", {-1, 0, 1, 0, 0, height});
        CHECK(difference(solved(problem, "auto", {0.3, -2}), {0, std::min(height, std::sqrt(1.0 / 3))}) < 1e-7);
    }
}

TEST_CASE("a point with half of the weight is the median on any manifold, also when it is given twice") {
    for (const char* spec : {"sphere(n=4)", "hyperbolic(n=3)", "spd(n=3)", "grassmann(n=5, p=2)"}) {
        const Manifold manifold(spec);
        Vector points = cluster(manifold, 5);
        const Vector centre = manifold.random_point(0), start(points.end() - manifold.size(), points.end());
        points.insert(points.end(), centre.begin(), centre.end());
        const Problem problem = located(manifold, "geometric_median", points, {2, 1, 1, 1, 1, 2});
        const Solver solver(problem);
        const Vector x = solver.run(start);
        CHECK(manifold.distance(x, centre) < 1e-14);
        CHECK(solver["gradient_norm"] == 0);
        CHECK(solver["gradient_evaluations"] < 40);
        CHECK(manifold.distance(solved(problem, "auto", x), centre) < 1e-14);
    }
}

TEST_CASE("shards find a median that is a data point of one of them, and their extrinsic mean") {
    const std::vector<Vector> parts{{9, -3}, {}, {1.5, 40, 0}};
    const auto fill = [&](const Problem& shard, int rank) { shard.set_dense("points", 1, parts[rank]); };
    CHECK(difference(Shards("euclidean(n=1)", "geometric_median", 3).solve(fill), {1.5}) == 0);
    CHECK(difference(Shards("euclidean(n=1)", "extrinsic_mean", 3).solve(fill), {9.5}) < 1e-7);
}

TEST_CASE("the median has the same bits on any number of threads") {
    const Vector points = cluster(Manifold("hyperbolic(n=5)"), 1500);
    check_same_bits_on_any_threads([&](const Context& context) {
        const Problem problem = located(Manifold("hyperbolic(n=5)", context), "geometric_median", points);
        return solved(problem, "auto", problem.initial_point());
    });
}

}  // namespace location_test
