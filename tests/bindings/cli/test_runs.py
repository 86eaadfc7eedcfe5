"""How a run starts and ends: exit codes, progress, Ctrl-C, checkpoints and threads."""

import json
import os
import pty
import select
import signal
import subprocess

import numpy as np
import pytest
from command import COMMAND, refusal, result, run, written

pytestmark = pytest.mark.usefixtures("covariances")

MEAN = ["solve", "frechet_mean", "spd.npy", "--manifold", "spd"]
ENDLESS = [*MEAN, "--algorithm", "rgd(L=1e9, max_iterations=1e12, time_limit=60)"]


def test_a_run_that_does_not_converge_exits_with_1_and_writes_its_point():
    done = run(*MEAN, "--algorithm", "rgd(L=100, max_iterations=2)", "--output", "x.npy", code=1)
    assert "Not converged" in done.stdout
    assert np.linalg.eigvalsh(np.load("x.npy")).min() > 0


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_terminal_shows_progress_and_a_signal_ends_the_run_with_its_point_written(number):
    terminal, its_end = pty.openpty()
    words = [COMMAND, *ENDLESS, "--output", "x.npy", "--json"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=its_end) as process:
        shown = b""
        while b"gradient" not in shown and select.select([terminal], [], [], 30)[0]:
            shown += os.read(terminal, 1000)
        process.send_signal(number)
        found = json.loads(process.communicate()[0])
    os.close(terminal)
    os.close(its_end)
    assert b"iteration" in shown
    assert (process.returncode, found["stop_reason"]) == (128 + number, "stopped_by_user")
    np.testing.assert_array_equal(np.load("x.npy"), found["point"])


def test_a_pipe_gets_no_progress():
    assert run(*ENDLESS, "--set", "time_limit=0.7", code=1).stderr == ""


def test_a_run_continues_from_its_checkpoint():
    steps = [*MEAN, "--algorithm", "rgd(L=100)"]
    saved = [*steps, "--checkpoint", "run.bin", "--checkpoint-every", 0]
    result(*saved, "--set", "max_iterations=3", code=1)
    # The checkpoint takes the place of the start.
    continued = result(*saved, "--set", "max_iterations=5", "--start", written("far.npy", np.eye(3)), code=1)
    whole = result(*steps, "--set", "max_iterations=5", code=1)
    assert continued["iterations"] == 5
    np.testing.assert_allclose(continued["point"], whole["point"], rtol=1e-10)
    assert "run.bin" in refusal(*steps, "--checkpoint", written("run.bin", "damaged"))


def test_threads_do_not_change_the_answer():
    assert result(*MEAN, "--threads", 1)["point"] == result(*MEAN, "--threads", 3)["point"]


def test_a_full_standard_output_is_a_failure():
    with open("/dev/full", "w") as full:
        done = subprocess.run([COMMAND, *MEAN], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, "standard output" in done.stderr) == (3, True)
