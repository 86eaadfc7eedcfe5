// Each geometry against a closed form, or against another manifold that is known to be the same.
#include "support.hpp"

using namespace harness;

namespace {

// Checks distance, exp, log and transport against those of a manifold that is isometric by `map`, with `push` as its
// derivative.
using Map = std::function<Vector(const Vector&)>;
using Push = std::function<Vector(const Vector&, const Vector&)>;

void check_isometry(const std::string& spec, const std::string& image_spec, const Map& map, const Push& push) {
    const Manifold m(spec), image(image_spec);
    for (int seed = 0; seed < 15; seed += 3) {
        INFO(spec, " as ", image_spec, " with the seed ", seed);
        const Vector x = m.random_point(seed), v = random_tangent(m, x, seed + 1, 1.4);
        const Vector y = m.exp(x, v), w = random_tangent(m, x, seed + 2, 1);
        CHECK(difference(map(y), image.exp(map(x), push(x, v))) < 1e-13);
        CHECK(relative_error(m.distance(x, y), image.distance(map(x), map(y))) < 1e-13);
        CHECK(difference(push(x, m.log(x, y)), image.log(map(x), map(y))) < 1e-13);
        CHECK(difference(push(y, m.transport(x, y, w)), image.transport(map(x), map(y), push(x, w))) < 1e-13);
    }
}

void check_linear_isometry(const std::string& spec, const std::string& image_spec, const Map& map) {
    check_isometry(spec, image_spec, map, [&](const Vector& /*x*/, const Vector& v) { return map(v); });
}

}  // namespace

TEST_CASE("manifolds that are the same in two ways agree") {
    const Map same = [](const Vector& x) { return x; };
    check_linear_isometry("stiefel(n=5, p=1)", "sphere(n=5)", same);
    check_linear_isometry("grassmann(n=5, p=1)", "sphere(n=5)", same);
    check_linear_isometry("complex_stiefel(n=3, p=1)", "sphere(n=6)", same);
    check_linear_isometry("unitary(n=1)", "sphere(n=2)", same);
    check_linear_isometry("rotation(n=2)", "stiefel(n=2, p=2)", same);
    check_linear_isometry("rotation(n=3)", "stiefel(n=3, p=3)", same);
    check_linear_isometry("rotation(n=4)", "unitary(n=4)", as_complex);
    check_linear_isometry("stiefel(n=5, p=3)", "complex_stiefel(n=5, p=3)", as_complex);
    check_linear_isometry("grassmann(n=5, p=3)", "complex_grassmann(n=5, p=3)", as_complex);
    check_linear_isometry("positive(n=2)", "spd(n=2)", diagonal);
}

TEST_CASE("the Poincare ball is the hyperboloid seen from its other pole") {
    const auto gap = [](const Vector& x) { return 1 - times(1, x, x)[0]; };
    const Map map = [&](const Vector& x) { return joined(scaled(2 / gap(x), x), {2 / gap(x) - 1}); };
    const Push push = [&](const Vector& x, const Vector& v) {
        const double rise = 4 * times(1, x, v)[0] / (gap(x) * gap(x));
        return joined(times(3, joined(x, v), {rise, 2 / gap(x)}), {rise});
    };
    check_isometry("poincare_ball(n=3)", "hyperbolic(n=3)", map, push);
}

TEST_CASE("the simplex has the Fisher-Rao distance") {
    const Manifold m("simplex(n=3)");
    const Vector x{0.2, 0.3, 0.5}, y{0.7, 0.2, 0.1}, v{0.1, 0.2, -0.3};
    CHECK(relative_error(m.distance(x, y), 2 * std::acos(std::sqrt(0.14) + std::sqrt(0.06) + std::sqrt(0.05))) < 1e-14);
    CHECK(relative_error(m.inner(x, v, v), 0.01 / 0.2 + 0.04 / 0.3 + 0.09 / 0.5) < 1e-14);
}

TEST_CASE("a minimum on the boundary of the simplex is found") {
    const Manifold m("simplex(n=4)");
    const Vector target{0.9, 0.5, -0.3, 0.1};
    const Problem nearest(m, [&](const double* x, double* gradient) {
        for (int i = 0; i < 4; ++i) gradient[i] = x[i] - target[i];
        return times(1, Vector(gradient, gradient + 4), Vector(gradient, gradient + 4))[0] / 2;
    });
    for (const std::string method : {"lbfgs", "cg", "trust_regions", "rgd(L=2)"}) {
        INFO(method);
        const Solver solver(nearest, method);
        const Vector x = solver.run(Vector(4, 0.25));
        CHECK(solver["converged"] == 1);
        CHECK(difference(x, {0.7, 0.3, 0, 0}) < 1e-7);
        CHECK(rimini_manifold_check_point(m, x.data()) == RIMINI_OK);
    }
}

