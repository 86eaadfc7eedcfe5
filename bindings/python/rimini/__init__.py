"""Minimization on Riemannian manifolds.

`minimize` solves a problem in one call. `Manifold`, `Problem` and `Solver` are its parts, for finer control.
"""

from ._arrays import Array
from ._context import Context, default_context, set_default_context
from ._errors import (
    ArgumentError,
    BusyError,
    CallbackError,
    CannotEvaluate,
    CheckpointError,
    Error,
    NotUniqueWarning,
    NumericalError,
    OutOfMemoryError,
    PluginError,
    PointError,
    SpecError,
    StateError,
    Stop,
    UnsupportedError,
)
from ._library import get_include, version
from ._manifold import Manifold
from ._minimize import minimize
from ._problem import Collectives, Communicator, Problem
from ._records import Iterate, Request, Result
from ._report import Report
from ._solver import Solver

__version__ = version()

__all__ = [
    "ArgumentError",
    "Array",
    "BusyError",
    "CallbackError",
    "CannotEvaluate",
    "CheckpointError",
    "Collectives",
    "Communicator",
    "Context",
    "Error",
    "Iterate",
    "Manifold",
    "NotUniqueWarning",
    "NumericalError",
    "OutOfMemoryError",
    "PluginError",
    "PointError",
    "Problem",
    "Report",
    "Request",
    "Result",
    "Solver",
    "SpecError",
    "StateError",
    "Stop",
    "UnsupportedError",
    "default_context",
    "get_include",
    "minimize",
    "set_default_context",
]

# Tracebacks and pickles should name rimini.Result, and not the private module that defines it.
for _name in __all__:
    if _name != "Array":
        globals()[_name].__module__ = __name__
