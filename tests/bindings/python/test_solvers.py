"""Problems with callbacks, the ways to drive a solver, flows and shards."""

import copy
import gc
import pickle
import threading
import traceback
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import rimini

A = np.diag([1.0, 2, 3])
X0 = np.array([2, 2, 1]) / 3
SPHERE = "sphere(n=3)"


def cost(x):
    return x @ A @ x


def gradient(x):
    return 2 * A @ x


def hessian(x, v):
    return 2 * A @ v


@pytest.fixture
def problem():
    return rimini.Problem(SPHERE, cost, gradient=gradient)


@pytest.mark.parametrize(
    "keywords",
    [
        {"cost": cost},
        {"cost": lambda x: (cost(x), gradient(x)), "gradient": True},
        {"cost": cost, "gradient": lambda x: gradient(x) - 2 * cost(x) * x, "riemannian": True},
        {"cost": cost, "gradient": gradient, "hessian": hessian, "preconditioner": lambda x, v: v / 2},
    ],
)
def test_every_form_of_a_cost_finds_the_lowest_eigenvalue(keywords):
    x0 = X0.copy()
    result = rimini.minimize(SPHERE, x0=x0, gradient_tolerance=1e-7, **keywords)
    assert result.converged
    assert result.cost == pytest.approx(1, abs=1e-12)
    assert (result.hessian_evaluations > 0) == ("hessian" in keywords)
    assert_array_equal(x0, X0)


def test_a_riemannian_gradient_is_not_converted_again():
    x = np.diag([2.0, 3])
    for keywords in ({"gradient": lambda x: np.eye(2)}, {"gradient": lambda x: x @ x, "riemannian": True}):
        problem = rimini.Problem("spd(n=2)", np.trace, **keywords)
        assert problem.cost(x) == 5
        assert_allclose(problem.evaluate(x)[1], np.diag([4, 9]), atol=1e-14)


def test_a_penalty_gives_soft_thresholding():
    b = np.array([3, -0.5, -2])
    result = rimini.minimize(
        "euclidean(n=3)",
        lambda x: np.sum((x - b) ** 2) / 2,
        gradient=lambda x: x - b,
        penalty=lambda x: np.abs(x).sum(),
        proximal=lambda x, step: np.sign(x) * np.maximum(np.abs(x) - step, 0),
    )
    assert_allclose(result.x, [2, 0, -1], atol=1e-7)


class Private(BaseException):
    pass


@pytest.mark.parametrize("role", ["cost", "gradient", "hessian", "preconditioner", "callback"])
def test_an_exception_leaves_any_callback_intact(role):
    error = Private("mine")
    calls = []

    def fail(*arguments):
        calls.append(arguments)
        raise error

    keywords = {"cost": cost, "gradient": gradient, "hessian": hessian, role: fail}
    with pytest.raises(Private) as caught:
        rimini.minimize(SPHERE, x0=X0, **keywords)
    assert caught.value is error
    assert traceback.extract_tb(error.__traceback__)[-1].name == "fail"
    assert len(calls) == 1
    assert rimini.minimize(SPHERE, cost, gradient=gradient).converged


def test_the_last_iterate_survives_an_exception(problem):
    seen = []

    def fail_at_the_second(iterate):
        seen.append(iterate.x)
        if iterate.iteration == 2:
            raise Private

    solver = rimini.Solver(problem, callback=fail_at_the_second)
    with pytest.raises(Private):
        solver.run(X0)
    assert_array_equal(solver.x, seen[2])
    assert cost(solver.x) < cost(X0)


@pytest.mark.parametrize(
    ("keywords", "error", "words"),
    [
        ({"cost": lambda x: None}, TypeError, "the cost must be one real number"),
        ({"cost": lambda x: x}, TypeError, "the cost must be one real number"),
        ({"cost": lambda x: np.complex128(1)}, TypeError, r"\.real"),
        ({"cost": lambda x: (cost(x), gradient(x))}, TypeError, "gradient=True"),
        ({"cost": cost, "gradient": True}, TypeError, "pair"),
        ({"cost": cost, "gradient": lambda x: None}, TypeError, "the gradient must be an array"),
        ({"cost": cost, "gradient": lambda x: 1.0}, rimini.ArgumentError, r"the gradient has the shape \(\)"),
        ({"cost": cost, "gradient": A}, TypeError, "gradient must be a function"),
        ({"cost": lambda x: np.nan, "gradient": gradient}, rimini.CallbackError, "cost"),
        ({"cost": cost, "points": A}, TypeError, "only a built-in problem"),
        ({"cost": cost, "max_iteration": 3}, rimini.SpecError, "max_iterations"),
        ({"cost": "rayleigh", "matrx": A}, ValueError, "matrix"),
        ({"cost": "rayleigh", "gradient": gradient}, TypeError, "its own gradient"),
        ({"cost": "rayleigh"}, rimini.StateError, "matrix"),
    ],
)
def test_a_mistake_is_named(keywords, error, words):
    with pytest.raises(error, match=words):
        rimini.minimize(SPHERE, **keywords)


