#include <doctest/doctest.h>

#include <Eigen/SparseCore>
#include <cstdlib>
#include <fstream>
#include <rimini/rimini.hpp>

using doctest::Approx;
using doctest::Contains;
using Eigen::MatrixXd;

// Compiles every member that is not itself a template, also for complex points.
template class rimini::Manifold<Eigen::VectorXcd>;
template class rimini::Solver<MatrixXd>;

namespace {

using Problem = rimini::Problem<>;
using View = const Eigen::Map<const MatrixXd>&;
using Gradient = rimini::Gradient<MatrixXd>&;

const double pi = std::acos(-1.0);

double gap(const MatrixXd& a, const MatrixXd& b) { return (a - b).norm(); }
MatrixXd column(double a, double b, double c) { return MatrixXd{{a}, {b}, {c}}; }
MatrixXd start() { return column(2.0 / 3, 2.0 / 3, 1.0 / 3); }

// x' diag(1, 2, 3) x
MatrixXd slope(const MatrixXd& x) { return column(2 * x(0), 4 * x(1), 6 * x(2)); }
double height(const MatrixXd& x) { return x(0) * x(0) + 2 * x(1) * x(1) + 3 * x(2) * x(2); }
double diagonal_form(View x, Gradient gradient) {
    gradient = slope(x);
    return height(x);
}
MatrixXd curvature(View /*x*/, View v) { return slope(v); }
Problem form_on(const char* manifold) { return {rimini::Manifold(manifold), diagonal_form}; }

auto nearest_to(const MatrixXd& target) {
    return [target](View x, Gradient gradient) {
        gradient = x - target;
        return (x - target).squaredNorm() / 2;
    };
}

void check_against_c(const std::string& problem, const rimini::Result<MatrixXd>& result) {
    const char* path = std::getenv("RIMINI_C_RESULTS");
    std::ifstream file(path != nullptr ? path : "");
    std::string word;
    while (file >> word && word != problem) continue;
    Eigen::Index rows = 0;
    Eigen::Index columns = 0;
    double cost = 0;
    REQUIRE(static_cast<bool>(file >> rows >> columns >> cost));
    MatrixXd x(rows, columns);
    for (Eigen::Index i = 0; i < x.size(); ++i) file >> x(i);
    CHECK(result.converged);
    CHECK(std::abs(result.cost - cost) <= 1e-9);
    CHECK(gap(result.x, x) <= 1e-9);
}

struct Private {
    int value;
};

}  // namespace

TEST_CASE("the shared problems match C, from starts stored by rows or by columns") {
    const std::string spec = "auto(gradient_tolerance=1e-10)";
    check_against_c("sphere", rimini::minimize("sphere(n=3)", diagonal_form, start(), spec));
    const Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor> by_rows{{1, 0}, {0, 1}, {0, 0}};
    check_against_c(
        "stiefel", rimini::minimize("stiefel(n=3, p=2)", nearest_to(MatrixXd{{3, -1}, {6, 8}, {0, 5}}), by_rows, spec));
    check_against_c("rotation",
                    rimini::minimize("rotation(n=3)", nearest_to(MatrixXd{{2, -2, 6}, {2, 4, -3}, {-1, 4, 6}}),
                                     MatrixXd::Identity(3, 3), spec));
    Problem mean(rimini::Manifold("spd(n=2)"), "frechet_mean");
    mean.set_data("points", std::vector{MatrixXd{{2, 1}, {1, 2}}, MatrixXd{{1, 0}, {0, 3}}});
    check_against_c("spd_mean", rimini::Solver(mean, spec).run(MatrixXd::Identity(2, 2)));
}

