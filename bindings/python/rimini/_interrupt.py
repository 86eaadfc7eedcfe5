"""Lets Ctrl-C stop a solver that never returns to Python.

Python runs a signal handler only between bytecodes, but writes the signal's number to the wakeup descriptor at once. A
sleeping thread reads it there and asks the solver to stop. That costs a run a few system calls, and its iterations
nothing.
"""

import contextlib
import os
import select
import signal
import threading
from collections.abc import Callable
from ctypes import c_void_p

from ._library import lib

# A request to stop is repeated, because one that comes just before a run begins does not count for that run.
_REPEAT_MILLISECONDS = 20


class Watcher:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._reader = self._writer = self._outer_wakeup = -1
        self._solvers: tuple[c_void_p, ...] = ()  # several where a callback runs a solver
        self._interrupted = False

    def run(self, solver: c_void_p, function: Callable[..., int], arguments: tuple[object, ...]) -> int:
        """Calls `function`, from the main thread, and passes any Ctrl-C on to `solver`."""
        outer_solvers = self._solvers
        try:
            self._solvers = (*outer_solvers, solver)
            if not outer_solvers:
                self._arm()
            return function(*arguments)
        finally:
            self._solvers = outer_solvers
            if not outer_solvers:
                self._disarm()

    def _arm(self) -> None:
        # A program that embeds Python, or is shutting down, may allow neither step. The solve must go on even so.
        with contextlib.suppress(OSError, RuntimeError, ValueError):
            if self._reader < 0:
                self._reader, self._writer = os.pipe2(os.O_NONBLOCK | os.O_CLOEXEC)
                threading.Thread(target=self._watch, name="rimini-interrupt", daemon=True).start()
            self._outer_wakeup = signal.set_wakeup_fd(self._writer, warn_on_full_buffer=False)

    def _disarm(self) -> None:
        with contextlib.suppress(OSError, ValueError):
            signal.set_wakeup_fd(self._outer_wakeup)
        with self._lock:
            self._read_signals()
            self._outer_wakeup = -1
            self._interrupted = False

    def _watch(self) -> None:
        signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
        poller = select.poll()
        poller.register(self._reader, select.POLLIN)
        while True:
            events = poller.poll(_REPEAT_MILLISECONDS if self._interrupted else None)
            if any(event != select.POLLIN for _, event in events):
                return  # the program closed the pipe
            with self._lock:
                self._interrupted |= signal.SIGINT in self._read_signals()
                if self._interrupted:
                    self._request_stops()

    def _request_stops(self) -> None:
        for solver in self._solvers:
            lib.rimini_solver_request_stop(solver)

    def _read_signals(self) -> bytes:
        try:
            signals = os.read(self._reader, 4096)
        except OSError:
            return b""
        if self._outer_wakeup >= 0:  # an event loop is waiting for them
            with contextlib.suppress(OSError):
                os.write(self._outer_wakeup, signals)
        return signals

    def reset_after_fork(self) -> None:
        """A child has no watching thread, and must not share its parent's pipe."""
        with contextlib.suppress(OSError, ValueError):
            if self._solvers:
                signal.set_wakeup_fd(self._outer_wakeup)
            if self._reader >= 0:
                os.close(self._reader)
                os.close(self._writer)
        self._lock = threading.Lock()
        self._reader = self._writer = -1
        self._solvers = ()
        self._interrupted = False


watcher = Watcher()
os.register_at_fork(after_in_child=watcher.reset_after_fork)
