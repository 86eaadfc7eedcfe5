#include <utility>

#include "support/costs.hpp"

using namespace harness;

namespace {

struct Reverse {
    Reverse(const Manifold& manifold, const std::string& spec, const char* options = nullptr)
        : x(manifold.random_point(3)) {
        rimini_problem* problem = nullptr;
        ok(rimini_problem_create_reverse(manifold, options, &problem));
        const int32_t status = rimini_solver_create(problem, spec.c_str(), &solver);
        rimini_problem_destroy(problem);
        ok(status);
        ok(rimini_solver_start(solver, x.data(), length(x)));
    }
    ~Reverse() { rimini_solver_destroy(solver); }

    // False once the run is done.
    bool serve(int32_t status = RIMINI_OK) {
        int32_t request = -1;
        ok(rimini_solver_ask(solver, &request, x.data(), length(x)));
        if (request == RIMINI_REQUEST_DONE) return false;
        Vector values(x.size());
        double cost = 0;
        if (request == RIMINI_REQUEST_HESSIAN) {
            ok(rimini_solver_direction(solver, values.data(), length(x)));
            ramp_hessian(nullptr, length(x), x.data(), values.data(), values.data());
        } else {
            ramp(nullptr, length(x), x.data(), &cost, values.data());
            asked.push_back(x);
        }
        ok(rimini_solver_tell(solver, status, cost, request == RIMINI_REQUEST_COST ? nullptr : values.data(),
                              length(x)));
        return true;
    }

    rimini_solver* solver = nullptr;
    Vector x;
    std::vector<Vector> asked;
};

}  // namespace

TEST_CASE("reverse communication asks for the very points that a callback gets") {
    const Manifold sphere("sphere(n=6)");
    for (const std::string& name : every_algorithm()) {
        CAPTURE(name);
        std::vector<Vector> called;
        const Problem problem(sphere, [&](const double* x, double* gradient) {
            called.emplace_back(x, x + 6);
            double cost = 0;
            ramp(nullptr, 6, x, &cost, gradient);
            return cost;
        });
        ok(rimini_problem_set_hessian(problem, ramp_hessian, nullptr));
        const Solver solver(problem, name);
        const Vector expected = solver.run(sphere.random_point(3));

        Reverse reverse(sphere, name, "hessian=1");
        while (reverse.serve()) {
        }
        CHECK(reverse.asked == called);
        CHECK(reverse.x == expected);
        CHECK(solver.stop_reason() == rimini_solver_stop_reason(reverse.solver));
    }
}

TEST_CASE("a run can be restarted or destroyed at any request") {
    const Manifold sphere("sphere(n=6)");
    for (int requests = 0; requests < 12; ++requests) {
        Reverse reverse(sphere, "catalyst(inner=lbfgs)");
        for (int i = 0; i < requests; ++i) REQUIRE(reverse.serve());
        const std::vector<Vector> first = std::exchange(reverse.asked, {});
        ok(rimini_solver_start(reverse.solver, sphere.random_point(3).data(), 6));
        for (int i = 0; i < requests; ++i) REQUIRE(reverse.serve());
        CHECK(reverse.asked == first);
    }
}

TEST_CASE("calls out of turn are refused, and a told error or stop ends the run") {
    const Manifold sphere("sphere(n=6)");
    Reverse stopped(sphere, "auto(history=1)");
    CHECK(refused(rimini_solver_tell(stopped.solver, 0, 0, stopped.x.data(), 6), "rimini_solver_ask first"));
    CHECK(refused(rimini_solver_run(stopped.solver, stopped.x.data(), 6), "reverse communication"));
    for (const int32_t status : {RIMINI_OK, RIMINI_OK, RIMINI_CANNOT_EVALUATE, RIMINI_OK, RIMINI_STOP})
        REQUIRE(stopped.serve(status));
    CHECK(!stopped.serve());
    CHECK(std::string(rimini_solver_stop_reason(stopped.solver)) == "stopped_by_user");

    Reverse failed(sphere, "auto");
    failed.serve();
    failed.serve(-3);
    int32_t request = -1;
    CHECK(refused(rimini_solver_ask(failed.solver, &request, failed.x.data(), 6), "returned -3"));
    CHECK(request == RIMINI_REQUEST_DONE);
    CHECK(difference(failed.x, sphere.random_point(3)) < 1e-15);
}

TEST_CASE("an observer of a reverse run is called on the caller's stack") {
    Reverse reverse(Manifold("sphere(n=6)"), "auto");
    char* frame = nullptr;
    const rimini_observer observer = [](void* user, int64_t, int64_t, const double*, double, double) {
        *static_cast<char**>(user) = static_cast<char*>(__builtin_frame_address(0));
        return 0;
    };
    ok(rimini_solver_set_observer(reverse.solver, observer, &frame));
    while (reverse.serve()) {
    }
    CHECK(std::abs(static_cast<char*>(__builtin_frame_address(0)) - frame) < 100000);
}
