"""Wraps Python functions as the callbacks of rimini.h."""

from collections.abc import Callable
from ctypes import c_double
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _library
from ._arrays import REAL, Array, Layout, view
from ._calls import guarded
from ._errors import Stop
from ._records import Iterate

Cost = Callable[[Array], Any]
Gradient = Callable[[Array], ArrayLike]
Operator = Callable[[Array, Array], ArrayLike]
Proximal = Callable[[Array, float], ArrayLike]
Observer = Callable[[Iterate], object]


def require_callable(function: object, name: str) -> None:
    if not callable(function):
        raise TypeError(f"{name} must be a function, not {type(function).__name__}")


def scalar(value: object, name: str) -> float:
    if isinstance(value, float):
        return value
    if isinstance(value, tuple):
        raise TypeError(f"{name} is a tuple, not a number. If the cost returns (cost, gradient), pass gradient=True.")
    array = np.asarray(value)
    if array.dtype.kind == "c":
        raise TypeError(f"{name} is the complex value {value!r}. Return its .real.")
    if array.size != 1 or array.dtype.kind not in "biuf":
        raise TypeError(f"{name} must be one real number, not {value!r}")
    return float(array.item())


def objective(layout: Layout, cost: Cost, gradient: Gradient | bool | None) -> object:
    def separately(_size: int, x: int, cost_out: int, gradient_out: int | None) -> None:
        c_double.from_address(cost_out).value = scalar(cost(layout.read(x)), "the cost")
        if gradient_out and callable(gradient):
            layout.write(gradient_out, gradient(layout.read(x)), "the gradient")

    def together(_size: int, x: int, cost_out: int, gradient_out: int | None) -> None:
        pair = cost(layout.read(x))
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise TypeError(f"with gradient=True the cost must return the pair (cost, gradient), not {pair!r}")
        c_double.from_address(cost_out).value = scalar(pair[0], "the cost")
        if gradient_out:
            layout.write(gradient_out, pair[1], "the gradient")

    require_callable(cost, "cost")
    if not isinstance(gradient, bool | None):
        require_callable(gradient, "gradient")
    return _library.OBJECTIVE(guarded(together if gradient is True else separately))


def operator(layout: Layout, function: Operator, name: str) -> object:
    def apply(_size: int, x: int, v: int, product: int) -> None:
        layout.write(product, function(layout.read(x), layout.read(v)), f"the product of the {name}")

    require_callable(function, name)
    return _library.OPERATOR(guarded(apply))


def penalty(layout: Layout, function: Cost) -> object:
    def value(_size: int, x: int, out: int) -> None:
        c_double.from_address(out).value = scalar(function(layout.read(x)), "the penalty")

    require_callable(function, "penalty")
    return _library.PENALTY(guarded(value))


def proximal(layout: Layout, function: Proximal) -> object:
    def apply(_size: int, x: int, step: float, y: int) -> None:
        layout.write(y, function(layout.read(x), step), "the proximal point")

    require_callable(function, "proximal")
    return _library.PROXIMAL(guarded(apply))


def observer(layout: Layout, function: Observer) -> object:
    def observe(iteration: int, _size: int, x: int, cost: float, gradient_norm: float) -> None:
        try:
            function(Iterate(iteration, layout.read(x), cost, gradient_norm))
        except StopIteration:  # as in scipy.optimize
            raise Stop from None

    require_callable(function, "callback")
    return _library.OBSERVER(guarded(observe))


def logger(function: Callable[[str], object]) -> object:
    def log(message: bytes) -> None:
        function(_library.decode(message))

    require_callable(function, "logger")
    return _library.LOGGER(guarded(log, after_failure=True))


def summation(function: Callable[[Array], ArrayLike]) -> object:
    def add(location: int, count: int) -> None:
        values = view(location, (count,), REAL)
        values[...] = np.reshape(function(values.copy()), count)

    # The other ranks learn of a failure through a sum.
    return _library.SUM(guarded(add, after_failure=True))
