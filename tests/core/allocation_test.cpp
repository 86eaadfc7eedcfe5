// Counts the allocations of the whole process, and makes them fail.
#include <cerrno>

#include "means.hpp"
#include "support/costs.hpp"

using namespace harness;

namespace {

thread_local int64_t allocations = 0;
thread_local int64_t failing = -1;

bool may_allocate() {
    if (allocations++ != failing) return true;
    errno = ENOMEM;
    return false;
}

}  // namespace

// NOLINTBEGIN(bugprone-reserved-identifier): glibc's own names for its allocator.
extern "C" {
void* __libc_malloc(std::size_t size);
void* __libc_calloc(std::size_t count, std::size_t size);
void* __libc_memalign(std::size_t alignment, std::size_t size);
// NOLINTEND(bugprone-reserved-identifier)

RIMINI_API void* malloc(std::size_t size) noexcept { return may_allocate() ? __libc_malloc(size) : nullptr; }
RIMINI_API void* calloc(std::size_t count, std::size_t size) noexcept {
    return may_allocate() ? __libc_calloc(count, size) : nullptr;
}
RIMINI_API void* aligned_alloc(std::size_t alignment, std::size_t size) noexcept {
    return may_allocate() ? __libc_memalign(alignment, size) : nullptr;
}
}

namespace {

int64_t allocations_of_second_run(const Problem& problem, const std::string& spec, const Manifold& manifold) {
    const Solver solver(problem, spec);
    solver.set("max_iterations", 30);
    Vector x = manifold.random_point(2);
    solver.run(manifold.random_point(1));
    const int64_t before = allocations;
    const int32_t status = rimini_solver_run(solver, x.data(), length(x));
    const int64_t made = allocations - before;
    ok(status);
    CHECK(solver["iterations"] > 0);
    return made;
}

// A whole solve, which ends at the first status that is not RIMINI_OK.
int32_t solve(const Vector& points, Vector& x) {
    rimini_context* context = nullptr;
    rimini_manifold* manifold = nullptr;
    rimini_problem* problem = nullptr;
    rimini_solver* solver = nullptr;
    int32_t status = rimini_manifold_create(shared_context(), "spd(n=3)", &manifold);
    if (status == 0) status = rimini_problem_create_builtin(manifold, "frechet_mean", &problem);
    if (status == 0) status = rimini_problem_set_dense(problem, "points", 9, length(points) / 9, points.data());
    if (status == 0) status = rimini_problem_initial_point(problem, 0, x.data(), 9);
    if (status == 0) status = rimini_solver_create(problem, "auto(history=1)", &solver);
    if (status == 0) status = rimini_solver_run(solver, x.data(), 9);
    if (status == 0) status = rimini_context_create("threads=2", &context);
    rimini_solver_destroy(solver);
    rimini_problem_destroy(problem);
    rimini_manifold_destroy(manifold);
    rimini_context_destroy(context);
    return status;
}

}  // namespace

TEST_CASE("a solver runs again from a new start without allocating") {
    for (const char* spec : {"sphere(n=6)", "spd(n=3)", "hyperbolic(n=3)", "grassmann(n=5, p=2)", "stiefel(n=4, p=2)",
                             "product(sphere(3), power(poincare_ball(2), 2))"}) {
        const Manifold manifold(spec);
        const Problem mean(manifold, "frechet_mean");
        mean.set_dense("points", manifold.size(), random_points(manifold, 10, 5));
        for (const std::string& name : every_algorithm("0.1")) {
            INFO(name, " on ", std::string(spec));
            CHECK(allocations_of_second_run(Problem(manifold, ramp, nullptr), name, manifold) == 0);
            CHECK(allocations_of_second_run(mean, name, manifold) == 0);
        }
    }
}

TEST_CASE("whichever allocation fails, the call says so or succeeds all the same") {
    const Vector points = random_points(Manifold("spd(n=3)"), 0, 5);
    Vector expected(9);
    ok(solve(points, expected));
    allocations = 0;
    ok(solve(points, expected));
    const int64_t total = allocations;
    REQUIRE(total > 100);

    int refusals = 0;
    for (int64_t victim = 0; victim < total; victim += victim < 600 ? 1 : 7) {
        Vector x(9);
        allocations = 0;
        failing = victim;
        const int32_t status = solve(points, x);
        failing = -1;
        INFO("allocation ", victim, ": ", std::string(rimini_last_error()));
        CHECK((status == RIMINI_OK ? x == expected : status == RIMINI_ERROR_MEMORY));
        refusals += status < 0 ? 1 : 0;
    }
    CHECK(refusals > 100);
}
