"""Runs methods from one start to one target, and compares them."""

import math
import time
from dataclasses import dataclass

import numpy as np

from rimini import Array, Problem, Result, Solver

from .findings import Claim, Panel, Run


@dataclass(frozen=True)
class Gap:
    least_cost: float
    target: float
    name: str = "f − f*"

    def stopping(self) -> dict[str, float]:
        return {"cost_target": self.least_cost + self.target, "gradient_tolerance": 0}

    def errors(self, result: Result) -> Array:
        return result.history["cost"] - self.least_cost


@dataclass(frozen=True)
class GradientNorm:
    target: float
    power: int = 1
    name: str = "gradient norm"

    def stopping(self) -> dict[str, float]:
        return {"gradient_tolerance": self.target ** (1 / self.power)}

    def errors(self, result: Result) -> Array:
        return result.history["gradient_norm"] ** self.power


Measure = Gap | GradientNorm


def _processor_seconds(solver: Solver, start: Array) -> float:
    """The best of up to five runs, as many as fit in a tenth of a second."""
    times: list[float] = []
    while len(times) < 5 and sum(times) < 0.1:
        before = time.process_time()
        solver.run(start)
        times.append(time.process_time() - before)
    return min(times)


def _run(problem: Problem, start: Array, label: str, spec: str, measure: Measure, limit: int) -> Run:
    solver = Solver(problem, spec, history=True, max_iterations=limit)
    solver.set(**measure.stopping())
    result = solver.run(start)
    errors = measure.errors(result)
    hits = np.flatnonzero(errors <= measure.target)
    steps = int(hits[0]) if len(hits) else len(errors) - 1
    gradients = result.history["gradient_evaluations"][: steps + 1]
    # The history costs the accelerated methods an evaluation per step, so the time comes from a run without it.
    seconds = _processor_seconds(Solver(problem, spec, max_iterations=steps, gradient_tolerance=0), start)
    other_costs = int(result.history["cost_evaluations"][steps] - gradients[-1])
    return Run(label, errors[: steps + 1], gradients, len(hits) > 0, steps, int(gradients[-1]), other_costs, seconds)


def race(problem: Problem, start: Array, specs: dict[str, str], measure: Measure, limit: int) -> dict[str, Run]:
    return {label: _run(problem, start, label, spec, measure, limit) for label, spec in specs.items()}


def by_gradients(runs: dict[str, Run], measure: Measure, log_x: bool = False) -> Panel:
    curves = {label: (run.gradients_so_far, run.errors) for label, run in runs.items()}
    return Panel("gradients", measure.name, curves, log_x)


def fewer_gradients(says: str, runs: list[Run], other: Run, factor: float = 1, required: bool = True) -> Claim:
    holds = all(run.reached and (factor * run.gradients < other.gradients) for run in runs)
    return Claim(says, f"{', '.join(run.count() for run in runs)} gradients against {other.count()}", holds, required)


def less_time(says: str, run: Run, other: Run) -> Claim:
    return Claim(says, f"{run.time()} against {other.time()}", run.seconds < other.seconds, required=False)


def more_time(says: str, run: Run, other: Run) -> Claim:
    return Claim(says, f"{run.time()} against {other.time()}", run.seconds > other.seconds, required=False)


def similar(says: str, run: Run, other: Run, required: bool = True) -> Claim:
    """Within a quarter of each other."""
    holds = run.reached and other.reached and abs(math.log(run.gradients / other.gradients)) < math.log(1.25)
    return Claim(says, f"{run.count()} gradients against {other.count()}", holds, required)


def rate(run: Run, first: int, last: int) -> float:
    """The p for which the error fits k^-p best between two steps."""
    steps = np.arange(first, min(last + 1, len(run.errors)))
    return -float(np.polyfit(np.log(steps), np.log(run.errors[steps]), 1, w=steps**-0.5)[0])
