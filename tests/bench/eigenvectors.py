"""The workloads that are Rayleigh quotients, -xᵀAx/2 on a sphere."""

import ctypes
import subprocess
from collections.abc import Callable
from pathlib import Path

import numpy as np
import scipy.linalg
import scipy.sparse.linalg
from workload import Answer, Array, BuiltIn, Peer, Scale, Workload, with_pymanopt

import rimini

TOLERANCE = 1e-8


def wishart(n: int, starts: int) -> tuple[Array, Array]:
    random = np.random.default_rng(0)
    b = random.standard_normal((n, n + max(n // 20, 1)))
    points = random.standard_normal((starts, n))
    return b @ b.T / n, points / np.linalg.norm(points, axis=1, keepdims=True)


def residual(matrix: Array, x: Array) -> float:
    """The largest gradient norm among the rows of x."""
    units = np.atleast_2d(x) / np.linalg.norm(x, axis=-1, keepdims=True)
    products = units @ matrix
    return float(np.linalg.norm(products - (products * units).sum(axis=1, keepdims=True) * units, axis=1).max())


def lanczos_products(matrix: Array, start: Array) -> int:
    """What Lanczos needs with no restarts, which no method that only multiplies by the matrix does much better than."""
    basis = [start]
    diagonal: list[float] = []
    couplings: list[float] = []
    while True:
        w = matrix @ basis[-1]
        diagonal.append(float(w @ basis[-1]))
        known = np.array(basis)
        for _ in range(2):
            w -= (known @ w) @ known
        vectors = scipy.linalg.eigh_tridiagonal(diagonal, couplings)[1]
        couplings.append(float(np.linalg.norm(w)))
        if abs(couplings[-1] * vectors[-1, -1]) <= TOLERANCE:
            return len(basis)
        basis.append(w / couplings[-1])


def rayleigh(scale: Scale) -> Workload:
    n = round((60 if scale.tiny else 2000) * np.sqrt(scale.times))
    matrix, (start,) = wishart(n, 1)
    quotients: dict[bytes, float] = {}

    def cost_and_gradient(x: Array) -> tuple[float, Callable[[], Array]]:
        product = matrix @ x
        quotient = quotients[x.tobytes()] = float(x @ product)
        return -quotient / 2, lambda: quotient * x - product

    def hessian(x: Array, v: Array) -> Array:
        product = matrix @ v
        return np.asarray(quotients[x.tobytes()] * v - product + (x @ product) * x)

    def trust_regions() -> Answer:
        return with_pymanopt(lambda m: m.Sphere(n), "TrustRegions", cost_and_gradient, start, TOLERANCE, hessian)

    def arpack() -> Answer:
        products = 0

        def multiply(v: Array) -> Array:
            nonlocal products
            products += 1
            return matrix @ v

        # Its tolerance is relative to the eigenvalue, which is near 4.
        operator = scipy.sparse.linalg.LinearOperator((n, n), multiply, dtype=np.float64)
        return Answer(
            scipy.sparse.linalg.eigsh(operator, 1, which="LA", v0=start, tol=TOLERANCE / 4)[1][:, 0], products
        )

    return Workload(
        "rayleigh-2000",
        BuiltIn(f"sphere(n={n})", "rayleigh", {"matrix": matrix}, TOLERANCE, start),
        lambda x: residual(matrix, x),
        TOLERANCE,
        matrix.nbytes,
        [Peer("Pymanopt trust regions", "pymanopt", trust_regions, 1.5), Peer("ARPACK", "scipy", arpack, aim=1)],
        fewest_passes=lambda: lanczos_products(matrix, start),
    )


def compiled_callbacks(build: Path) -> ctypes.CDLL:
    folder = build / "bench-callback"
    source = Path(__file__).parent / "callback"
    settings = ["-DCMAKE_BUILD_TYPE=Release", f"-DRIMINI_LIBRARY={build}/lib/librimini.so"]
    for command in (["cmake", "-S", str(source), "-B", str(folder), *settings], ["cmake", "--build", str(folder)]):
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            raise FileNotFoundError(f"it needs Ceres (libceres-dev), and {' '.join(command)} failed:\n{done.stderr}")
    library = ctypes.CDLL(str(folder / "libcallback.so"))
    library.solve_with_ceres.restype = library.solve_with_rimini.restype = ctypes.c_int64
    return library


def callback(scale: Scale) -> Workload:
    if scale.tiny:
        raise FileNotFoundError("a tiny run compiles nothing")
    library = compiled_callbacks(scale.build)
    matrix, starts = wishart(10, 500)

    def run(solve: Callable[..., int], *context: object) -> Answer:
        x = starts.copy()
        evaluations = solve(*context, matrix.ctypes, ctypes.c_double(TOLERANCE), ctypes.c_int64(len(x)), x.ctypes)
        if evaluations < 0:
            raise RuntimeError("a solve through the callback failed")
        return Answer(x, evaluations / len(x))

    def solve(context: rimini.Context) -> Answer:
        return run(library.solve_with_rimini, context._handle)

    peers = [Peer("Ceres L-BFGS", "ctypes", lambda: run(library.solve_with_ceres), 3, 6)]
    return Workload("callback-10", solve, lambda x: residual(matrix, x), TOLERANCE, matrix.nbytes, peers, len(starts))
