"""Matrix completion of film ratings on the Grassmann manifold."""

from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.sparse
import scipy.sparse.linalg
from workload import Answer, Array, BuiltIn, Peer, Scale, Workload, with_pymanopt

RANK = 5
LAMBDA = 0.1
REDUCTION = 1e-4


def movielens(scale: Scale) -> Any:
    """Films by users, with every tenth rating held out and the mean removed."""
    file = scale.data and scale.data / "ratings/ml-latest-small/ratings.csv"
    if not file or not file.exists():
        raise FileNotFoundError("it needs GroupLens's ml-latest-small under ratings/ in the folder given as --data")
    users, films, values = np.loadtxt(file, delimiter=",", skiprows=1, usecols=(0, 1, 2), unpack=True)
    rows, columns = (np.unique(ids, return_inverse=True)[1] for ids in (films, users))
    kept = np.arange(len(values)) % 10 != 9
    shape = (rows.max() + 1, columns.max() + 1)
    return scipy.sparse.coo_array((values[kept] - values[kept].mean(), (rows[kept], columns[kept])), shape)


def made_up() -> Any:
    random = np.random.default_rng(0)
    full = random.standard_normal((40, RANK)) @ random.standard_normal((RANK, 30)) + random.normal(0, 0.1, (40, 30))
    return scipy.sparse.coo_array(full * (random.random(full.shape) < 0.6))


def cost_and_gradient_norm(entries: Any, u: Array) -> tuple[float, float]:
    """Column by column, from the definition."""
    by_columns = entries.tocsc()
    cost, gradient = 0.0, np.zeros_like(u)
    for first, last in zip(by_columns.indptr, by_columns.indptr[1:], strict=False):
        rows, x = by_columns.indices[first:last], by_columns.data[first:last]
        w = np.linalg.solve(LAMBDA**2 * np.eye(RANK) + (1 - LAMBDA**2) * u[rows].T @ u[rows], x @ u[rows])
        fit = u[rows] @ w
        cost += ((fit - x) @ (fit - x) + LAMBDA**2 * (w @ w - fit @ fit)) / 2
        gradient[rows] += np.outer((1 - LAMBDA**2) * fit - x, w)
    return cost, float(np.linalg.norm(gradient - u @ (u.T @ gradient)))


def vectorized(entries: Any) -> Callable[[Array], tuple[float, Callable[[], Array]]]:
    """The peer's cost and gradient, as sparse products and one stacked solve."""
    values = entries.tocsr()
    pattern = scipy.sparse.csr_array((np.full(values.nnz, 1 - LAMBDA**2), values.indices, values.indptr), values.shape)
    values_t, pattern_t = values.T.tocsr(), pattern.T.tocsr()
    total = float(values.data @ values.data)

    def squares(a: Array) -> Array:
        return np.asarray(np.einsum("ij,ik->ijk", a, a).reshape(len(a), -1))

    def cost_and_gradient(u: Array) -> tuple[float, Callable[[], Array]]:
        right = values_t @ u
        grams = (pattern_t @ squares(u)).reshape(-1, RANK, RANK) + LAMBDA**2 * np.eye(RANK)
        w = np.linalg.solve(grams, right[:, :, None])[:, :, 0]

        def gradient() -> Array:
            euclidean = np.einsum("ijk,ik->ij", (pattern @ squares(w)).reshape(-1, RANK, RANK), u) - values @ w
            return np.asarray(euclidean - u @ (u.T @ euclidean))

        return (total - float(np.vdot(right, w))) / 2, gradient

    return cost_and_gradient


def ratings(scale: Scale) -> Workload:
    entries = scipy.sparse.hstack([made_up() if scale.tiny else movielens(scale)] * scale.times, format="coo")
    films = entries.shape[0]
    start = np.ascontiguousarray(scipy.sparse.linalg.svds(entries, RANK, v0=np.ones(min(entries.shape)))[0])
    first_norm = cost_and_gradient_norm(entries, start)[1]
    tolerance = REDUCTION * first_norm

    def peer() -> Answer:
        return with_pymanopt(
            lambda m: m.Grassmann(films, RANK), "ConjugateGradient", vectorized(entries), start, tolerance
        )

    spec = f"matrix_completion(lambda={LAMBDA})"
    return Workload(
        "ratings",
        BuiltIn(f"grassmann(n={films}, p={RANK})", spec, {"entries": entries}, tolerance, start),
        lambda u: cost_and_gradient_norm(entries, u)[1] / first_norm,
        REDUCTION,
        24 * entries.nnz,
        [Peer("Pymanopt CG", "pymanopt", peer, 8, 30)],
        cost=lambda u: cost_and_gradient_norm(entries, u)[0],
    )
