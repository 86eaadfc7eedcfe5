#include "fixtures.hpp"

namespace {

using namespace fixtures;

struct Path {
    Vector points;
    Vector velocities;
};

Path follow(const Problem& problem, const std::string& spec, const Vector& start, const Vector& times) {
    Path path{Vector(start.size() * times.size()), Vector(start.size() * times.size())};
    ok(rimini_flow_velocities(problem, spec.c_str(), start.data(), length(times), times.data(), path.points.data(),
                              path.velocities.data()));
    return path;
}

int32_t attempt(const Problem& problem, const char* spec, const Vector& start, const Vector& times) {
    Vector points(start.size() * times.size());
    return rimini_flow_integrate(problem, spec, start.data(), length(times), times.data(), points.data());
}

const Vector times = {0, 1e-9, 0.01, 0.5, 0.5, 2, 7, 20};

Vector at_times(const std::function<double(double)>& formula) {
    Vector values;
    for (const double t : times) values.push_back(formula(t));
    return values;
}

}  // namespace

TEST_CASE("every reference trajectory is matched to 1e-9") {
    int compared = 0;
    for (const reference::Case& entry : reference::cases()) {
        const Problem problem = reference_problem(entry);
        for (const auto& flow : entry.flows) {
            Vector expected;
            for (const Vector& point : flow.second) expected.insert(expected.end(), point.begin(), point.end());
            Vector points(expected.size());
            ok(rimini_flow_integrate(problem, flow.first.c_str(), entry.start.data(), length(entry.times),
                                     entry.times.data(), points.data()));
            INFO(flow.first, " on ", entry.manifold);
            CHECK(difference(points, expected) < 1e-9);
            ++compared;
        }
    }
    CHECK(compared == 9);
}

TEST_CASE("the gradient flow of a quadratic decays exponentially") {
    const Path path = follow(spring(3), "gradient_flow", {2}, times);
    CHECK(difference(path.points, at_times([](double t) { return 2 * std::exp(-3 * t); })) < 1e-11);
    CHECK(difference(path.velocities, at_times([](double t) { return -6 * std::exp(-3 * t); })) < 1e-10);
}

TEST_CASE("the heavy ball on a quadratic is the damped oscillator") {
    for (const double damping : {0.0, 0.25, 1.9}) {
        const double omega = std::sqrt(4 - damping * damping);
        const Path path = follow(spring(4), "heavy_ball_flow(" + std::to_string(2 * damping) + ")", {1}, times);
        const auto position = [&](double t) {
            return std::exp(-damping * t) * (std::cos(omega * t) + damping / omega * std::sin(omega * t));
        };
        const auto velocity = [&](double t) { return -4 / omega * std::exp(-damping * t) * std::sin(omega * t); };
        CHECK(difference(path.points, at_times(position)) < 1e-10);
        CHECK(difference(path.velocities, at_times(velocity)) < 1e-10);
    }
}

TEST_CASE("Nesterov's flow on a quadratic is a Bessel function") {
    for (const double nu : {1.0, 2.0, 3.0, 7.5}) {
        const double order = (nu - 1) / 2;
        const auto bessel = [&](double index, double t) {
            return std::tgamma(order + 1) * std::pow(t, -order) * std::cyl_bessel_j(index, 2 * t);
        };
        const Path path = follow(spring(4), "nesterov_flow(nu=" + std::to_string(nu) + ")", {1}, times);
        CHECK(difference(path.points, at_times([&](double t) { return t > 0 ? bessel(order, t) : 1; })) < 1e-10);
        CHECK(difference(path.velocities, at_times([&](double t) { return t > 0 ? -2 * bessel(order + 1, t) : 0; })) <
              1e-10);
    }
}

