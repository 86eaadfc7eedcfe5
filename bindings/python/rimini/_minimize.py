"""A solve in one call."""

from functools import cache
from typing import Any

from numpy.typing import ArrayLike

from ._callbacks import Cost, Gradient, Observer, Operator, Proximal
from ._context import Context
from ._data import Data, separate
from ._manifold import Manifold, as_manifold
from ._problem import Problem
from ._records import Result
from ._solver import Solver
from ._specs import Option, name_of, option_name

# These need no look at the list of plugins, which takes longer than a small solve.
_STOPPING_OPTIONS = frozenset(
    {"gradient_tolerance", "relative_tolerance", "cost_target", "max_iterations", "max_evaluations", "time_limit"}
)


def minimize(
    manifold: Manifold | str,
    cost: Cost | str,
    x0: ArrayLike | None = None,
    *,
    gradient: Gradient | bool | None = None,
    hessian: Operator | None = None,
    riemannian: bool = False,
    preconditioner: Operator | None = None,
    penalty: Cost | None = None,
    proximal: Proximal | None = None,
    algorithm: str = "auto",
    callback: Observer | None = None,
    seed: int = 0,
    threads: int | None = None,
    **keywords: Data | Option,
) -> Result:
    """Minimizes a function, or a built-in problem, over a manifold.

        minimize("sphere(n=3)", lambda x: x @ a @ x, gradient=lambda x: 2 * a @ x)
        minimize("spd(n=22)", "frechet_mean", points=covariances, gradient_tolerance=1e-10)

    Without `x0`, the start is the problem's own or a random point from `seed`. With `threads` (0 for every core), a
    context with that many serves in place of the default one. Further keywords are the data and options of a built-in
    problem, or else options of the solver. `Problem` and `Solver` describe the other arguments.

    A run that ends without converging raises nothing: look at `converged` and `message`.
    """
    manifold = as_manifold(manifold) if threads is None else _with_threads(manifold, threads)
    data, options = separate(keywords)
    if isinstance(cost, str):
        data |= _take_problem_options(manifold.context, cost, options)
    problem = Problem(
        manifold,
        cost,
        gradient=gradient,
        hessian=hessian,
        riemannian=riemannian,
        preconditioner=preconditioner,
        penalty=penalty,
        proximal=proximal,
        **data,
    )
    return Solver(problem, algorithm, callback=callback, **options).run(x0, seed=seed)


@cache
def _context(threads: int) -> Context:
    return Context(threads=threads)


def _with_threads(manifold: Manifold | str, threads: int) -> Manifold:
    if isinstance(manifold, Manifold):
        raise TypeError("a Manifold has its threads already: make it with context=Context(threads=...), or give a spec")
    return Manifold(manifold, context=_context(threads))


def _take_problem_options(context: Context, spec: str, options: dict[str, Any]) -> dict[str, Any]:
    if options.keys() <= _STOPPING_OPTIONS:
        return {}
    declared = context._options_of_problem(name_of(spec))
    return {key: options.pop(key) for key in list(options) if option_name(key).lower() in declared}
