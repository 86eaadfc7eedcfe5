// Faults that are common in manifold libraries, each on the manifolds that it can reach.
#include "support.hpp"

using namespace harness;

namespace {

struct Pair {
    std::string spec;
    Vector x, y;
    double distance;
};

const std::vector<std::string>& constrained() {
    static const std::vector<std::string> specs = {"sphere(n=3)",
                                                   "sphere(n=7)",
                                                   "complex_sphere(n=3)",
                                                   "hyperbolic(n=3)",
                                                   "simplex(n=4)",
                                                   "grassmann(n=5, p=2)",
                                                   "stiefel(n=5, p=2)",
                                                   "stiefel(n=3, p=3)",
                                                   "complex_grassmann(n=5, p=2)",
                                                   "rotation(n=2)",
                                                   "rotation(n=3)",
                                                   "complex_stiefel(n=5, p=2)",
                                                   "rotation(n=5)",
                                                   "unitary(n=3)",
                                                   "oblique(n=3, p=4)",
                                                   "complex_circle(n=3)",
                                                   "power(rotation(n=3), 2)",
                                                   "product(simplex(n=3), grassmann(n=4, p=2))"};
    return specs;
}

std::vector<std::string> all_kinds() {
    std::vector<std::string> specs = constrained();
    specs.insert(specs.end(), {"euclidean(n=3)", "poincare_ball(n=3)", "positive(n=3)"});
    return specs;
}

std::vector<Pair> cut_loci() {
    const Vector e3{0, 0, 1}, down{0, 0, -1}, plane{1, 0, 0, 0, 0, 1, 0, 0};
    return {{"sphere(n=3)", e3, down, pi},
            {"sphere(n=5)", {0.2, 0.4, 0.4, 0.8, 0}, {-0.2, -0.4, -0.4, -0.8, 0}, pi},
            {"complex_sphere(n=3)", e3, down, pi},
            {"complex_circle(n=2)", {1, 1}, {-1, 1}, pi},
            {"oblique(n=3, p=2)", joined(e3, e3), joined(down, down), pi * sqrt2},
            {"product(euclidean(n=1), sphere(n=3))", joined({0}, e3), joined({pi}, down), pi * sqrt2},
            {"stiefel(n=3, p=1)", e3, down, pi},
            {"stiefel(n=4, p=2)", plane, {1, 0, 0, 0, 0, -1, 0, 0}, pi},
            {"stiefel(n=4, p=2)", plane, scaled(-1, plane), pi * sqrt2},
            {"stiefel(n=3, p=2)", {1, 0, 0, 0, 1, 0}, {-1, 0, 0, 0, -1, 0}, pi * sqrt2},
            {"complex_stiefel(n=4, p=2)", plane, {1, 0, 0, 0, 0, -1, 0, 0}, pi},
            {"grassmann(n=2, p=1)", {1, 0}, {0, 1}, pi / 2},
            {"grassmann(n=4, p=2)", plane, {0, 0, 1, 0, 0, 0, 0, 1}, pi / sqrt2},
            {"complex_grassmann(n=3, p=1)", {1, 0, 0}, {0, 1, 0}, pi / 2},
            {"rotation(n=2)", identity(2), diagonal({-1, -1}), pi * sqrt2},
            {"rotation(n=3)", identity(3), diagonal({1, -1, -1}), pi * sqrt2},
            {"stiefel(n=3, p=3)", identity(3), diagonal({1, -1, -1}), pi * sqrt2},
            {"rotation(n=4)", identity(4), diagonal({-1, -1, 1, 1}), pi * sqrt2},
            {"rotation(n=5)", identity(5), diagonal({-1, -1, 1, -1, -1}), 2 * pi},
            {"unitary(n=3)", identity(3), diagonal({1, -1, 1}), pi}};
}

// Σ weight(i)·x[i]²/2, with the weights repeating.
Problem weighted_squares(const Manifold& m, const Vector& weights) {
    return {m, [weights, size = m.size()](const double* x, double* gradient) {
                double cost = 0;
                for (int64_t i = 0; i < size; ++i) {
                    gradient[i] = weights[i % weights.size()] * x[i];
                    cost += gradient[i] * x[i] / 2;
                }
                return cost;
            }};
}

}  // namespace

