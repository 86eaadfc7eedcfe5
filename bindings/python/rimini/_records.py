"""What a solver hands to its user."""

from dataclasses import dataclass, field
from typing import Literal

from ._arrays import Array


@dataclass(frozen=True, eq=False)
class Result:
    """The end of a run. The cost and the norm of the Riemannian gradient are those at `x`."""

    x: Array
    cost: float
    gradient_norm: float
    converged: bool
    stop_reason: str
    message: str
    algorithm: str
    iterations: int
    cost_evaluations: int
    gradient_evaluations: int
    hessian_evaluations: int
    seconds: float
    history: dict[str, Array] = field(repr=False)
    """With `history=True`, the cost, gradient norm, counts and seconds at each iteration from 0; otherwise empty."""


@dataclass(frozen=True, eq=False)
class Iterate:
    """The state of a run after an iteration, where iteration 0 is the start."""

    iteration: int
    x: Array
    cost: float
    gradient_norm: float


RequestKind = Literal["cost", "gradient", "hessian", "preconditioner"]


@dataclass(frozen=True, eq=False)
class Request:
    """What `Solver.ask` wants at `x`. The Hessian and the preconditioner are to be applied to `direction`."""

    kind: RequestKind
    x: Array
    direction: Array | None
