#include <rimini/kit/algorithm.hpp>
#include <rimini/kit/flow.hpp>
#include <rimini/kit/manifold.hpp>

#include "fixtures.hpp"

namespace {

using namespace fixtures;
namespace kit = rimini::kit;

// A heavy ball that declares a friction of 2 and has `friction`.
class Ball {
public:
    static constexpr kit::Index needs = RIMINI_HAS_EXP | RIMINI_HAS_TRANSPORT;

    explicit Ball(const kit::Setup& setup)
        : geometry_(setup.geometry),
          objective_(setup.objective),
          friction_(setup.options.number("friction")),
          scales_(setup.options.integer("scales") == 1),
          velocity_(geometry_.tangent()),
          gradient_(geometry_.tangent()) {}

    void start(const kit::Point& /*x*/) { velocity_.set_zero(); }
    void step(kit::Point& x) {
        objective_.gradient(x, gradient_);
        velocity_ = (1 - friction_ * h_) * velocity_ - h_ * gradient_;
        geometry_.advance(x, velocity_, h_, x, velocity_);
    }
    [[nodiscard]] kit::LimitingFlow flow() const { return {"heavy_ball_flow(friction=2)", h_}; }
    void scale_time(double factor) { h_ *= scales_ ? factor : 1; }

private:
    kit::Geometry geometry_;
    kit::Objective objective_;
    double friction_;
    bool scales_;
    double h_ = 0.1;
    kit::Tangent velocity_;
    kit::Tangent gradient_;
};

struct LineWithoutLog {
    LineWithoutLog(const kit::Options& /*options*/, rimini_manifold_info& info) { info.size = info.dimension = 1; }
    void project_point(double* /*x*/, double* defect) const { *defect = 0; }
    void project_tangent(const double* /*x*/, const double* ambient, double* v) const { *v = *ambient; }
    void exp(const double* x, const double* v, double t, double* y) const { *y = *x + t * *v; }
};

// The gradient flow of x^2 / 2, in closed form.
struct Decay {
    static constexpr kit::Index needs = 0;
    explicit Decay(const kit::Setup& /*setup*/) {}
    void integrate(const double* x0, kit::Index count, const double* times, double* points, double* velocities,
                   double* error) const {
        for (kit::Index i = 0; i < count; ++i) {
            points[i] = *x0 * std::exp(-times[i]);
            velocities[i] = -points[i];
        }
        *error = 0;
    }
};

const Context& context() {
    static const Context registered = [] {
        Context fresh;
        const kit::Plugin plugins[] = {
            kit::algorithm<Ball>({"ball",
                                  "A heavy ball for tests.",
                                  nullptr,
                                  {kit::number("friction", "The true friction.").by_default("2"),
                                   kit::integer("scales", "Whether scale_time works.", 0, 1).by_default("1")}}),
            kit::flow<Decay>({"decay", "A flow for tests.", nullptr, {}}),
            kit::manifold<LineWithoutLog>({"line_without_log", "A line for tests.", nullptr, {}})};
        for (const kit::Plugin& plugin : plugins) ok(rimini_context_register(fresh, plugin.descriptor()));
        ok(rimini_context_register(fresh, rimini_plugin_v1(0)));
        return fresh;
    }();
    return registered;
}

Report flow_check(const Problem& problem, const std::string& algorithm, const char* options, const Vector& start) {
    return {rimini_flow_check, Solver(problem, algorithm), options, start.data()};
}

int32_t attempt(const Problem& problem, const char* algorithm, const char* options, const Vector& start) {
    rimini_report* report = nullptr;
    const int32_t status = rimini_flow_check(Solver(problem, algorithm), options, start.data(), &report);
    rimini_report_destroy(report);
    return status;
}

std::string text_at(const Report& report, const char* name) {
    const char* value = rimini_report_text(report, name);
    return value != nullptr ? value : "(missing)";
}

Vector series(const Report& report, const char* name) {
    Vector values(ok(static_cast<int32_t>(rimini_report_series(report, name, nullptr, 0))));
    rimini_report_series(report, name, values.data(), length(values));
    return values;
}

// Half the squared distance on the hyperbolic plane to the origin, from a start at the distance 1/2.
struct HyperbolicWell {
    HyperbolicWell() { problem.set_dense("points", 3, origin); }

