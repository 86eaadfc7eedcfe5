// Costs that are not smooth: a penalty with its proximal map, or subgradients alone.
#include "plugins/algorithms/published/costs.hpp"

using namespace costs;

namespace {

double shrink(double value, double by) { return std::copysign(std::max(std::abs(value) - by, 0.0), value); }

// scale (sum of d_i (x_i - a_i)^2 / 2 + |x|_1). Each coordinate of the minimizer is a_i, shrunk by 1/d_i.
struct Lasso {
    explicit Lasso(double factor)
        : scale(factor), problem(Manifold("euclidean(n=4)"), [this](const double* x, double* gradient) {
              double cost = 0;
              for (int i = 0; i < 4; ++i) {
                  gradient[i] = scale * d[i] * (x[i] - a[i]);
                  cost += gradient[i] * (x[i] - a[i]) / 2;
              }
              return cost;
          }) {
        const rimini_penalty penalty = [](void* user, int64_t size, const double* x, double* value) {
            *value = 0;
            for (int64_t i = 0; i < size; ++i) *value += *static_cast<double*>(user) * std::abs(x[i]);
            return RIMINI_OK;
        };
        const rimini_proximal proximal = [](void* user, int64_t size, const double* x, double step, double* y) {
            for (int64_t i = 0; i < size; ++i) y[i] = shrink(x[i], *static_cast<double*>(user) * step);
            return RIMINI_OK;
        };
        ok(rimini_problem_set_penalty(problem, penalty, proximal, &scale));
    }

    const Vector d = {0.5, 1, 4, 10};
    const Vector a = {3, -0.4, -2, 0.05};
    const Vector minimizer = {1, 0, -1.75, 0};
    double scale;
    Problem problem;
};

// d(x, p)^2 / 2 + weight d(x, q), whose proximal map moves towards q. The minimizer is `weight` from p, or else q.
struct Tether {
    Tether(const std::string& spec, double strength)
        : manifold(spec),
          problem(manifold, [this](const double* x, double* gradient) { return pull(x, gradient); }),
          p(manifold.random_point(1)),
          weight(strength) {
        q = towards(p, manifold.random_point(2), 0.8);
        ok(rimini_problem_set_gradient(problem, "riemannian"));
        const rimini_penalty penalty = [](void* user, int64_t size, const double* x, double* value) {
            const auto& self = *static_cast<Tether*>(user);
            *value = self.weight * self.manifold.distance(Vector(x, x + size), self.q);
            return RIMINI_OK;
        };
        const rimini_proximal proximal = [](void* user, int64_t size, const double* x, double step, double* y) {
            const auto& self = *static_cast<Tether*>(user);
            const Vector moved = self.towards(Vector(x, x + size), self.q, step * self.weight);
            std::copy(moved.begin(), moved.end(), y);
            return RIMINI_OK;
        };
        ok(rimini_problem_set_penalty(problem, penalty, proximal, this));
    }

    double pull(const double* coordinates, double* gradient) const {
        const Vector x(coordinates, coordinates + manifold.size());
        const Vector away = scaled(-1, manifold.log(x, p));
        std::copy(away.begin(), away.end(), gradient);
        return manifold.inner(x, away, away) / 2;
    }

    [[nodiscard]] Vector towards(const Vector& x, const Vector& y, double length) const {
        const double distance = manifold.distance(x, y);
        return distance <= length ? y : manifold.exp(x, scaled(length / distance, manifold.log(x, y)));
    }

    Manifold manifold;
    Problem problem;
    Vector p, q;
    double weight;
};

}  // namespace

TEST_CASE("the proximal methods find a sparse minimizer with its exact zeros") {
    for (const double scale : {1e-12, 1.0, 1e12}) {
        const Lasso lasso(scale);
        const std::string fixed = "proximal_gradient(L=" + digits(10 * scale) + ")";
        for (const std::string& spec :
             {std::string("auto"), fixed, std::string("catalyst"), "catalyst(inner=" + fixed + ")"}) {
            // At a the smooth part has no gradient, and only the penalty pulls.
            for (const Vector& start : {Vector{5, 5, 5, 5}, lasso.a, Vector{0, 0, 0, 0}}) {
                INFO(spec, " at scale ", scale, " from ", start[0]);
                const Solver solver(lasso.problem, with(spec, "history=1"));
                const Vector x = solver.run(start);
                CHECK(solver["converged"] == 1);
                CHECK(difference(x, lasso.minimizer) < 2e-6);
                CHECK(x[1] == 0);
                CHECK(x[3] == 0);
                CHECK(largest_rise(solver.history("cost")) < 1e-14 * scale);
                solver.run(lasso.minimizer);
                CHECK(solver["converged"] == 1);
            }
        }
    }
}

