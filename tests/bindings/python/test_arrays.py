"""Arrays mean what they mean in NumPy, whatever their memory looks like."""

import tracemalloc

import numpy as np
import pytest
import scipy.linalg
import scipy.sparse
from numpy.testing import assert_allclose, assert_array_equal

import rimini


def unaligned(array):
    moved = np.zeros(array.size * 8 + 1, np.uint8)[1:].view(float).reshape(array.shape)
    moved[...] = array
    return moved


STORAGE = {
    "rows": np.ascontiguousarray,
    "columns": np.asfortranarray,
    "strided": lambda a: np.repeat(a, 2, axis=-1)[..., ::2],
    "reversed": lambda a: a[::-1].copy()[::-1],
    "float32": lambda a: a.astype(np.float32),
    "int16": lambda a: a.astype(np.int16),
    "big_endian": lambda a: a.astype(">f8"),
    "read_only": lambda a: np.broadcast_to(a, a.shape),
    "unaligned": unaligned,
    "list": np.ndarray.tolist,
}
QUARTER_TURN = np.array([[0.0, -1, 0], [1, 0, 0], [0, 0, 1]])


@pytest.fixture(params=STORAGE.values(), ids=STORAGE)
def store(request):
    return request.param


def normal(*shape, seed=1):
    return np.random.default_rng(seed).standard_normal(shape)


def covariances(count, n):
    samples = normal(count, n, 3 * n)
    return samples @ samples.swapaxes(1, 2)


def test_a_rotation_is_not_taken_for_its_transpose(store):
    v = rimini.Manifold("rotation", n=3).log(store(np.eye(3)), store(QUARTER_TURN))
    assert_allclose(v, np.pi / 2 * np.array([[0, -1, 0], [1, 0, 0], [0, 0, 0]]), atol=1e-14)


def test_a_stack_of_matrices_that_are_not_square_keeps_its_meaning(store):
    points = np.array([np.eye(3, 2), QUARTER_TURN[:, :2], np.eye(3)[:, 1:]])
    weights = np.array([3.0, 1, 2])
    result = rimini.minimize("stiefel(n=3, p=2)", "extrinsic_mean", points=store(points), weights=store(weights))
    assert_allclose(result.x, scipy.linalg.polar(np.tensordot(weights, points, 1))[0], atol=1e-7)


def test_a_gradient_may_be_stored_in_any_way(store):
    c = np.array([[3.0, -1], [6, 8], [0, 5]])
    result = rimini.minimize("stiefel(n=3, p=2)", lambda x: np.sum(c * x), gradient=lambda x: store(c))
    assert_allclose(result.x, -scipy.linalg.polar(c)[0], atol=1e-7)


def test_the_mean_of_spd_matrices_is_stationary(store):
    points = np.round(10 * covariances(5, 3))
    mean = rimini.minimize("spd(n=3)", "frechet_mean", points=store(points), gradient_tolerance=1e-11).x
    values, vectors = np.linalg.eig(np.linalg.inv(mean) @ points)
    assert_allclose((vectors * np.log(values)[:, None] @ np.linalg.inv(vectors)).sum(0), 0, atol=1e-9)


def test_as_many_vectors_as_coordinates_are_still_rows():
    points = normal(3, 3)
    assert_allclose(rimini.minimize("euclidean(n=3)", "frechet_mean", points=points).x, points.mean(0), atol=1e-9)


@pytest.mark.parametrize(
    ("manifold", "problem", "name", "make"),
    [
        ("spd(n=10)", "frechet_mean", "points", lambda: covariances(500, 10)),
        ("euclidean(n=100)", "frechet_mean", "points", lambda: normal(500, 100)),
        ("sphere(n=200)", "rayleigh", "matrix", lambda: np.eye(200)),
        ("sphere(n=200)", "rayleigh", "matrix", lambda: np.eye(200, order="F")),
    ],
)
def test_the_usual_data_is_passed_without_a_copy(manifold, problem, name, make):
    data = make()
    target = rimini.Problem(manifold, problem)
    tracemalloc.start()
    target.set_data(**{name: data})
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < data.nbytes / 10


def test_complex_vectors_find_the_lowest_eigenvalue():
    b = normal(4, 4) + 1j * normal(4, 4, seed=2)
    a = b + b.conj().T
    result = rimini.minimize("complex_sphere(n=4)", lambda x: np.vdot(x, a @ x).real, gradient=lambda x: 2 * a @ x)
    assert result.x.dtype == complex
    assert result.cost == pytest.approx(np.linalg.eigvalsh(a)[0], abs=1e-12)


def test_hermitian_points_are_not_conjugated():
    a = np.array([[2, 1j], [-1j, 3]])
    result = rimini.minimize("hpd(n=2)", "frechet_mean", points=[a, np.eye(2)], gradient_tolerance=1e-11)
    assert_allclose(result.x, scipy.linalg.sqrtm(a), atol=1e-10)


