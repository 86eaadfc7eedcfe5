"""Takes the measurements of each table."""

import argparse
import dataclasses
import functools
import importlib
import importlib.metadata
import importlib.util
import itertools
import os
import platform
import re
from collections.abc import Callable, Iterator
from pathlib import Path

import eigenvectors
import means
import ratings
import scaling
from markdown import duration, megabytes, replace_section, table, times
from measure import Clock, Side
from threadpoolctl import threadpool_info
from workload import Answer, BuiltIn, Peer, Scale, Workload

import rimini

WORKLOADS: dict[str, Callable[[Scale], Workload]] = {
    "spd-100": means.spd_100,
    "spd-22": means.spd_22,
    "spd-3": means.spd_3,
    "rayleigh-2000": eigenvectors.rayleigh,
    "callback-10": eigenvectors.callback,
    "sphere-mean": means.sphere_mean,
    "scaling-100": scaling.scaling,
    "ratings": ratings.ratings,
}
METHODS = (
    "rgd(L=5)",
    "ragd(L=5, mu=0.01)",
    "ragdsdr(L=5, coupling=fixed)",
    "sirnag(L=5, option=2)",
    "rnag_c(L=5)",
    "rnag_sc(L=5, mu=0.01)",
)


def passes(answer: Answer) -> str:
    return f"{answer.gradients:,.0f}" + (f" + {answer.hessians:,.0f} H" if answer.hessians else "")


def verdict(ratio: float, peer: Peer) -> str:
    goals = {"least": peer.must, "aim": peer.aim}
    return ", ".join(f"{name} {g:g}× {'met' if ratio >= g else 'missed'}" for name, g in goals.items() if g)


def make_contexts(isas: list[str], threads: list[int]) -> dict[str, rimini.Context]:
    contexts = {}
    for isa, count in itertools.product(isas, threads):
        os.environ["RIMINI_ISA"] = isa
        try:
            contexts[f"{isa}, {count} thread{'s' * (count != 1)}"] = rimini.Context(threads=count)
        except rimini.Error as error:
            print(f"Skipping {isa}: {error}")
    del os.environ["RIMINI_ISA"]
    if not contexts:
        raise SystemExit("none of the chosen instruction sets can run here")
    return contexts


