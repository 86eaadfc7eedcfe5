#include "core/scratch.hpp"
#include "plugins/distributed/ranks.hpp"
#include "support/costs.hpp"

using namespace harness;

namespace {

// A shard of the bowl. On the last rank, one call returns another status.
struct Faulty {
    Faulty(const Rank& rank, int faulty_call, int32_t fault)
        : cost(bowl(8, &rank)),
          calls_left(rank.is_last() ? faulty_call : -1),
          status(fault),
          problem(one_thread("sphere(n=8)"), evaluate, this) {
        rank.make_shard(problem);
    }

    static int32_t evaluate(void* user, int64_t size, const double* x, double* cost, double* gradient) {
        auto& self = *static_cast<Faulty*>(user);
        if (--self.calls_left == 0) return self.status;
        Vector unwanted(size);
        *cost = self.cost(x, gradient != nullptr ? gradient : unwanted.data());
        return RIMINI_OK;
    }

    Problem::Cost cost;
    int calls_left;
    int32_t status;
    Problem problem;
};

std::vector<std::string> kinds_of_algorithm() {
    return {"lbfgs", "trust_regions", "rnag_c", "dane", "catalyst(inner=ilea)"};
}

std::string on_last(const Rank& rank) { return "on rank " + std::to_string(rank.count - 1); }

int32_t run_status(const Solver& solver, Vector x) { return rimini_solver_run(solver, x.data(), length(x)); }

void check_common_stop(const Rank& rank, const Solver& solver, const char* reason) {
    CHECK(rank.all_have(solver.run(uniform_unit_vector(8))));
    CHECK(solver.stop_reason() == reason);
    CHECK(rank.all_have({solver["iterations"], solver["rounds"]}));
}

}  // namespace

TEST_CASE("a callback that fails on one rank is an error on all, and the solver can run again") {
    on_ranks([](const Rank& rank) {
        for (const std::string& algorithm : kinds_of_algorithm()) {
            for (const int call : {1, 2, 3, 6}) {
                INFO(algorithm, ", call ", call);
                const Faulty faulty(rank, call, -7);
                const Solver solver(faulty.problem, algorithm);
                solver.set("max_iterations", 8);
                CHECK(refused(run_status(solver, uniform_unit_vector(8)), on_last(rank)));
                solver.set("max_iterations", 1);
                check_common_stop(rank, solver, "max_iterations");
            }
        }
    });
}

TEST_CASE("a callback that stops on one rank stops all at the same point") {
    on_ranks([](const Rank& rank) {
        for (const std::string& algorithm : kinds_of_algorithm()) {
            for (const int call : {2, 3, 6}) {
                INFO(algorithm, ", call ", call);
                const Faulty faulty(rank, call, RIMINI_STOP);
                check_common_stop(rank, Solver(faulty.problem, algorithm), "stopped_by_user");
            }
        }
    });
}

TEST_CASE("a point that one rank cannot evaluate makes all take a shorter step") {
    on_ranks([](const Rank& rank) {
        const Vector start = uniform_unit_vector(8);
        const Vector answer = precise_answer(Problem(one_thread("sphere(n=8)"), bowl(8, nullptr)), "auto", start);
        for (const char* algorithm : {"lbfgs", "dane"}) {
            const Faulty faulty(rank, 3, RIMINI_CANNOT_EVALUATE);
            CHECK(difference(precise_answer(faulty.problem, algorithm, start, &rank), answer) < 1e-9);
        }
    });
}

TEST_CASE("a time limit, a request or an observer on one rank stops all at the same point") {
    on_ranks([](const Rank& rank) {
        const Faulty sound(rank, -1, RIMINI_OK);
        for (const std::string& algorithm : kinds_of_algorithm()) {
            INFO(algorithm);
            const Solver timed(sound.problem, algorithm);
            if (rank.is_last()) timed.set("time_limit", 1e-9);
            check_common_stop(rank, timed, "time_limit");

            const rimini_observer stop_or_ask = [](void* user, int64_t iteration, int64_t, const double*, double,
                                                   double) {
                if (iteration < 1) return RIMINI_OK;
                if (user == nullptr) return RIMINI_STOP;
                rimini_solver_request_stop(static_cast<rimini_solver*>(user));
                return RIMINI_OK;
            };
            for (const bool by_request : {false, true}) {
                const Solver solver(sound.problem, algorithm);
                rimini_solver* handle = solver;
                if (rank.is_last()) ok(rimini_solver_set_observer(solver, stop_or_ask, by_request ? handle : nullptr));
                check_common_stop(rank, solver, "stopped_by_user");
            }
        }
    });
}

TEST_CASE("an observer on one rank sees the whole cost and changes nothing, unless it fails") {
    on_ranks([](const Rank& rank) {
        const Faulty sound(rank, -1, RIMINI_OK);
        const Vector start = uniform_unit_vector(8);
        const Solver solver(sound.problem, "rnag_c(L=40, max_iterations=6)");
        const Vector unobserved = solver.run(start);
        const rimini_observer compare = [](void* user, int64_t, int64_t, const double* x, double cost, double) {
            CHECK(std::abs(cost - bowl(8, nullptr)(x, Vector(8).data())) < 1e-14);
            return --*static_cast<int*>(user) == 0 ? -1 : 0;
        };
        int calls_left = 100;
        if (rank.is_last()) ok(rimini_solver_set_observer(solver, compare, &calls_left));
        CHECK(solver.run(start) == unobserved);
        CHECK(calls_left == (rank.is_last() ? 93 : 100));
        for (const int failing_call : {1, 3, 7}) {
            calls_left = failing_call;
            CHECK(refused(run_status(solver, start), on_last(rank)));
        }
    });
}

