"""Measures Rimini beside its peers, and prints Markdown tables.

    run.py --build build                                       everything, in under ten minutes
    run.py --build build --page docs/performance.md            the same, and replace the tables of that page
    run.py --build build --workloads spd-22 --tables speed --isas avx512 --threads 2 --no-peers

The exit status is 1 if an answer of Rimini misses its accuracy. A missed speed is only reported.
"""

import argparse
import os
import sys
from pathlib import Path

WORKLOADS = ("spd-100", "spd-22", "spd-3", "rayleigh-2000", "callback-10", "sphere-mean", "scaling-100", "ratings")
TABLES = ("speed", "limit", "growth", "methods", "sweep", "batch")
ISAS = ("avx512", "avx2", "baseline")


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--build", type=Path, required=True, help="the build folder or install prefix to measure")
    parser.add_argument("--tiny", action="store_true", help="small data and single runs, to see that all works")
    parser.add_argument("--times", type=int, default=1, help="multiplies the data of every workload")
    parser.add_argument("--workloads", nargs="+", choices=WORKLOADS, help="default: all")
    parser.add_argument("--tables", nargs="+", choices=TABLES, help="default: all, or with --workloads only speed")
    parser.add_argument("--isas", nargs="+", choices=ISAS, default=ISAS, help="default: all that the processor has")
    parser.add_argument("--threads", nargs="+", type=int, default=[2, 1], help="Rimini's; the first is the headline")
    parser.add_argument("--peer-threads", nargs="+", type=int, default=[1, 2], help="the fastest of these counts")
    parser.add_argument("--no-peers", action="store_true", help="measure Rimini alone")
    parser.add_argument("--rounds", type=int, default=3, help="how often the sides take turns")
    parser.add_argument("--data", type=Path, default=os.environ.get("RIMINI_DATA_DIR"), help="has ratings/ in it")
    parser.add_argument("--page", type=Path, help="a Markdown file whose marked tables are replaced")
    chosen = parser.parse_args()
    chosen.tables = chosen.tables or (["speed"] if chosen.workloads else TABLES)
    chosen.workloads = chosen.workloads or WORKLOADS
    chosen.build = chosen.build.resolve()
    if not (chosen.build / "lib/librimini.so").exists():
        parser.error(f"{chosen.build} has no lib/librimini.so: build the library first")
    return chosen


def main() -> int:
    chosen = arguments()
    # These must be settled before NumPy and Rimini load. OpenBLAS then picks its best kernel by itself.
    for name in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE", "OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):
        os.environ.pop(name, None)
    os.environ["RIMINI_LIBRARY"] = str(chosen.build / "lib/librimini.so")
    sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "bindings/python"))
    sys.dont_write_bytecode = True
    from tables import Tables

    return Tables(chosen).run()


if __name__ == "__main__":
    sys.exit(main())