TEST_CASE("short distances keep all their digits") {
    const double h = 1e-9, dyadic = std::ldexp(1.0, -30);
    const Vector plane{1, 0, 0, 0, 1, 0}, tilted{1, 0, 0, 0, 1, h};
    const std::vector<Pair> pairs = {{"sphere(n=3)", {1, 0, 0}, {1, h, 0}, h},
                                     {"complex_sphere(n=3)", {1, 0, 0}, {1, h, 0}, h},
                                     {"oblique(n=3, p=2)", plane, tilted, h},
                                     {"hyperbolic(n=2)", {0, 0, 1}, {std::sinh(h), 0, std::cosh(h)}, h},
                                     {"hyperbolic(n=2)", {0.75, 0, 1.25}, {0.75, h, 1.25}, h},
                                     {"poincare_ball(n=2)", {0.5, 0}, {0.5, h}, h * 8 / 3},
                                     {"positive(n=1)", {3}, {3 + 3 * dyadic}, std::log1p(dyadic)},
                                     {"simplex(n=2)", {0.5, 0.5}, {0.5 + dyadic, 0.5 - dyadic}, std::asin(2 * dyadic)},
                                     {"grassmann(n=3, p=2)", plane, tilted, h},
                                     {"complex_grassmann(n=3, p=2)", plane, tilted, h},
                                     {"stiefel(n=3, p=2)", plane, tilted, h},
                                     {"complex_stiefel(n=3, p=2)", plane, tilted, h},
                                     {"rotation(n=2)", identity(2), turns(2, {h}), sqrt2 * h},
                                     {"rotation(n=3)", identity(3), turns(3, {h}), sqrt2 * h},
                                     {"rotation(n=4)", identity(4), turns(4, {h, h}), 2 * h},
                                     {"unitary(n=2)", identity(2), turns(2, {h}), sqrt2 * h},
                                     {"product(euclidean(n=1), euclidean(n=1))", {0, 0}, {3e-200, 4e-200}, 5e-200}};
    for (const Pair& pair : pairs) {
        INFO(pair.spec);
        const Manifold m(pair.spec);
        CHECK(relative_error(m.distance(on(m, pair.x), on(m, pair.y)), pair.distance) < 1e-14);
    }
}

TEST_CASE("coincident points have a distance and a log of exactly zero") {
    const Vector third(3, 1 / std::sqrt(3.0));
    CHECK(Manifold("sphere(n=3)").distance(third, third) == 0);
    CHECK(Manifold("sphere(n=3)").log(third, third) == Vector(3));
    for (const std::string& spec : all_kinds()) {
        INFO(spec);
        const Manifold m(spec);
        const Vector x = m.random_point(1);
        CHECK(m.distance(x, x) == 0);
        CHECK(m.log(x, x) == Vector(x.size()));
    }
}

TEST_CASE("on the cut locus the log has the full length, leads to the point, and says that it is not unique") {
    for (const Pair& pair : cut_loci()) {
        INFO(pair.spec, " at ", pair.distance);
        const Manifold m(pair.spec);
        const Vector x = on(m, pair.x), y = on(m, pair.y);
        Vector v(x.size()), w(x.size());
        CHECK(relative_error(m.distance(x, y), pair.distance) < 1e-14);
        CHECK(rimini_manifold_log(m, x.data(), y.data(), v.data()) == RIMINI_NOT_UNIQUE);
        CHECK(relative_error(std::sqrt(m.inner(x, v, v)), pair.distance) < 1e-14);
        CHECK(m.distance(m.exp(x, v), y) < 1e-13);
        // Transport takes the same geodesic, so its velocity leads back.
        CHECK(rimini_manifold_transport(m, x.data(), y.data(), v.data(), w.data()) == RIMINI_NOT_UNIQUE);
        CHECK(m.distance(m.exp(y, scaled(-0.5, w)), m.exp(x, scaled(0.5, v))) < 1e-13);
    }
}

