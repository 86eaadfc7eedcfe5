"""Moves arrays between NumPy's conventions and the library's.

The library stores a matrix by columns and a stack of matrices one after another. An array in "library order" has the
shape that the user expects over memory that is laid out that way, so results need no copy.
"""

from collections.abc import Callable
from ctypes import c_char
from math import prod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._calls import check
from ._errors import ArgumentError

Array = NDArray[Any]

REAL = np.dtype(np.float64)
COMPLEX = np.dtype(np.complex128)


def numeric(value: object, name: str, dtype: np.dtype[Any]) -> Array:
    """An array, not yet converted, whose conversion to `dtype` drops nothing but digits."""
    if isinstance(value, np.ma.MaskedArray) and value.mask.any():
        raise ArgumentError(f"{name} has masked entries. Fill or remove them.")
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise ArgumentError(f"{name} is not a regular array: {error}") from None
    if array.dtype.kind == "c" and dtype.kind != "c":
        raise TypeError(f"{name} is complex, where real numbers are due. Take its .real, or use a complex manifold.")
    if array.dtype.kind not in "biufc" and (array.dtype.kind != "O" or array.ndim == 0):
        raise TypeError(f"{name} must be an array of numbers, not {type(value).__name__} with dtype {array.dtype}")
    return array


def contiguous(array: Array, dtype: np.dtype[Any]) -> Array:
    """Copies only if it must."""
    array = np.asarray(array, dtype, order="C")
    return array if array.flags.aligned else array.copy()


def address(array: Array) -> Any:
    """The memory of an array as an argument for ctypes, which keeps the array alive."""
    return array.ctypes


def view(location: int, shape: tuple[int, ...], dtype: np.dtype[Any]) -> Array:
    """The library's memory, which lasts only until the callback returns."""
    memory: Any = (c_char * (prod(shape) * dtype.itemsize)).from_address(location)
    return np.ndarray(shape, dtype, memory)


def series(function: Callable[..., int], *arguments: object) -> Array:
    """Calls a function that copies up to `capacity` values and returns how many there are."""
    values = np.empty(check(function(*arguments, None, 0)))
    check(function(*arguments, address(values), len(values)))
    return values


def _without_ones(shape: tuple[int, ...]) -> list[int]:
    return [length for length in shape if length != 1]


class Layout:
    """The shape and type of a manifold's points and tangents. With `is_matrix`, the last two axes are a matrix."""

    def __init__(self, spec: str, shape: tuple[int, ...], dtype: np.dtype[Any], is_matrix: bool) -> None:
        self.spec = spec
        self.shape = shape
        self.dtype = dtype
        self.is_matrix = is_matrix
        self._stored_shape = (*shape[:-2], shape[-1], shape[-2]) if is_matrix else shape

    def _swap(self, array: Array) -> Array:
        return array.swapaxes(-1, -2) if self.is_matrix else array

    def empty(self, *count: int) -> Array:
        """One array, or a stack of `count`, in library order."""
        return self._swap(np.empty((*count, *self._stored_shape), self.dtype))

    def _fits(self, shape: tuple[int, ...]) -> bool:
        return shape == self.shape or _without_ones(shape) == _without_ones(self.shape)

    def _shaped(self, value: ArrayLike, name: str) -> Array:
        array = numeric(value, name, self.dtype)
        if not self._fits(array.shape):
            raise ArgumentError(f"{name} has the shape {array.shape}, but {self.spec} needs {self.shape}")
        return array.reshape(self.shape)

    def is_stack(self, array: Array) -> bool:
        return array.ndim > len(self.shape) and array.shape[1:] == self.shape

    def stack(self, value: ArrayLike, name: str) -> Array:
        """The user's array with the shape (count, *shape), in whatever order it has."""
        array = numeric(value, name, self.dtype)
        if array.ndim > 0 and self._fits(array.shape[1:]):
            return array.reshape(len(array), *self.shape)
        if self._fits(array.shape):
            return array.reshape(1, *self.shape)
        wanted = ", ".join(map(str, self.shape))
        raise ArgumentError(
            f"{name} has the shape {array.shape}, but {self.spec} needs (count, {wanted}): "
            "stack the points along the first axis"
        )

    def ordered(self, array: Array) -> Array:
        """An array or stack of the right shape, in library order."""
        return self._swap(contiguous(self._swap(array), self.dtype))

    def given(self, value: ArrayLike, name: str) -> Any:
        """The address of one point or tangent for the library to read."""
        return address(self.ordered(self._shaped(value, name)))

    def copy(self, value: ArrayLike, name: str) -> Array:
        """One point or tangent for the library to overwrite."""
        array = self.empty()
        array[...] = self._shaped(value, name)
        return array

    def read(self, location: int) -> Array:
        """A copy, because a callback may keep or change its argument."""
        return self._swap(view(location, self._stored_shape, self.dtype).copy())

    def write(self, location: int, value: ArrayLike, name: str) -> None:
        self._swap(view(location, self._stored_shape, self.dtype))[...] = self._shaped(value, name)
