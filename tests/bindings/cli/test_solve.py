"""rimini solve on each built-in problem, against closed forms and NumPy."""

import csv
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.linalg
import scipy.sparse
from command import refusal, result, run, written
from numpy.testing import assert_allclose, assert_array_equal


def geometric_mean(a, b):
    return a @ scipy.linalg.sqrtm(np.linalg.solve(a, b))


def test_the_mean_of_two_spd_matrices_is_their_geometric_mean(covariances):
    found = result("solve", "frechet_mean", written("two.npy", covariances[:2]), "--output", "mean.npy")
    expected = geometric_mean(*covariances[:2])
    assert_allclose(np.load("mean.npy"), expected, rtol=1e-7)
    assert_array_equal(found["point"], np.load("mean.npy"))
    assert found["trace"] == pytest.approx(np.trace(expected))
    assert (found["manifold"], found["converged"], found["points"]) == ("spd(n=3)", True, 2)
    assert "spd" in found["notes"][0]
    assert {"cost", "gradient_norm", "iterations", "seconds", "stop_reason"} < found.keys()
    assert {"cost_evaluations", "gradient_evaluations", "hessian_evaluations"} < found.keys()


def test_complex_points_give_a_complex_mean(rng):
    samples = rng.standard_normal((2, 3, 6)) + 1j * rng.standard_normal((2, 3, 6))
    matrices = samples @ samples.conj().transpose(0, 2, 1)
    run("solve", "frechet_mean", written("a.npy", matrices), "--manifold", "hpd", "--output", "mean.npy")
    assert_allclose(np.load("mean.npy"), geometric_mean(*matrices), rtol=1e-6)
    assert "complex" in refusal("solve", "frechet_mean", "a.npy", "--manifold", "spd")


def test_a_manifold_keeps_its_options_and_gains_its_size(covariances):
    found = result("solve", "frechet_mean", "spd.npy", "--manifold", "spd(metric=log_euclidean)")
    assert_allclose(found["point"], scipy.linalg.expm(np.mean([scipy.linalg.logm(c) for c in covariances], 0)), 1e-6)


def turn(angle):
    return np.array([[np.cos(angle), -np.sin(angle), 0], [np.sin(angle), np.cos(angle), 0], [0, 0, 1]])


@pytest.mark.parametrize("flattened", [False, True])
def test_matrices_are_not_transposed_on_the_way_in_or_out(flattened):
    turns = np.array([turn(0.2), turn(0.8)])
    path = written("a.npy", turns)
    if flattened:
        np.savetxt(path := "a.txt", turns.reshape(2, 9))
    found = result("solve", "frechet_mean", path, "--manifold", "rotation", "--output", "mean.csv")
    assert_allclose(np.loadtxt("mean.csv", delimiter=","), turn(0.5), atol=1e-8)
    at_start = ["--start", written("start.npy", turn(0.2)), "--set", "max_iterations=0"]
    assert result("solve", "frechet_mean", path, "--manifold", "rotation", *at_start, code=1)["cost"] == pytest.approx(
        2 * found["cost"]
    )


def test_flattened_bases_need_their_rank():
    np.savetxt("a.txt", np.array([turn(0.2)[:, ::2], turn(0.8)[:, ::2]]).reshape(2, 6))
    assert "--rank" in refusal("solve", "frechet_mean", "a.txt", "--manifold", "grassmann")
    basis = np.array(result("solve", "frechet_mean", "a.txt", "--manifold", "grassmann", "--rank", 2)["point"])
    assert_allclose(basis @ basis.T, turn(0.5)[:, ::2] @ turn(0.5)[:, ::2].T, atol=1e-8)


def test_degrees_come_back_as_degrees_across_the_date_line():
    path = written("a.csv", "place,Lon,Lat,people\na,170,0,1\nb,-150,0,3\n")
    found = result("solve", "frechet_mean", path, "--lat-lon", "--weights", "people", "--output", "mean.csv")
    assert_allclose([found["latitude"], found["longitude"]], [0, -160], atol=1e-6)
    assert Path("mean.csv").read_text().startswith("Lat,Lon\n")
    assert_allclose(np.loadtxt("mean.csv", delimiter=",", skiprows=1), [0, -160], atol=1e-6)
    again = result(
        "solve", "frechet_mean", path, "--lat-lon", "--start", "mean.csv", "--set", "max_iterations=0", code=1
    )
    assert again["longitude"] == pytest.approx(-160)


def test_longitudes_from_0_to_360_stay_so():
    found = result("solve", "extrinsic_mean", written("a.csv", "0,200\n0,220\n"), "--lat-lon")
    assert found["longitude"] == pytest.approx(210)


