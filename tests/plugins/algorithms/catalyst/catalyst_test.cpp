#include "plugins/algorithms/published/costs.hpp"

#include <rimini/plugin.h>

#include <barrier>
#include <thread>
#include <utility>

using namespace costs;

namespace {

const Vector oblique = {0.48, 0.6, 0.64};

// An inner algorithm that only shows its function to a test.
thread_local std::function<void(const rimini_function&, const double* centre)> inspect;

Context context_with_inspector() {
    rimini_algorithm_table table{};
    table.struct_size = sizeof table;
    table.create = [](const rimini_host*, const rimini_options*, const rimini_geometry*, const rimini_function* f,
                      void** self) {
        *self = const_cast<rimini_function*>(f);
        return RIMINI_OK;
    };
    table.step = [](void* self, double* x) {
        if (inspect) std::exchange(inspect, nullptr)(*static_cast<const rimini_function*>(self), x);
        return RIMINI_NO_PROGRESS;
    };
    const rimini_descriptor descriptor{
        sizeof descriptor, RIMINI_KIND_ALGORITHM, 0, "inspector", "Looks at its function.", nullptr, nullptr, &table};
    Context context;
    ok(rimini_context_register(context, &descriptor));
    return context;
}

// One of two threads that each hold a shard.
struct Rank {
    std::barrier<>& meeting;
    Vector& mine;
    const Vector& theirs;

    static int32_t sum(void* self, double* values, int64_t count) {
        const auto& rank = *static_cast<Rank*>(self);
        rank.mine.assign(values, values + count);
        rank.meeting.arrive_and_wait();
        for (int64_t i = 0; i < count; ++i) values[i] += rank.theirs[i];
        rank.meeting.arrive_and_wait();
        return RIMINI_OK;
    }
};

// The subproblem for kappa = 2 and the centre 1, of a cost that is 3x^2/2 on each rank: the sums of its shards' costs
// and gradients at 5, and its Hessian.
Vector sharded_subproblem(int32_t index, Rank rank) {
    const Problem problem(Manifold("euclidean(n=1)", context_with_inspector()), [](const double* x, double* gradient) {
        gradient[0] = 3 * x[0];
        return 1.5 * x[0] * x[0];
    });
    const rimini_operator hessian = [](void*, int64_t, const double*, const double* v, double* product) {
        product[0] = 3 * v[0];
        return RIMINI_OK;
    };
    const rimini_collectives collectives{sizeof collectives, &rank, index, 2, Rank::sum, nullptr};
    ok(rimini_problem_set_hessian(problem, hessian, nullptr));
    ok(rimini_problem_set_collectives(problem, &collectives));
    Vector seen(3);
    inspect = [&](const rimini_function& h, const double*) {
        const auto* shard = static_cast<const rimini_shard*>(h.extension(h.self, RIMINI_SHARD_EXTENSION));
        if (shard == nullptr) return;
        const double x = 5;
        const double v = 1;
        ok(shard->sum(shard->self, shard->evaluate(shard->self, &x, &seen[0], &seen[1]), seen.data(), 2));
        ok(h.hessian(h.self, &x, &v, &seen[2]));
    };
    Solver(problem, exactly("catalyst(inner=inspector, kappa=2)", 1)).run({1});
    return seen;
}

}  // namespace

