"""The workloads that are Fréchet means."""

import ctypes
import dataclasses
import functools
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from workload import Answer, Array, BuiltIn, Peer, Scale, Workload, with_pymanopt

import rimini
from rimini._calls import check
from rimini._library import lib

TOLERANCE = 1e-8


def covariances(n: int, count: int) -> Array:
    """Of 2n + 4 samples, with one mixing matrix and log-normal source strengths."""
    random = np.random.default_rng(n)
    mixing = random.standard_normal((n, n))
    samples = mixing @ (random.lognormal(0, 0.5, (count, n, 1)) * random.standard_normal((count, n, 2 * n + 4)))
    products = samples @ samples.swapaxes(1, 2) / (2 * n + 4)
    return np.ascontiguousarray(products + products.swapaxes(1, 2)) / 2


def ill_conditioned(n: int, count: int) -> Array:
    """WᵀW for centred uniform W, shifted and scaled to eigenvalues from 1e-6 to 1."""
    w = np.random.default_rng(n).uniform(-0.5, 0.5, (count, n, n))
    products = w.swapaxes(1, 2) @ w
    values = np.linalg.eigvalsh(products)[:, :, None, None]
    return np.asarray(
        (products - values[:, 0] * np.eye(n)) * (1 - 1e-6) / (values[:, -1] - values[:, 0]) + 1e-6 * np.eye(n)
    )


def spd_gradient_norm(points: Array, x: Array) -> float:
    """By the SVD of factors, which neither side uses. Further leading axes of x count independent means."""
    u, singular, _ = np.linalg.svd(np.linalg.inv(np.linalg.cholesky(x)) @ np.linalg.cholesky(points))
    return float(np.linalg.norm(((u * 2 * np.log(singular)[..., None, :]) @ u.swapaxes(-1, -2)).mean(axis=0)))


def spd_start(points: Array) -> Array:
    """Where Rimini starts. Rimini's time includes finding it, and the peer gets it for nothing."""
    log_scales = np.linalg.slogdet(points)[1] / points.shape[-1]
    shape = (points / np.exp(log_scales)[:, None, None]).mean(axis=0)
    return np.asarray(shape * np.exp(log_scales.mean() - np.linalg.slogdet(shape)[1] / len(shape)))


def with_pyriemann(points: Array, start: Array | None, tolerance: float) -> Answer:
    from pyriemann.geometry import mean

    passes = 0
    logarithm = mean.logm

    def counted(matrices: Array) -> Any:
        nonlocal passes
        passes += 1
        return logarithm(matrices)

    mean.logm = counted
    try:
        with warnings.catch_warnings(action="ignore"):
            return Answer(mean.mean_riemann(points, tol=tolerance, maxiter=100, init=start), passes)
    finally:
        mean.logm = logarithm


def spd_mean(name: str, points: Array, must: float = 1, aim: float | None = None) -> Workload:
    peer = functools.partial(with_pyriemann, points, spd_start(points), TOLERANCE)
    return Workload(
        name,
        BuiltIn(f"spd(n={points.shape[-1]})", "frechet_mean", {"points": points}, TOLERANCE),
        functools.partial(spd_gradient_norm, points),
        TOLERANCE,
        points.nbytes,
        [Peer("pyRiemann", "pyriemann", peer, must, aim)],
    )


def spd_mean_in_c(points: Array) -> Workload:
    """The same by the plain C calls. The Python package's half millisecond would hide the time of a small mean."""
    count, n, _ = points.shape

    def solve(context: rimini.Context) -> Answer:
        manifold, problem, solver = ctypes.c_void_p(), ctypes.c_void_p(), ctypes.c_void_p()
        x = np.empty((n, n))
        address = x.ctypes.data
        try:
            check(lib.rimini_manifold_create(context._handle, b"spd(n=%d)" % n, ctypes.byref(manifold)))
            check(lib.rimini_problem_create_builtin(manifold, b"frechet_mean", ctypes.byref(problem)))
            check(lib.rimini_problem_set_dense(problem, b"points", n * n, count, points.ctypes.data))
            check(lib.rimini_problem_initial_point(problem, 0, address, n * n))
            check(lib.rimini_solver_create(problem, b"auto(gradient_tolerance=%g)" % TOLERANCE, ctypes.byref(solver)))
            check(lib.rimini_solver_run(solver, address, n * n))
        finally:
            lib.rimini_solver_destroy(solver)
            lib.rimini_problem_destroy(problem)
            lib.rimini_manifold_destroy(manifold)
        return Answer(x, 0)

    return dataclasses.replace(spd_mean(f"the mean of {count} of size {n}", points), solve=solve)


def spd_100(scale: Scale) -> Workload:
    n, count = (50, 3) if scale.tiny else (100, 100)
    return spd_mean("spd-100", ill_conditioned(n, count * scale.times), 8, 20)


def spd_22(scale: Scale) -> Workload:
    return spd_mean("spd-22", covariances(22, (10 if scale.tiny else 1000) * scale.times), 15, 40)


def spd_3(scale: Scale) -> Workload:
    return spd_mean("spd-3", covariances(3, (100 if scale.tiny else 100_000) * scale.times), 30, 100)


def many_means(means: int, count: int) -> Workload:
    """One call for many independent means of 3×3 tensors. The tolerance is for all their gradients together."""
    points = covariances(3, means * count).reshape(count, means, 3, 3)
    one_by_one = np.ascontiguousarray(points.swapaxes(0, 1))

    def peer() -> Answer:
        answer = with_pyriemann(one_by_one, None, TOLERANCE / np.sqrt(means))
        return Answer(answer.x, answer.gradients / means)

    return Workload(
        f"{means:,} means of {count} tensors",
        BuiltIn(f"power(spd(n=3), count={means})", "frechet_mean", {"points": points}, TOLERANCE),
        functools.partial(spd_gradient_norm, points),
        TOLERANCE,
        points.nbytes,
        [Peer("pyRiemann", "pyriemann", peer)],
    )


def sphere_mean(scale: Scale) -> Workload:
    points = np.random.default_rng(0).standard_normal(((100 if scale.tiny else 10_000) * scale.times, 100))
    points /= np.linalg.norm(points, axis=1, keepdims=True)

    def cost_and_gradient(x: Array) -> tuple[float, Callable[[], Array]]:
        cosines = points @ x
        angles = np.arccos(cosines)

        def gradient() -> Array:
            pull = (angles / np.sqrt(1 - cosines**2)) @ points / len(points)
            return np.asarray((pull @ x) * x - pull)

        return float(angles @ angles) / (2 * len(points)), gradient

    def gradient_norm(x: Array) -> float:
        tangents = points - np.outer(points @ x, x)
        sines = np.linalg.norm(tangents, axis=1)
        return float(np.linalg.norm((np.arctan2(sines, points @ x) / sines) @ tangents)) / len(points)

    start = points.mean(axis=0) / np.linalg.norm(points.mean(axis=0))

    def peer() -> Answer:
        return with_pymanopt(lambda m: m.Sphere(100), "ConjugateGradient", cost_and_gradient, start, TOLERANCE)

    solve = BuiltIn("sphere(n=100)", "frechet_mean", {"points": points}, TOLERANCE)
    peers = [Peer("Pymanopt CG", "pymanopt", peer, 1.5, 4)]
    return Workload("sphere-mean", solve, gradient_norm, TOLERANCE, points.nbytes, peers)
