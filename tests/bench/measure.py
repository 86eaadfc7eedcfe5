"""Timing that is fair to both sides, and peak memory."""

import ctypes
import gc
import re
import statistics
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from threadpoolctl import threadpool_limits


@dataclass
class Side:
    """Something to time. A side that uses NumPy's BLAS says with how many threads."""

    call: Callable[[], Any]
    blas_threads: int | None = None
    samples: list[float] = field(default_factory=list)
    answer: Any = None

    @property
    def seconds(self) -> float:
        return statistics.median(self.samples)

    def threads(self) -> AbstractContextManager[object]:
        return threadpool_limits(self.blas_threads) if self.blas_threads else nullcontext()

    def take_turn(self, seconds: float) -> None:
        """Calls it once, and again until the time is used."""
        time.sleep(seconds)  # the other side's threads go on spinning for a while
        end = time.perf_counter() + seconds
        with self.threads():
            while True:
                start = time.perf_counter()
                self.answer = self.call()
                self.samples.append(time.perf_counter() - start)
                if time.perf_counter() > end:
                    return

    def peak_bytes(self) -> int | None:
        """How far one call raises the resident memory; None where the system cannot tell."""
        gc.collect()
        try:
            ctypes.CDLL(None).malloc_trim(0)
            Path("/proc/self/clear_refs").write_text("5")
        except (OSError, AttributeError):
            return None
        before = resident_peak()
        with self.threads():
            self.call()
        return resident_peak() - before


def resident_peak() -> int:
    return 1024 * int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0])


@dataclass(frozen=True)
class Clock:
    rounds: int
    turn: float

    def alternate(self, sides: list[Side]) -> None:
        for _ in range(self.rounds):
            for side in sides:
                side.take_turn(self.turn)

    def seconds(self, call: Callable[[], Any]) -> float:
        side = Side(call)
        self.alternate([side])
        return side.seconds

    def with_best_threads(self, call: Callable[[], Any], choices: list[int]) -> Side:
        trials = [Side(call, threads) for threads in choices]
        if len(trials) == 1:
            return trials[0]
        for trial in trials:
            trial.take_turn(self.turn)
        return min(trials, key=lambda trial: min(trial.samples))
