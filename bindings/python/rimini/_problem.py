"""A cost on a manifold."""

import operator
from collections.abc import Callable
from contextlib import suppress
from ctypes import byref, c_double, c_int64, sizeof
from typing import Any, Protocol, cast

import numpy as np
from numpy.typing import ArrayLike

from . import _callbacks, _data
from ._arrays import REAL, Array, address, contiguous, numeric
from ._callbacks import Cost, Gradient, Operator, Proximal
from ._calls import Handle, check, evaluate
from ._errors import ArgumentError, PointError
from ._library import CollectivesTable, lib
from ._manifold import Manifold, as_manifold
from ._report import Report, report
from ._specs import Option, encode, name_of, option_list, with_options


class Collectives(Protocol):
    """Joins the processes or threads that each hold a shard of a problem."""

    @property
    def rank(self) -> int: ...

    @property
    def ranks(self) -> int: ...

    def sum(self, values: Array, /) -> ArrayLike:
        """Returns the sums of `values` over all ranks, with the same bits on each."""


class Communicator(Protocol):
    """A communicator of mpi4py."""

    def py2f(self) -> int: ...


class Problem:
    """A cost on a manifold: a function, or the spec of a built-in problem.

    Args:
        manifold: A `Manifold` or its spec.
        cost: `cost(x)`, or a spec such as "frechet_mean".
        gradient: `gradient(x)`; True if `cost` returns the pair (cost, gradient); None for finite differences.
        hessian: `hessian(x, v)`, the Hessian at `x` applied to `v`.
        riemannian: Whether the gradient and Hessian are the Riemannian ones, and not the Euclidean ones.
        preconditioner: `preconditioner(x, v)`, a positive definite approximation of the inverse Hessian.
        penalty: `penalty(x)`, a term of the cost that is not smooth.
        proximal: `proximal(x, step)`, the point y that minimizes penalty(y) + d(x, y)² / (2 step).
        **keywords: For a built-in problem, its data (arrays) and its options (numbers and strings).
    """

    def __init__(
        self,
        manifold: Manifold | str,
        cost: Cost | str,
        *,
        gradient: Gradient | bool | None = None,
        hessian: Operator | None = None,
        riemannian: bool = False,
        preconditioner: Operator | None = None,
        penalty: Cost | None = None,
        proximal: Proximal | None = None,
        **keywords: _data.Data | Option,
    ) -> None:
        self._attach(manifold)
        data, options = _data.separate(keywords)
        if isinstance(cost, str):
            if gradient is not None or riemannian:
                raise TypeError(f"the built-in problem {cost} has its own gradient: leave out gradient and riemannian")
            self._spec = with_options(cost, options)
            check(lib.rimini_problem_create_builtin(self.manifold._handle, encode(self._spec), byref(self._handle)))
        else:
            if keywords:
                raise TypeError(f"only a built-in problem takes data and options, such as {', '.join(keywords)}")
            objective = self._handle.kept["objective"] = _callbacks.objective(self._layout, cost, gradient)
            check(lib.rimini_problem_create(self.manifold._handle, objective, None, byref(self._handle)))
            self._declare_gradient(is_given=gradient not in (None, False), riemannian=riemannian)

        if hessian is not None:
            self.set_hessian(hessian)
        if preconditioner is not None:
            self.set_preconditioner(preconditioner)
        if penalty is not None or proximal is not None:
            self.set_penalty(penalty, proximal)
        self.set_data(**data)

    @classmethod
    def reverse(
        cls, manifold: Manifold | str, *, hessian: bool = False, preconditioner: bool = False, riemannian: bool = False
    ) -> "Problem":
        """A problem that the caller's own loop evaluates, through `Solver.ask` and `Solver.tell`."""
        problem = cls.__new__(cls)
        problem._attach(manifold)
        options = encode(option_list({"hessian": hessian, "preconditioner": preconditioner}))
        check(lib.rimini_problem_create_reverse(problem.manifold._handle, options, byref(problem._handle)))
        problem._declare_gradient(is_given=True, riemannian=riemannian)
        return problem

    def _attach(self, manifold: Manifold | str) -> None:
        self.manifold = as_manifold(manifold)
        self._layout = self.manifold._layout
        self._size = self.manifold._size
        self._spec = ""
        self._handle = Handle(lib.rimini_problem_destroy, manifold=self.manifold._handle)

    def _declare_gradient(self, is_given: bool, riemannian: bool) -> None:
        kind = "finite_difference" if not is_given else "riemannian" if riemannian else "euclidean"
        check(lib.rimini_problem_set_gradient(self._handle, encode(kind)))

    def __repr__(self) -> str:
        return f"<Problem {self._spec or 'with its own cost'} on {self.manifold.spec}>"

    def set_data(self, **data: _data.Data) -> None:
        """Gives data to a built-in problem, which checks and copies it.

        `points`, and any array with three or more axes, is a stack along the first axis. Other arrays are vectors and
        matrices, dense or sparse.
        """
        for name, value in data.items():
            if _data.is_sparse(value):
                evaluate(lib.rimini_problem_set_sparse, self._handle, encode(name), *_data.triplets(name, value))
            else:
                self._set_dense(name, cast(ArrayLike, value))

    def _set_dense(self, name: str, value: ArrayLike) -> None:
        def send(may_transpose: bool) -> None:
            columns = _data.columns(self._layout, name, value, may_transpose)
            evaluate(lib.rimini_problem_set_dense, self._handle, encode(name), *columns.T.shape, address(columns))

        if _data.is_symmetric(name_of(self._spec), self._layout, name):
            # A refusal is left to the second try, whose message has the user's rows and columns the right way round.
            with suppress(ArgumentError, PointError):
                return send(may_transpose=True)
        send(may_transpose=False)

    def _set_operator(self, setter: Callable[..., int], name: str, function: Operator | None) -> None:
        callback = None if function is None else _callbacks.operator(self._layout, function, name)
        check(setter(self._handle, callback, None))
        self._handle.kept[name] = callback

    def set_hessian(self, hessian: Operator | None) -> None:
        self._set_operator(lib.rimini_problem_set_hessian, "hessian", hessian)

    def set_preconditioner(self, preconditioner: Operator | None) -> None:
        self._set_operator(lib.rimini_problem_set_preconditioner, "preconditioner", preconditioner)

    def set_penalty(self, penalty: Cost | None, proximal: Proximal | None) -> None:
        """Give both functions, or None twice to remove the term."""
        callbacks = (
            None if penalty is None else _callbacks.penalty(self._layout, penalty),
            None if proximal is None else _callbacks.proximal(self._layout, proximal),
        )
        check(lib.rimini_problem_set_penalty(self._handle, *callbacks, None))
        self._handle.kept["penalty"] = callbacks

    def set_collectives(self, collectives: Collectives) -> None:
        """Makes this problem one shard of a sum. Call it before `set_data`."""
        add = _callbacks.summation(collectives.sum)
        table = CollectivesTable(sizeof(CollectivesTable), None, collectives.rank, collectives.ranks, add, None)
        evaluate(lib.rimini_problem_set_collectives, self._handle, byref(table))
        self._handle.kept["collectives"] = add

    def set_communicator(self, communicator: Communicator | int) -> None:
        """The same over MPI, given a communicator of mpi4py or its Fortran handle."""
        handle = communicator if isinstance(communicator, int) else communicator.py2f()
        check(lib.rimini_problem_set_communicator(self._handle, handle))

    def initial_point(self, seed: int = 0) -> Array:
        """The problem's own starting point if it has one, else a random point."""
        x = self._layout.empty()
        evaluate(lib.rimini_problem_initial_point, self._handle, operator.index(seed), address(x), self._size)
        return x

    def _evaluate(self, x: ArrayLike, gradient: object) -> float:
        cost = c_double()
        point = self._layout.given(x, "x")
        evaluate(lib.rimini_problem_evaluate, self._handle, point, self._size, byref(cost), gradient)
        return cost.value

    def cost(self, x: ArrayLike) -> float:
        return self._evaluate(x, None)

    def evaluate(self, x: ArrayLike) -> tuple[float, Array]:
        """The cost and the Riemannian gradient."""
        gradient = self._layout.empty()
        return self._evaluate(x, address(gradient)), gradient

    def result(self, name: str, x: ArrayLike) -> Any:
        """An array or number that a built-in problem derives from the point `x`, such as "eigenvalues"."""
        rows, columns = c_int64(), c_int64()
        check(lib.rimini_problem_result_shape(self._handle, encode(name), byref(rows), byref(columns)))
        matrix = np.empty((rows.value, columns.value), order="F")
        point = self._layout.given(x, "x")
        evaluate(lib.rimini_problem_result, self._handle, encode(name), point, self._size, address(matrix), matrix.size)
        return _data.shaped_result(name_of(self._spec), name, matrix)

    def _check(self, function: Callable[..., int], x: ArrayLike | None, options: dict[str, Option]) -> Report:
        point = None if x is None else self._layout.given(x, "x")
        return report(function, self._handle, encode(option_list(options)), point)

    def check_gradient(self, x: ArrayLike | None = None, **options: Option) -> Report:
        """A Taylor test at `x` or a random point. The report has "passed" and "slope"."""
        return self._check(lib.rimini_problem_check_gradient, x, options)

    def check_hessian(self, x: ArrayLike | None = None, **options: Option) -> Report:
        """The same for the Hessian."""
        return self._check(lib.rimini_problem_check_hessian, x, options)

    def _flow(
        self, function: Callable[..., int], spec: str, x0: ArrayLike, times: ArrayLike, count: int
    ) -> list[Array]:
        moments = contiguous(numeric(times, "times", REAL), REAL)
        if moments.ndim != 1:
            raise ArgumentError(f"times has the shape {moments.shape}, but must be a sequence of numbers")
        stacks = [self._layout.empty(len(moments)) for _ in range(count)]
        start = self._layout.given(x0, "x0")
        evaluate(function, self._handle, encode(spec), start, len(moments), address(moments), *map(address, stacks))
        return stacks

    def flow(self, spec: str, x0: ArrayLike, times: ArrayLike, **options: Option) -> Array:
        """The points at `times`, as a stack, of a flow such as "gradient_flow" that starts from `x0` at rest."""
        return self._flow(lib.rimini_flow_integrate, with_options(spec, options), x0, times, 1)[0]

    def flow_with_velocities(
        self, spec: str, x0: ArrayLike, times: ArrayLike, **options: Option
    ) -> tuple[Array, Array]:
        """The stack that `flow` gives, and the stack of velocities."""
        points, velocities = self._flow(lib.rimini_flow_velocities, with_options(spec, options), x0, times, 2)
        return points, velocities