@pytest.mark.parametrize("form", ["coo", "csr", "csc", "lil", "dok", "dia", "bsr"])
@pytest.mark.parametrize("kind", [scipy.sparse.coo_array, scipy.sparse.coo_matrix])
def test_every_sparse_format_gives_the_dense_eigenvalues(kind, form):
    dense = np.diag(np.arange(6)) + np.eye(6, k=2, dtype=int) + np.eye(6, k=-2, dtype=int)
    problem = rimini.Problem("grassmann(n=6, p=2)", "rayleigh", matrix=kind(dense).asformat(form), which="smallest")
    x = rimini.Solver(problem).run().x
    assert_allclose(problem.result("eigenvalues", x), np.linalg.eigvalsh(dense)[:2], atol=1e-10)


def test_predictions_follow_the_order_of_the_queries():
    entries = scipy.sparse.csr_array(np.outer([1, 2, 3], [1, 2, 3, 4]))
    queries = scipy.sparse.coo_array(([0, 0, 0], ([2, 0, 1], [3, 1, 2])), shape=(3, 4))
    problem = rimini.Problem("grassmann(n=3, p=1)", "matrix_completion", entries=entries, queries=queries, lambda_=0.01)
    x = rimini.Solver(problem).run().x
    assert_allclose(problem.result("predictions", x), [12, 2, 6], atol=1e-6)
    assert_allclose(x @ problem.result("w", x), entries.toarray(), atol=1e-6)


def test_scaled_operators_come_back_as_a_stack():
    operators = normal(3, 4, 4)
    problem = rimini.Problem("spd(n=4)", "operator_scaling", operators=operators)
    x = covariances(1, 4)[0]
    image = sum(a @ x @ a.T for a in operators)
    expected = np.linalg.inv(scipy.linalg.sqrtm(image)) @ operators @ scipy.linalg.sqrtm(x)
    assert_allclose(problem.result("scaled_operators", x), expected, atol=1e-11)
    assert isinstance(problem.result("capacity", x), float)


@pytest.mark.parametrize(
    ("spec", "shape"),
    [
        ("sphere(n=3)", (3,)),
        ("hyperbolic(n=2)", (3,)),
        ("stiefel(n=4, p=1)", (4, 1)),
        ("spd(n=1)", (1, 1)),
        ("complex_circle(n=3)", (3,)),
        ("power(sphere(n=3), count=1)", (1, 3)),
        ("power(count=5, part=stiefel(n=3, p=2))", (5, 3, 2)),
        ("power(power(sphere(n=3), 2), 4)", (4, 2, 3)),
        ("product(sphere(n=3), spd(n=2))", (7,)),
    ],
)
def test_points_have_their_natural_shape(spec, shape):
    manifold = rimini.Manifold(spec)
    assert manifold.random_point().shape == manifold.shape == shape


def test_a_power_stacks_its_parts_along_the_first_axis():
    x = normal(4, 3, 2)
    projected = rimini.Manifold("power(stiefel(n=3, p=2), count=4)").project_point(x)
    assert_allclose(projected, [scipy.linalg.polar(part)[0] for part in x], atol=1e-13)


def test_a_product_splits_into_its_parts_and_joins_them():
    product = rimini.Manifold("product(rotation(n=3), complex_sphere(n=2), euclidean(n=1))")
    parts = (QUARTER_TURN, [0.6, 0.8j], [7])
    x = product.join(*parts)
    assert_array_equal(x, [*QUARTER_TURN.ravel("F"), 0.6, 0, 0, 0.8, 7])
    for found, given in zip(product.split(x), parts, strict=True):
        assert_array_equal(found, given)


@pytest.mark.parametrize(
    ("points", "error", "words"),
    [
        (np.ones((2, 2, 5)), rimini.ArgumentError, r"\(2, 2, 5\).*\(count, 2, 2\).*first axis"),
        ([np.eye(2), np.eye(3)], rimini.ArgumentError, "points is not a regular array"),
        (np.array([np.eye(2) + 0j]), TypeError, "points is complex"),
        (np.full((1, 2, 2), "1"), TypeError, "array of numbers"),
        (np.ma.masked_equal([np.eye(2)], 0), rimini.ArgumentError, "masked"),
        (np.empty((0, 2, 2)), rimini.ArgumentError, "points"),
        ([np.eye(2), [[2, 2], [2, 2]]], ValueError, "shrinkage"),
    ],
)
def test_bad_points_are_refused_by_name(points, error, words):
    with pytest.raises(error, match=words):
        rimini.minimize("spd(n=2)", "frechet_mean", points=points)


def test_a_refusal_names_rows_and_columns_as_the_user_has_them(store):
    with pytest.raises(rimini.ArgumentError, match=r"\(0, 1\) is 7"):
        rimini.Problem("sphere(n=2)", "rayleigh", matrix=store(np.array([[1.0, 7], [0, 1]])))


def test_a_transposed_start_is_refused():
    with pytest.raises(rimini.ArgumentError, match=r"x0 has the shape \(2, 3\).*\(3, 2\)"):
        rimini.minimize("stiefel(n=3, p=2)", np.sum, np.eye(2, 3))