TEST_CASE("on euclidean space catalyst is Algorithms A1 and A2 written out") {
    const Vector d = {0.01, 0.3, 4};
    const auto f = [&](const Vector& x) { return (d[0] * x[0] * x[0] + d[1] * x[1] * x[1] + d[2] * x[2] * x[2]) / 2; };
    const auto descend = [&](const Vector& c, double kappa, double steps) {
        Vector y = c;
        for (int step = 0; step < steps; ++step) {
            for (int i = 0; i < 3; ++i) y[i] -= (d[i] * y[i] + kappa * (y[i] - c[i])) / (4 + kappa);
        }
        return y;
    };
    Vector x = oblique;
    Vector v = x;
    double alpha = 1;
    double kappa = 0.1;
    for (int k = 1; k <= 12; ++k) {
        Vector b;
        for (;; kappa *= 2) {
            b = descend(x, kappa, 5);
            double distance = 0;
            double gradient = 0;
            for (int i = 0; i < 3; ++i) {
                distance = std::hypot(distance, b[i] - x[i]);
                gradient = std::hypot(gradient, d[i] * b[i] + kappa * (b[i] - x[i]));
            }
            if (f(b) + kappa / 2 * distance * distance <= f(x) && gradient <= kappa * distance) break;
        }
        Vector c(3);
        for (int i = 0; i < 3; ++i) c[i] = x[i] + alpha * (v[i] - x[i]);
        const Vector t = descend(c, 1, std::ceil(10 * std::log(k + 1)));
        for (int i = 0; i < 3; ++i) v[i] = x[i] + (t[i] - x[i]) / alpha;
        alpha = (std::sqrt(std::pow(alpha, 4) + 4 * alpha * alpha) - alpha * alpha) / 2;
        x = f(b) <= f(t) ? b : t;

        const Solver solver(quadratic("euclidean(n=3)", d), exactly("catalyst(inner=rgd(L=4))", k));
        CHECK(difference(solver.run(oblique), x) < 1e-13);
        CHECK(solver["kappa"] == kappa);
        CHECK(solver["kappa_cvx"] == 1);
    }
    CHECK(kappa > 0.1);
}

TEST_CASE("catalyst never raises the cost, around any inner algorithm and in either form") {
    for (const std::string manifold : {"hyperbolic(n=4)", "spd(n=3)", "sphere(n=4)", "grassmann(n=5, p=2)"}) {
        const BalancedMean mean(manifold, 0.6);
        for (const std::string inner :
             {"rgd", "rgd(L=30)", "rnag_c(L=3)", "rnag_sc(mu=0.1)", "sirnag", "ragdsdr", "lbfgs", "cg", "bb", "rnag",
              "trust_regions", "auto", "subgradient", "proximal_gradient", "catalyst(S=1)"}) {
            for (const std::string form : {"geometry=exact", "geometry=approximate"}) {
                INFO(manifold, " ", inner, " ", form);
                const Solver solver(mean.problem, with("catalyst(history=1, inner=" + inner + ")", form));
                CHECK(mean.manifold.distance(solver.run(mean.start), mean.centre) < 1e-7);
                CHECK(solver["converged"] == 1);
                CHECK(largest_rise(solver.history("cost")) < 1e-14);
            }
        }
    }
}

TEST_CASE("catalyst doubles kappa on a cost that is not convex, and ends at a stationary point") {
    // Near the maximum the Hessian is -49 and -40. A convex cost of the same size needs no doubling with exact steps.
    const Vector near_maximum = {0.001, 0.001, std::sqrt(1 - 2e-6)};
    const Solver solver(quadratic("sphere(n=3)", {1, 10, 50}), "catalyst(inner=rgd(L=49), history=1)");
    const Vector x = solver.run(near_maximum);
    CHECK(std::hypot(x[1], x[2]) < 1e-9);
    CHECK(solver.stop_reason() == "gradient_tolerance");
    CHECK(largest_rise(solver.history("cost")) < 1e-14);
    const double doublings = std::log2(solver["kappa"] / 0.1);
    CHECK(doublings >= 8);
    CHECK(doublings == std::round(doublings));

    const Solver convex(quadratic("euclidean(n=3)", {49, 49, 49}), "catalyst(inner=rgd(L=49))");
    convex.run(near_maximum);
    CHECK(convex["kappa"] == 0.1);
}

