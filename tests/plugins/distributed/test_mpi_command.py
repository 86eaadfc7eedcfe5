"""`mpirun rimini solve --mpi` gives what one process gives."""

import json
import os
import signal
import struct
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest

COMMAND = os.environ["RIMINI_COMMAND"]
LAUNCHER = str(Path(__file__).resolve().parents[2] / "support" / "local-mpirun")
PRECISE = ("--set", "relative_tolerance=1e-12")


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def matrices():
    samples = np.random.default_rng(1).standard_normal((11, 3, 8))
    np.save("spd.npy", samples @ samples.transpose(0, 2, 1))
    return np.load("spd.npy")


def words(ranks, *arguments):
    solve = [COMMAND, "solve", *arguments, "--json"]
    return solve if ranks is None else [LAUNCHER, str(ranks), *solve, "--mpi"]


def run(command, code=0):
    done = subprocess.run(command, capture_output=True, text=True, stdin=subprocess.DEVNULL)
    assert done.returncode == code, done.stderr
    return done


def solve(ranks, *arguments, code=0):
    return json.loads(run(words(ranks, *arguments), code).stdout)


def refusal(command):
    done = run(command, code=2)
    assert done.stdout == ""
    (message,) = [line for line in done.stderr.splitlines() if line.startswith("rimini:")]
    return message


@pytest.mark.parametrize("ranks", [1, 2, 3, 5])
def test_a_weighted_mean_is_that_of_one_process(ranks, matrices):
    np.save("weights.npy", np.array([0.0, 0, 0, 1, 2, 3, 4, 5, 6, 7, 8]))
    arguments = ("frechet_mean", "spd.npy", "--manifold", "spd", "--weights", "weights.npy", *PRECISE)
    alone = solve(None, *arguments)
    shared = solve(ranks, *arguments, "--output", "mean.npy", "--report", "run.html")
    assert "ranks" not in alone
    assert (shared["ranks"], shared["points"]) == (ranks, 11)
    assert shared["bytes"] > shared["rounds"] > 0
    np.testing.assert_allclose(np.load("mean.npy"), alone["point"], rtol=0, atol=1e-9)
    assert "<svg" in Path("run.html").read_text()


def test_there_may_be_more_ranks_than_points():
    Path("two.csv").write_text("1,0\n0,1\n")
    point = solve(3, "frechet_mean", "two.csv", "--manifold", "sphere", "--algorithm", "dane", *PRECISE)["point"]
    np.testing.assert_allclose(point, [0.5**0.5] * 2, rtol=0, atol=1e-9)


@pytest.mark.parametrize("ranks", [2, 5])
def test_completion_gathers_the_factors_and_predictions_of_all_ranks(ranks):
    rng = np.random.default_rng(2)
    full = rng.standard_normal((40, 2)) @ rng.standard_normal((2, 25)) + 0.1 * rng.standard_normal((40, 25))
    observed = rng.permutation(np.argwhere(rng.random(full.shape) < 0.6))
    Path("ratings.csv").write_text("user,item,rating\n" + "".join(f"{u},{i},{full[u, i]}\n" for u, i in observed))

    def fit(ranks):
        outputs = ("--output", "u.npy", "--result", "w=w.npy", "--result", "predictions=p.npy")
        result = solve(
            ranks, "matrix_completion", "ratings.csv", "--rank", "2", "--test-every", "7", *outputs, *PRECISE
        )
        return result["cost"], result["test_rmse"], np.load("u.npy") @ np.load("w.npy").T, np.load("p.npy")

    for alone, shared in zip(fit(None), fit(ranks), strict=True):
        np.testing.assert_allclose(shared, alone, rtol=0, atol=1e-9)


def test_a_bad_point_on_one_rank_is_reported_once_by_its_place_in_the_file():
    Path("points.csv").write_text("1,0\n0,1\n1,0\n0,1\n1,0\n3,4\n")
    message = refusal(words(3, "frechet_mean", "points.csv", "--manifold", "sphere"))
    assert "on rank 2: points.csv, line 6" in message
    assert "point 5 " in message


def test_ranks_that_see_different_files_stop_together(matrices):
    np.save("fewer.npy", matrices[:5])
    first = words(1, "frechet_mean", "spd.npy", "--manifold", "spd")
    for other, complaint in (("fewer.npy", "different data"), ("missing.npy", "on rank 1")):
        second = [COMMAND, "solve", "frechet_mean", other, "--manifold", "spd", "--mpi"]
        assert complaint in refusal([*first, ":", "-n", "1", *second])


def test_a_problem_that_is_no_sum_over_its_data_is_refused(matrices):
    assert "cannot share" in refusal(words(2, "operator_scaling", "spd.npy"))


def saved_iterations(path):
    """By the format in docs/checkpoints.md: the figures come before the nine coordinates and the checksum."""
    return struct.unpack_from("<d", path.read_bytes(), -8 * (12 + 9 + 1))[0] if path.exists() else 0


def test_a_killed_run_continues_on_another_number_of_ranks(matrices):
    problem = ("frechet_mean", "spd.npy", "--manifold", "spd")
    saving = ("--checkpoint", "run.checkpoint", "--checkpoint-every", "0")
    endless = ("--algorithm", "rgd(L=1e7, max_iterations=1e9, time_limit=300)")
    checkpoint = Path("run.checkpoint")
    launch = words(3, *problem, *saving, *endless)
    launch[2:2] = ["sh", "-c", 'echo $$ > "rank_$OMPI_COMM_WORLD_RANK.pid" && exec "$@"', "sh"]
    with subprocess.Popen(launch, stdin=subprocess.DEVNULL) as job:
        while job.poll() is None and saved_iterations(checkpoint) < 50:
            time.sleep(0.05)
        os.kill(int(Path("rank_0.pid").read_text()), signal.SIGKILL)
    assert job.returncode == 128 + signal.SIGKILL
    before = saved_iterations(checkpoint)

    continued = solve(2, *problem, *saving, *PRECISE)
    assert continued["iterations"] > before >= 50
    np.testing.assert_allclose(continued["point"], solve(None, *problem, *PRECISE)["point"], rtol=0, atol=1e-9)