TEST_CASE("the Stiefel log recovers every velocity inside the injectivity radius") {
    for (const std::string spec : {"stiefel(n=3, p=2)", "stiefel(n=6, p=2)", "stiefel(n=5, p=4)", "stiefel(n=12, p=5)",
                                   "complex_stiefel(n=3, p=2)"}) {
        const Manifold m(spec);
        for (int seed = 0; seed < 12; ++seed) {
            INFO(spec, " with the seed ", seed);
            const Vector x = m.random_point(seed), v = random_tangent(m, x, 100 + seed, 3.1 - 0.2 * seed);
            CHECK(difference(m.log(x, m.exp(x, v)), v) < 1e-12);
        }
    }
}

TEST_CASE("the Stiefel log joins unrelated points") {
    for (const std::string spec :
         {"stiefel(n=3, p=2)", "stiefel(n=5, p=4)", "stiefel(n=20, p=5)", "complex_stiefel(n=4, p=3)"}) {
        const Manifold m(spec);
        for (int seed = 0; seed < 10; ++seed) {
            INFO(spec, " with the seed ", seed);
            const Vector x = m.random_point(seed), y = m.random_point(100 + seed);
            CHECK(difference(m.exp(x, m.log(x, y)), y) < 1e-13);
        }
    }
}

TEST_CASE("the Stiefel log joins a basis to one whose columns are all nearly reversed") {
    const Manifold m("stiefel(n=7, p=3)");
    const Vector x = m.random_point(1), opposite = scaled(-1, x);
    for (const double gap : {1e-14, 1e-11, 1e-8, 1e-5, 1e-2}) {
        INFO(gap);
        const Vector y = m.exp(opposite, random_tangent(m, opposite, 2, gap)), v = m.log(x, y);
        CHECK(difference(m.exp(x, v), y) < 1e-13);
        CHECK(std::abs(std::sqrt(m.inner(x, v, v)) - pi * std::sqrt(3)) < gap + 1e-13);
    }
}

TEST_CASE("transport around an octant turns a tangent by the area times the curvature") {
    const Manifold sphere("sphere(n=3)");
    const Vector a{1, 0, 0}, b{0, 1, 0}, c{0, 0, 1};
    CHECK(difference(sphere.transport(c, a, sphere.transport(b, c, sphere.transport(a, b, b))), c) < 1e-15);
}

TEST_CASE("dimensions and curvature bounds are the known ones") {
    struct Facts {
        std::string spec;
        double dimension, lowest, highest;
    };
    for (const Facts& facts : std::vector<Facts>{{"euclidean(n=3)", 3, 0, 0},
                                                 {"complex_sphere(n=3)", 5, 1, 1},
                                                 {"hyperbolic(n=3)", 3, -1, -1},
                                                 {"poincare_ball(n=3)", 3, -1, -1},
                                                 {"simplex(n=4)", 3, 0.25, 0.25},
                                                 {"grassmann(n=5, p=2)", 6, 0, 2},
                                                 {"grassmann(n=5, p=4)", 4, 1, 1},
                                                 {"complex_grassmann(n=5, p=2)", 12, 0, 4},
                                                 {"complex_grassmann(n=3, p=1)", 4, 1, 4},
                                                 {"stiefel(n=5, p=2)", 7, -0.5, 1},
                                                 {"complex_stiefel(n=5, p=2)", 16, -0.5, 1},
                                                 {"rotation(n=3)", 3, 0.125, 0.125},
                                                 {"rotation(n=5)", 10, 0, 0.25},
                                                 {"unitary(n=3)", 9, 0, 0.5},
                                                 {"complex_circle(n=3)", 3, 0, 0},
                                                 {"oblique(n=3, p=4)", 8, 0, 1},
                                                 {"power(hyperbolic(n=2), 1)", 2, -1, -1},
                                                 {"product(sphere(n=3), hyperbolic(n=2))", 4, -1, 1}}) {
        INFO(facts.spec);
        const Manifold m(facts.spec);
        CHECK(m["dimension"] == facts.dimension);
        CHECK(m["curvature_min"] == facts.lowest);
        CHECK(m["curvature_max"] == facts.highest);
    }
}
