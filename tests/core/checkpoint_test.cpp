#include <sys/wait.h>

#include <csignal>

#include "scratch.hpp"
#include "support/costs.hpp"

using namespace harness;

namespace {

Problem mean_of(const Vector& points, const char* manifold = "euclidean(n=2)") {
    Problem problem(Manifold(manifold), "frechet_mean");
    problem.set_dense("points", 2, points);
    return problem;
}

int32_t resume(const Problem& problem, const ScratchFile& file) {
    const Solver solver(problem);
    ok(rimini_solver_set_checkpoint(solver, file.path.c_str(), 0));
    Vector x{1, 0};
    const std::string before = read_file(file.path);
    const int32_t status = rimini_solver_run(solver, x.data(), 2);
    if (status < 0) CHECK((x == Vector{1, 0} && read_file(file.path) == before));
    return status;
}

}  // namespace

TEST_CASE("a killed run continues from its checkpoint") {
    const ScratchFile file("killed.checkpoint");
    const Problem problem(Manifold("sphere(n=8)"), ramp, nullptr);
    const Solver solver(problem, "rgd(L=14)");
    const Vector expected = solver.run(uniform_unit_vector(8));
    const double iterations = solver["iterations"];
    ok(rimini_solver_set_checkpoint(solver, file.path.c_str(), 0));

    if (fork() == 0) {
        const rimini_observer die = [](void*, int64_t k, int64_t, const double*, double, double) {
            return k == 20 ? raise(SIGKILL) : 0;
        };
        rimini_solver_set_observer(solver, die, nullptr);
        solver.run(uniform_unit_vector(8));
        _exit(0);
    }
    int status = 0;
    wait(&status);
    REQUIRE(WIFSIGNALED(status));

    solver.set("history", 1);
    // The start that is given here is a stationary point, and plays no part.
    CHECK(difference(solver.run({0, 0, 0, 0, 0, 0, 0, 1}), expected) < 1e-12);
    CHECK(solver.history("iterations").front() == 19);
    CHECK(std::abs(solver["iterations"] - iterations) <= 1);
    CHECK(solver["gradient_evaluations"] >= iterations);
}

TEST_CASE("a checkpoint of another problem is refused and kept") {
    const ScratchFile file("foreign.checkpoint");
    ok(resume(mean_of({0, 1, 1, 0}), file));
    CHECK(resume(mean_of({1, 0, 0, 1}, "Euclidean(2)"), file) == RIMINI_OK);
    CHECK(refused(resume(mean_of({0, 1, 1, 0.001}), file), "other data"));
    CHECK(refused(resume(mean_of({0, 1, 1, 0}, "sphere(n=2)"), file), "another problem"));
    CHECK(refused(resume(Problem(Manifold("euclidean(n=2)"), ramp, nullptr), file), "another problem"));
}

TEST_CASE("every changed byte and every truncation of a checkpoint is refused") {
    const ScratchFile file("damaged.checkpoint");
    const Problem problem = mean_of({0, 1, 1, 0});
    ok(resume(problem, file));
    const std::string whole = read_file(file.path);
    for (std::size_t i = 0; i < whole.size(); ++i) {
        std::string changed = whole;
        changed[i] ^= 0x10;
        for (const std::string& bytes : {changed, whole.substr(0, i)}) {
            file.write(bytes);
            CHECK(resume(problem, file) == RIMINI_ERROR_FILE);
            CHECK(refused(-1, "damaged"));
        }
    }
    CHECK(refused(resume(problem, ScratchFile("no/such/folder")), "cannot write"));
}

TEST_CASE("a checkpoint of format version 1 opens") {
    const ScratchFile file("version_1.checkpoint");
    file.write(read_file(CHECKPOINT_VERSION_1));
    const Solver solver(mean_of({0, 1, 1, 0}), "auto(max_iterations=0)");
    ok(rimini_solver_set_checkpoint(solver, file.path.c_str(), 0));
    CHECK(solver.run({9, 9}) == Vector{1.5, -0.5});
    CHECK(solver["iterations"] == 7);
    CHECK(solver["hessian_evaluations"] == 3);
    CHECK(solver["seconds"] >= 100);
}
