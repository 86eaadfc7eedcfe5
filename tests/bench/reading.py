"""How fast the command reads text, beside numpy.loadtxt.  Usage: python tests/bench/reading.py build/bin/rimini"""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def main(command: str, folder: Path) -> None:
    rng = np.random.default_rng(0)
    # The output goes nowhere, so that the disk is not timed.
    (nowhere := folder / "nowhere.npy").symlink_to("/dev/null")
    print(f"{'text':30}{'MB':>6}{'MB/s':>8}{'loadtxt':>9}")
    for name, number, columns, separator in [
        ("17 digits, 100 columns", "%.17g", 100, ","),
        ("6 decimals, 3 columns", "%.6f", 3, ","),
        ("6 decimals, quoted", '"%.6f"', 3, ","),
        ("%e between spaces", "%e", 10, " "),
    ]:
        rows = rng.standard_normal((1000, columns))
        block = "".join(separator.join(number % value for value in row) + "\n" for row in rows)
        for megabytes in (10, 100):
            path = folder / "data.txt"
            size = path.write_text(block * (megabytes * 10**6 // len(block))) / 1e6
            ours = seconds(partial(subprocess.run, [command, "convert", str(path), str(nowhere)], check=True))
            theirs = seconds(partial(np.loadtxt, path, delimiter=separator, quotechar='"'), repeats=1)
            print(f"{name:30}{size:6.0f}{size / ours:8.0f}{size / theirs:9.0f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(sys.argv[1], Path(temporary))
