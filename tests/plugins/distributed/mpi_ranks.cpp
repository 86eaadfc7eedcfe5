// The ranks that mpirun started, and the life of MPI around the shared cases.
#define DOCTEST_CONFIG_IMPLEMENT
#include <mpi.h>

#include "plugins/distributed/ranks.hpp"

namespace harness {
namespace {

void share_over(MPI_Comm communicator, rimini_problem* problem) {
    ok(rimini_problem_set_communicator(problem, MPI_Comm_c2f(communicator)));
}

int world_rank() {
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    return rank;
}

}  // namespace

void on_ranks(const std::function<void(const Rank&)>& body) {
    int count = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &count);
    body({world_rank(), count, [](rimini_problem* problem) { share_over(MPI_COMM_WORLD, problem); },
          [](Vector& values) {
              MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, MPI_SUM,
                            MPI_COMM_WORLD);
          }});
}

TEST_CASE("before MPI_Init, a communicator is refused and MPI is left alone" * doctest::test_suite("before")) {
    const Problem problem(one_thread("sphere(n=3)"), "frechet_mean");
    CHECK(refused(rimini_problem_set_communicator(problem, 0), "MPI is not running"));
    int initialized = 1;
    MPI_Initialized(&initialized);
    CHECK(initialized == 0);
}

TEST_CASE("a handle that is no communicator is refused") {
    const Problem problem(one_thread("sphere(n=3)"), "frechet_mean");
    for (const int handle : {MPI_Comm_c2f(MPI_COMM_NULL), 12345, -1}) {
        CHECK(refused(rimini_problem_set_communicator(problem, handle), "MPI_Comm_c2f"));
    }
}

TEST_CASE("the host may free its communicator, and keeps its error handler") {
    const int parity = world_rank() % 2;
    MPI_Comm half = MPI_COMM_NULL;
    MPI_Comm_split(MPI_COMM_WORLD, parity, 0, &half);
    int members = 0;
    MPI_Comm_size(half, &members);
    const Problem problem(one_thread("euclidean(n=1)"), "frechet_mean");
    share_over(half, problem);
    MPI_Errhandler handler = MPI_ERRHANDLER_NULL;
    MPI_Comm_get_errhandler(half, &handler);
    CHECK(handler == MPI_ERRORS_ARE_FATAL);
    MPI_Comm_free(&half);

    // The mean of every other whole number.
    problem.set_dense("points", 1, {static_cast<double>(world_rank())});
    CHECK(difference(precise_answer(problem, "auto", {9}), {parity + members - 1.0}) < 1e-12);
}

TEST_CASE("a problem that outlives MPI reports that, and can be destroyed" * doctest::test_suite("last")) {
    const Problem problem(one_thread("euclidean(n=1)"), "frechet_mean");
    share_over(MPI_COMM_WORLD, problem);
    problem.set_dense("points", 1, {1});
    MPI_Finalize();
    double x = 0;
    CHECK(refused(rimini_problem_initial_point(problem, 0, &x, 1), "MPI_Finalize"));
}

}  // namespace harness

int main(int count, char** words) {
    const auto run = [&](const char* filter, const char* suites) {
        doctest::Context context(count, words);
        context.addFilter(filter, suites);
        context.setOption("minimal", true);
        return context.run();
    };
    int failed = run("test-suite", "before");
    MPI_Init(&count, &words);
    failed |= run("test-suite-exclude", "before,last");
    return failed | run("test-suite", "last");
}
