"""The findings of a check."""

import json
import math
import os
from collections.abc import Callable, Iterator, Mapping
from ctypes import byref, c_double
from typing import Any

from ._arrays import series
from ._calls import Handle, evaluate
from ._library import OK, decode, lib
from ._specs import encode


class Report(Mapping[str, Any]):
    """A read-only tree of figures: `report["lyapunov"]["decreased"]`, or `report["lyapunov.decreased"]`.

    Lists of numbers are arrays. `json()` gives the whole tree as text.
    """

    def __init__(self, handle: Handle, tree: dict[str, Any], path: str = "") -> None:
        self._handle = handle
        self._tree = tree
        self._path = path

    def __getitem__(self, key: str) -> Any:
        if key not in self._tree:
            branch, _, rest = str(key).partition(".")
            if not rest or not isinstance(self._tree.get(branch), dict):
                raise KeyError(f"{self._path}{key} is not in the report, which has {', '.join(self._tree)}")
            return self[branch][rest]

        value = self._tree[key]
        path = self._path + key
        if isinstance(value, dict):
            return Report(self._handle, value, path + ".")
        # JSON cannot hold a file name that is not UTF-8, infinity or NaN, so texts and nulls come from the library.
        if isinstance(value, str):
            return os.fsdecode(lib.rimini_report_text(self._handle, encode(path)) or value)
        if value is None:
            number = c_double()
            found = lib.rimini_report_get(self._handle, encode(path), byref(number)) == OK
            return number.value if found else math.nan
        if isinstance(value, list) and lib.rimini_report_series(self._handle, encode(path), None, 0) >= 0:
            return series(lib.rimini_report_series, self._handle, encode(path))
        return value

    def __iter__(self) -> Iterator[str]:
        return iter(self._tree)

    def __len__(self) -> int:
        return len(self._tree)

    def __eq__(self, other: object) -> bool:
        return self._tree == (other._tree if isinstance(other, Report) else other)

    def __repr__(self) -> str:
        return f"Report({self._tree!r})"

    def json(self) -> str:
        """Numbers that are not finite are null."""
        return json.dumps(self._tree)


def report(function: Callable[..., int], *arguments: object, solver: Handle | None = None) -> Report:
    """Calls a function whose last argument receives a report."""
    handle = Handle(lib.rimini_report_destroy)
    evaluate(function, *arguments, byref(handle), solver=solver)
    return Report(handle, json.loads(decode(lib.rimini_report_json(handle))))
