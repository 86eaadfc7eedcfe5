// The rules for living in someone else's process.
#include <fcntl.h>
#include <sys/wait.h>

#include <array>
#include <cfenv>
#include <clocale>
#include <csignal>
#include <locale>

#include <optional>
#include <utility>
#include "means.hpp"
#include "scratch.hpp"

#include "support/costs.hpp"

using namespace harness;

TEST_CASE("with traps and another rounding mode on, the result is the same and the state comes back") {
    const Vector expected = spd_mean(Context("threads=2"));
    const Problem mean = spd_mean_problem(Context("threads=2"));
    const Solver solver(mean);
    const Manifold line("spd(n=1)");
    const rimini_objective checks_modes = [](void*, int64_t size, const double* x, double* cost, double* gradient) {
        return fegetexcept() != 0 && std::fegetround() == FE_UPWARD ? ramp(nullptr, size, x, cost, gradient) : -1;
    };
    const Solver with_callback(Problem(Manifold("sphere(n=3)"), checks_modes, nullptr));

    std::feclearexcept(FE_ALL_EXCEPT);
    std::fesetround(FE_UPWARD);
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    const Vector x = solver.run(mean.initial_point());
    double one = 1;
    double huge = 1e300;
    const int32_t overflow = rimini_manifold_exp(line, &one, &huge, &one);
    const int raised = std::fetestexcept(FE_ALL_EXCEPT);
    Vector y{0.6, 0.8, 0};
    const int32_t status = rimini_solver_run(with_callback, y.data(), 3);
    const std::pair modes(fegetexcept(), std::fegetround());
    std::fesetenv(FE_DFL_ENV);

    CHECK(x == expected);
    CHECK(overflow == RIMINI_ERROR_NUMERICAL);
    CHECK(raised == 0);
    CHECK(status == RIMINI_OK);
    CHECK(modes == std::pair(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW, FE_UPWARD));
}

// glibc's newlocale never frees its copy of LOCPATH.
extern "C" [[gnu::visibility("default")]] const char*
__lsan_default_suppressions() {  // NOLINT(bugprone-reserved-identifier)
    return "leak:argz_add_sep";
}

TEST_CASE("numbers are read and written the same in a German locale") {
    if (std::setlocale(LC_ALL, "de_DE.UTF-8") == nullptr) {
        REQUIRE_MESSAGE(std::getenv("RIMINI_REQUIRE_ALL_TESTS") == nullptr, "the locale de_DE.UTF-8 is missing");
        MESSAGE("skipped: the locale de_DE.UTF-8 is missing");
        return;
    }
    const std::locale before = std::locale::global(std::locale("de_DE.UTF-8"));
    const Problem problem(Manifold("euclidean(n=1)", Context()), ramp, nullptr);
    const Solver solver(problem, "rgd(L=2.5, max_iterations=1)");
    const double x = solver.run({1})[0];
    const int32_t status = rimini_solver_set(solver, "L", -1234.5);
    const std::string message = rimini_last_error();
    const std::string json = Report(rimini_context_list, shared_context()).json();
    const std::string point = std::localeconv()->decimal_point;
    std::locale::global(before);

    CHECK(point == ",");
    CHECK(x == doctest::Approx(0.2));
    CHECK((status < 0 && contains(message, "-1234.5")));
    CHECK(contains(json, "\"maximum\": 0.9"));
}

TEST_CASE("a threaded context works before a fork, in the child, and after") {
    const Problem problem = spd_mean_problem(Context("threads=2"));
    std::optional<Solver> solver(problem);
    const Vector expected = solver->run(problem.initial_point());
    if (fork() == 0) {
        alarm(60);
        const bool same = solver->run(problem.initial_point()) == expected;
        solver.reset();
        _exit(same ? 0 : 1);
    }
    int status = -1;
    wait(&status);
    CHECK(status == 0);
    CHECK(solver->run(problem.initial_point()) == expected);
}

TEST_CASE("a callback may run another solver, but not its own or change its problem") {
    const Solver inner(Problem(Manifold("sphere(n=3)"), ramp, nullptr));
    std::optional<Solver> outer;
    rimini_problem* own = nullptr;
    const Problem problem(Manifold("euclidean(n=1)"), [&](const double* x, double* gradient) {
        inner.run(uniform_unit_vector(3));
        double y = 0;
        CHECK(rimini_solver_run(*outer, &y, 1) == RIMINI_ERROR_BUSY);
        CHECK(rimini_problem_set_hessian(own, ramp_hessian, nullptr) == RIMINI_ERROR_BUSY);
        gradient[0] = x[0] - inner["cost"];
        return gradient[0] * gradient[0] / 2;
    });
    own = problem;
    CHECK(outer.emplace(problem).run({5})[0] == doctest::Approx(1));
}

TEST_CASE("handles may be destroyed in every order, and what is left still works") {
    std::array order{0, 1, 2, 3};
    do {
        rimini_context* context = nullptr;
        rimini_manifold* manifold = nullptr;
        rimini_problem* problem = nullptr;
        rimini_solver* solver = nullptr;
        ok(rimini_context_create("threads=2", &context));
        ok(rimini_manifold_create(context, "euclidean(n=1)", &manifold));
        ok(rimini_problem_create_builtin(manifold, "frechet_mean", &problem));
        ok(rimini_problem_set_dense(problem, "points", 1, 2, Vector{1, 3}.data()));
        ok(rimini_solver_create(problem, nullptr, &solver));
        for (const int which : order) {
            double x = 0;
            if (solver != nullptr) CHECK((rimini_solver_run(solver, &x, 1) == RIMINI_OK && std::abs(x - 2) < 1e-9));
            if (which == 0) rimini_context_destroy(context);
            if (which == 1) rimini_manifold_destroy(manifold);
            if (which == 2) rimini_problem_destroy(problem);
            if (which == 3) rimini_solver_destroy(std::exchange(solver, nullptr));
        }
    } while (std::next_permutation(order.begin(), order.end()));
}

TEST_CASE("the library prints nothing and installs no signal handler") {
    const auto handlers = [] {
        std::vector<void (*)(int)> all;
        for (int number = 1; number < 32; ++number) {
            struct sigaction action {};
            sigaction(number, nullptr, &action);
            all.push_back(action.sa_handler);
        }
        return all;
    };
    const auto before = handlers();
    const ScratchFile output("output.txt");
    std::fflush(nullptr);
    if (fork() == 0) {
        const int file = open(output.path.c_str(), O_WRONLY | O_CREAT, 0600);
        dup2(file, STDOUT_FILENO);
        dup2(file, STDERR_FILENO);
        const Context context("threads=2");
        spd_mean(context);
        rimini_context_load_plugin(context, "missing.so");
        Solver(Problem(Manifold("sphere(n=3)", context), ramp, nullptr), "rgd(L=1e-9)").run(uniform_unit_vector(3));
        std::fflush(nullptr);
        _exit(handlers() == before ? 0 : 1);
    }
    int status = -1;
    wait(&status);
    CHECK(status == 0);
    CHECK(read_file(output.path).empty());
}
