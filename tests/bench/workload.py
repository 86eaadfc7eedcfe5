"""What a benchmark is made of."""

import importlib.util
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import rimini

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Scale:
    """How much data to make, and where things are."""

    build: Path
    data: Path | None
    tiny: bool
    times: int = 1


@dataclass(frozen=True)
class Answer:
    x: Array
    gradients: float
    hessians: float = 0


@dataclass(frozen=True)
class Peer:
    name: str
    module: str
    solve: Callable[[], Answer]
    must: float | None = None
    aim: float | None = None

    def is_installed(self) -> bool:
        return importlib.util.find_spec(self.module) is not None


@dataclass(frozen=True)
class BuiltIn:
    """A built-in problem, solved from arrays in memory by the default algorithm."""

    manifold: str
    spec: str
    data: Mapping[str, Any]
    tolerance: float
    start: Array | None = None

    def problem(self, context: rimini.Context) -> rimini.Problem:
        return rimini.Problem(rimini.Manifold(self.manifold, context=context), self.spec, **self.data)

    def __call__(self, context: rimini.Context) -> Answer:
        result = rimini.Solver(self.problem(context), gradient_tolerance=self.tolerance).run(self.start)
        return Answer(result.x, max(result.gradient_evaluations, result.cost_evaluations), result.hessian_evaluations)


@dataclass(frozen=True)
class Workload:
    name: str
    solve: Callable[[rimini.Context], Answer]
    error: Callable[[Array], float]  # computed with NumPy alone
    tolerance: float
    data_bytes: int
    peers: list[Peer] = field(default_factory=list)
    solves_per_call: int = 1
    cost: Callable[[Array], float] | None = None  # where two answers may be different local minima
    fewest_passes: Callable[[], int] | None = None  # where a lower bound is known


def with_pymanopt(
    manifold: Callable[[Any], Any],
    optimizer: str,
    cost_and_gradient: Callable[[Array], tuple[float, Callable[[], Array]]],
    start: Array,
    tolerance: float,
    hessian: Callable[[Array, Array], Array] | None = None,
) -> Answer:
    """Runs Pymanopt. The Riemannian gradient reuses the work of the cost, and is finished only on demand."""
    import pymanopt

    space = manifold(pymanopt.manifolds)
    latest: list[Any] = [None, None, None]
    passes = products = 0

    def at(x: Array) -> list[Any]:
        nonlocal passes
        if latest[0] is not x and not np.array_equal(latest[0], x):
            passes += 1
            latest[:] = x, *cost_and_gradient(x)
        return latest

    def product(x: Array, v: Array) -> Array:
        nonlocal products
        products += 1
        assert hessian is not None
        return hessian(x, v)

    wrap = pymanopt.function.numpy(space)
    problem = pymanopt.Problem(
        space,
        wrap(lambda x: at(x)[1]),
        riemannian_gradient=wrap(lambda x: at(x)[2]()),
        riemannian_hessian=wrap(product) if hessian else None,
    )
    limits = {"min_gradient_norm": tolerance, "min_step_size": 1e-16, "max_iterations": 20_000}
    solver = getattr(pymanopt.optimizers, optimizer)(verbosity=0, max_cost_evaluations=10**9, **limits)
    return Answer(solver.run(problem, initial_point=start).point, passes, products)