def test_a_handle_of_the_wrong_kind_is_refused(problem):
    with pytest.raises(TypeError, match="Problem, not Manifold"):
        rimini.Solver(problem.manifold)
    with pytest.raises(TypeError, match="Context, not Problem"):
        rimini.Manifold(SPHERE, context=problem)


def test_one_call_sorts_its_keywords_between_problem_and_solver():
    result = rimini.minimize(SPHERE, "rayleigh", matrix=A, which="smallest", algorithm="rgd", L=3, threads=2)
    assert (result.algorithm, result.cost) == ("rgd", pytest.approx(0.5))


def test_cannot_evaluate_shortens_the_step():
    refused = []

    def barrier(x):
        if x[0] <= 0:
            refused.append(x)
            raise rimini.CannotEvaluate
        return 100 * x[0] - np.log(x[0]), 100 - 1 / x

    assert rimini.minimize("euclidean(n=1)", barrier, [0.5], gradient=True).x == pytest.approx([0.01])
    assert refused


@pytest.mark.parametrize("signal", [rimini.Stop, StopIteration])
def test_a_callback_can_stop_the_run(problem, signal):
    def stop_at_the_second(iterate):
        if iterate.iteration == 2:
            raise signal

    result = rimini.Solver(problem, callback=stop_at_the_second).run(X0)
    assert (result.stop_reason, result.iterations, result.converged) == ("stopped_by_user", 2, False)


def test_a_callback_may_ruin_its_argument():
    def ruin(x):
        value = cost(x)
        x[:] = np.nan
        return value

    assert rimini.minimize(SPHERE, ruin, gradient=gradient).cost == pytest.approx(1)


def test_a_cost_may_run_a_solver_and_catch_its_errors():
    def outer(x):
        with pytest.raises(ZeroDivisionError):
            rimini.minimize(SPHERE, lambda y: 1 / 0)
        return cost(x) + rimini.minimize(SPHERE, cost, gradient=gradient).cost

    assert rimini.minimize(SPHERE, outer, gradient=gradient).cost == pytest.approx(2)


def test_a_running_solver_refuses_to_run_again(problem):
    solver = rimini.Solver(problem, callback=lambda iterate: solver.run(-X0))
    with pytest.raises(rimini.BusyError):
        solver.run(X0)
    assert_allclose(solver.x, X0)


def test_the_callback_the_history_and_single_steps_see_the_same_iterates(problem):
    seen = []
    result = rimini.Solver(problem, "lbfgs", callback=seen.append, history=True).run(X0)
    assert [iterate.iteration for iterate in seen] == list(range(result.iterations + 1))
    assert_allclose(result.history["cost"], [cost(iterate.x) for iterate in seen], rtol=1e-14)
    assert result.history["gradient_evaluations"][-1] == result.gradient_evaluations

    solver = rimini.Solver(problem, "lbfgs")
    assert_array_equal([iterate.x for iterate in solver.steps(X0)], [iterate.x for iterate in seen[1:]])
    assert solver.result().converged
    assert solver.result().history == {}


def test_ask_and_tell_give_the_bits_of_the_callbacks():
    solver = rimini.Solver(rimini.Problem.reverse(SPHERE, hessian=True))
    solver.start(X0)
    while request := solver.ask():
        if request.kind == "hessian":
            solver.tell(product=hessian(request.x, request.direction))
        else:
            solver.tell(cost(request.x), gradient(request.x) if request.kind == "gradient" else None)
    assert_array_equal(solver.result().x, rimini.minimize(SPHERE, cost, X0, gradient=gradient, hessian=hessian).x)


def test_the_callers_loop_can_refuse_a_point_and_stop():
    solver = rimini.Solver(rimini.Problem.reverse(SPHERE))
    solver.start(X0)
    solver.tell(cost(solver.ask().x), gradient(X0))
    first_trial = solver.ask().x
    solver.tell_cannot_evaluate()
    assert np.linalg.norm(solver.ask().x - X0) < np.linalg.norm(first_trial - X0)
    solver.tell_stop()
    assert solver.ask() is None
    assert solver.result().stop_reason == "stopped_by_user"


