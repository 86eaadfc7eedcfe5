"""Means of SPD matrices, of hyperbolic points and of points on a sphere."""

import numpy as np

from rimini import Array, Problem, Solver

from .findings import Claim, Findings, Panel, Run
from .racing import Gap, GradientNorm, by_gradients, fewer_gradients, less_time, race


def _ill_conditioned_matrices(count: int, size: int) -> Array:
    """WᵀW for centred uniform W, shifted and scaled to eigenvalues from 1e-6 to 1."""
    factors = np.random.default_rng(0).random((count, size, size)) - 0.5
    matrices: Array = factors.swapaxes(1, 2) @ factors
    for matrix in matrices:
        least, *_, largest = np.linalg.eigvalsh(matrix)
        matrix[:] = (1 - 1e-6) * (matrix - least * np.eye(size)) / (largest - least) + 1e-6 * np.eye(size)
    return matrices


def _race_to_spd_mean(count: int, size: int, specs: dict[str, str]) -> tuple[dict[str, Run], Panel]:
    matrices = _ill_conditioned_matrices(count, size)
    problem = Problem(f"spd({size})", "frechet_mean", points=matrices)
    gap = Gap(Solver(problem).run().cost, 1e-6)
    runs = race(problem, matrices.mean(axis=0), specs, gap, 300)
    return runs, by_gradients(runs, gap)


def spd_mean_of_100(small: bool) -> Findings:
    """AOBL21, section 6.2."""
    specs = {
        "rgd": "rgd(L=5)",
        "ragd": "ragd(L=5, mu=1)",
        "ragdsdr search": "ragdsdr(L=5)",
        "ragdsdr fixed": "ragdsdr(L=5, coupling=fixed)",
    }
    runs, panel = _race_to_spd_mean(*((20, 12) if small else (100, 100)), specs)
    rgd, ragd, search, fixed = runs.values()
    claims = [
        fewer_gradients("RAGDsDR with the search needs fewer steps than RAGD", [search], ragd),
        Claim("It converges in 10 steps", f"{search.iterations} steps", search.iterations <= 10, required=False),
        _slightly_ahead("Fixed coupling is only slightly ahead of RGD, and only early on", [fixed], rgd),
        less_time("The search also saves time over RAGD (the paper does not say so)", search, ragd),
    ]
    return Findings(claims, [panel], runs)


def _slightly_ahead(says: str, runs: list[Run], rgd: Run) -> Claim:
    early = [run.errors[8] / rgd.errors[8] for run in runs]
    measured = (
        f"at step 8 {', '.join(f'{ratio:.2g}' for ratio in early)} of RGD's error; "
        f"in all {', '.join(run.count() for run in runs)} gradients against {rgd.count()}"
    )
    return Claim(says, measured, max(early) < 1 and all(1.5 * run.gradients > rgd.gradients for run in runs), False)


_KY22_SPECS = {
    "rgd": "rgd(L=10)",
    "ragd": "ragd(L=10, mu=1)",
    "rnag_sc": "rnag_sc(L=10, mu=1)",
    "ragdsdr fixed": "ragdsdr(L=10, coupling=fixed)",
    "rnag_c": "rnag_c(L=10)",
}


def _ky22_claims(runs: dict[str, Run]) -> list[Claim]:
    rgd, ragd, rnag_sc, fixed, rnag_c = runs.values()
    return [
        fewer_gradients("RNAG-SC and RAGD do significantly better than RGD", [rnag_sc, ragd], rgd, factor=2),
        _slightly_ahead("RNAG-C and RAGDsDR are only slightly ahead of RGD, early on", [rnag_c, fixed], rgd),
    ]


def spd_mean_of_50(small: bool) -> Findings:
    """KY22, section 7."""
    runs, panel = _race_to_spd_mean(*((10, 12) if small else (50, 100)), _KY22_SPECS)
    return Findings(_ky22_claims(runs), [panel], runs)


def hyperbolic_mean(small: bool) -> Findings:
    """KY22, section 7. The paper names no start; this is one more point like the data."""
    size = 100 if small else 1000
    space = np.random.default_rng(0).standard_normal((11, size)) / np.sqrt(size)
    points = np.column_stack([space, np.sqrt(1 + np.sum(space**2, axis=1))])
    norm = GradientNorm(1e-8)
    runs = race(Problem(f"hyperbolic({size})", "frechet_mean", points=points[:10]), points[10], _KY22_SPECS, norm, 1000)
    return Findings(_ky22_claims(runs), [by_gradients(runs, norm)], runs)


def _mean_on_sphere(cost: str, small: bool) -> Findings:
    """LSZD20, section 4.1. Both costs have Hessians of at most 1."""
    count, size = (500, 20) if small else (10000, 100)
    points = np.random.default_rng(0).standard_normal((count + 1, size))
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    start, points = points[0], points[1:]
    average = points.mean(axis=0)
    length = float(np.linalg.norm(average))  # the Hessian of the extrinsic cost at its minimizer
    problem = Problem(f"sphere({size})", cost, points=points)
    form = "geometry=approximate"
    specs = {
        "rgd": f"rgd(L=1, {form})",
        "ragd": f"ragd(L=1, mu={length / 2}, beta=1, {form})",
        "catalyst": f"catalyst(inner=rgd(L=1), T=5, S=10, kappa=0.1, kappa_cvx=0.01, {form})",
        "rgd, L estimated": f"rgd({form})",
        "catalyst, L estimated": f"catalyst({form})",
    }
    norm = GradientNorm(1e-6)
    runs = race(problem, start, specs, norm, 5000)
    rgd, ragd, catalyst, *_ = runs.values()
    claims = [
        Claim(
            "Catalyst needs fewer iterations than RGD and RAGD",
            f"{catalyst.iterations} outer steps against {rgd.iterations} and {ragd.iterations}",
            catalyst.reached and catalyst.iterations < min(rgd.iterations, ragd.iterations),
        ),
        fewer_gradients(
            "The same in gradients, against RGD (the paper does not count them)", [catalyst], rgd, 1, False
        ),
        less_time("The same in time", catalyst, rgd),
    ]
    if cost == "extrinsic_mean":
        error = float(np.linalg.norm(Solver(problem, specs["catalyst"]).run(start).x - average / length))
        claims.append(
            Claim("It finds the normalized average", f"to {error:.0e} at the default tolerance", error < 1e-7)
        )
    steps = {label: (np.arange(1.0, len(run.errors) + 1), run.errors) for label, run in runs.items()}
    panels = [Panel("steps + 1", norm.name, steps, log_x=True), by_gradients(runs, norm, log_x=True)]
    return Findings(claims, panels, runs)


def intrinsic_mean_on_sphere(small: bool) -> Findings:
    return _mean_on_sphere("frechet_mean", small)


def extrinsic_mean_on_sphere(small: bool) -> Findings:
    return _mean_on_sphere("extrinsic_mean", small)
