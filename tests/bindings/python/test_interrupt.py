"""Ctrl-C, and the signal handling of the program around the package."""

import contextlib
import multiprocessing
import os
import signal
import sys
import threading

import numpy as np
import pytest

import rimini

A = np.diag(np.arange(1.0, 31))


@pytest.fixture(autouse=True)
def interruptible():
    """A job that a shell starts in the background inherits an ignored SIGINT."""
    outer = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, outer)


def endless(problem=None):
    """Steps so short that only the time limit ends the run."""
    problem = problem or rimini.Problem("sphere(n=30)", "rayleigh", matrix=A)
    return rimini.Solver(problem, "rgd", L=1e9, gradient_tolerance=0, max_iterations=10**12, time_limit=30)


@contextlib.contextmanager
def signal_after(seconds, number=signal.SIGINT):
    timer = threading.Timer(seconds, os.kill, (os.getpid(), number))
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()


def interrupt_a_built_in_problem():
    solver = endless()
    x0 = np.ones(30) / np.sqrt(30)
    with pytest.raises(KeyboardInterrupt), signal_after(0.2):
        solver.run(x0)
    assert solver.result().stop_reason == "stopped_by_user"
    assert solver.x @ A @ solver.x > x0 @ A @ x0

    solver.set(max_iterations=100)
    assert solver.run(x0).stop_reason == "max_iterations"


def test_ctrl_c_stops_a_built_in_problem_and_keeps_the_iterate():
    interrupt_a_built_in_problem()


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_ctrl_c_works_in_a_forked_child():
    rimini.minimize("sphere(n=30)", "rayleigh", matrix=A)
    child = multiprocessing.get_context("fork").Process(target=interrupt_a_built_in_problem)
    child.start()
    child.join()
    assert child.exitcode == 0


def test_ctrl_c_stops_a_solve_inside_a_cost():
    inner = endless()
    with pytest.raises(KeyboardInterrupt), signal_after(0.2):
        rimini.minimize("sphere(n=2)", lambda x: inner.run().cost)
    assert inner.result().stop_reason == "stopped_by_user"


def test_what_a_signal_handler_raises_between_callbacks_is_not_lost():
    def expire(number, frame):
        raise TimeoutError

    # On a large manifold most of the time passes in the library, and so most signals arrive there.
    slope = np.ones(50_000)
    solver = endless(rimini.Problem("sphere(n=50000)", np.sum, gradient=lambda x: slope))
    outer_handler, outer_hook = signal.signal(signal.SIGALRM, expire), sys.unraisablehook
    try:
        for _ in range(10):
            signal.setitimer(signal.ITIMER_REAL, 0.03)
            with pytest.raises(TimeoutError):
                solver.run()
    finally:
        signal.signal(signal.SIGALRM, outer_handler)
    assert sys.unraisablehook is outer_hook


def test_an_event_loop_keeps_its_wakeup_descriptor_and_its_signals():
    reader, writer = os.pipe2(os.O_NONBLOCK)
    outer_handler = signal.signal(signal.SIGUSR1, lambda number, frame: None)
    signal.set_wakeup_fd(writer)
    solver = endless()
    solver.set(time_limit=0.3)
    try:
        with signal_after(0.1, signal.SIGUSR1):
            assert solver.run().stop_reason == "time_limit"
    finally:
        restored = signal.set_wakeup_fd(-1)
        signal.signal(signal.SIGUSR1, outer_handler)
    assert restored == writer
    assert os.read(reader, 8) == bytes([signal.SIGUSR1])


def test_another_thread_runs_during_a_solve_and_can_stop_it():
    solver = endless()
    threading.Timer(0.2, solver.request_stop).start()
    assert solver.run().stop_reason == "stopped_by_user"