def test_options_can_be_changed_between_runs(problem):
    solver = rimini.Solver(problem, "rgd(L=10)", gradient_tolerance=0, max_iterations=5)
    solver.set(max_iterations=1, geometry="approximate")
    step = X0 - (gradient(X0) - 2 * cost(X0) * X0) / 10
    assert_allclose(solver.run(X0).x, step / np.linalg.norm(step), atol=1e-15)
    assert (solver.algorithm, solver.get("L")) == ("rgd", 10)


def test_the_bound_is_that_of_the_theorem():
    flat = rimini.Problem("euclidean(n=3)", cost, gradient=gradient)
    assert rimini.Solver(flat, "ragdsdr", L=6, diameter=2).bound(10) == pytest.approx(2 * 6 * 2**2 / 10**2)


def test_a_run_continues_from_its_checkpoint(problem, tmp_path):
    def run(iterations):
        solver = rimini.Solver(problem, "rgd", L=10, max_iterations=iterations, callback=seen.append)
        solver.set_checkpoint(tmp_path / "run")
        return solver.run(X0)

    seen = []
    first = run(3)
    seen.clear()
    run(6)
    assert_allclose(seen[0].x, first.x, atol=1e-15)


def test_the_derivative_checks_tell_right_from_wrong(problem):
    assert problem.check_gradient()["passed"]
    assert not rimini.Problem(SPHERE, cost, gradient=lambda x: A @ x).check_gradient(X0)["passed"]
    problem.set_hessian(hessian)
    assert problem.check_hessian(X0)["passed"]
    problem.set_hessian(lambda x, v: A @ v)
    assert not problem.check_hessian(X0)["passed"]
    problem.set_hessian(None)
    assert rimini.Solver(problem).run().hessian_evaluations == 0


def test_flows_of_a_quadratic_match_their_closed_forms():
    flat = rimini.Problem("euclidean(n=3)", cost, gradient=gradient)
    times = np.array([0, 0.5, 1, 2])
    decay = np.exp(-2 * np.outer(times, np.diag(A)))
    assert_allclose(flat.flow("gradient_flow", X0, times), X0 * decay, atol=1e-8)
    _, velocities = flat.flow_with_velocities("gradient_flow", X0, times)
    assert_allclose(velocities, -gradient(X0) * decay, atol=1e-7)


@pytest.mark.parametrize("minimizer", [None, [1, 0, 0]])
def test_gradient_descent_follows_its_flow_to_first_order(problem, minimizer):
    report = rimini.Solver(problem, "rgd", L=50).check_flow(X0, minimizer=minimizer)
    assert report["consistent"]
    assert report["order"] == pytest.approx(1, abs=0.15)
    assert report["runs.0.distances"].max() == report["runs"][0]["max_distance"]


def test_shards_in_threads_find_the_mean_of_all_their_points():
    points = np.arange(10.0).reshape(5, 2) ** 2
    barrier = threading.Barrier(2, timeout=30)
    offered = [None, None]

    class Pair:
        ranks = 2

        def __init__(self, rank):
            self.rank = rank

        def sum(self, values):
            offered[self.rank] = values
            barrier.wait()
            total = offered[0] + offered[1]
            barrier.wait()
            return total

    def solve(rank):
        shard = rimini.Problem("euclidean(n=2)", "frechet_mean")
        shard.set_collectives(Pair(rank))
        shard.set_data(points=points[rank::2])
        return rimini.Solver(shard).run().x

    with ThreadPoolExecutor(2) as pool:
        assert_allclose(list(pool.map(solve, range(2))), [points.mean(0)] * 2, rtol=1e-8)


def test_a_solver_keeps_its_cost_alive_and_no_longer():
    def own(x):
        return cost(x)

    watched = weakref.ref(own)
    solver = rimini.Solver(rimini.Problem(SPHERE, own, gradient=gradient))
    twin = copy.copy(solver)
    del own, solver
    gc.collect()
    assert twin.run().cost == pytest.approx(1)
    del twin
    gc.collect()
    assert watched() is None


def test_results_and_errors_can_be_pickled_but_problems_cannot(problem):
    result = rimini.Solver(problem).run()
    assert_array_equal(pickle.loads(pickle.dumps(result)).x, result.x)
    assert isinstance(pickle.loads(pickle.dumps(rimini.SpecError("text"))), rimini.SpecError)
    with pytest.raises(TypeError, match="cannot be pickled"):
        pickle.dumps(problem)