TEST_CASE("the proximal methods find the minimizer on curved manifolds, on and off the kink") {
    for (const std::string manifold : {"sphere(n=4)", "hyperbolic(n=3)", "spd(n=2)"}) {
        for (const double weight : {0.3, 2.0}) {
            const Tether tether(manifold, weight);
            const Vector start = tether.towards(tether.p, tether.manifold.random_point(3), 1);
            for (const std::string spec : {"proximal_gradient", "proximal_gradient(L=4)", "catalyst"}) {
                INFO(manifold, " ", spec, " with weight ", weight);
                const Solver solver(tether.problem, spec);
                CHECK(tether.manifold.distance(solver.run(start), tether.towards(tether.p, tether.q, weight)) < 1e-7);
                CHECK(solver["converged"] == 1);
            }
        }
    }
}

TEST_CASE("an inner algorithm that would ignore the penalty is refused") {
    const Lasso lasso(1);
    CHECK(refused_spec(lasso.problem, "catalyst(inner=rgd)", "penalty"));
}

TEST_CASE("subgradients descend a narrow valley to its kink, at any scale") {
    for (const double scale : {1e-12, 1.0, 1e12}) {
        const Problem valley(Manifold("euclidean(n=2)"), [=](const double* x, double* gradient) {
            const double across = x[0] - x[1];
            const double along = x[0] + x[1] - 2;
            gradient[0] = scale * (std::copysign(5, across) + std::copysign(1, along));
            gradient[1] = scale * (-std::copysign(5, across) + std::copysign(1, along));
            return scale * (5 * std::abs(across) + std::abs(along));
        });
        // From the floor of the valley, minus the subgradient points uphill.
        for (const Vector& start : {Vector{7, -3}, Vector{4, 4}}) {
            INFO("at scale ", scale, " from ", start[0]);
            const Solver solver(valley, "subgradient(max_iterations=4000, history=1)");
            CHECK(difference(solver.run(start), {1, 1}) < 1e-10);
            CHECK(largest_rise(solver.history("cost")) < 1e-11 * scale);

            // The default of five inner steps is too few for the step to shrink that far.
            const Solver outer(valley, "catalyst(inner=subgradient, T=30, S=30, max_iterations=100)");
            CHECK(difference(outer.run(start), {1, 1}) < 1e-5);
        }
    }
}

TEST_CASE("subgradients find a geometric median that is one of the points") {
    const Manifold manifold("hyperbolic(n=3)");
    const Problem problem(manifold, "geometric_median");
    Vector points;
    for (int64_t seed = 0; seed < 4; ++seed) {
        const Vector point = manifold.random_point(seed);
        points.insert(points.end(), point.begin(), point.end());
    }
    problem.set_dense("points", 4, points);
    problem.set_dense("weights", 4, {4, 1, 1, 1});
    for (const std::string spec : {"subgradient", "catalyst(inner=subgradient)"}) {
        INFO(spec);
        const Solver solver(problem, with(spec, "max_iterations=1000"));
        CHECK(manifold.distance(solver.run(manifold.random_point(7)), manifold.random_point(0)) < 1e-6);
    }
}

TEST_CASE("subgradients converge on smooth costs too") {
    const Solver offset(quadratic("sphere(n=3)", {1, 2, 9}, 1, 1e6), "subgradient(gradient_tolerance=1e-10)");
    const Vector x = offset.run({0.48, 0.6, 0.64});
    CHECK(std::hypot(x[1], x[2]) < 2e-10);

    const Solver steep(trace_minus_log_det(), "subgradient(gradient_tolerance=1e-9)");
    CHECK(difference(steep.run({1000, 0, 0, 1}), {1, 0, 0, 1}) < 1e-8);
}

TEST_CASE("a given step of subgradient falls with the root of k") {
    const Solver solver(quadratic("euclidean(n=1)", {1}), exactly("subgradient(step=0.5)", 3));
    CHECK(solver.run({1})[0] == doctest::Approx(0.5 * (1 - 0.5 / std::sqrt(2)) * (1 - 0.5 / std::sqrt(3))));
}