TEST_CASE("a mean that starts on a cut locus ends halfway") {
    for (const Pair& pair : cut_loci()) {
        INFO(pair.spec, " at ", pair.distance);
        const Manifold m(pair.spec);
        const Problem mean(m, "frechet_mean");
        mean.set_dense("points", m.size(), joined(on(m, pair.x), on(m, pair.y)));
        for (const Vector& start : {on(m, pair.x), mean.initial_point()}) {
            // Between conjugate points the minimum is quartic, and the default gradient leaves 1e-11 of the cost.
            const Solver solver(mean, "auto(gradient_tolerance=1e-11)");
            solver.run(start);
            CHECK(relative_error(solver["cost"], pair.distance * pair.distance / 8) < 1e-12);
        }
    }
}

TEST_CASE("a rotation by almost a half turn keeps its axis and angle") {
    const double angle = pi - 1e-8;
    const Vector frame = scaled(1.0 / 3, {2, 1, -2, -2, 2, -1, 1, 2, 2});  // its last column is the axis
    const Vector turn = times(3, times(3, frame, turns(3, {angle})), transposed(3, frame));
    const Vector log = scaled(angle / 3, by_rows(3, {0, -2, 2, 2, 0, -1, -2, 1, 0}));
    for (const std::string spec : {"rotation(n=3)", "stiefel(n=3, p=3)"}) {
        INFO(spec);
        Vector v(9);
        CHECK(rimini_manifold_log(Manifold(spec), identity(3).data(), turn.data(), v.data()) == RIMINI_OK);
        CHECK(difference(v, log) < 1e-14);
    }
    CHECK(difference(Manifold("rotation(n=2)").log(identity(2), turns(2, {-angle})), turns(2, {-angle}, true)) < 1e-15);
    const Vector far{std::cos(angle), std::sin(angle), 0};
    for (const char* spec : {"sphere(n=3)", "stiefel(n=3, p=1)"}) {
        CHECK(difference(Manifold(spec).log({1, 0, 0}, far), {0, angle, 0}) < 1e-14);
    }
}

TEST_CASE("several planes at or near half turns have a log of the right length that leads to the rotation") {
    const Vector basis = Manifold("rotation(n=7)").random_point(3);
    for (const double gap : {0.0, 1e-16, 1e-15, 1e-14, 1e-12, 1e-9, 1e-4, 0.64}) {
        for (const Vector& angles :
             {Vector{pi - gap, pi - gap, pi - gap}, Vector{pi - gap, pi - 3 * gap, 2.2}, Vector{pi, pi - gap, 1e-9}}) {
            const Vector turn = times(7, times(7, basis, turns(7, angles)), transposed(7, basis));
            for (const std::string spec : {"rotation(n=7)", "unitary(n=7)"}) {
                INFO(spec, " with the gap ", gap);
                const Manifold m(spec);
                const Vector x = on(m, identity(7)), y = on(m, turn), v = m.log(x, y);
                CHECK(relative_error(m.inner(x, v, v), 2 * times(1, angles, angles)[0]) < 1e-14);
                CHECK(difference(m.exp(x, v), y) < 2e-14);
            }
        }
    }
}