    Vector origin = {0, 0, 1};
    Vector start = {std::sinh(0.5), 0, std::cosh(0.5)};
    Problem problem{Manifold("hyperbolic(n=2)"), "frechet_mean"};
};

}  // namespace

TEST_CASE("the published methods approach their flows with order 1 on the sphere, hyperbolic space and SPD") {
    for (const reference::Case& entry : reference::cases()) {
        const Problem problem = reference_problem(entry);
        for (const std::string algorithm : {"rgd(L=10)", "sirnag(h=0.04, zeta=1.3)", "sirnag(h=0.1, option=2, mu=0.1)",
                                            "rnag_c(L=10)", "rnag_c(L=625, xi=2)", "rnag_sc(L=10, mu=0.1, xi=2)"}) {
            const Report report = flow_check(problem, algorithm, "time=4, refinements=3", entry.start);
            INFO(entry.manifold, ": ", text_at(report, "message"));
            CHECK(report["consistent"] == 1);
            CHECK(std::abs(report["order"] - 1) < 0.15);
            CHECK(report["integrator_error"] < 1e-8);
        }
    }
}

TEST_CASE("the distances of gradient descent on a quadratic are those of the closed forms") {
    const Report report = flow_check(spring(1), "rgd(L=4)", "time=2, refinements=2, extra_refinements=0", {1});
    CHECK(text_at(report, "flow") == "gradient_flow");
    CHECK(series(report, "steps") == Vector{0.25, 0.125, 0.0625});
    Vector coarse;
    Vector fine;
    for (const double t : series(report, "times")) {
        coarse.push_back(std::exp(-t) - std::pow(0.75, 4 * t));
        fine.push_back(std::exp(-t) - std::pow(0.9375, 16 * t));
    }
    REQUIRE(coarse.size() == 9);
    const double error = std::max(difference(series(report, "runs.0.distances"), coarse),
                                  difference(series(report, "runs.2.distances"), fine));
    CHECK(error < 1e-11);
    CHECK(error <= report["integrator_error"]);
    CHECK(std::abs(report["max_distance"] - (std::exp(-1) - std::pow(0.75, 4))) < 1e-11);
}

TEST_CASE("a long run is compared at its first steps and at an even spread") {
    const Report report = flow_check(spring(1), "rgd(L=100)", "time=1.02, samples=4", {1});
    CHECK(difference(series(report, "times"), {0, 0.01, 0.02, 0.52, 1.02}) < 1e-15);
    CHECK(length(series(report, "potential.values")) == 5);
    CHECK(report["shadowing.steps"] == 2);
}

TEST_CASE("the right method is inconsistent with a wrong flow") {
    const std::pair<std::string, std::string> cases[] = {{"rnag_c(L=625, xi=2)", "nesterov_flow(nu=3)"},
                                                         {"rnag_c(L=10, xi=2)", "nesterov_flow(nu=7)"},
                                                         {"rnag_sc(L=10, mu=1)", "heavy_ball_flow(friction=2.3)"},
                                                         {"sirnag(h=0.1)", "gradient_flow"},
                                                         {"rgd(L=10)", "nesterov_flow"}};
    for (const reference::Case& entry : reference::cases()) {
        for (const auto& pair : cases) {
            const std::string options = "time=4, refinements=3, flow=" + pair.second;
            const Report report = flow_check(reference_problem(entry), pair.first, options.c_str(), entry.start);
            INFO(entry.manifold, ": ", text_at(report, "message"));
            CHECK(report["consistent"] == 0);
            CHECK(contains(text_at(report, "message"), "not consistent"));
        }
    }
}

