"""evaluations.py [PAGE]: how often each algorithm evaluates a fixed set of costs that it is told nothing about."""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from eigenvectors import wishart
from markdown import replace_section, table
from workload import Array

import rimini

LIMIT = 20_000
ALGORITHMS = (
    *("auto", "lbfgs", "cg", "bb", "trust_regions", "rnag"),
    *("rgd", "rnag_c", "rnag_sc", "ragd", "ragdsdr", "sirnag", "catalyst", "proximal_gradient", "subgradient"),
)


@dataclass
class Case:
    name: str
    problem: rimini.Problem
    start: Array
    mu: float  # the least eigenvalue of the Hessian at the minimizer, for the two methods that need it


def of_callback(manifold: str, cost: Callable[[Array], tuple[float, Array]]) -> rimini.Problem:
    return rimini.Problem(rimini.Manifold(manifold), cost, gradient=True)


def rayleigh() -> Case:
    matrix, (start,) = wishart(2000, 1)

    def cost(x: Array) -> tuple[float, Array]:
        product = matrix @ x
        return -float(x @ product) / 2, -product

    eigenvalues = np.linalg.eigvalsh(matrix)
    return Case("Rayleigh", of_callback("sphere(2000)", cost), start, float(eigenvalues[-1] - eigenvalues[-2]))


def rosenbrock() -> Case:
    def cost(x: Array) -> tuple[float, Array]:
        valley = x[1] - x[0] ** 2
        return 100 * valley**2 + (1 - x[0]) ** 2, np.array([-400 * x[0] * valley - 2 * (1 - x[0]), 200 * valley])

    return Case("Rosenbrock", of_callback("euclidean(2)", cost), np.array([-1.2, 1.0]), 0.39)


def procrustes() -> Case:
    target = np.random.default_rng(1).standard_normal((10, 10))
    target[0] *= np.sign(np.linalg.det(target))
    problem = of_callback("rotation(10)", lambda x: (float(np.sum((x - target) ** 2)) / 2, x - target))
    return Case("Procrustes", problem, np.eye(10), float(np.linalg.svd(target, compute_uv=False)[-2:].mean()))


def mean(name: str, spec: str) -> Case:
    manifold = rimini.Manifold(spec)
    points = np.array([manifold.random_point(seed) for seed in range(50)])
    return Case(name, rimini.Problem(manifold, "frechet_mean", points=points), points[0], 1)


def count(case: Case, algorithm: str) -> str:
    spec = f"{algorithm}(mu={case.mu})" if algorithm in ("rnag_sc", "ragd") else algorithm
    solver = rimini.Solver(
        case.problem, spec, gradient_tolerance=1e-8, max_evaluations=LIMIT // 10 if case.start.size > 1000 else LIMIT
    )
    result = solver.run(case.start)
    if result.gradient_norm > 1e-8:
        return "–"
    return f"{result.cost_evaluations:,}" + (f" + {result.hessian_evaluations}" if result.hessian_evaluations else "")


if __name__ == "__main__":
    cases = [
        rayleigh(),
        rosenbrock(),
        procrustes(),
        mean("SPD mean", "spd(10)"),
        mean("Hyperbolic mean", "hyperbolic(20)"),
    ]
    rows = [[f"`{algorithm}`", *(count(case, algorithm) for case in cases)] for algorithm in ALGORITHMS]
    text = table(["Algorithm", *(case.name for case in cases)], rows)
    print(text)
    if len(sys.argv) > 1:
        replace_section(Path(sys.argv[1]), "evaluations", text)