TEST_CASE("far out in hyperbolic space points are accepted and distances hold") {
    const Manifold m("hyperbolic(n=2)");
    const auto at = [](double radius, double angle) {
        return Vector{std::sinh(radius) * std::cos(angle), std::sinh(radius) * std::sin(angle), std::cosh(radius)};
    };
    for (const double radius : {20.0, 100.0, 340.0}) {
        INFO(radius);
        const Vector x = at(radius, 0), y = at(radius + 1, 0);
        CHECK(std::abs(m.distance(x, y) - 1) < 1e-14);
        CHECK(std::abs(m.distance(y, x) - 1) < 1e-14);
        CHECK(relative_error(m.distance(x, at(radius, 2)), 2 * std::asinh(std::sinh(radius) * std::sin(1))) < 1e-14);
        CHECK(relative_error(m.exp(x, m.log(x, y))[0], y[0]) < 1e-14);
        CHECK(relative_error(m.distance(x, at(0, 0)), radius) < 1e-14);
    }
    // Off the axes, the coordinates themselves are uncertain by 1e-16·e^r across the ray, which enters squared.
    CHECK(std::abs(m.distance(at(20, 0.7), at(21, 0.7)) - 1) < 1e-13);
    const Vector saved_point{11013.2, 0, 11013.2}, saved_tangent{11013.3, 0, 11013.2};
    CHECK(relative_error(m.exp(saved_point, saved_tangent)[0], std::sinh(11.0)) < 1e-4);
    CHECK(refused(rimini_manifold_check_point(m, at(346, 0).data()), "345"));
    CHECK(refused(point_status("hyperbolic(n=2)", {0, 0, -1}), "time coordinate"));

    const Manifold ball("poincare_ball(n=2)");
    const double x = std::tanh(10.0), y = std::tanh(10.5);
    CHECK(std::abs(ball.distance({x, 0}, {y, 0}) - 2 * (std::atanh(y) - std::atanh(x))) < 1e-7);
    CHECK(refused(point_status("poincare_ball(n=2)", {0, 1}), "shorter than 1"));
}

TEST_CASE("a tiny principal angle and an almost right one are both recovered") {
    const double small = 1e-9, large = pi / 2 - 1e-9;
    const Vector plane{1, 0, 0, 0, 0, 1, 0, 0};
    const Vector other{std::cos(small), 0, std::sin(small), 0, 0, std::cos(large), 0, std::sin(large)};
    for (const std::string spec : {"grassmann(n=4, p=2)", "complex_grassmann(n=4, p=2)"}) {
        INFO(spec);
        const Manifold m(spec);
        const Vector expected = on(m, {0, 0, small, 0, 0, 0, 0, large});
        const Vector v = m.log(on(m, plane), on(m, other));
        CHECK(difference(v, expected) < 1e-15);
        CHECK(relative_error(v[v.size() / 4], small) < 1e-14);
        CHECK(difference(m.log(on(m, plane), on(m, times(4, other, turns(2, {0.9})))), expected) < 1e-15);
    }
}

TEST_CASE("another basis is the same subspace, and a transported tangent matches the basis that was given") {
    for (const std::string spec : {"grassmann(n=3, p=2)", "complex_grassmann(n=3, p=2)"}) {
        INFO(spec);
        const Manifold m(spec);
        const Vector x = on(m, {1, 0, 0, 0, 1, 0}), y = on(m, {0, 1, 0, -1, 0, 0});
        CHECK(m.distance(x, y) == 0);
        CHECK(difference(m.transport(x, y, on(m, {0, 0, 2, 0, 0, 5})), on(m, {0, 0, 5, 0, 0, -2})) < 1e-15);
    }
    const Manifold line("complex_grassmann(n=2, p=1)");
    CHECK(line.distance({1, 0, 0, 0}, {0, 1, 0, 0}) == 0);
    CHECK(difference(line.transport({1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 2, 3}), {0, 0, -3, 2}) < 1e-15);
}

TEST_CASE("a retraction by zero or by very little flips no sign") {
    for (const char* spec : {"sphere(n=2)", "stiefel(n=2, p=1)", "grassmann(n=2, p=1)"}) {
        for (const Vector& x : {Vector{0.6, 0.8}, Vector{-0.6, 0.8}}) {
            CHECK(difference(Manifold(spec).apply(rimini_manifold_retract, x, Vector(2)), x) < 2e-16);
        }
    }
    for (const std::string& spec : all_kinds()) {
        INFO(spec);
        const Manifold m(spec);
        const Vector x = m.random_point(2);
        for (const double length : {1e-17, 1e-170, 1e-310}) {
            const Vector v = random_tangent(m, x, 3, length);
            CHECK(difference(m.apply(rimini_manifold_retract, x, v), x) < 2e-15);
            CHECK(difference(m.exp(x, v), x) < 2e-15);
        }
    }
}

