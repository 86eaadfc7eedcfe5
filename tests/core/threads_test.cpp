// Many threads of the host at once. This program also runs under ThreadSanitizer.
#include <dirent.h>

#include <atomic>
#include <thread>

#include "means.hpp"
#include "support/costs.hpp"

using namespace harness;

namespace {

int threads_of_process() {
    int count = 0;
    DIR* tasks = opendir("/proc/self/task");
    while (const dirent* task = readdir(tasks)) count += task->d_name[0] != '.' ? 1 : 0;
    closedir(tasks);
    return count;
}

}  // namespace

TEST_CASE("no thread is started unless asked for, and results do not depend on their number") {
    const int before = threads_of_process();
    const Context plain;
    const Vector expected = spd_mean(plain);
    CHECK(threads_of_process() == before);
    for (const char* options : {"threads=2", "threads=5"}) {
        const Context context(options);
        CHECK(spd_mean(context) == expected);
        CHECK(threads_of_process() > before);
    }
}

TEST_CASE("solvers run side by side on one context, manifold and problem") {
    const Context context("threads=2");
    const Problem problem = spd_mean_problem(context);
    const Manifold sphere("sphere(n=5)", context);
    const auto work = [&] {
        Vector result = Solver(problem).run(problem.initial_point());
        const Vector x = Solver(Problem(sphere, ramp, nullptr)).run(sphere.random_point(1));
        result.push_back(sphere.distance(x, sphere.random_point(2)));
        return result;
    };
    std::vector<Vector> results(4);
    std::vector<std::thread> threads;
    threads.reserve(results.size());
    for (Vector& result : results) threads.emplace_back([&] { result = work(); });
    for (std::thread& thread : threads) thread.join();
    for (const Vector& result : results) CHECK(result == work());
}

TEST_CASE("a solver that one thread runs refuses another, which can still stop it") {
    std::atomic<int> stage = 0;
    std::thread::id called_on;
    const Problem::Cost cost = quadratic({1, 2, 3});
    const Solver solver(Problem(Manifold("sphere(n=3)", Context("threads=2")), [&](const double* x, double* gradient) {
        called_on = std::this_thread::get_id();
        if (stage == 0) stage = 1;
        while (stage != 2) std::this_thread::yield();
        return cost(x, gradient);
    }));
    std::thread runner([&] { solver.run(uniform_unit_vector(3)); });
    const std::thread::id runner_id = runner.get_id();
    while (stage != 1) std::this_thread::yield();

    Vector x{1, 0, 0};
    CHECK(rimini_solver_run(solver, x.data(), 3) == RIMINI_ERROR_BUSY);
    CHECK(rimini_solver_get(solver, "iterations", x.data()) == RIMINI_ERROR_BUSY);
    CHECK(refused(rimini_solver_set(solver, "max_iterations", 1), "another thread"));
    rimini_solver_request_stop(solver);
    stage = 2;
    runner.join();
    CHECK(solver.stop_reason() == "stopped_by_user");
    CHECK((called_on == runner_id));
}
