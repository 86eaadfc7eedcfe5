"""Operator scaling, as the least log-capacity on the SPD matrices."""

import numpy as np

from rimini import Problem

from .findings import Claim, Findings
from .racing import GradientNorm, by_gradients, fewer_gradients, less_time, race, rate, similar


def operator_scaling(small: bool) -> Findings:
    """AOBL21, section 6.2."""
    size = 30 if small else 100
    operators = np.random.default_rng(0).integers(0, 5, (2, size, size)).astype(float)
    specs = {
        "gurvits": "gurvits",
        "rgd": "rgd(L=1)",
        "ragdsdr search": "ragdsdr(L=1)",
        "ragdsdr fixed": "ragdsdr(L=1, coupling=fixed)",
    }
    distance = GradientNorm(1e-8, power=2, name="distance to double stochasticity")
    runs = race(Problem(f"spd({size})", "operator_scaling", operators=operators), np.eye(size), specs, distance, 5000)
    gurvits, rgd, search, fixed = runs.values()
    power = rate(fixed, 10, fixed.iterations)
    claims = [
        fewer_gradients("RAGDsDR is significantly ahead of Gurvits's method", [search, fixed], gurvits, factor=1.5),
        similar("Gurvits's method is very similar to RGD with step 1/L", gurvits, rgd),
        Claim("The distance falls faster than 1/k²", f"power {power:.2f} with fixed coupling", power > 2),
        less_time("With fixed coupling it is ahead in time too (the paper does not say)", fixed, gurvits),
    ]
    return Findings(claims, [by_gradients(runs, distance, log_x=True)], runs)
