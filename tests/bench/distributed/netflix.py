"""Fits generated ratings of the Netflix shape under MPI, and prints the figures of docs/mpi.md."""

import argparse
import json
import math
import subprocess
import sys
from pathlib import Path

LAUNCHER = Path(__file__).resolve().parents[2] / "support" / "local-mpirun"
# Seconds of latency, and bytes per second.
NETWORKS = {"1 Gb/s": (50e-6, 1e9 / 8), "10 Gb/s": (20e-6, 1e10 / 8), "100 Gb/s": (2e-6, 1e11 / 8)}

Fit = dict[str, float]


def fit(build: Path, fraction: float, ranks: int) -> Fit:
    program = build / "tests" / "bench" / "distributed" / "bench_netflix"
    command = [str(LAUNCHER), str(ranks), str(program), str(fraction)]
    run: Fit = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    run["seconds"] = run["load"] + run["start"] + run["solve"]
    print(
        f"| {run['entries']:,.0f} | {ranks} | {run['load']:.2f} + {run['start']:.2f} + {run['solve']:.2f} "
        f"| {1e9 * run['seconds'] / run['entries']:.0f} | {run['iterations']:.0f} | {run['rounds']:.0f} "
        f"| {run['bytes'] / 1e6:.1f} | {run['memory'] / run['entries']:.1f} | {run['held_out_error']:.4f} |",
        flush=True,
    )
    return run


def median(runs: list[Fit]) -> Fit:
    return sorted(runs, key=lambda run: run["seconds"])[len(runs) // 2]


def agree(a: Fit, b: Fit) -> bool:
    return all(math.isclose(a[name], b[name], rel_tol=1e-9) for name in ("cost", "held_out_error"))


def print_estimate(full: Fit, small: Fit) -> None:
    """The time of an evaluation is a line in the entries, and every rank repeats its constant part."""
    per_evaluation = [run["solve"] / run["gradient_evaluations"] for run in (full, small)]
    slope = (per_evaluation[0] - per_evaluation[1]) / (full["entries"] - small["entries"])
    repeated = max(per_evaluation[1] - slope * small["entries"], 0) * full["gradient_evaluations"]
    shared = full["solve"] - repeated
    print(f"Of the solve, {shared:.2f} s is shared among the ranks and {repeated:.2f} s is repeated by each.")
    for name, (latency, speed) in NETWORKS.items():
        hop = full["rounds"] * latency + full["bytes"] / speed
        seconds = {2**k: shared / 2**k + repeated + 2 * k * hop for k in range(20)}
        best = min(seconds, key=lambda ranks: seconds[ranks])
        efficient = max(ranks for ranks in seconds if ranks * seconds[ranks] <= 2 * seconds[1])
        print(f"{name}: half efficiency up to {efficient} ranks; fastest on {best}, in {seconds[best]:.2f} s")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=Path("build"), help="the build folder, with its tests")
    parser.add_argument("--scale", type=float, default=1, help="the fraction of the full size")
    parser.add_argument("--many", type=int, default=64, help="the ranks of the small run")
    parser.add_argument("--repeats", type=int, default=3, help="the figures are of the median of this many runs")
    arguments = parser.parse_args()
    build, scale = arguments.build, arguments.scale

    print("| Entries | Ranks | Load + start + solve, s | ns/entry | Iterations | Rounds | MB | Bytes/entry | Error |")
    print("|---" * 9 + "|")
    # Below a hundredth of the size, rows have too few entries to be found.
    fractions = [max(scale / divisor, 0.01) for divisor in (1, 10, 100)]
    cases = [(fractions[0], 1), (fractions[0], 2), (fractions[1], 1), (fractions[2], 1)]
    # The cases alternate, so that a slow spell of the machine does not fall on one of them alone.
    repeats = [{case: fit(build, *case) for case in dict.fromkeys(cases)} for _ in range(arguments.repeats)]
    full, pair, tenth, small = (median([repeat[case] for repeat in repeats]) for case in cases)
    many = fit(build, fractions[2], arguments.many)

    print(f"\nHeld-out error over the noise: {full['held_out_error'] / full['noise']:.3f}")
    print(f"Two ranks are {full['seconds'] / pair['seconds']:.2f} times as fast as one")
    print(f"Cost on {arguments.many} ranks over that on one, less 1: {many['cost'] / small['cost'] - 1:.1e}")
    if full is not small:
        growth = (full["seconds"] / full["entries"]) / (tenth["seconds"] / tenth["entries"])
        print(f"Time per entry over that at {tenth['entries']:,.0f} entries: {growth:.2f}")
        print_estimate(full, small)

    runs = (full, tenth, small, pair, many)
    accurate = all(run["converged"] and run["held_out_error"] < 1.15 * run["noise"] for run in runs)
    if not (accurate and agree(full, pair) and agree(small, many)):
        print("A fit is not near the noise, or depends on the number of ranks.", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