TEST_CASE("a plugin with a wrong momentum is inconsistent with the flow that it declares") {
    for (const reference::Case& entry : reference::cases()) {
        const Problem problem = reference_problem(entry, context());
        CHECK(flow_check(problem, "ball", nullptr, entry.start)["consistent"] == 1);
        for (const std::string wrong : {"ball(friction=1)", "ball(friction=1.95)", "ball(friction=2.05)"}) {
            const Report report = flow_check(problem, wrong, nullptr, entry.start);
            CHECK_MESSAGE(report["consistent"] == 0, wrong, ": ", text_at(report, "message"));
        }
    }
}

TEST_CASE("the guide's algorithm is checked against the flow that it declares, and against a plugin's own") {
    const Problem line = quadratic(Manifold("euclidean(n=1)", context()), {1});
    const Report declared = flow_check(line, "descent(h=0.1)", nullptr, {1});
    const Report own = flow_check(line, "descent(h=0.1)", "flow=decay", {1});
    CHECK(own["consistent"] == 1);
    CHECK(std::abs(own["max_distance"] - declared["max_distance"]) < 1e-11);
    CHECK(declared["shadowing.defect"] == doctest::Approx(std::exp(-0.1) - 0.9));
    CHECK(declared["potential.applies"] == 0);
    CHECK(own["lyapunov.applies"] == 0);
}

TEST_CASE("a method that steps along retractions approaches the exact flow") {
    const reference::Case& entry = reference::cases()[0];
    const Report report =
        flow_check(reference_problem(entry), "rnag_c(L=100, geometry=approximate)", "time=4", entry.start);
    CHECK(report["consistent"] == 1);
    CHECK(std::abs(report["order"] - 1) < 0.15);
}

TEST_CASE("the verdict does not depend on the scale of the cost") {
    const double order = flow_check(spring(1), "rnag_c(L=16)", nullptr, {1})["order"];
    CHECK(flow_check(spring(1e20), "rnag_c(L=16e20)", nullptr, {1e-30})["order"] == doctest::Approx(order));
    CHECK(flow_check(spring(1e-20, 1e4), "rnag_c(L=16e-20)", nullptr, {1e10})["order"] == doctest::Approx(order));
}

TEST_CASE("a stationary start is consistent, also where it is unstable and exact only to rounding") {
    const Manifold sphere("sphere(n=2)");
    const Problem tilted(sphere, [](const double* x, double* gradient) {
        gradient[0] = 10 * std::cos(1.0) * (std::cos(1.0) * x[0] + std::sin(1.0) * x[1]);
        gradient[1] = gradient[0] * std::tan(1.0);
        return (gradient[0] * x[0] + gradient[1] * x[1]) / 2;
    });
    for (const std::string algorithm : {"rgd(L=10)", "rnag_c(L=10)", "rnag_sc(L=10, mu=1)"}) {
        for (const Report& report : {flow_check(spring(1), algorithm, nullptr, {0}),
                                     flow_check(tilted, algorithm, "time=20", {std::cos(1.0), std::sin(1.0)})}) {
            CHECK(report["consistent"] == 1);
            CHECK(report["stationary"] == 1);
            CHECK(report["order"] == 0);
            CHECK(std::isfinite(report["max_distance"]));
        }
    }
}

TEST_CASE("a start near the minimizer is consistent down to rounding") {
    const reference::Case& entry = reference::cases()[2];
    const Problem problem = reference_problem(entry);
    for (const std::string tolerance : {"1e-8", "1e-11", "1e-13", "1e-16"}) {
        const Vector start = Solver(problem, "rgd(L=2, gradient_tolerance=" + tolerance + ")").run(entry.start);
        const Report report = flow_check(problem, "rnag_sc(L=10, mu=1)", "time=4", start);
        CHECK_MESSAGE(report["consistent"] == 1, text_at(report, "message"));
        CHECK(report["lyapunov.decreased"] == 1);
    }
}

