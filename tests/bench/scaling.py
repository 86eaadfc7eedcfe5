"""Operator scaling: log det T(X) - log det X, with T(X) = Σ A·X·Aᵀ."""

from collections.abc import Callable

import numpy as np
from workload import Answer, Array, BuiltIn, Peer, Scale, Workload, with_pymanopt

TOLERANCE = 1e-6


def scaling(scale: Scale) -> Workload:
    n = 6 if scale.tiny else 100
    operators = np.random.default_rng(0).integers(0, 5, (2 * scale.times, n, n)).astype(np.float64)
    transposed = np.ascontiguousarray(operators.swapaxes(1, 2))

    def log_det(x: Array) -> float:
        return 2 * float(np.log(np.linalg.cholesky(x).diagonal()).sum())

    def cost_and_gradient(x: Array) -> tuple[float, Callable[[], Array]]:
        halves = operators @ x
        image = (halves @ transposed).sum(axis=0)

        def gradient() -> Array:
            product = (halves.swapaxes(1, 2) @ (np.linalg.inv(image) @ halves)).sum(axis=0)
            return np.asarray((product + product.T) / 2 - x)

        return log_det(image) - log_det(x), gradient

    def gradient_norm(x: Array) -> float:
        """How far the scaled operators, which a QR decomposition gives, are from doubly stochastic."""
        scaled = np.linalg.qr(np.hstack(list(operators @ np.linalg.cholesky(x))).T)[0].reshape(-1, n, n)
        return float(np.linalg.norm((scaled @ scaled.swapaxes(1, 2)).sum(axis=0) - np.eye(n)))

    def peer() -> Answer:
        return with_pymanopt(
            lambda m: m.SymmetricPositiveDefinite(n), "ConjugateGradient", cost_and_gradient, np.eye(n), TOLERANCE
        )

    solve = BuiltIn(f"spd(n={n})", "operator_scaling", {"operators": operators}, TOLERANCE, np.eye(n))
    peers = [Peer("Pymanopt CG", "pymanopt", peer, 4, 10)]
    return Workload("scaling-100", solve, gradient_norm, TOLERANCE, operators.nbytes, peers)
