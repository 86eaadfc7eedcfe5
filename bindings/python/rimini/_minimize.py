"""A solve in one call."""

from numpy.typing import ArrayLike

from ._callbacks import Cost, Gradient, Observer, Operator, Proximal
from ._data import Data, separate
from ._manifold import Manifold
from ._problem import Problem
from ._records import Result
from ._solver import Solver
from ._specs import Option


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
    **keywords: Data | Option,
) -> Result:
    """Minimizes a function, or a built-in problem, over a manifold.

        minimize("sphere(n=3)", lambda x: x @ a @ x, gradient=lambda x: 2 * a @ x)
        minimize("spd(n=22)", "frechet_mean", points=covariances, gradient_tolerance=1e-10)

    Without `x0`, the start is the problem's own or a random point from `seed`. Further keywords are the data of a
    built-in problem if they are arrays, and options of the solver if they are not. `Problem` and `Solver` describe the
    other arguments. A run that ends without converging raises nothing: look at `converged` and `message`.
    """
    data, options = separate(keywords)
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
