"""The data and results of built-in problems, which the library knows only as matrices of doubles."""

from collections.abc import Mapping
from math import isqrt, prod
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import COMPLEX, REAL, Array, Layout, address, contiguous, numeric
from ._specs import name_of


class Sparse(Protocol):
    """A sparse matrix or array of SciPy, in any format."""

    def tocoo(self) -> Any: ...


Data = ArrayLike | Sparse

# What the library requires to be symmetric means the same by rows as by columns, so it needs no transposed copy.
_SYMMETRIC_POINTS = frozenset({"spd"})
_SYMMETRIC_DATA = frozenset({("rayleigh", "matrix")})

# The results that are not matrices, with their number of axes.
_RESULT_AXES = {
    ("rayleigh", "eigenvalues"): 1,
    ("matrix_completion", "predictions"): 1,
    ("operator_scaling", "capacity"): 0,
    ("operator_scaling", "distance"): 0,
    ("operator_scaling", "scaled_operators"): 3,
}


def is_sparse(value: object) -> bool:
    return hasattr(value, "tocoo")


def separate(keywords: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Splits keywords into data, which are arrays, and options, which are not."""
    data = {key: value for key, value in keywords.items() if _is_array(value)}
    return data, {key: value for key, value in keywords.items() if key not in data}


def _is_array(value: object) -> bool:
    return is_sparse(value) or isinstance(value, list | tuple | range) or getattr(value, "ndim", 0) > 0


def is_symmetric(problem: str, layout: Layout, name: str) -> bool:
    if name.lower() == "points":
        return name_of(layout.spec) in _SYMMETRIC_POINTS
    return (problem, name.lower()) in _SYMMETRIC_DATA and layout.dtype == REAL


def columns(layout: Layout, name: str, value: ArrayLike, may_transpose: bool) -> Array:
    """A C-ordered matrix of doubles, whose rows are the columns that the library is to see."""
    if name.lower() == "points":
        array = layout.stack(value, name)
        dtype = layout.dtype
        is_matrix = layout.is_matrix
    else:
        array = numeric(value, name, layout.dtype)
        dtype = COMPLEX if array.dtype.kind == "c" else REAL
        if array.ndim < 2:
            array = array.reshape(array.size, 1)
        is_matrix = True
    if is_matrix and not (may_transpose and array.flags.c_contiguous):
        array = array.swapaxes(-1, -2)
    array = contiguous(array, dtype)
    return array.reshape(len(array), prod(array.shape[1:])).view(REAL)


def triplets(name: str, matrix: Any) -> tuple[object, ...]:
    """The arguments of rimini_problem_set_sparse. The stored entries keep their order, zeros and repeats."""
    entries = matrix.tocoo(copy=False)
    if len(entries.shape) != 2:
        raise TypeError(f"{name} is a sparse array of the shape {entries.shape}, where a matrix is due")
    values = contiguous(numeric(entries.data, name, REAL), REAL)
    row, column = (contiguous(index, np.dtype(np.int64)) for index in (entries.row, entries.col))
    return (*entries.shape, len(values), address(row), address(column), address(values))


def shaped_result(problem: str, name: str, matrix: Array) -> Any:
    axes = _RESULT_AXES.get((problem, name.lower()), 2)
    if axes == 0:
        return matrix.item()
    if axes == 1:
        return matrix.ravel()
    if axes == 3:
        order = isqrt(len(matrix))
        return matrix.T.reshape(-1, order, order).swapaxes(1, 2)
    return matrix