TEST_CASE("the relative accuracy does not depend on the units of length and time") {
    for (const double unit : {1e-30, 1e30}) {
        for (const double x0 : {1e-40, 1e40}) {
            CHECK(std::abs(follow(spring(1 / unit), "gradient_flow", {x0}, {unit}).points[0] / x0 - std::exp(-1)) <
                  1e-11);
            const double x = follow(spring(1 / (unit * unit)), "nesterov_flow(nu=2)", {x0}, {2 * unit}).points[0];
            CHECK(std::abs(x / x0 - std::sin(2) / 2) < 1e-11);
        }
    }
}

TEST_CASE("a ball with no friction keeps its energy over many swings on the sphere") {
    const Manifold sphere("sphere(n=3)");
    const Problem problem = quadratic(sphere, {1, 2, 5});
    const Vector start = {0.48, 0.6, 0.64};
    const Path path = follow(problem, "heavy_ball_flow(friction=0)", start, {200});
    const double kinetic = sphere.inner(path.points, path.velocities, path.velocities) / 2;
    CHECK(kinetic > 0.01);
    CHECK(std::abs(problem.cost(path.points) + kinetic - problem.cost(start)) < 1e-9);
}

TEST_CASE("a looser tolerance takes less work, and is still met") {
    int calls = 0;
    const Problem problem(Manifold("euclidean(n=1)"), [&](const double* x, double* gradient) {
        ++calls;
        gradient[0] = x[0];
        return x[0] * x[0] / 2;
    });
    follow(problem, "gradient_flow", {1}, {3});
    const int strict = calls;
    CHECK(std::abs(follow(problem, "gradient_flow(tolerance=1e-5)", {1}, {3}).points[0] - std::exp(-3)) < 1e-5);
    CHECK(calls - strict < strict / 3);
}

TEST_CASE("a flow from a stationary point stays there") {
    const Problem problem = quadratic(Manifold("sphere(n=3)"), {1, 2, 3});
    for (const char* spec : {"gradient_flow", "nesterov_flow", "heavy_ball_flow(1)"}) {
        const Path path = follow(problem, spec, {0, 0, 1}, {1e6});
        CHECK(path.points == Vector{0, 0, 1});
        CHECK(path.velocities == Vector{0, 0, 0});
    }
}

TEST_CASE("a flow is followed almost to its blow-up, and refused beyond it") {
    CHECK(std::abs(follow(cliff(), "gradient_flow", {1}, {0.999}).points[0] - 1000) < 1e-5);
    CHECK(
        refused(attempt(cliff(), "gradient_flow", {1}, {2}), "blows up, or leaves the domain of the cost, at t = 1 "));
    CHECK(refused(attempt(cliff(), "nesterov_flow", {1}, {100}), "blows up"));
    CHECK(refused(attempt(spring(-1), "heavy_ball_flow(1)", {1}, {1e300}), "blows up"));
}

TEST_CASE("a flow that is too stiff is refused at the work limit") {
    CHECK(refused(attempt(spring(1e12), "gradient_flow", {1}, {1}), "too stiff"));
    CHECK(refused(attempt(spring(1), "heavy_ball_flow(friction=1e12, max_evaluations=5000)", {1}, {1}), "of 5000 "));
}

TEST_CASE("times out of order, negative or not finite are refused") {
    for (const Vector& bad : {Vector{2, 1}, Vector{-1, 1}, Vector{1, INFINITY}, Vector{NAN}}) {
        CHECK(refused(attempt(spring(1), "gradient_flow", {1}, bad), "time"));
    }
}

TEST_CASE("a callback's error ends the integration") {
    const rimini_objective failing = [](void* /*user*/, int64_t /*size*/, const double* x, double* cost, double* g) {
        *cost = x[0];
        if (g != nullptr) g[0] = 1;
        return x[0] < 0 ? -1 : 0;
    };
    CHECK(attempt(Problem(Manifold("euclidean(n=1)"), failing, nullptr), "gradient_flow", {1}, {3}) ==
          RIMINI_ERROR_CALLBACK);
}
