"""Runs the experiments of the four papers, and prints what each paper says beside what is measured.

The exit status is 1 if a claim that is known to hold does not.
"""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

from experiments import limits, means, rayleigh, scaling
from experiments.findings import Findings, markdown

EXPERIMENTS: dict[str, Callable[[bool], Findings]] = {
    "distance-h2": limits.distance_on_h2,
    "rayleigh-ill-conditioned": rayleigh.ill_conditioned,
    "rayleigh-wishart": rayleigh.wishart,
    "operator-scaling": scaling.operator_scaling,
    "spd-mean-100": means.spd_mean_of_100,
    "rayleigh-wigner": rayleigh.wigner,
    "spd-mean-50": means.spd_mean_of_50,
    "hyperbolic-mean": means.hyperbolic_mean,
    "limits": limits.limits_of_rnag,
    "sphere-intrinsic-mean": means.intrinsic_mean_on_sphere,
    "sphere-extrinsic-mean": means.extrinsic_mean_on_sphere,
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(EXPERIMENTS)}; all unless given")
    parser.add_argument("--small", action="store_true", help="use sizes that take seconds in all")
    parser.add_argument("--images", type=Path, metavar="FOLDER", help="draw the plots there, with matplotlib")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.names if name not in EXPERIMENTS]:
        parser.error(f"there is no experiment {unknown[0]}; choose from {', '.join(EXPERIMENTS)}")

    failures = []
    for name in arguments.names or EXPERIMENTS:
        findings = EXPERIMENTS[name](arguments.small)
        print(f"## {name}\n\n{markdown(findings)}", flush=True)
        failures += [f"{name}: {claim.says}" for claim in findings.claims if claim.required and not claim.holds]
        if arguments.images:
            from experiments.plots import draw

            draw(findings.panels, arguments.images / f"{name}.png")
    for failure in failures:
        print(f"does not hold: {failure}", file=sys.stderr)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
