"""The statuses of rimini.h as exceptions. Each also derives from the built-in exception of the same meaning."""


class Error(Exception):
    """A call that the library refused or could not finish."""


class ArgumentError(Error, ValueError):
    """A wrong shape, a value that is not finite, or bad data."""


class SpecError(Error, ValueError):
    """A malformed spec, an unknown name, or an option out of range."""


class PointError(Error, ValueError):
    """A point off the manifold, or a vector that is not tangent."""


class UnsupportedError(Error, NotImplementedError):
    """The manifold, problem or algorithm lacks what the call needs."""


class PluginError(Error):
    """A plugin cannot be loaded, or broke its contract."""


class CallbackError(Error):
    """A callback gave values that cannot be used. What a callback raises reaches the caller unchanged."""


class NumericalError(Error, ArithmeticError):
    """Overflow, or a computation that did not converge."""


class OutOfMemoryError(Error, MemoryError):
    """A size that cannot be allocated."""


class StateError(Error, RuntimeError):
    """A call out of order, or data not yet given."""


class BusyError(Error, RuntimeError):
    """The solver or problem is in use."""


class CheckpointError(Error, OSError):
    """A checkpoint that cannot be written, or is damaged or foreign."""


class CannotEvaluate(Exception):
    """Raise this in a callback where it is not defined, and the solver tries a shorter step."""


class Stop(Exception):
    """Raise this in a callback to end the run as `stopped_by_user`."""


class NotUniqueWarning(RuntimeWarning):
    """The points are joined by several shortest geodesics, and one was chosen."""


ERROR_BY_STATUS: dict[int, type[Error]] = {
    -1: ArgumentError,
    -2: SpecError,
    -3: PointError,
    -4: UnsupportedError,
    -5: PluginError,
    -6: CallbackError,
    -7: NumericalError,
    -8: OutOfMemoryError,
    -9: StateError,
    -10: BusyError,
    -11: CheckpointError,
}