TEST_CASE("a manifold of dimension zero stops at once, and impossible sizes are refused") {
    for (const std::string spec : {"grassmann(n=3, p=3)", "complex_grassmann(n=2, p=2)", "sphere(n=1)", "simplex(n=1)",
                                   "rotation(n=1)", "stiefel(n=1, p=1)", "oblique(n=1, p=3)"}) {
        INFO(spec);
        const Manifold m(spec);
        const Solver solver(weighted_squares(m, {1, 2, 7}));
        solver.run(m.random_point(1));
        CHECK(m["dimension"] == 0);
        CHECK(solver["iterations"] == 0);
        CHECK(solver["converged"] == 1);
    }
    for (const char* spec :
         {"stiefel(n=4, p=6)", "complex_stiefel(n=4, p=6)", "grassmann(n=4, p=6)", "complex_grassmann(n=4, p=6)"}) {
        CHECK(refused(creation_status(spec), "p = 6 is larger than n = 4"));
    }
    for (const char* spec : {"grassmann(n=2000000000, p=2000000000)", "unitary(n=2000000000)",
                             "power(power(sphere(n=3), 2000000000), 2000000000)"}) {
        CHECK(creation_status(spec) == RIMINI_ERROR_MEMORY);
    }
}

TEST_CASE("a reflection is no rotation, and no geodesic leads to one") {
    CHECK(refused(point_status("rotation(n=1)", {-1}), "determinant -1"));
    CHECK(refused(point_status("rotation(n=2)", {0, 1, 1, 0}), "determinant -1"));
    CHECK(refused(point_status("rotation(n=3)", diagonal({1, 1, -1})), "determinant -1"));
    CHECK(refused(point_status("rotation(n=4)", diagonal({1, -1, 1, 1})), "determinant -1"));
    Vector v(9);
    const Manifold orthogonal("stiefel(n=3, p=3)");
    CHECK(refused(rimini_manifold_log(orthogonal, identity(3).data(), diagonal({1, 1, -1}).data(), v.data()),
                  "no geodesic"));
    const Vector nearest = Manifold("rotation(n=3)").apply(rimini_manifold_project_point, diagonal({-3, 2, 1}));
    CHECK(difference(nearest, diagonal({-1, 1, -1})) < 1e-15);
}

TEST_CASE("exp may write over its input, and matrices are in column order") {
    for (const std::size_t n : {2, 3, 4}) {
        const Manifold m("rotation(n=" + std::to_string(n) + ")");
        Vector x = turns(n, {0.3});
        const Vector v = times(n, x, turns(n, {0.1}, true));
        ok(rimini_manifold_exp(m, x.data(), v.data(), x.data()));
        CHECK(difference(x, turns(n, {0.4})) < 1e-15);
    }
    const Vector log = Manifold("rotation(n=3)").log(identity(3), by_rows(3, {0, -1, 0, 1, 0, 0, 0, 0, 1}));
    CHECK(difference(log, by_rows(3, {0, -pi / 2, 0, pi / 2, 0, 0, 0, 0, 0})) < 1e-15);
}

