"""Public data as it is published. The answers were computed with NumPy and SciPy."""

import os
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from command import refusal, result, understood
from numpy.testing import assert_allclose, assert_array_equal

DATA = Path(os.environ["RIMINI_DATA_DIR"])


@pytest.mark.parametrize(
    ("name", "cost", "trace"),
    [("eeg-erp", 12.8077851219, 6.25413294014e-26), ("connectomes", 31.673746675, 10.404700362)],
)
def test_spd_means(name, cost, trace):
    found = result("solve", "frechet_mean", DATA / f"spd/{name}.npy")
    assert_allclose(found["cost"], cost, rtol=1e-10)
    assert_allclose(found["trace"], trace, rtol=1e-8)


@pytest.mark.parametrize(
    ("name", "points", "cost", "position"),
    [
        ("airports", 3376, 0.0472536508024, (41.9554288, -97.0831601)),
        ("cities", 50, 0.717000086327, (59.4322236, 41.0286461)),
        ("polar", 50, 0.260709621876, (-79.3785274, 88.8693208)),
        ("earthquakes-23k", 23412, 0.763531322899, (0.8802603, 168.2877623)),
    ],
)
def test_means_on_the_globe(name, points, cost, position):
    found = result("solve", "frechet_mean", DATA / f"sphere/{name}.csv", "--lat-lon")
    assert found["points"] == points
    assert_allclose(found["cost"], cost, rtol=1e-10)
    assert_allclose([found["latitude"], found["longitude"]], position, atol=1e-6, rtol=0)


def test_the_mean_in_the_poincare_disc():
    found = result("solve", "frechet_mean", DATA / "hyperbolic/poincare_Olsson.csv", "--manifold", "poincare_ball")
    assert found["points"] == 382
    assert_allclose(found["cost"], 2.10956926888, rtol=1e-10)
    assert_allclose(found["point"], [-0.04879964, 0.0241815], atol=1e-7, rtol=0)


def completion_cost(path, basis):
    """With every tenth row held out, the mean removed, and lambda = 0.1."""
    users, films, values, _ = np.loadtxt(path, delimiter=",", skiprows=1).T
    rows = basis[np.unique(films, return_inverse=True)[1]]
    fitted = np.arange(len(values)) % 10 != 9
    values -= values[fitted].mean()
    cost = 0
    for user in np.unique(users):
        own = fitted & (users == user)
        u, x = rows[own], values[own]
        w = np.linalg.solve(0.01 * np.eye(5) + 0.99 * u.T @ u, u.T @ x)
        cost += np.sum((u @ w - x) ** 2) / 2 + 0.01 * (w @ w - np.sum((u @ w) ** 2)) / 2
    return cost


def test_movielens():
    path = DATA / "ratings/ml-latest-small/ratings.csv"
    found = result("solve", "matrix_completion", path, "--test-every", 10, "--output", "films.npy")
    assert (found["ratings"], found["items"], found["users"]) == (100836, 9724, 610)
    # The cost is not convex, and the fit ends a little below the reference. NumPy confirms that its cost is true.
    assert found["cost"] <= 23021.2
    assert_allclose(found["cost"], completion_cost(path, np.load("films.npy")), rtol=1e-12)
    assert found["test_rmse"] == pytest.approx(0.907, abs=5e-4)
    assert found["test_rmse_of_mean"] == pytest.approx(1.040, abs=5e-4)


def test_movietweetings_keeps_its_ratings_of_zero():
    path = DATA / "ratings/movietweetings-100K/ratings.dat"
    users, items, values, _ = zip(*(line.split("::") for line in path.read_text().splitlines()), strict=True)
    found = result("solve", "matrix_completion", path, "--set", "max_iterations=1", code=1)
    assert (found["ratings"], found["items"], found["users"]) == (len(values), len(set(items)), len(set(users)))
    assert_allclose(found["mean_rating"], np.array(values, float).mean(), rtol=1e-12)


@pytest.mark.parametrize(
    ("name", "eigenvalues"),
    [
        ("1138_bus", (30148.794422, 30010.4900367, 30001.3038714)),
        ("bcsstk08", (76570338662.8, 44164057454.5, 27115071793.3)),
        ("bcsstk09", (67603036.4456, 67202978.7321, 67202978.7321)),
        ("hangGlider_2", (5042.84907821, 4311.51635332, 3835.17154087)),
        ("ca-GrQc", (45.6166621763, 38.1219644888, 34.007159137)),
        ("bcspwr10", (6.81535609627, 6.77117189075, 6.34039568692)),
        ("crack", (6.44944303383, 6.44238035687, 6.43695831225)),
    ],
)
def test_the_three_largest_eigenvalues(name, eigenvalues):
    found = result("solve", "rayleigh", DATA / f"sparse/{name}.mtx", "--rank", 3)
    assert_allclose(found["eigenvalues"], eigenvalues, rtol=1e-10)


VARIANTS = DATA / "matrix-market"
UNUSABLE = {"nos3_no_banner": "banner is missing", "matrix_coordinate_complex_hermitian": "not Hermitian"}


@pytest.mark.parametrize("path", [*sorted(VARIANTS.glob("*.mtx")), DATA / "sparse/G1.mtx"], ids=lambda path: path.stem)
def test_matrix_market_files_expand_as_their_plain_twins_do_in_scipy(path):
    twin = VARIANTS / ("nist_ex1.mtx" if "nist_ex1" in path.stem else f"{path.stem}_general.mtx")
    if path.stem in UNUSABLE:
        assert UNUSABLE[path.stem] in refusal("convert", path, "-")
    elif path.stem == "vector_coordinate":
        assert_array_equal(understood(path).ravel(), [101, 202, 0, 404])
    else:
        expected = scipy.sparse.coo_matrix(scipy.io.mmread(twin if twin.exists() else path))
        assert_array_equal(understood(path), expected.toarray())