TEST_CASE("bad or missing data on one rank is an error on all, until it is mended") {
    on_ranks([](const Rank& rank) {
        const Problem problem(one_thread("sphere(n=2)"), "frechet_mean");
        rank.make_shard(problem);
        const Solver solver(problem);
        const Vector good{0.6, 0.8}, bad{3, 4};
        if (!rank.is_last()) problem.set_dense("points", 2, good);
        CHECK(refused(run_status(solver, {1, 0}), "has not been given"));
        if (rank.is_last()) CHECK(rimini_problem_set_dense(problem, "points", 2, 1, bad.data()) < 0);
        CHECK(refused(run_status(solver, {1, 0}), on_last(rank) + ": frechet_mean: point 0"));
        CHECK(refused(rimini_problem_initial_point(problem, 0, Vector(2).data(), 2), on_last(rank)));
        if (rank.is_last()) problem.set_dense("points", 2, good);
        CHECK(difference(solver.run({1, 0}), good) < 1e-9);

        const Problem empty = mean_of(one_thread("sphere(n=2)"), {}, &rank);
        CHECK(run_status(Solver(empty), {1, 0}) < 0);
    });
}

TEST_CASE("a problem that is no sum over its data is refused on all ranks") {
    on_ranks([](const Rank& rank) {
        const Problem scaling(one_thread("spd(n=2)"), "operator_scaling");
        rank.make_shard(scaling);
        scaling.set_dense("operators", 4, {1, 0, 0, 2});
        const auto status = run_status(Solver(scaling), {1, 0, 0, 1});
        CHECK((rank.count == 1 ? status == RIMINI_OK : refused(status, "not a sum over its data")));
    });
}

TEST_CASE("ranks that disagree on the size, the problem or the solver all get an error") {
    on_ranks([](const Rank& rank) {
        const Faulty sound(rank, -1, RIMINI_OK);
        const int size = rank.is_last() ? 9 : 8;
        CHECK(refused(run_status(Solver(sound.problem), uniform_unit_vector(size)), on_last(rank)));
        CHECK(refused(run_status(Solver(sound.problem), Vector(8, 5.0)), "the start"));
        if (rank.count == 1) return;

        const Problem sized(one_thread("sphere(n=" + std::to_string(size) + ")"), bowl(size, nullptr));
        rank.make_shard(sized);
        CHECK(refused(run_status(Solver(sized), uniform_unit_vector(size)), "disagree on the manifold and its size"));
        const Problem mixed =
            mean_of(one_thread("sphere(n=2)"), {0, 1}, &rank, rank.is_last() ? "frechet_mean" : "extrinsic_mean");
        CHECK(refused(run_status(Solver(mixed), {1, 0}), "disagree on the problem"));
        for (const char* odd : {"cg", "lbfgs(max_iterations=3)", "lbfgs(memory=2)"}) {
            const Solver solver(sound.problem, rank.is_last() ? odd : "lbfgs");
            CHECK(refused(run_status(solver, uniform_unit_vector(8)), "disagree on the solver"));
        }
    });
}

TEST_CASE("a checkpoint passes between one process and any number of ranks; a damaged one is refused on all") {
    on_ranks([](const Rank& rank) {
        const Faulty sound(rank, -1, RIMINI_OK);
        const Problem whole(one_thread("sphere(n=8)"), bowl(8, nullptr));
        const ScratchFile file("sharded_" + std::to_string(rank.index) + ".checkpoint");
        const auto run_until = [&](const Problem& problem, int iterations) {
            const Solver solver(problem, "rgd(L=40)");
            solver.set("max_iterations", iterations);
            ok(rimini_solver_set_checkpoint(solver, file.path.c_str(), 0));
            return solver.run(uniform_unit_vector(8));
        };
        if (rank.index == 0) run_until(whole, 3);
        run_until(sound.problem, 6);
        if (rank.index == 0) {
            const Vector unbroken = Solver(whole, "rgd(L=40, max_iterations=9)").run(uniform_unit_vector(8));
            CHECK(difference(run_until(whole, 9), unbroken) < 1e-12);
            file.write(read_file(file.path).substr(0, 100));
        } else {
            CHECK(read_file(file.path).empty());
        }
        const Solver solver(sound.problem);
        ok(rimini_solver_set_checkpoint(solver, file.path.c_str(), 0));
        CHECK(run_status(solver, uniform_unit_vector(8)) == RIMINI_ERROR_FILE);
        ok(rimini_solver_set_checkpoint(solver, "no/such/folder/run.checkpoint", 0));
        CHECK(run_status(solver, uniform_unit_vector(8)) == RIMINI_ERROR_FILE);
    });
}
