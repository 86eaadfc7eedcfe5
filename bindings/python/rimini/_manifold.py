"""Manifolds and their operations."""

import operator
import warnings
from collections.abc import Callable
from ctypes import byref
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import COMPLEX, REAL, Array, Layout, address, numeric
from ._calls import Handle, check, number, require_instance
from ._context import Context, default_context
from ._errors import ArgumentError, NotUniqueWarning, PointError, UnsupportedError
from ._library import NOT_UNIQUE, lib
from ._report import Report, report
from ._specs import Option, encode, inner_specs, name_of, option_list, with_options

# The library describes a vector as one column. These stay matrices when they happen to have one.
_MATRIX_MANIFOLDS = frozenset(
    {"spd", "hpd", "rotation", "unitary", "oblique", "stiefel", "grassmann", "complex_stiefel", "complex_grassmann"}
)


class Manifold:
    """A manifold, from a spec and keywords: `Manifold("stiefel(n=5, p=2)")` or `Manifold("stiefel", n=5, p=2)`.

    Points and tangents are arrays of the shape `shape`. Any argument of an operation may also be a stack of them along
    a first axis, and the result is then a stack.
    """

    def __init__(self, spec: str, /, *, context: Context | None = None, **options: Option) -> None:
        self.spec = with_options(spec, options)
        self.context = default_context() if context is None else context
        require_instance(self.context, Context, "context")
        self._handle = Handle(lib.rimini_manifold_destroy, context=self.context._handle)
        check(lib.rimini_manifold_create(self.context._handle, encode(self.spec), byref(self._handle)))
        self._size = check(lib.rimini_manifold_size(self._handle))
        self._layout = self._find_layout()

    def _get(self, name: str) -> float:
        return number(lib.rimini_manifold_get, self._handle, encode(name))

    def _find_layout(self) -> Layout:
        if name_of(self.spec) == "power":
            part = self._parts[0]
            layout = part._layout
            return Layout(self.spec, (self._size // part._size, *layout.shape), layout.dtype, layout.is_matrix)
        rows, columns, slices = (int(self._get(name)) for name in ("rows", "columns", "slices"))
        is_matrix = columns > 1 or name_of(self.spec) in _MATRIX_MANIFOLDS
        shape = (slices,) * (slices > 1) + (rows,) + (columns,) * is_matrix
        return Layout(self.spec, shape, COMPLEX if self._get("complex") else REAL, is_matrix)

    @cached_property
    def _parts(self) -> list["Manifold"]:
        return [Manifold(spec, context=self.context) for spec in inner_specs(self.spec)]

    def __repr__(self) -> str:
        return f"Manifold({self.spec!r})"

    def __reduce__(self) -> tuple[type["Manifold"], tuple[str]]:
        """An unpickled manifold belongs to the default context."""
        return Manifold, (self.spec,)

    @property
    def shape(self) -> tuple[int, ...]:
        return self._layout.shape

    @property
    def dtype(self) -> np.dtype[Any]:
        return self._layout.dtype

    @property
    def dimension(self) -> int:
        return int(self._get("dimension"))

    @property
    def curvature(self) -> tuple[float, float]:
        """Bounds on the sectional curvature, infinite where there is none."""
        return self._get("curvature_min"), self._get("curvature_max")

    @property
    def has_exp(self) -> bool:
        return bool(self._get("has_exp"))

    @property
    def has_log(self) -> bool:
        return bool(self._get("has_log"))

    @property
    def has_transport(self) -> bool:
        return bool(self._get("has_transport"))

    def random_point(self, seed: int = 0) -> Array:
        """The same seed gives the same point."""
        x = self._layout.empty()
        check(lib.rimini_manifold_random_point(self._handle, operator.index(seed), address(x)))
        return x

    def check_point(self, x: ArrayLike) -> None:
        """Raises PointError, which says how far off `x` is, unless it would be accepted as a point."""
        check(lib.rimini_manifold_check_point(self._handle, self._layout.given(x, "x")))

    def __contains__(self, x: ArrayLike) -> bool:
        try:
            self.check_point(x)
        except (PointError, ArgumentError, TypeError):
            return False
        return True

    def project_point(self, x: ArrayLike) -> Array:
        """The point nearest to the coordinates `x`, however far off they are."""
        return self._apply(lib.rimini_manifold_project_point, {"x": x})

    def project_tangent(self, x: ArrayLike, v: ArrayLike) -> Array:
        """The part of any `v` that is tangent at `x`."""
        return self._apply(lib.rimini_manifold_project_tangent, {"x": x, "v": v})

    def inner(self, x: ArrayLike, u: ArrayLike, v: ArrayLike) -> Any:
        """The metric at `x`: a float, or an array for a stack."""
        return self._apply(lib.rimini_manifold_inner, {"x": x, "u": u, "v": v}, is_scalar=True)[()]

    def retract(self, x: ArrayLike, v: ArrayLike) -> Array:
        """A cheaper approximation of `exp`."""
        return self._apply(lib.rimini_manifold_retract, {"x": x, "v": v})

    def exp(self, x: ArrayLike, v: ArrayLike) -> Array:
        """The end of the geodesic that leaves `x` with the velocity `v`."""
        return self._apply(lib.rimini_manifold_exp, {"x": x, "v": v})

    def log(self, x: ArrayLike, y: ArrayLike) -> Array:
        """The shortest tangent at `x` that `exp` takes to `y`. Where there are several, it warns."""
        return self._apply(lib.rimini_manifold_log, {"x": x, "y": y})

    def transport(self, x: ArrayLike, y: ArrayLike, v: ArrayLike) -> Array:
        """The parallel transport of `v` from `x` to `y`, along the shortest geodesic."""
        return self._apply(lib.rimini_manifold_transport, {"x": x, "y": y, "v": v})

    def distance(self, x: ArrayLike, y: ArrayLike) -> Any:
        """The geodesic distance: a float, or an array for a stack."""
        return self._apply(lib.rimini_manifold_distance, {"x": x, "y": y}, is_scalar=True)[()]

    def convert_gradient(self, x: ArrayLike, gradient: ArrayLike) -> Array:
        """The Riemannian gradient at `x`, from the Euclidean one."""
        return self._apply(lib.rimini_manifold_convert_gradient, {"x": x, "gradient": gradient})

    def convert_hessian(self, x: ArrayLike, gradient: ArrayLike, v: ArrayLike, product: ArrayLike) -> Array:
        """The Riemannian Hessian applied to `v`, from the Euclidean gradient and Hessian product."""
        return self._apply(
            lib.rimini_manifold_convert_hessian, {"x": x, "gradient": gradient, "v": v, "product": product}
        )

    def check(self, **options: Option) -> Report:
        """Runs the conformance suite. The report has "passed", and each verdict under "identities"."""
        return report(lib.rimini_manifold_check, self._handle, encode(option_list(options)))

    def split(self, x: ArrayLike) -> tuple[Array, ...]:
        """The parts of a point or tangent of a product, each in its own shape."""
        parts = self._factors()
        doubles = self._layout.copy(x, "x").ravel("K").view(REAL)
        pieces = np.split(doubles, np.cumsum([part._size for part in parts[:-1]], dtype=int))
        return tuple(part._layout.read(piece.ctypes.data) for part, piece in zip(parts, pieces, strict=True))

    def join(self, *pieces: ArrayLike) -> Array:
        """A point or tangent of a product, from its parts."""
        parts = self._factors()
        if len(pieces) != len(parts):
            raise ArgumentError(f"{self.spec} has {len(parts)} parts, but {len(pieces)} were given")
        flat = [part._layout.copy(piece, "a part").ravel("K") for part, piece in zip(parts, pieces, strict=True)]
        doubles = np.concatenate([piece.view(REAL) for piece in flat])
        return self._layout.read(doubles.ctypes.data)

    def _factors(self) -> list["Manifold"]:
        if name_of(self.spec) != "product":
            raise UnsupportedError(f"{self.spec} is not a product, so its points have no parts")
        return self._parts

    def _apply(self, function: Callable[..., int], inputs: dict[str, ArrayLike], is_scalar: bool = False) -> Array:
        layout = self._layout
        arrays = {name: numeric(value, name, layout.dtype) for name, value in inputs.items()}
        stacks = {name: len(array) for name, array in arrays.items() if layout.is_stack(array)}
        counts = tuple(set(stacks.values()))
        if len(counts) > 1:
            raise ArgumentError(f"the stacks must be equally long, but their lengths are {stacks}")

        out = np.empty(counts) if is_scalar else layout.empty(*counts)
        is_unique = True
        for index in np.ndindex(counts):
            given = [layout.given(array[index] if name in stacks else array, name) for name, array in arrays.items()]
            is_unique &= check(function(self._handle, *given, address(out[(*index, ...)]))) != NOT_UNIQUE
        if not is_unique and not is_scalar:
            warnings.warn("several shortest geodesics join the points; one was chosen", NotUniqueWarning, stacklevel=3)
        return out


def as_manifold(manifold: Manifold | str) -> Manifold:
    return manifold if isinstance(manifold, Manifold) else Manifold(manifold)
