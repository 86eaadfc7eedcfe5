"""Methods beside their continuous-time limits. Both experiments are small at the papers' own sizes."""

import numpy as np

from rimini import Array, Problem, Report, Solver

from .findings import Claim, Findings, Panel
from .racing import Gap


def _follows(says: str, report: Report) -> Claim:
    steps, distances = report["steps"], report["max_distances"]
    measured = (
        f"largest distance {distances[0]:.2g} at a time step of {steps[0]:.3g}, "
        f"{distances[-1]:.2g} at {steps[-1]:.3g}; order {report['order']:.2f}"
    )
    return Claim(says, measured, bool(report["consistent"]) and 0.85 < report["order"] < 1.15)


def _distances(title: str, report: Report) -> Panel:
    curves = {
        f"time step {step:.3g}": (report["times"], np.array(run["distances"], dtype=float))
        for step, run in zip(report["steps"], report["runs"][:4], strict=False)
    }
    return Panel("time", "distance from the flow", curves, title=title)


def _lasting_steps(errors: Array, level: float) -> int:
    """The step from which the error stays under the level."""
    return int(np.flatnonzero(errors > level)[-1]) + 1


def distance_on_h2(_small: bool) -> Findings:
    """AOBL20, Figures 1 and 3."""
    problem = Problem("hyperbolic(2)", "frechet_mean", points=np.array([[0.0, 0, 1]]))
    start = np.array([np.sinh(1), 0, np.cosh(1)])
    specs = {
        "rgd": "rgd(step=0.01)",
        "sirnag option 1": "sirnag(h=0.1, option=1, diameter=1)",
        "sirnag option 2": "sirnag(h=0.1, option=2, diameter=1)",
        "option 1 with mu": "sirnag(h=0.1, option=1, mu=1, diameter=1)",
        "option 2 with mu": "sirnag(h=0.1, option=2, mu=1, diameter=1)",
    }
    gaps = {
        label: Gap(0, 0).errors(
            Solver(problem, spec, history=True, max_iterations=1000, gradient_tolerance=0).run(start)
        )
        for label, spec in specs.items()
    }
    theory = Solver(problem, specs["sirnag option 1"], L=float(1 / np.tanh(1)))
    bound = np.array([theory.bound(k) for k in range(1001)])
    _, first, second, first_mu, second_mu = gaps.values()
    worst = float(np.max(np.maximum(first, second)[1:] / bound[1:]))
    lasting = [_lasting_steps(errors, 1e-6) for errors in (first, second, first_mu, second_mu)]
    report = Solver(problem, specs["sirnag option 1"]).check_flow(start, time=20)
    claims = [
        Claim("SIRNAG is stable, and beats the bound of Theorem 5", f"at most {worst:.2f} of the bound", worst < 1),
        Claim(
            "Option 2 is faster than option 1",
            f"the gap stays under 1e-6 from step {lasting[1]}, against {lasting[0]}",
            lasting[1] < lasting[0],
        ),
        Claim(
            "With μ it is a little slower",
            f"from step {lasting[3]}, against {lasting[2]}",
            lasting[3] > lasting[2],
            False,
        ),
        _follows("The peak of the error against the flow is proportional to h", report),
    ]
    steps = np.arange(1.0, 1001)
    curves = {
        label: (steps[: len(errors) - 1], np.where(errors > 1e-12, errors, 0)[1:])
        for label, errors in (gaps | {"bound of Theorem 5": bound}).items()
    }
    return Findings(claims, [Panel("gradients", "f − f*", curves, log_x=True), _distances("sirnag option 1", report)])


def limits_of_rnag(_small: bool) -> Findings:
    """KY22, Appendix G.3."""
    random = np.random.default_rng(0)
    entries = random.standard_normal((10, 10)) / np.sqrt(10)
    problem = Problem("sphere(10)", "rayleigh", matrix=(entries + entries.T) / 2)
    start = problem.manifold.project_point(random.standard_normal(10))
    convex = Solver(problem, "rnag_c(step=0.01, xi=2)").check_flow(start, time=30)
    strongly_convex = Solver(problem, "rnag_sc(step=0.01, xi=2, mu=0.1)").check_flow(start, time=30)
    wrong = Solver(problem, "rnag_c(step=0.01, xi=2)").check_flow(start, time=30, flow="nesterov_flow(nu=3)")
    claims = [
        _follows("RNAG-C tends to the flow with friction (1 + 2ξ)/t", convex),
        _follows("RNAG-SC tends to the flow with friction (√ξ + 1/√ξ)√μ", strongly_convex),
        Claim(
            "RNAG-C does not tend to that with 3/t (a control)", f"order {wrong['order']:.2f}", not wrong["consistent"]
        ),
    ]
    return Findings(claims, [_distances("rnag_c", convex), _distances("rnag_sc", strongly_convex)])