TEST_CASE("catalyst converges whatever the scale and offset of the cost, and again from its answer") {
    for (const auto& change : {std::pair{1e-12, 0.0}, {1e12, 0.0}, {1.0, 1e6}, {1e-100, 0.0}, {1e100, 0.0}}) {
        INFO(change.first, " ", change.second);
        const auto [scale, offset] = change;
        const Solver solver(quadratic("sphere(n=3)", {1, 2, 9}, scale, offset), "catalyst(relative_tolerance=1e-11)");
        const Vector x = solver.run(oblique);
        CHECK(std::hypot(x[1], x[2]) < 1e-10);
        CHECK(solver["iterations"] < 40);
        solver.run(x);
        CHECK(solver["converged"] == 1);
    }
}

TEST_CASE("catalyst meets the hard cases") {
    const Solver steep(trace_minus_log_det(), "catalyst(gradient_tolerance=1e-9)");
    CHECK(difference(steep.run({1000, 0, 0, 1}), {1, 0, 0, 1}) < 1e-8);

    const Problem rayleigh = quadratic("sphere(n=3)", {1, 2, 3});
    const Solver at_rest(rayleigh, "catalyst");
    CHECK(at_rest.run({0, 0, 1}) == Vector{0, 0, 1});
    CHECK(at_rest["iterations"] == 0);

    // Doubling kappa shortens the inner step too.
    const Solver bold(rayleigh, "catalyst(inner=rgd(L=0.001))");
    CHECK(std::abs(bold.run(oblique)[0]) == doctest::Approx(1).epsilon(1e-12));

    const BalancedMean mean("spd(n=3)", 1);
    const Solver endless(mean.problem, "catalyst(gradient_tolerance=0)");
    CHECK(mean.manifold.distance(endless.run(mean.start), mean.centre) < 1e-13);
    CHECK(endless.stop_reason() == "precision_limit");

    const Problem uphill(Manifold("sphere(n=3)"), [](const double* x, double* gradient) {
        gradient[0] = -1;
        gradient[1] = gradient[2] = 0;
        return x[0];
    });
    const Solver misled(uphill, "catalyst");
    CHECK(difference(misled.run(oblique), oblique) < 1e-10);
    CHECK(misled.stop_reason() == "stalled");

    CHECK(refused_spec(rayleigh, "catalyst(inner=lbgfs)", "lbfgs"));
}

TEST_CASE("the subproblem has the distance of its form, and that distance's gradient") {
    const Manifold sphere("sphere(n=3)", context_with_inspector());
    const Problem height(sphere, [](const double* x, double* gradient) {
        gradient[0] = gradient[2] = 0;
        gradient[1] = 1;
        return x[1];
    });
    const double angle = 0.7;
    for (const bool exact : {true, false}) {
        inspect = [&](const rimini_function& h, const double*) {
            const Vector x = {std::sin(angle), 0, std::cos(angle)};
            Vector gradient(3);
            double cost = 0;
            ok(h.evaluate(h.self, x.data(), &cost, gradient.data()));
            const double d = exact ? angle : std::tan(angle);
            const double slope = exact ? 2 * d : 2 * d * (1 + d * d);
            CHECK(cost == doctest::Approx(d * d).epsilon(1e-14));
            CHECK(difference(gradient, {slope * x[2], 1, -slope * x[0]}) < 1e-8);
            CHECK((h.hessian == nullptr));
        };
        const std::string form = exact ? "geometry=exact" : "geometry=approximate";
        Solver(height, exactly(with("catalyst(inner=inspector, kappa=2)", form), 1)).run({0, 0, 1});
        CHECK_FALSE(static_cast<bool>(inspect));
    }
}

TEST_CASE("the subproblem's shards add up to it, and its Hessian has the proximity term") {
    std::barrier meeting(2);
    Vector first;
    Vector second;
    std::thread other([&] { sharded_subproblem(1, {meeting, second, first}); });
    const Vector seen = sharded_subproblem(0, {meeting, first, second});
    other.join();
    CHECK(seen == Vector{75 + 16, 30 + 8, 6 + 2});
}
