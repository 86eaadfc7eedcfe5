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
        node: Any = self._tree
        for step in [key] if key in self._tree else str(key).split("."):
            if isinstance(node, dict) and step in node:
                node = node[step]
            elif isinstance(node, list) and step.isdecimal() and int(step) < len(node):
                node = node[int(step)]
            else:
                raise KeyError(f"{key} is not in the report, which has {', '.join(self._tree)}")
        return self._convert(node, self._path + key)

    def _convert(self, node: Any, path: str) -> Any:
        if isinstance(node, dict):
            return Report(self._handle, node, path + ".")
        if isinstance(node, list):
            if lib.rimini_report_series(self._handle, encode(path), None, 0) > 0:
                return series(lib.rimini_report_series, self._handle, encode(path))
            return [self._convert(item, f"{path}.{index}") for index, item in enumerate(node)]
        # JSON cannot hold a file name that is not UTF-8, infinity or NaN, so texts and nulls come from the library.
        if isinstance(node, str):
            return os.fsdecode(lib.rimini_report_text(self._handle, encode(path)) or node)
        if node is None:
            number = c_double()
            found = lib.rimini_report_get(self._handle, encode(path), byref(number)) == OK
            return number.value if found else math.nan
        return node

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
