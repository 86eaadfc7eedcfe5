"""An algorithm at work on a problem."""

import math
import operator
from collections.abc import Iterator
from ctypes import byref, c_int32

from numpy.typing import ArrayLike

from . import _callbacks
from ._arrays import Array, address, series
from ._callbacks import Observer
from ._calls import Handle, check, evaluate, number, require_instance
from ._errors import StateError
from ._library import CANNOT_EVALUATE, FINISHED, OK, STOP, decode, lib
from ._problem import Problem
from ._records import Iterate, Request, RequestKind, Result
from ._report import Report, report
from ._specs import FilePath, Option, encode, option_list, option_name, option_text, with_options

_HISTORY = ("cost", "gradient_norm", "cost_evaluations", "gradient_evaluations", "hessian_evaluations", "seconds")
_REQUEST_DONE = 0
_REQUESTS: dict[int, RequestKind] = {1: "cost", 2: "gradient", 3: "hessian", 4: "preconditioner"}


class Solver:
    """An algorithm for a problem, from a spec and keywords: `Solver(problem, "rnag_sc", L=10, mu=1)`.

    Every solver takes `gradient_tolerance`, `relative_tolerance`, `cost_target`, `max_iterations`, `max_evaluations`,
    `time_limit`, `geometry`, `history` and `monitor`. `callback(iterate)` is called at the start and after each
    iteration, and may raise `Stop`.
    """

    def __init__(
        self, problem: Problem, algorithm: str = "auto", *, callback: Observer | None = None, **options: Option
    ) -> None:
        require_instance(problem, Problem, "problem")
        self.problem = problem
        self._layout = problem._layout
        self._size = problem._size
        self._x: Array | None = None
        self._spec = with_options(algorithm, options)
        self._handle = Handle(lib.rimini_solver_destroy, problem=problem._handle)
        check(lib.rimini_solver_create(problem._handle, encode(self._spec), byref(self._handle)))
        if callback is not None:
            self.set_callback(callback)

    def __repr__(self) -> str:
        return f"<Solver {self._spec} for {self.problem!r}>"

    def set(self, **options: float | str) -> None:
        """Changes options for later runs, and abandons a run that was begun with `start` or `steps`."""
        for keyword, value in options.items():
            name, text = encode(option_name(keyword)), option_text(keyword, value)
            if isinstance(value, str):
                check(lib.rimini_solver_set_text(self._handle, name, encode(text)))
            else:
                check(lib.rimini_solver_set(self._handle, name, float(text)))

    def set_callback(self, callback: Observer | None) -> None:
        observer = None if callback is None else _callbacks.observer(self._layout, callback)
        check(lib.rimini_solver_set_observer(self._handle, observer, None))
        self._handle.kept["observer"] = observer

    def set_checkpoint(self, path: FilePath | None, seconds: float = 60) -> None:
        """Makes runs save to `path` every `seconds` and at their end, and continue from it where it exists."""
        check(lib.rimini_solver_set_checkpoint(self._handle, None if path is None else encode(path), seconds))

    def _start_point(self, x0: ArrayLike | None, seed: int) -> Array:
        return self.problem.initial_point(seed) if x0 is None else self._layout.copy(x0, "x0")

    def run(self, x0: ArrayLike | None = None, *, seed: int = 0) -> Result:
        """Minimizes from `x0`, which is left as it is, or from `problem.initial_point(seed)`."""
        x = self._start_point(x0, seed)
        try:
            evaluate(lib.rimini_solver_run, self._handle, address(x), self._size, solver=self._handle)
        finally:
            self._x = x
        return self._result(x)

    def request_stop(self) -> None:
        """Ends the current run after its iteration. Any thread may call this."""
        lib.rimini_solver_request_stop(self._handle)

    @property
    def x(self) -> Array:
        """Where the latest run got to. After an exception or Ctrl-C, this is the last good iterate."""
        if self._x is None:
            raise StateError("the solver has no point yet: call run, steps or start first")
        return self._x

    @property
    def algorithm(self) -> str:
        """The name of the algorithm at work: for "auto", its choice."""
        return decode(lib.rimini_solver_algorithm(self._handle))

    def get(self, name: str) -> float:
        """A figure of the latest run, such as "monitor_evaluations", or a constant of the algorithm, such as "L"."""
        return number(lib.rimini_solver_get, self._handle, encode(name))

    def bound(self, iteration: int) -> float:
        """The bound on f(x_k) - f* that the algorithm's paper proves. It needs the option `diameter`."""
        return number(lib.rimini_solver_bound, self._handle, operator.index(iteration))

    def result(self) -> Result:
        """The result of the latest run, however it was driven."""
        return self._result(self.x)

    def _result(self, x: Array) -> Result:
        def get(name: bytes) -> float:
            return number(lib.rimini_solver_get, self._handle, name)

        has_history = lib.rimini_solver_history(self._handle, b"cost", None, 0) > 0
        return Result(
            x=x,
            cost=get(b"cost"),
            gradient_norm=get(b"gradient_norm"),
            converged=bool(get(b"converged")),
            stop_reason=decode(lib.rimini_solver_stop_reason(self._handle)),
            message=decode(lib.rimini_solver_message(self._handle)),
            algorithm=self.algorithm,
            iterations=int(get(b"iterations")),
            cost_evaluations=int(get(b"cost_evaluations")),
            gradient_evaluations=int(get(b"gradient_evaluations")),
            hessian_evaluations=int(get(b"hessian_evaluations")),
            seconds=get(b"seconds"),
            history={name: self._history(name) for name in _HISTORY} if has_history else {},
        )

    def _history(self, name: str) -> Array:
        values = series(lib.rimini_solver_history, self._handle, encode(name))
        return values.astype(int) if name.endswith("evaluations") else values

    def start(self, x0: ArrayLike | None = None, *, seed: int = 0) -> None:
        """Begins a run that is driven by `ask` and `tell`."""
        x = self._x = self._start_point(x0, seed)
        evaluate(lib.rimini_solver_start, self._handle, address(x), self._size)

    def steps(self, x0: ArrayLike | None = None, *, seed: int = 0) -> Iterator[Iterate]:
        """Runs one iteration at a time, and yields each from iteration 1."""
        self.start(x0, seed=seed)
        status = OK
        yielded = 0
        while status != FINISHED:
            x = self._x = self._layout.copy(self.x, "x")
            status = evaluate(lib.rimini_solver_step, self._handle, address(x), self._size)
            iteration = int(self.get("iterations"))
            if iteration > yielded:
                yielded = iteration
                yield Iterate(iteration, x.copy("K"), self.get("cost"), self.get("gradient_norm"))

    def ask(self) -> Request | None:
        """What to evaluate next for a `Problem.reverse`, or None once `result` is ready."""
        code = c_int32()
        x = self._layout.copy(self.x, "x")
        try:
            evaluate(lib.rimini_solver_ask, self._handle, byref(code), address(x), self._size)
        finally:
            if code.value == _REQUEST_DONE:
                self._x = x
        if code.value == _REQUEST_DONE:
            return None
        kind = _REQUESTS[code.value]
        direction = None
        if kind in ("hessian", "preconditioner"):
            direction = self._layout.empty()
            check(lib.rimini_solver_direction(self._handle, address(direction), self._size))
        return Request(kind, x, direction)

    def tell(
        self, cost: float = math.nan, gradient: ArrayLike | None = None, *, product: ArrayLike | None = None
    ) -> None:
        """Answers the latest request: with the cost, the cost and the gradient, or the product of an operator."""
        name, values = ("gradient", gradient) if product is None else ("product", product)
        self._tell(
            OK, _callbacks.scalar(cost, "the cost"), None if values is None else self._layout.given(values, name)
        )

    def tell_cannot_evaluate(self) -> None:
        """Answers that the cost is not defined there, so that the solver tries a shorter step."""
        self._tell(CANNOT_EVALUATE, math.nan, None)

    def tell_stop(self) -> None:
        """Answers that the run is to end as `stopped_by_user`."""
        self._tell(STOP, math.nan, None)

    def _tell(self, status: int, cost: float, values: object) -> None:
        evaluate(lib.rimini_solver_tell, self._handle, status, cost, values, self._size)

    def check_flow(self, x0: ArrayLike, *, minimizer: ArrayLike | None = None, **options: Option) -> Report:
        """Compares the algorithm with its limiting flow. The report has "order", "max_distance" and "consistent".

        A known `minimizer` serves the Lyapunov functions and the bounds.
        """
        arguments = (self._handle, encode(option_list(options)), self._layout.given(x0, "x0"))
        if minimizer is None:
            return report(lib.rimini_flow_check, *arguments, solver=self._handle)
        known = self._layout.given(minimizer, "minimizer")
        return report(lib.rimini_flow_check_at, *arguments, known, solver=self._handle)
