"""The package's exceptions, and its warning."""

import inspect
import warnings


class InputError(ValueError):
    """Bad input, with its place, cause and remedy. No output has been touched."""

    __module__ = "larmor"


class RunError(RuntimeError):
    """A failure while running, such as a full disk."""

    __module__ = "larmor"


class LarmorWarning(UserWarning):
    """A reason to doubt a result."""

    __module__ = "larmor"

    @property
    def identifier(self) -> str:
        """The name by which a scenario's "ignore" lists this warning."""
        return identifier_of(str(self))


def identifier_of(message: str) -> str:
    """A warning's message ends with its identifier, in brackets."""
    return message.rpartition("[")[2].removesuffix("]")


def warn(message: str) -> None:
    """Gives a LarmorWarning that points at the user's line which called the package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, LarmorWarning, stacklevel=level)
