// Products and powers against their parts.
#include <rimini/plugin.h>

#include "support.hpp"

using namespace harness;

namespace {

void check_against_parts(const std::string& spec, const std::vector<std::string>& parts) {
    INFO(spec);
    Vector x, y, v, exp, retracted, log, moved;
    double square = 0, inner = 0;
    int seed = 0;
    for (const std::string& part : parts) {
        const Manifold m(part);
        const bool rests = seed == 3;
        const Vector from = m.random_point(++seed), to = rests ? from : m.random_point(seed + 1);
        const Vector step = random_tangent(m, from, seed += 2, rests ? 0 : 0.5);
        x = joined(x, from);
        y = joined(y, to);
        v = joined(v, step);
        exp = joined(exp, m.exp(from, step));
        retracted = joined(retracted, m.apply(rimini_manifold_retract, from, step));
        log = joined(log, m.log(from, to));
        moved = joined(moved, m.transport(from, to, step));
        square += std::pow(m.distance(from, to), 2);
        inner += m.inner(from, step, m.log(from, to));
    }
    const Manifold whole(spec);
    CHECK(difference(whole.exp(x, v), exp) < 1e-14);
    CHECK(difference(whole.apply(rimini_manifold_retract, x, v), retracted) < 1e-14);
    CHECK(difference(whole.log(x, y), log) < 1e-14);
    CHECK(difference(whole.transport(x, y, v), moved) < 1e-14);
    CHECK(relative_error(whole.distance(x, y), std::sqrt(square)) < 1e-14);
    CHECK(std::abs(whole.inner(x, v, log) - inner) < 1e-14);
}

// The real line, with only the operations that a manifold must have.
void register_bare_line(const Context& context) {
    rimini_manifold_table table{};
    table.struct_size = sizeof table;
    table.create = [](const rimini_host*, const rimini_options*, rimini_manifold_info* info, void**) {
        info->size = info->dimension = 1;
        return 0;
    };
    table.project_point = [](const rimini_geometry*, double*, double* defect) {
        *defect = 0;
        return 0;
    };
    table.project_tangent = [](const rimini_geometry*, const double*, const double* ambient, double* v) {
        *v = *ambient;
        return 0;
    };
    table.retract = [](const rimini_geometry*, const double* x, const double* d, double t, double* y) {
        *y = *x + t * *d;
        return 0;
    };
    const rimini_descriptor line{sizeof line, RIMINI_KIND_MANIFOLD, 0, "line", "A line.", nullptr, nullptr, &table};
    ok(rimini_context_register(context, &line));
}

}  // namespace

TEST_CASE("a product or a power acts on each part as that part does, also where one part rests") {
    check_against_parts("product(spd(n=2), sphere(n=3), grassmann(n=4, p=2), hyperbolic(n=2), simplex(n=3))",
                        {"spd(n=2)", "sphere(n=3)", "grassmann(n=4, p=2)", "hyperbolic(n=2)", "simplex(n=3)"});
    for (const std::string part : {"sphere(n=2)", "sphere(n=3)", "sphere(n=5)", "rotation(n=2)", "rotation(n=3)",
                                   "euclidean(n=2)", "positive(n=2)", "spd(n=2)", "stiefel(n=4, p=2)"}) {
        check_against_parts("power(" + part + ", count=3)", {part, part, part});
    }
    check_against_parts("oblique(n=4, p=2)", {"sphere(n=4)", "sphere(n=4)"});
    check_against_parts("complex_circle(n=2)", {"sphere(n=2)", "sphere(n=2)"});
}

TEST_CASE("algorithms minimize a sum over a sphere and a plane") {
    const Problem sum(Manifold("product(sphere(n=3), euclidean(n=2))"), [](const double* x, double* gradient) {
        const double weights[] = {1, 2, 3, 1, 1}, centre[] = {0, 0, 0, 1, 2};
        double cost = 0;
        for (int i = 0; i < 5; ++i) {
            gradient[i] = 2 * weights[i] * (x[i] - centre[i]);
            cost += gradient[i] * (x[i] - centre[i]) / 2;
        }
        return cost;
    });
    for (const std::string method : {"lbfgs", "cg", "bb", "trust_regions", "rnag", "rgd", "rnag_c", "sirnag", "ragdsdr",
                                     "rnag_sc(L=6, mu=1)", "ragd(L=6, mu=1)"}) {
        INFO(method);
        const Solver solver(sum, method);
        solver.run({2.0 / 3, 2.0 / 3, 1.0 / 3, 0, 0});
        CHECK(std::abs(solver["cost"] - 1) < 1e-12);
    }
}

TEST_CASE("a power stacks vectors as columns and matrices as slices") {
    const auto shape = [](const char* spec) {
        const Manifold m(spec);
        return Vector{m["rows"], m["columns"], m["slices"], m["complex"]};
    };
    CHECK(shape("oblique(n=3, p=5)") == Vector{3, 5, 1, 0});
    CHECK(shape("complex_circle(n=4)") == Vector{4, 1, 1, 1});
    CHECK(shape("power(euclidean(n=2), 5)") == Vector{2, 5, 1, 0});
    CHECK(shape("power(complex_stiefel(n=3, p=2), 5)") == Vector{3, 2, 5, 1});
    CHECK(shape("product(rotation(n=3), euclidean(n=3))") == Vector{12, 1, 1, 0});
}

TEST_CASE("one bad part among many is found, and named") {
    const Manifold m("power(rotation(n=3), 20000)");
    Vector x = m.random_point(1);
    const std::size_t last = x.size() - 9;
    for (std::size_t i = last; i < x.size(); ++i) x[i] *= 1.001;
    CHECK(refused(rimini_manifold_check_point(m, x.data()), "0.001"));
    for (std::size_t i = last; i < x.size(); ++i) x[i] /= -1.001;
    CHECK(refused(rimini_manifold_check_point(m, x.data()), "index 19999 a part that has determinant -1"));
    CHECK(refused(creation_status("product(sphere(n=3), stiefel(n=2, p=3))"), "p = 3 is larger than n = 2"));
}

TEST_CASE("a product lacks what one of its parts lacks, and is still solved") {
    const Context context;
    register_bare_line(context);
    const Manifold m("product(sphere(n=2), power(line, 2))", context);
    CHECK(m["has_exp"] + m["has_log"] + m["has_transport"] == 0);
    Vector x{1, 0, 0, 0};
    CHECK(rimini_manifold_log(m, x.data(), x.data(), Vector(4).data()) == RIMINI_ERROR_UNSUPPORTED);
    const Vector target{0.6, 0.8, 3, 4};
    const Problem nearest(m, [&](const double* at, double* gradient) {
        for (int i = 0; i < 4; ++i) gradient[i] = at[i] - target[i];
        return times(1, Vector(gradient, gradient + 4), Vector(gradient, gradient + 4))[0] / 2;
    });
    CHECK(difference(Solver(nearest).run(x), target) < 1e-7);
    CHECK(Report(rimini_manifold_check, m, nullptr)["passed"] == 1);
}