TEST_CASE("a point saved with six digits is projected, and one that is far off is refused with how far") {
    for (const std::string& spec : constrained()) {
        INFO(spec);
        const Manifold m(spec);
        const Vector x = m.random_point(4);
        Vector saved = x;
        for (double& entry : saved) entry = std::round(entry * 1e6) / 1e6;
        const Vector mended = m.exp(saved, Vector(x.size()));
        CHECK(difference(mended, x) < 2e-6);
        CHECK(difference(m.apply(rimini_manifold_project_point, mended), mended) < 1e-15);
        if (!contains(spec, "hyperbolic")) {
            CHECK(refused(rimini_manifold_check_point(m, scaled(1.25, x).data()), "0.25"));
        }
        CHECK(rimini_manifold_check_point(m, Vector(x.size()).data()) == RIMINI_ERROR_POINT);
    }
    CHECK(refused(point_status("hyperbolic(n=1)", {0, 1.25}), "0.25"));
    CHECK(refused(point_status("simplex(n=3)", {0.5, 0, 0.5}), "index 1"));
    CHECK(refused(point_status("positive(n=3)", {1, 2, -3}), "-3 at index 2"));
}

TEST_CASE("no threshold depends on the scale of a point or of a cost") {
    for (const double scale : {1e-300, 1e-27, 1e26, 1e300}) {
        INFO(scale);
        CHECK(relative_error(Manifold("positive(n=1)").distance({scale}, {4 * scale}), std::log(4)) < 1e-15);
        CHECK(relative_error(Manifold("euclidean(n=2)").distance({0, 0}, {3 * scale, 4 * scale}), 5 * scale) < 1e-15);
        for (const std::string spec : {"sphere(n=3)", "grassmann(n=5, p=2)", "rotation(n=3)", "unitary(n=2)"}) {
            const Manifold m(spec);
            const Vector x = m.random_point(5);
            CHECK(difference(m.apply(rimini_manifold_project_point, scaled(scale, x)), x) < 2e-15);
        }
    }
    const Manifold positive("positive(n=1)");
    CHECK(relative_error(positive.distance({1e-300}, {1e300}), 600 * std::log(10)) < 1e-15);
    for (const std::string spec : {"sphere(n=3)", "grassmann(n=3, p=1)", "stiefel(n=3, p=1)"}) {
        for (const double scale : {1e-120, 1e120}) {
            INFO(spec, " with the scale ", scale);
            const Manifold m(spec);
            const Vector x = Solver(weighted_squares(m, scaled(scale, {1, 2, 3}))).run({1.0 / 3, 2.0 / 3, 2.0 / 3});
            CHECK(std::hypot(x[1], x[2]) < 1e-7);
        }
    }
}

TEST_CASE("points do not drift off the manifold where the plain formulas are unstable") {
    for (const std::string spec : {"sphere(n=3)", "stiefel(n=3, p=2)", "grassmann(n=3, p=2)", "oblique(n=3, p=1)"}) {
        for (const std::string method : {"rgd(L=10", "rnag_c(L=10", "rgd(geometry=approximate, L=10"}) {
            INFO(spec, " with ", method);
            const Manifold m(spec);
            const Solver solver(weighted_squares(m, {11, 12, 13}),
                                method + ", max_iterations=1000, gradient_tolerance=0)");
            const Vector x = solver.run(m.random_point(6));
            const std::size_t p = x.size() / 3;
            CHECK(difference(times(p, transposed(3, x), x), identity(p)) < 2e-15);
        }
    }
}

TEST_CASE("the Hessian takes in the curvature of the constraint") {
    for (const char* spec : {"sphere(n=3)", "stiefel(n=3, p=1)", "grassmann(n=3, p=1)", "complex_sphere(n=3)"}) {
        const Manifold m(spec);
        const Vector product = m.apply(rimini_manifold_convert_hessian, on(m, {1, 0, 0}), on(m, {2, 0, 0}),
                                       on(m, {0, 1, 0}), on(m, {0, 4, 0}));
        CHECK(difference(product, on(m, {0, 2, 0})) < 1e-15);
    }
    for (const std::string spec : {"rotation(n=2)", "rotation(n=3)", "rotation(n=4)", "unitary(n=3)"}) {
        INFO(spec);
        const Manifold m(spec);
        const Vector x = m.random_point(7), v = random_tangent(m, x, 8, 1);
        CHECK(difference(m.apply(rimini_manifold_convert_hessian, x, x, v, v), Vector(x.size())) < 1e-15);
    }
}
