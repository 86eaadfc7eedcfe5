"""The leading eigenvector, as the least of −xᵀAx/2 on the sphere."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import scipy.sparse

from rimini import Array, Problem, Solver

from .findings import Claim, Findings, Run
from .racing import Gap, by_gradients, fewer_gradients, less_time, more_time, race, rate, similar


def _unit_vector(random: np.random.Generator, size: int) -> Array:
    x = random.standard_normal(size)
    return x / float(np.linalg.norm(x))


def _accelerated(lipschitz: float) -> dict[str, str]:
    return {
        "ragdsdr fixed": f"ragdsdr(L={lipschitz}, coupling=fixed)",
        "sirnag": f"sirnag(L={lipschitz}, option=2)",
        "rnag_c": f"rnag_c(L={lipschitz})",
    }


def _wishart_matrix(random: np.random.Generator) -> Array:
    factor = random.standard_normal((2000, 2100))
    return factor @ factor.T / 2000


def _wigner_matrix(random: np.random.Generator) -> Array:
    entries = random.standard_normal((1000, 1000)) / np.sqrt(1000)
    matrix: Array = (entries + entries.T) / 2
    return matrix


def _diagonal(spectrum: Array) -> Problem:
    """The methods do not depend on the basis, so this takes the steps of any matrix with that spectrum."""
    return Problem(f"sphere({len(spectrum)})", "rayleigh", matrix=scipy.sparse.diags(spectrum))


def _saving(problem: Problem, start: Array, lipschitz: float, gap: Gap) -> float:
    """The gradients of `rgd` over those of the slowest accelerated method."""
    counts = []
    for spec in [f"rgd(L={lipschitz})", *_accelerated(lipschitz).values()]:
        solver = Solver(problem, spec)
        solver.set(**gap.stopping())
        result = solver.run(start)
        counts.append(result.gradient_evaluations if result.stop_reason == "cost_target" else np.nan)
    return float(counts[0] / np.max(counts[1:]))


def _a_fifth_of_rgd(
    runs: dict[str, Run], spectra: list[Array], lipschitz: Callable[[Array], float]
) -> tuple[Claim, Claim]:
    """The saving depends on the gap between the leading eigenvalues and on the start, so one draw says little."""
    random = np.random.default_rng(1)
    savings = [
        _saving(_diagonal(values), _unit_vector(random, len(values)), lipschitz(values), Gap(-values[-1] / 2, 1e-4))
        for values in spectra
        for _ in range(5)
    ]
    says = "`ragdsdr fixed`, `sirnag` and `rnag_c` need under a fifth of the gradients of `rgd` (not from the paper)"
    spread = (
        f"{np.median(savings):.1f} times fewer; from {min(savings):.1f} to {max(savings):.1f}, "
        f"and over 5 in {sum(saving > 5 for saving in savings)} of {len(savings)}"
    )
    accelerated = [runs["ragdsdr fixed"], runs["sirnag"], runs["rnag_c"]]
    return (
        fewer_gradients(says, accelerated, runs["rgd"], factor=5),
        Claim(
            "The same, in the median of five starts on each of several matrices", spread, bool(np.median(savings) > 5)
        ),
    )


def _rates(says: str, fast: Run, slow: Run, first: int, last: int) -> Claim:
    last = min(last, fast.iterations)
    p, q = rate(fast, first, last), rate(slow, first, last)
    measured = f"powers {p:.2f} and {q:.2f} over steps {first} to {last}"
    return Claim(says, measured, p > 1.7 and 0.7 < q < 1.3)


def wishart(small: bool) -> Findings:
    """AOBL21, section 6.1."""
    random = np.random.default_rng(0)
    matrix = _wishart_matrix(random)
    spectrum = np.linalg.eigvalsh(matrix)
    least, largest = float(spectrum[0]), float(spectrum[-1])
    specs = {
        "rgd": f"rgd(L={largest})",
        "ragd": f"ragd(L={largest}, mu={least})",
        "ragdsdr search": f"ragdsdr(L={largest}, search_iterations=8)",
        **_accelerated(largest),
    }
    gap = Gap(-largest / 2, 1e-4)
    problem = _diagonal(spectrum) if small else Problem("sphere(2000)", "rayleigh", matrix=matrix)
    start = _unit_vector(random, 2000)
    others = [np.linalg.eigvalsh(_wishart_matrix(random)) for _ in range(0 if small else 4)]
    runs = race(problem, start, specs, gap, 5000)
    rgd, ragd, search, fixed = (runs[label] for label in list(specs)[:4])

    to_1e_9 = Solver(_diagonal(spectrum), specs["ragdsdr search"], history=True, cost_target=gap.least_cost + 1e-9)
    deep = to_1e_9.run(start)
    rises = int(np.sum(np.diff(deep.history["cost"]) >= 0))
    this_draw, median = _a_fifth_of_rgd(runs, [spectrum, *others], lambda values: float(values[-1]))
    early = ragd.errors[10] / rgd.errors[10]
    claims = [
        _rates("RAGDsDR falls like 1/k², RGD like 1/k", search, rgd, 5, 50),
        fewer_gradients("RAGDsDR is ahead of RAGD", [search, fixed], ragd),
        Claim("RAGD is comparable to RGD early on", f"its gap at step 10 is {early:.2f} of RGD's", early > 0.5, False),
        similar("Fixed coupling hardly changes the rate", fixed, search, required=False),
        Claim(
            "Eight steps of search give a steady decrease to 1e-9",
            f"{rises} of {deep.iterations} steps fail to lower the cost",
            rises == 0 and deep.stop_reason == "cost_target",
        ),
        more_time("With the search it is slower than RGD in time", search, rgd),
        less_time("With fixed coupling it is faster than RGD in time", fixed, rgd),
        this_draw,
        replace(median, required=False),
    ]
    return Findings(claims, [by_gradients(runs, gap, log_x=True)], runs)


def wigner(_small: bool) -> Findings:
    """KY22, section 7."""
    random = np.random.default_rng(0)
    matrix = _wigner_matrix(random)
    spectrum = np.linalg.eigvalsh(matrix)
    least, largest = float(spectrum[0]), float(spectrum[-1])
    specs = {"rgd": f"rgd(L={largest - least})", **_accelerated(largest - least)}
    gap = Gap(-largest / 2, 1e-4)
    runs = race(Problem("sphere(1000)", "rayleigh", matrix=matrix), _unit_vector(random, 1000), specs, gap, 5000)
    others = [np.linalg.eigvalsh(_wigner_matrix(random)) for _ in range(4)]
    this_draw, median = _a_fifth_of_rgd(runs, [spectrum, *others], lambda values: float(values[-1] - values[0]))
    claims = [
        fewer_gradients("RNAG-C does better than RGD", [runs["rnag_c"]], runs["rgd"]),
        similar("RNAG-C is similar to RAGDsDR", runs["rnag_c"], runs["ragdsdr fixed"]),
        replace(this_draw, required=False),
        median,
    ]
    return Findings(claims, [by_gradients(runs, gap, log_x=True)], runs)


def ill_conditioned(small: bool) -> Findings:
    """AOBL20, Figure 2."""
    size = 5000
    problem = _diagonal(np.arange(1, size + 1) / size)
    start = _unit_vector(np.random.default_rng(0), size)
    specs = {"rgd": "rgd(L=1)", "sirnag option 1": "sirnag(h=1, option=1)", "sirnag option 2": "sirnag(h=1, option=2)"}
    gap = Gap(-0.5, 1e-4 if small else 1e-5)
    runs = race(problem, start, specs, gap, 50000)

    theory = Solver(problem, "sirnag", L=1, diameter=float(np.arccos(abs(start[-1]))))
    bound = np.array([theory.bound(k) for k in range(max(len(run.errors) for run in list(runs.values())[1:]))])
    ratios = [float(np.max(run.errors / bound[: len(run.errors)])) for run in list(runs.values())[1:]]
    claims = [
        _rates("SIRNAG falls like 1/k², RGD like 1/k", runs["sirnag option 2"], runs["rgd"], 10, 60),
        Claim(
            "The gap stays under the bound of Theorem 5",
            f"at most {ratios[0]:.2f} of it with option 1, {ratios[1]:.2f} with option 2",
            max(ratios) <= 1,
        ),
    ]
    panel = by_gradients(runs, gap, log_x=True)
    panel.curves["bound of Theorem 5"] = (np.arange(1.0, len(bound)), bound[1:])
    return Findings(claims, [panel], runs)