TEST_CASE("the operations of the sphere match their closed forms") {
    const rimini::Manifold sphere("sphere(n=3)", rimini::Context("threads=2"));
    const MatrixXd e1 = column(1, 0, 0);
    const MatrixXd e2 = column(0, 1, 0);
    bool is_unique = false;
    CHECK(gap(sphere.exp(e1, column(0, pi / 2, 0)), e2) < 1e-15);
    CHECK(gap(sphere.log(e1, e2, &is_unique), column(0, pi / 2, 0)) < 1e-15);
    CHECK(is_unique);
    CHECK(sphere.log(e1, column(-1, 0, 0), &is_unique).norm() == Approx(pi));
    CHECK_FALSE(is_unique);
    CHECK(gap(sphere.transport(e1, e2, column(0, 1, 2)), column(-1, 0, 2)) < 1e-15);
    CHECK(gap(sphere.retract(e1, column(0, 0.75, 0)), column(0.8, 0.6, 0)) < 1e-15);
    CHECK(gap(sphere.project_point(column(0, 3, 4)), column(0, 0.6, 0.8)) < 1e-15);
    CHECK(gap(sphere.project_tangent(e1, column(1, 2, 3)), column(0, 2, 3)) < 1e-15);
    CHECK(gap(sphere.convert_gradient(e1, column(1, 2, 3)), column(0, 2, 3)) < 1e-15);
    CHECK(gap(sphere.convert_hessian(e1, slope(e1), e2, slope(e2)), column(0, 2, 0)) < 1e-15);
    CHECK(sphere.inner(e1, column(0, 2, 0), column(0, 3, 1)) == 6);
    CHECK(sphere.distance(e1, e2) == Approx(pi / 2));
    CHECK(sphere.random_point(3).norm() == Approx(1));
    CHECK(sphere.check()["passed"] == 1);
    CHECK_THROWS_AS(sphere.check_point(column(2, 0, 0)), rimini::Error);
}

TEST_CASE("complex points keep the sign of their imaginary parts") {
    const Eigen::VectorXcd target{{{3, 0}, {0, 4}}};
    const auto cost = [&](const auto& x, auto& gradient) {
        gradient = -target;
        return -target.dot(x).real();
    };
    const auto result = rimini::minimize("complex_sphere(n=2)", cost, Eigen::VectorXcd::Unit(2, 0));
    CHECK(result.x(1).imag() == Approx(0.8));
}

TEST_CASE("a wrong shape or type is refused by name") {
    CHECK_THROWS_WITH(rimini::Manifold<Eigen::VectorXcd>("sphere(n=3)"), Contains("real 3 x 1"));
    CHECK_THROWS_WITH(rimini::Manifold<Eigen::VectorXcd>("hpd(n=2)"), Contains("complex 2 x 2"));
    CHECK_THROWS_WITH(rimini::minimize("stiefel(n=3, p=2)", diagonal_form, MatrixXd::Identity(2, 3)),
                      "x is 2 x 3, but the manifold needs 3 x 2");
    CHECK_THROWS_WITH(rimini::minimize(form_on("sphere(n=4)")), "the gradient is 3 x 1, but the manifold needs 4 x 1");
    try {
        rimini::minimize(form_on("sphere(n=3)"), "lbgs");
        FAIL("the spec was accepted");
    } catch (const rimini::Error& error) {
        CHECK(error.status() == RIMINI_ERROR_SPEC);
        CHECK(Contains("lbfgs").checkWith(error.what()));
    }
}

TEST_CASE("data may be a block, a transpose or sparse") {
    const MatrixXd table{{1, 2, 3}, {5, 6, 10}, {0, 0, 0}};
    Problem mean(rimini::Manifold("euclidean(n=2)"), "frechet_mean");
    CHECK(gap(rimini::minimize(mean.set_data("points", table.topRows(2))).x, MatrixXd{{2}, {7}}) < 1e-8);
    CHECK(gap(rimini::minimize(mean.set_data("points", table.rightCols(2).transpose())).x,
              MatrixXd{{8.0 / 3}, {13.0 / 3}}) < 1e-8);

    Eigen::SparseMatrix<double, Eigen::RowMajor> entries(2, 3);
    for (int i = 0; i < 6; ++i) entries.insert(i / 3, i % 3) = table(0, i / 3) * table(1, i % 3);
    Problem completion(rimini::Manifold("grassmann(n=2, p=1)"), "matrix_completion");
    const MatrixXd u = rimini::minimize(completion.set_data("entries", entries)).x;
    CHECK(u(1) * completion.result("w", u)(0, 2) == Approx(20));
}

TEST_CASE("an exception crosses the library intact, and leaves the last iterate") {
    MatrixXd seen;
    rimini::Solver solver(form_on("sphere(n=3)"));
    solver.set_observer([&](const auto& iterate) {
        seen = iterate.x;
        if (iterate.iteration == 2) throw Private{7};
    });
    MatrixXd x = start();
    try {
        solver.run_in_place(x);
        FAIL("nothing was thrown");
    } catch (const Private& error) {
        CHECK(error.value == 7);
    }
    CHECK(gap(x, seen) == 0);
    CHECK(height(x) < height(start()));
    CHECK(solver.set_observer(nullptr).run(x).converged);
}

