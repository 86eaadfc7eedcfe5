"""Calls into the library, and carries exceptions out of the callbacks that it makes."""

import sys
import threading
from collections.abc import Callable
from ctypes import byref, c_double, c_void_p
from typing import Any, NoReturn

from ._errors import ERROR_BY_STATUS, CannotEvaluate, Error, Stop
from ._interrupt import watcher
from ._library import CANNOT_EVALUATE, FAILED, OK, STOP, decode, lib


class _Held(threading.local):
    """What a callback raised, until the library has returned."""

    error: BaseException | None = None


_held = _Held()


def check(status: int) -> int:
    """Raises what a callback raised, or else the library's error."""
    if _held.error is not None:
        try:
            raise _held.error
        finally:
            _held.error = None
    if status < 0:
        raise ERROR_BY_STATUS.get(status, Error)(decode(lib.rimini_last_error()))
    return status


def guarded(callback: Callable[..., None], *, after_failure: bool = False) -> Callable[..., int]:
    """Makes `callback` return a status in place of raising. Once one has failed, only those `after_failure` run."""

    def entry(_user: object, *arguments: object) -> int:
        if _held.error is not None and not after_failure:
            return FAILED
        try:
            callback(*arguments)
        except CannotEvaluate:
            return CANNOT_EVALUATE
        except Stop:
            return STOP
        except BaseException as error:
            _hold(error)
            return FAILED
        return OK

    return entry


def _hold(error: BaseException | None) -> None:
    if _held.error is None:
        _held.error = error


def evaluate(function: Callable[..., int], *arguments: object, solver: c_void_p | None = None) -> int:
    """Calls a function that may run callbacks. Ctrl-C asks `solver` to stop."""
    if threading.current_thread() is not threading.main_thread():
        return check(function(*arguments))

    # A signal that arrives in C is handled on entry to the next callback, before its `try`. ctypes would print and
    # drop what the handler raises.
    def hold_if_from_entry(unraisable: "sys.UnraisableHookArgs") -> None:
        traceback = unraisable.exc_traceback
        if traceback is not None and traceback.tb_frame.f_globals is globals():
            _hold(unraisable.exc_value)
        else:
            outer_hook(unraisable)

    outer_hook = sys.unraisablehook
    try:
        sys.unraisablehook = hold_if_from_entry
        return check(function(*arguments) if solver is None else watcher.run(solver, function, arguments))
    finally:
        sys.unraisablehook = outer_hook
        _held.error = None


def number(function: Callable[..., int], *arguments: object) -> float:
    """Calls a function whose last argument receives a double."""
    value = c_double()
    check(function(*arguments, byref(value)))
    return value.value


def require_instance(value: object, kind: type, name: str) -> None:
    """The library trusts a handle to be of the right kind."""
    if not isinstance(value, kind):
        raise TypeError(f"{name} must be a rimini.{kind.__name__}, not {type(value).__name__}")


class Handle(c_void_p):
    """Owns an object of the library. `kept` holds the callbacks and handles that must outlive it."""

    def __init__(self, destroy: Callable[[c_void_p], None], **kept: object) -> None:
        super().__init__()
        self._destroy = destroy
        self.kept: dict[Any, object] = dict(kept)

    def __del__(self) -> None:
        self._destroy(self)

    def __reduce__(self) -> NoReturn:
        raise TypeError("this object lives in the Rimini library and cannot be pickled or deep-copied: make a new one")
