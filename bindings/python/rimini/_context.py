"""The loaded plugins and the worker threads."""

from collections.abc import Callable
from ctypes import byref

from . import _callbacks
from ._calls import Handle, check, require_instance
from ._library import lib
from ._report import Report, report
from ._specs import FilePath, encode, option_list


class Context:
    """Loads the bundled plugins, then those in RIMINI_PLUGIN_PATH.

    `threads=0` uses every core. Results do not depend on the number of threads.
    """

    def __init__(self, *, threads: int = 1) -> None:
        self._threads = threads
        self._problem_options: dict[str, list[str]] = {}
        self._handle = Handle(lib.rimini_context_destroy)
        check(lib.rimini_context_create(encode(option_list({"threads": threads})), byref(self._handle)))

    def __repr__(self) -> str:
        return f"Context(threads={self._threads})"

    def load_plugin(self, path: FilePath) -> None:
        """Adds all the plugins of a shared object, or none."""
        check(lib.rimini_context_load_plugin(self._handle, encode(path)))

    def register(self, descriptor: int) -> None:
        """Adds a plugin that is already in memory, given the address of its `rimini_descriptor`."""
        check(lib.rimini_context_register(self._handle, descriptor))

    def check_plugin(self, path: FilePath) -> Report:
        """Loads a file, and runs the conformance suite on each manifold in it."""
        return report(lib.rimini_context_check_plugin, self._handle, encode(path))

    def plugins(self) -> Report:
        """What is loaded, with help and options, under "manifolds", "algorithms", "problems", "flows" and "checks"."""
        return report(lib.rimini_context_list, self._handle)

    def _options_of_problem(self, name: str) -> list[str]:
        if name not in self._problem_options:
            problems = self.plugins()["problems"].items()
            self._problem_options = {key.lower(): list(map(str.lower, about["options"])) for key, about in problems}
        return self._problem_options.get(name, [])

    def set_logger(self, logger: Callable[[str], object] | None) -> None:
        """Sends the library's remarks to a function such as `logging.info`, or with None nowhere."""
        callback = None if logger is None else _callbacks.logger(logger)
        self._handle.kept[id(callback)] = callback  # another thread may still be inside an earlier one
        check(lib.rimini_context_set_logger(self._handle, callback, None))


_default: Context | None = None


def default_context() -> Context:
    """The context that is used where none is given. It has one thread unless it has been replaced."""
    global _default
    if _default is None:
        _default = Context()
    return _default


def set_default_context(context: Context) -> None:
    """Replaces the default context, for the manifolds that are made from now on."""
    global _default
    require_instance(context, Context, "context")
    _default = context