class Tables:
    def __init__(self, chosen: argparse.Namespace) -> None:
        self.chosen = chosen
        self.scale = Scale(chosen.build, chosen.data, chosen.tiny, chosen.times)
        self.clock = Clock(1, 0) if chosen.tiny else Clock(chosen.rounds, 0.12)
        self.contexts = make_contexts(chosen.isas, chosen.threads)
        self.headline, self.context = next(iter(self.contexts.items()))
        self.made: dict[str, Workload | None] = {}
        self.faults: list[str] = []

    def run(self) -> int:
        self.show("machine", self.machine())
        for name in self.chosen.tables:
            getattr(self, name)()
        for fault in self.faults:
            print("FAULT:", fault)
        return 1 if self.faults else 0

    def show(self, name: str, text: str) -> None:
        print(f"## {name}\n\n{text}\n", flush=True)
        if self.chosen.page:
            replace_section(self.chosen.page, name, text)

    def machine(self) -> str:
        info = Path("/proc/cpuinfo")
        models = re.findall(r"model name\s*: (.*)", info.read_text()) if info.exists() else []
        kernels = sorted(
            {
                f"{pool['internal_api']} {pool['version']} on {pool.get('architecture')}"
                for pool in threadpool_info()
                if pool["user_api"] == "blas"
            }
        )
        installed = [name for name in ("numpy", "scipy", "pyriemann", "pymanopt") if importlib.util.find_spec(name)]
        rows = [
            ["Processor", f"{len(os.sched_getaffinity(0))} cores of {models[0] if models else platform.machine()}"],
            ["Rimini", f"{rimini.__version__}; {self.headline} where a table does not say"],
            ["Peers", ", ".join(f"{name} {importlib.metadata.version(name)}" for name in installed)],
            ["Their BLAS", ", ".join(kernels)],
        ]
        return table(["Part", "In this run"], rows)

    def workloads(self, among: tuple[str, ...] = tuple(WORKLOADS)) -> Iterator[Workload]:
        for name in self.chosen.workloads:
            if name in among and name not in self.made:
                try:
                    self.made[name] = WORKLOADS[name](self.scale)
                except FileNotFoundError as reason:
                    print(f"Skipping {name}: {reason}\n")
                    self.made[name] = None
            if name in among and (workload := self.made[name]):
                yield workload

    def built_ins(self, among: tuple[str, ...] = tuple(WORKLOADS)) -> Iterator[tuple[Workload, BuiltIn]]:
        return ((w, w.solve) for w in self.workloads(among) if isinstance(w.solve, BuiltIn))

    def ours(self, workload: Workload, context: rimini.Context | None = None) -> Side:
        return Side(functools.partial(workload.solve, context or self.context))

    def theirs(self, workload: Workload) -> list[tuple[Peer, Side]]:
        peers = [peer for peer in workload.peers if not self.chosen.no_peers and peer.is_installed()]
        for peer in peers:
            importlib.import_module(peer.module)  # not on its clock
        return [(peer, self.clock.with_best_threads(peer.solve, self.chosen.peer_threads)) for peer in peers]

    def checked_error(self, workload: Workload, side: Side) -> float:
        error = workload.error(side.answer.x)
        if not error <= workload.tolerance:
            self.faults.append(f"{workload.name} has the error {error:.2g}, above {workload.tolerance:g}")
        return error

    def check_cost(self, workload: Workload, ours: Side, theirs: Side) -> None:
        if workload.cost:
            our_cost, their_cost = workload.cost(ours.answer.x), workload.cost(theirs.answer.x)
            print(f"{workload.name}: Rimini's cost is {our_cost:.6g}, the peer's {their_cost:.6g}\n")
            if our_cost > 1.005 * their_cost:
                self.faults.append(f"{workload.name} ends more than 0.5% above the peer's cost")

    def speed(self) -> None:
        ratios, details, by_context = [], [], []
        for workload in self.workloads():
            ours = [self.ours(workload, context) for context in self.contexts.values()]
            theirs = self.theirs(workload)
            self.clock.alternate([*(side for _, side in theirs), *ours])
            errors = [self.checked_error(workload, side) for side in ours]
            name, best, solves = f"`{workload.name}`", ours[0], workload.solves_per_call

            data = megabytes(workload.data_bytes)
            details.append(
                [name, data, "Rimini", passes(best.answer), f"{errors[0]:.0e}", megabytes(best.peak_bytes())]
            )
            for peer, side in theirs:
                self.check_cost(workload, best, side)
                ratio = side.seconds / best.seconds
                seconds = [duration(s.seconds / solves) for s in (side, best)]
                ratios.append([name, peer.name, *seconds, times(ratio), verdict(ratio, peer)])
                who, error = f"{peer.name}, BLAS threads: {side.blas_threads}", workload.error(side.answer.x)
                details.append(["", "", who, passes(side.answer), f"{error:.0e}", megabytes(side.peak_bytes())])

            cells = [duration(side.seconds / solves) for side in ours]
            if theirs:
                cells = [f"{c} ({times(theirs[0][1].seconds / s.seconds)})" for c, s in zip(cells, ours, strict=True)]
            by_context.append([name, *cells])
        self.show("speed", table(["Workload", "Peer", "Peer's time", "Rimini's time", "Ratio", "Goals"], ratios))
        self.show("isas", table(["Workload", *self.contexts], by_context))
        self.show("details", table(["Workload", "Data", "Solver", "Evaluations", "Error", "Peak memory"], details))

    def gradient_seconds(self, problem: rimini.Problem) -> float:
        points = itertools.cycle([problem.initial_point(seed) * (1 + 1e-9 * seed) for seed in range(8)])
        return self.clock.seconds(lambda: problem.evaluate(next(points)))

    def limit(self) -> None:
        rows = []
        for workload, built_in in self.built_ins():
            whole = self.ours(workload)
            self.clock.alternate([whole])
            set_up = self.clock.seconds(functools.partial(built_in.problem, self.context))
            one = self.gradient_seconds(built_in.problem(self.context))
            count = workload.fewest_passes() if workload.fewest_passes else whole.answer.gradients
            spent = [duration(seconds) for seconds in (one, count * one, set_up, whole.seconds)]
            rows.append([f"`{workload.name}`", f"{count:,.0f}", *spent, times(whole.seconds / (count * one))])
        header = ["Workload", "Passes", "One pass", "Limit", "Checking and copying", "Whole solve", "Over the limit"]
        self.show("limit", table(header, rows))

    def growth(self) -> None:
        rows = []
        for small, _ in self.built_ins():
            large = WORKLOADS[small.name](dataclasses.replace(self.scale, times=10 * self.scale.times))
            once, tenfold = self.ours(small), self.ours(large)
            self.clock.alternate([once, tenfold])
            self.checked_error(large, tenfold)
            before, after = once.peak_bytes(), tenfold.peak_bytes()
            memory = (
                [megabytes(after), times(after / before), times(after / large.data_bytes)]
                if before and after
                else [""] * 3
            )
            counts = f"{passes(once.answer)} → {passes(tenfold.answer)}"
            rows.append(
                [f"`{small.name}`", counts, duration(tenfold.seconds), times(tenfold.seconds / once.seconds), *memory]
            )
        header = ["Workload", "Evaluations", "Time", "Growth", "Peak memory", "Growth", "Memory over data"]
        self.show("growth", table(header, rows))

    def methods(self) -> None:
        steps = 2 if self.chosen.tiny else 20
        columns = {"Method": ["the gradient alone", *(f"`{method}`" for method in METHODS)]}
        for workload, built_in in self.built_ins(("spd-100", "spd-22", "rayleigh-2000", "sphere-mean")):
            problem = built_in.problem(self.context)
            start = problem.initial_point() if built_in.start is None else built_in.start
            one = self.gradient_seconds(problem)
            cells = columns[f"`{workload.name}`"] = [duration(one)]
            for method in METHODS:
                # The run also evaluates at its start and its end, which is no part of an iteration.
                solver = rimini.Solver(problem, method, max_iterations=steps, gradient_tolerance=0)
                run = Side(functools.partial(solver.run, start))
                run.take_turn(self.clock.turn)
                each = run.seconds / run.answer.gradient_evaluations
                cells.append(f"{duration(each)} ({times(each / one)})")
        self.show("methods", table(list(columns), [list(row) for row in zip(*columns.values(), strict=True)]))

    def race(self, workload: Workload) -> tuple[float, float | None]:
        """One turn each: Rimini's time, and the peer's."""
        ours, theirs = self.ours(workload), [side for _, side in self.theirs(workload)]
        for side in (ours, *theirs):
            if not side.samples:
                side.take_turn(self.clock.turn)
        self.checked_error(workload, ours)
        return ours.seconds, theirs[0].seconds if theirs else None

    def sweep(self) -> None:
        sizes = (2, 5) if self.chosen.tiny else (2, 3, 4, 8, 16, 32, 64, 128, 256)
        counts = (2, 10) if self.chosen.tiny else (2, 10, 100, 1000, 10_000, 100_000)

        def cell(n: int, count: int) -> str:
            if count * n * n > 2e6:
                return ""
            ours, theirs = self.race(means.spd_mean_in_c(means.covariances(n, count)))
            return times(theirs / ours) if theirs else duration(ours)

        rows = [[str(n), *(cell(n, count) for count in counts)] for n in sizes]
        self.show("sweep", table(["n", *(f"{count:,} matrices" for count in counts)], rows))

    def batch(self) -> None:
        rows = []
        for shape in [(3, 4)] if self.chosen.tiny else [(1000, 8), (1000, 27)]:
            workload = means.many_means(*shape)
            ours, theirs = self.race(workload)
            rows.append(
                [workload.name, duration(ours), *([duration(theirs), times(theirs / ours)] if theirs else [""] * 2)]
            )
        self.show("batch", table(["Data", "Rimini", "pyRiemann", "Ratio"], rows))