def test_weights_come_from_a_column_or_a_file():
    mean = ["solve", "frechet_mean", written("a.csv", "x,w,y\n0,1,4\n4,3,0\n"), "--manifold", "euclidean"]
    assert_allclose(result(*mean, "--weights", "W")["point"], [3, 1])
    assert_allclose(result(*mean, "--columns", "x,y", "--weights", written("w.txt", "3\n1\n"))["point"], [1, 3])
    assert "2 real weights" in refusal(*mean, "--weights", written("w.txt", "1\n2\n3\n"))
    assert "neither a column" in refusal(*mean, "--weights", "mass")


def test_the_median_of_a_convex_quadrilateral_is_where_its_diagonals_cross():
    path = written("a.csv", "0,0\n4,0\n5,5\n0,4\n")
    assert_allclose(result("solve", "geometric_median", path, "--manifold", "euclidean")["point"], [2, 2], 1e-6)


def test_a_point_off_the_manifold_is_refused_with_its_line():
    path = written("a.csv", "x,y\n1,0\n\n0,1\n3,4\n")
    assert "a.csv, line 5" in refusal("solve", "frechet_mean", path, "--manifold", "sphere")
    assert "line 3, column 1" in refusal("solve", "frechet_mean", written("a.csv", "a,b\n1,0\n91,0\n"), "--lat-lon")


def test_a_manifold_is_not_guessed_where_several_fit():
    path = written("a.csv", "0.1,-0.2\n0.3,0.4\n")
    assert "euclidean, poincare_ball" in refusal("solve", "frechet_mean", path)
    assert "poincare_ball" in refusal("solve", "frechet_mean", path, "--manifold", "hyperbolic")


@pytest.mark.parametrize("name", ["a.npy", "a.mtx", "a.csv"])
@pytest.mark.parametrize(("which", "rank"), [("largest", 1), ("smallest", 3)])
def test_rayleigh_finds_the_eigenpairs_that_numpy_does(rng, name, which, rank):
    a = rng.standard_normal((9, 9))
    a += a.T
    np.save("a.npy", a)
    np.savetxt("a.csv", a, delimiter=",")
    scipy.io.mmwrite("a.mtx", scipy.sparse.coo_matrix(a), precision=17)
    found = result("solve", f"rayleigh(which={which})", name, "--rank", rank, "--output", "vectors.mtx")
    expected = np.linalg.eigvalsh(a)[:: -1 if which == "largest" else 1][:rank]
    assert_allclose(found["eigenvalues"], expected)
    vectors = scipy.io.mmread("vectors.mtx")
    assert_allclose(a @ vectors, vectors * expected, atol=1e-6)


def test_a_manifold_with_only_its_rank_gets_its_rows_from_the_file():
    np.save("a.npy", np.diag([1.0, 4, 2, 3]))
    assert_allclose(result("solve", "rayleigh", "a.npy", "--manifold", "grassmann(p=2)")["eigenvalues"], [4, 3])


def test_a_solve_tells_of_a_plugin_that_did_not_load(monkeypatch, tmp_path):
    (tmp_path / "broken.so").write_text("no library")
    monkeypatch.setenv("RIMINI_PLUGIN_PATH", str(tmp_path))
    np.save("a.npy", np.diag([1.0, 2]))
    assert any("broken.so was not loaded" in note for note in result("solve", "rayleigh", "a.npy")["notes"])


@pytest.mark.parametrize("name", ["a.npy", "a.mtx"])
def test_rayleigh_takes_a_hermitian_matrix(rng, name):
    a = rng.standard_normal((5, 5)) + 1j * rng.standard_normal((5, 5))
    a += a.conj().T
    np.save("a.npy", a)
    scipy.io.mmwrite("a.mtx", scipy.sparse.coo_matrix(a), precision=17)
    [value] = result("solve", "rayleigh", name, "--output", "vector.npy")["eigenvalues"]
    assert value == pytest.approx(np.linalg.eigvalsh(a)[-1])
    assert_allclose(a @ np.load("vector.npy"), value * np.load("vector.npy"), atol=1e-6)


def test_scaled_operators_are_doubly_stochastic(rng):
    operators = rng.standard_normal((3, 4, 4))
    outputs = ["--output", "x.npy", "--result", "scaled_operators=scaled.npy"]
    found = result("solve", "operator_scaling", written("a.npy", operators), *outputs)
    scaled, x = np.load("scaled.npy"), np.load("x.npy")
    image = sum(a @ x @ a.T for a in operators)
    assert_allclose(sum(a @ a.T for a in scaled), np.eye(4), atol=1e-6)
    assert_allclose(sum(a.T @ a for a in scaled), np.eye(4), atol=1e-6)
    assert_allclose(scipy.linalg.sqrtm(image) @ scaled, operators @ scipy.linalg.sqrtm(x), atol=1e-8)
    assert found["capacity"] == pytest.approx(np.linalg.det(image) / np.linalg.det(x))


def rows_of(path):
    with open(path, newline="") as file:
        return list(csv.reader(file))[1:]