TEST_CASE("a cost may run a solver and catch its exception") {
    const auto cost = [](View x) {
        const auto fail = [](View /*y*/) -> double { throw Private{1}; };
        CHECK_THROWS_AS(rimini::minimize("sphere(n=3)", fail, start()), Private);
        return height(x);
    };
    CHECK(rimini::minimize("sphere(n=3)", cost, start()).cost == Approx(1));
}

TEST_CASE("CannotEvaluate shortens the step, and Stop ends the run") {
    int refused = 0;
    const auto barrier = [&](View x, Gradient gradient) {
        if (x(0) <= 0) {
            ++refused;
            throw rimini::CannotEvaluate();
        }
        gradient = 100 - x.array().inverse();
        return 100 * x(0) - std::log(x(0));
    };
    rimini::Solver solver(Problem(rimini::Manifold("euclidean(n=1)"), barrier));
    CHECK(solver.run(MatrixXd{{0.5}}).x(0) == Approx(0.01));
    CHECK(refused > 0);
    solver.set_observer([](const auto& /*iterate*/) { throw rimini::Stop(); });
    CHECK(solver.run(MatrixXd{{0.5}}).stop_reason == "stopped_by_user");
}

TEST_CASE("ask and tell give the bits of the callbacks") {
    const auto called = rimini::Solver(form_on("sphere(n=3)").set_hessian(curvature)).run(start());
    CHECK(called.hessian_evaluations > 0);

    rimini::Solver solver(Problem::reverse(rimini::Manifold("sphere(n=3)"), "hessian=1"));
    solver.start(start());
    MatrixXd x;
    for (rimini::Request request{}; (request = solver.ask(x)) != rimini::Request::done;) {
        if (request == rimini::Request::hessian) {
            solver.tell_product(slope(solver.direction()));
        } else {
            solver.tell(height(x), slope(x));
        }
    }
    CHECK(gap(x, called.x) == 0);
}

TEST_CASE("single steps follow the formula of gradient descent, and the history records them") {
    rimini::Solver solver(form_on("euclidean(n=3)"), "rgd(L=10)");
    solver.set("max_iterations", 2).set("history", "1").start(column(1, 1, 1));
    MatrixXd x;
    while (solver.step(x)) continue;
    CHECK(gap(x, column(0.64, 0.36, 0.16)) < 1e-15);
    CHECK(solver.history("cost").at(1) == Approx(height(column(0.8, 0.6, 0.4))));
    CHECK(solver.result(x).stop_reason == "max_iterations");
}

TEST_CASE("a penalty moves the minimizer by its closed form") {
    Problem problem(rimini::Manifold("euclidean(n=3)"), nearest_to(column(2, 4, 6)));
    problem.set_penalty([](View x) { return x.squaredNorm() / 2; }, [](View x, double step) { return x / (1 + step); });
    CHECK(gap(rimini::minimize(problem).x, column(1, 2, 3)) < 1e-6);
    CHECK(gap(rimini::minimize(problem.set_penalty(nullptr, nullptr)).x, column(2, 4, 6)) < 1e-6);
}

TEST_CASE("checks and flows report on a quadratic") {
    Problem problem = form_on("euclidean(n=3)");
    CHECK(problem.check_gradient(start())["passed"] == 1);
    CHECK(problem.set_hessian(curvature).check_hessian(start())["passed"] == 1);
    CHECK(gap(problem.evaluate(start()).second, slope(start())) == 0);

    const MatrixXd decayed = column(std::exp(-2), std::exp(-4), std::exp(-6));
    CHECK(gap(problem.flow("gradient_flow", column(1, 1, 1), {0, 1}).at(1), decayed) < 1e-8);
    CHECK(problem.flow_with_velocities("gradient_flow", column(1, 1, 1), {1}).velocities.at(0)(0) ==
          Approx(-2 * decayed(0)));
    const rimini::Report report = rimini::Solver(problem, "rgd(L=100)").check_flow(start());
    CHECK(report["order"] == Approx(1).epsilon(0.1));
    CHECK(Contains("gradient_flow").checkWith(report.text("flow").c_str()));
}

TEST_CASE("a sharded problem sums through its lambda") {
    bool is_broken = false;
    Problem shard = form_on("sphere(n=3)");
    shard.set_collectives(0, 1, [&](double* /*values*/, std::int64_t /*count*/) {
        if (is_broken) throw Private{2};
    });
    CHECK(rimini::minimize(shard).cost == Approx(1));
    is_broken = true;
    CHECK_THROWS_AS(rimini::minimize(shard), Private);
}