TEST_CASE("a step too long or too short to show the path does not pass a wrong flow") {
    const char* wrong = "flow=heavy_ball_flow(friction=2)";
    const Problem bowl = quadratic(Manifold("sphere(n=3)"), {1, 2, 3});
    CHECK(refused(attempt(bowl, "rgd(L=0.01)", wrong, {0.6, 0.48, 0.64}), "comes to rest"));
    CHECK(flow_check(bowl, "rgd(L=1e9)", wrong, {0.6, 0.48, 0.64})["consistent"] == 0);
    CHECK(refused(attempt(bowl, "rgd(L=1e20)", wrong, {0.6, 0.48, 0.64}), "too near rounding"));
}

TEST_CASE("a method that is exact is consistent") {
    const Problem slope(Manifold("euclidean(n=1)"), [](const double* x, double* gradient) {
        gradient[0] = 1;
        return x[0];
    });
    const Report report = flow_check(slope, "rgd(L=10)", "time=1, find_minimizer=0", {0.3});
    CHECK(report["consistent"] == 1);
    CHECK(report["lyapunov.applies"] == 0);
}

TEST_CASE("a step that is unstable is reported, and shorter ones still show the order") {
    const Report report = flow_check(spring(1), "rgd(L=0.1)", "time=4000", {1});
    CHECK(report["max_distance"] > 1e100);
    CHECK(report["potential.decreased"] == 0);
    CHECK(report["potential.first_increase_step"] == 1);
}

TEST_CASE("in the proven settings the Lyapunov functions decrease and the bounds hold, far into rounding") {
    const reference::Case& entry = reference::cases()[1];
    const Problem problem = reference_problem(entry);
    for (const std::string algorithm :
         {"rgd(L=4, mu=1, diameter=3)", "rnag_c(L=4, diameter=3)", "rnag_sc(L=4, mu=1, diameter=3)"}) {
        const Report report = flow_check(problem, algorithm, "time=100, refinements=1", entry.start);
        for (const std::string name :
             {"lyapunov.decreased", "potential.decreased", "bound.holds", "flow_bound.holds"}) {
            CHECK_MESSAGE(report[name] == 1, algorithm, ": ", name);
        }
        CHECK(report["bound.max_ratio"] > 0.01);
    }
}

TEST_CASE("the Lyapunov functions have the values of their formulas") {
    const double e = std::exp(-1);
    const auto at_time_1 = [](const std::string& algorithm) {
        const Report report(rimini_flow_check_at, Solver(spring(1), algorithm), "time=1", Vector{1}.data(),
                            Vector{0}.data());
        CHECK(report["minimizer.given"] == 1);
        return std::pair{series(report, "lyapunov.values").back(), series(report, "flow_bound.bounds").back()};
    };
    CHECK(at_time_1("rgd(L=4)").first == doctest::Approx(e * e));
    CHECK(at_time_1("rgd(L=4)").second == doctest::Approx(0.5));

    // Critically damped: x = (1 + t) e^-t and x' = -t e^-t.
    CHECK(at_time_1("rnag_sc(L=4, mu=1)").first == doctest::Approx(2.5 * e));
    CHECK(at_time_1("rnag_sc(L=4, mu=1)").second == doctest::Approx(e));

    // x = 2 J1(t) / t and x' = -2 J2(t) / t.
    const double x = 2 * std::cyl_bessel_j(1, 1);
    CHECK(at_time_1("rnag_c(L=4)").first == doctest::Approx(x * x / 2 + 2 * std::pow(x - std::cyl_bessel_j(2, 1), 2)));
    CHECK(at_time_1("rnag_c(L=4)").second == doctest::Approx(2));
}