@pytest.fixture
def ratings(rng):
    """Of rank 3 whatever constant is removed, with ids that are not numbers from 0."""
    items = ["=1+1", "'=2", "@home", "#7", 'say "a,b"', "007", "7", *(f"film {i}" for i in range(13))]
    values = 3 + rng.standard_normal((30, 2)) @ rng.standard_normal((2, len(items)))
    rows = [(str(1000 * u + 5), item, values[u, i]) for u in range(30) for i, item in enumerate(items)]
    rows = [rows[k] for k in rng.permutation(len(rows))]
    with open("ratings.csv", "w", newline="") as file:
        csv.writer(file).writerows([("user", "item", "rating"), *rows])
    return rows


COMPLETE = ["solve", "matrix_completion(lambda=1e-4)", "ratings.csv", "--rank", 3, "--test-every", 10]


def test_held_out_ratings_of_low_rank_are_predicted_under_their_ids(ratings):
    found = result(*COMPLETE, "--output", "u.csv", "--result", "w=w.csv", "--result", "predictions=p.csv")
    held = ratings[9::10]
    mean = np.mean([row[2] for row in ratings if row not in held])
    assert found["mean_rating"] == pytest.approx(mean)
    assert found["test_rmse"] < 1e-4
    assert found["test_rmse_of_mean"] == pytest.approx(np.sqrt(np.mean([(row[2] - mean) ** 2 for row in held])))

    u, w = ({row[0].removeprefix("'"): np.array(row[1:], float) for row in rows_of(f)} for f in ["u.csv", "w.csv"])
    assert_allclose([mean + u[item] @ w[user] for user, item, _ in ratings], [row[2] for row in ratings], atol=1e-3)
    assert [(row[0], row[1].removeprefix("'")) for row in rows_of("p.csv")] == [row[:2] for row in held]
    assert_allclose([float(row[3]) for row in rows_of("p.csv")], [row[2] for row in held], atol=1e-3)


@pytest.mark.usefixtures("ratings")
def test_ids_stay_text_in_a_spreadsheet_and_are_read_back():
    cost = result(*COMPLETE, "--output", "u.csv", "--set", "max_iterations=1", code=1)["cost"]
    assert not any(row[0].startswith(("=", "@")) for row in rows_of("u.csv"))
    header, *lines = Path("u.csv").read_text().splitlines(keepends=True)
    written("u.csv", header + "".join(reversed(lines)))
    assert result(*COMPLETE, "--start", "u.csv", "--set", "max_iterations=0", code=1)["cost"] == pytest.approx(cost)


def test_ratings_give_one_answer_as_text_npy_and_matrix_market(rng):
    matrix = scipy.sparse.coo_matrix(rng.integers(1, 6, (6, 8)) * (rng.random((6, 8)) < 0.8))
    triples = np.column_stack([matrix.col + 100000, matrix.row, matrix.data])
    scipy.io.mmwrite("a.mtx", matrix)
    np.savetxt("a.dat", triples, "%d", "::")
    np.save("a.npy", triples)
    costs = [result("solve", "matrix_completion", name, "--rank", 1)["cost"] for name in ["a.dat", "a.npy", "a.mtx"]]
    assert costs[0] == costs[1] == costs[2]


def test_a_repeated_rating_is_refused_with_both_lines():
    message = refusal("solve", "matrix_completion", written("a.csv", "1,5,3\n2,5,4\n1,5,2\n"), "--rank", 1)
    assert "line 3" in message
    assert "line 1" in message


@pytest.mark.usefixtures("covariances")
@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("frechet_maen spd.npy", "frechet_mean"),
        ("frechet_mean spd.npy --manifold sdp", "spd"),
        ("frechet_mean spd.npy --manifold spd(n=4)", "4x4"),
        ("frechet_mean spd.npy --algorithm lbgfs", "lbfgs"),
        ("frechet_mean spd.npy --set max_iteratons=1", "max_iterations"),
        ("frechet_mean spd.npy --start spd.npy", "3x3"),
        ("frechet_mean spd.npy --output mean.xls", ".npy, .csv or .mtx"),
        ("frechet_mean spd.npy --output nowhere/mean.npy", "cannot write"),
        ("frechet_mean spd.npy --test-every 10", "matrix_completion"),
        ("frechet_mean spd.npy --threads many", "--threads"),
        ("frechet_mean spd.npy --plugin spd.npy", "spd.npy"),
        ("frechet_mean spd.npy --colour", "--colour"),
        ("frechet_mean missing.npy", "missing.npy"),
        ("frechet_mean", "needs a file"),
        ("rayleigh spd.npy", "square"),
        ("rayleigh spd.npy --lat-lon", "--lat-lon"),
        ("rayleigh spd.npy --result values=a.npy", "eigenvalues"),
    ],
)
def test_bad_arguments_are_refused_with_the_cause(arguments, cause):
    assert cause in refusal("solve", *arguments.split())
