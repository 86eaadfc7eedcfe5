// With L missing, the methods find a step whatever the scale, offset and steepness of the cost.
#include "costs.hpp"

using namespace costs;

namespace {

// Every cost below has curvature 1 or more near its minimizer, times its scale.
std::vector<std::string> methods(double scale = 1) {
    const std::string mu = "mu=" + digits(0.2 * scale);
    return {"rgd",
            "rnag_c",
            with("rnag_sc", mu),
            "sirnag",
            with("sirnag", mu),
            with("sirnag(option=1)", mu),
            with("ragd", mu),
            "ragdsdr",
            "ragdsdr(coupling=fixed)",
            "proximal_gradient"};
}

const Vector diagonal = {1, 2, 9};
const Vector oblique = {0.48, 0.6, 0.64};

double off_axis(const Vector& x) { return std::hypot(x[1], x[2]); }

}  // namespace

TEST_CASE("scaling the cost by a power of two changes no iterate") {
    for (const double scale : {0x1p-400, 0x1p-40, 0x1p40, 0x1p400}) {
        for (std::size_t i = 0; i < methods().size(); ++i) {
            INFO(methods(scale)[i], " at scale ", scale);
            const Solver plain(quadratic("sphere(n=3)", diagonal), methods()[i]);
            const Solver rescaled(quadratic("sphere(n=3)", diagonal, scale), methods(scale)[i]);
            const Vector x = plain.run(oblique);
            CHECK(off_axis(x) < 1e-7);
            CHECK(difference(rescaled.run(oblique), x) < 1e-15);
            CHECK(rescaled["iterations"] == plain["iterations"]);
            CHECK(rescaled["converged"] == 1);
        }
    }
}

TEST_CASE("the estimate of L is near the true one, whatever the size of the point") {
    for (const double size : {1e-30, 1.0, 1e30}) {
        for (const std::string& spec : methods()) {
            INFO(spec, " at size ", size);
            const Solver solver(quadratic("euclidean(n=3)", diagonal), spec);
            const Vector x = solver.run(scaled(size, oblique));
            CHECK(solver.stop_reason() == "gradient_tolerance");
            CHECK(difference(x, {0, 0, 0}) < 1e-7 * size);
            CHECK(solver["L"] >= 1);
            CHECK(solver["L"] <= 18);
        }
    }
}

TEST_CASE("slopes carry on where the differences of costs are lost in rounding") {
    for (const std::string& spec : methods()) {
        INFO(spec);
        const Solver offset(quadratic("sphere(n=3)", diagonal, 1, 1e6), with(spec, "gradient_tolerance=1e-10"));
        CHECK(off_axis(offset.run(oblique)) < 2e-10);
        CHECK(offset.stop_reason() == "gradient_tolerance");

        const Solver cancelled(quadratic("sphere(n=3)", diagonal, 1, -0.5), with(spec, "gradient_tolerance=1e-13"));
        CHECK(off_axis(cancelled.run({1, 1e-6, 1e-6})) < 2e-13);

        const Solver shifted(quadratic("sphere(n=3)", {1e6 + 1, 1e6 + 2, 1e6 + 3}), spec);
        CHECK(off_axis(shifted.run(oblique)) < 2e-8);
        CHECK(shifted["converged"] == 1);
    }
}

TEST_CASE("the estimate follows a curvature that changes by orders of magnitude") {
    for (const double size : {1e-8, 1e3, 1e12}) {
        for (const std::string& spec : methods()) {
            INFO(spec, " from ", size);
            const Solver solver(trace_minus_log_det(), with(spec, "gradient_tolerance=1e-9"));
            CHECK(difference(solver.run({size, 0, 0, 1}), {1, 0, 0, 1}) < 1e-8);
            CHECK(solver["iterations"] < 500);
        }
    }
}

TEST_CASE("a step that leaves the cost's domain is shortened") {
    const rimini_objective barrier = [](void*, int64_t, const double* x, double* cost, double* gradient) {
        if (x[0] <= 0) return RIMINI_CANNOT_EVALUATE;
        *cost = 100 * x[0] - std::log(x[0]);
        if (gradient != nullptr) gradient[0] = 100 - 1 / x[0];
        return RIMINI_OK;
    };
    for (const std::string& spec : methods(1e4)) {
        INFO(spec);
        const Solver solver(Problem(Manifold("euclidean(n=1)"), barrier, nullptr), spec);
        CHECK(difference(solver.run({5}), {0.01}) < 1e-9);
    }
}

TEST_CASE("a run from the answer, or with no tolerance, ends as converged") {
    for (const std::string manifold : {"sphere(n=5)", "hyperbolic(n=5)", "spd(n=4)"}) {
        const BalancedMean mean(manifold, 0.7);
        for (const std::string& spec : methods()) {
            INFO(manifold, " ", spec);
            const Solver solver(mean.problem, spec);
            const Vector answer = solver.run(mean.start);
            CHECK(mean.manifold.distance(answer, mean.centre) < 1e-7);
            CHECK(mean.manifold.distance(solver.run(answer), mean.centre) < 1e-7);
            CHECK(solver["converged"] == 1);
            solver.set("gradient_tolerance", 0);
            CHECK(mean.manifold.distance(solver.run(mean.start), mean.centre) < 1e-12);
            CHECK(solver["converged"] == 1);
        }
    }
}

TEST_CASE("a gradient with the wrong sign stalls at once") {
    for (const double offset : {0.0, 1e6}) {
        const Problem problem(Manifold("sphere(n=3)"), [=](const double* x, double* gradient) {
            double cost = offset;
            for (int i = 0; i < 3; ++i) {
                cost += diagonal[i] * x[i] * x[i] / 2;
                gradient[i] = -diagonal[i] * x[i];
            }
            return cost;
        });
        for (const std::string& spec : methods()) {
            INFO(spec, " with offset ", offset);
            const Solver solver(problem, spec);
            CHECK(difference(solver.run(oblique), oblique) < 1e-5);
            CHECK(solver.stop_reason() == "stalled");
            CHECK(contains(solver.message(), "gradient"));
            CHECK(solver["iterations"] < 100);
        }
    }
}

TEST_CASE("an L that is far too small stalls, and the message names the step") {
    const Problem problems[] = {quadratic("euclidean(n=3)", diagonal), quadratic("sphere(n=3)", diagonal)};
    for (const Problem& problem : problems) {
        for (const std::string& spec : methods(0.01)) {
            INFO(spec);
            const Solver solver(problem, with(spec, "L=0.01"));
            const Vector x = solver.run(oblique);
            CHECK(std::isfinite(x[0] + x[1] + x[2]));
            CHECK(solver.stop_reason() == "stalled");
            CHECK(contains(solver.message(), "step"));
        }
    }
}