TEST_CASE("a mu that is too hopeful shows in the Lyapunov function, the potential and the bound") {
    const Report report = flow_check(spring(0.05), "rnag_sc(L=4, mu=1, diameter=2)", "time=10", {1});
    CHECK(report["consistent"] == 1);
    CHECK(report["lyapunov.decreased"] == 0);
    CHECK(report["lyapunov.first_increase_step"] == 1);
    CHECK(contains(text_at(report, "lyapunov.message"), "mu = 1"));
    CHECK(report["potential.decreased"] == 0);
    CHECK(report["flow_bound.holds"] == 0);
    CHECK(report["bound.holds"] == 0);
    CHECK(report["bound.first_violation_time"] > 0);
}

TEST_CASE("too little friction has no Lyapunov function") {
    const Report report = flow_check(spring(1), "rnag_c(L=4)", "flow=nesterov_flow(nu=2)", {1});
    CHECK(report["lyapunov.applies"] == 0);
}

TEST_CASE("shadowing on the hyperbolic plane has the figures of the closed forms") {
    const HyperbolicWell well;
    const double h = 0.5;
    const Report report = flow_check(well.problem, "rgd(L=2, mu=1, diameter=1)", "time=10", well.start);
    const double defect = 0.5 * (std::exp(-h) - (1 - h));
    const double contraction = std::sinh(1) * (1 / std::tanh(1) - h);
    CHECK(difference(series(report, "minimizer.point"), well.origin) < 1e-9);
    CHECK(report["shadowing.defect"] == doctest::Approx(defect));
    CHECK(report["shadowing.contraction"] == doctest::Approx(contraction));
    CHECK(report["shadowing.bound"] == doctest::Approx(defect / (1 - contraction)));
    CHECK(report["shadowing.holds"] == 1);

    const Report short_step = flow_check(well.problem, "rgd(L=10)", "mu=1", well.start);
    CHECK(short_step["shadowing.diameter"] == doctest::Approx(1));
    CHECK(short_step["shadowing.contraction"] > 1);
    CHECK(contains(text_at(short_step, "shadowing.message"), "says nothing"));
    CHECK(flow_check(well.problem, "rnag_c(L=10)", "flow=gradient_flow", well.start)["shadowing.applies"] == 0);
    CHECK(flow_check(spring(0.1), "rgd(L=1, mu=1)", nullptr, {1})["shadowing.holds"] == 0);
}

TEST_CASE("what cannot be checked is refused with the reason") {
    CHECK(refused(attempt(spring(1), "lbfgs", nullptr, {1}), "lbfgs declares no limiting flow"));
    CHECK(refused(attempt(spring(1), "rgd", nullptr, {1}), "Give L"));
    CHECK(refused(attempt(spring(1), "rgd(L=1)", "time=0.5", {1}), "less than"));
    CHECK(refused(attempt(spring(1e9), "rgd(L=1e9)", "time=4", {1}), "max_steps"));
    CHECK(refused(attempt(spring(1e9), "rgd(L=1)", "time=4, max_evaluations=1000", {1}), "too stiff"));
    CHECK(refused(attempt(spring(1e9), "rnag_c(L=1)", "time=4, max_evaluations=1000", {1}), "of 1000 "));
    CHECK(refused(attempt(cliff(), "rgd(L=10)", "time=4", {1}), "blows up"));

    const Problem line = quadratic(Manifold("euclidean(n=1)", context()), {1});
    CHECK(refused(attempt(line, "ball(scales=0)", nullptr, {1}), "scale_time"));

    const Problem without_log = quadratic(Manifold("line_without_log", context()), {1});
    CHECK(refused(attempt(without_log, "rgd(L=2)", nullptr, {1}), "has no log"));
    CHECK(refused(attempt(without_log, "rgd(L=2, geometry=approximate)", nullptr, {1}), "has no log"));
    Vector x = {1};
    CHECK(refused(rimini_flow_integrate(without_log, "gradient_flow", x.data(), 1, x.data(), x.data()), "log"));
}
