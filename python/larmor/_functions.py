"""Fields from functions, which the library calls as it goes."""

import ctypes
import dataclasses
import inspect
import itertools
import threading
from collections.abc import Callable
from typing import Any

import numpy as np

from . import _library
from ._arrays import refuse_units
from ._errors import InputError

_CALLS_CHECKED = 10
_OF_A_POINT = (ctypes.c_double,) * 4 + (ctypes.POINTER(ctypes.c_double),)


@dataclasses.dataclass(frozen=True)
class Part:
    """U, E or B."""

    quantity: str
    function: Any
    compiled: bool
    time: str | None  # the name of the function's parameter for the time, if it has one


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Field:
    """A value for "field", alone or in a list of fields. See `field`."""

    __module__ = "larmor"

    parts: tuple[Part, ...]

    def __repr__(self) -> str:
        return f"<larmor.Field of {' and '.join(part.quantity for part in self.parts)}>"


def _name_of_time(quantity: str, function: Any, static: bool) -> str | None:
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):
        return None
    names = list(signature.parameters)
    time = next((name for name in ("t", "time") if name in names[1:]), None)
    if not (time or static) and any(parameter.kind == parameter.VAR_KEYWORD
                                    for parameter in signature.parameters.values()):
        raise InputError(f"{quantity}: this takes {signature}, which may hide a time; wrap it in "
                         "lambda points, t: ..., or pass static=True")
    try:
        signature.bind(None, **({time: 0.0} if time else {}))
    except TypeError:
        raise InputError(f"{quantity}: this takes {signature}; give a function of (points) or of "
                         "(points, t), where points has the shape (n, 3)") from None
    return time


def _part_of(quantity: str, function: Any, static: bool) -> Part:
    compiled = getattr(function, "ctypes", function)  # numba's cfunc wraps a ctypes function
    if hasattr(compiled, "argtypes"):
        if tuple(compiled.argtypes or ()) != _OF_A_POINT or compiled.restype is not None:
            raise InputError(f"{quantity}: a compiled function must be void (double x, double y, "
                             "double z, double t, double *value); declare its types so")
        return Part(quantity, function, True, None if static else "t")
    if not callable(function):
        raise InputError(f"{quantity}: this is a {type(function).__name__}; give a function, or "
                         "for constants the field \"uniform\"")
    return Part(quantity, function, False, _name_of_time(quantity, function, static))


def field(
    *,
    B: Callable[..., Any] | None = None,
    U: Callable[..., Any] | None = None,
    E: Callable[..., Any] | None = None,
    static: bool = False,
) -> Field:
    """Gives a value for "field" from functions, with no table.

    Each takes points of the shape (n, 3), and the time as a float if it has a parameter `t`. B and
    E return the shape (n, 3), and U the shape (n,). E is the whole electric field, so beside U it
    is -grad U. For U alone, Larmor takes differences.

    Or each is a numba cfunc or a ctypes function of one point: void (x, y, z, t, double *value).
    static: says that the compiled functions, and any that take **kwargs, do not depend on time.
    """
    given = {"U": U, "E": E, "B": B}
    parts = tuple(_part_of(name, one, static) for name, one in given.items() if one is not None)
    if not parts:
        raise InputError("field: there is no function; give B, U or E")
    return Field(parts)


def _values_of(part: Part, points: Any, t: float) -> Any:
    result = part.function(points, **({part.time: t} if part.time else {}))
    refuse_units(result, part.quantity)
    values = np.asarray(result)
    shape = (len(points),) if part.quantity == "U" else (len(points), 3)
    if values.shape != shape:
        raise InputError(f"{part.quantity}: for points of the shape {points.shape} this returns "
                         f"{values.shape}; return {shape}, as np.stack(..., axis=1) does for "
                         "three components")
    if values.dtype.kind not in "iuf" or (values.dtype.kind == "f" and values.itemsize < 8):
        raise InputError(f"{part.quantity}: this returns {values.dtype}; return float64")
    masked = isinstance(result, np.ma.MaskedArray)
    return np.where(result.mask, np.nan, values) if masked else values


def _check_apart(part: Part, points: Any, t: float) -> None:
    """A point's value must not depend on the other rows."""
    alone = _values_of(part, points.copy(), t)
    among = _values_of(part, np.concatenate([1.001 * points[:1], points]), t)[1:]
    size = np.abs(alone[np.isfinite(alone)]).max(initial=0)
    if (np.abs(among - alone) > 1e-6 * size).any():
        raise InputError(f"{part.quantity}: a point's value changes with the other points of the "
                         "call; look for a sum or a norm that lacks axis=1")


class Callbacks:
    """Wraps users' functions for the library to call, and keeps the exceptions that they raise."""

    def __init__(self) -> None:
        self.failures: list[BaseException] = []
        self._lock = threading.Lock()
        self._kept: list[Any] = []

    def declare(self, whole: Field) -> list[_library.Function | None]:
        """Its U, E and B, for larmor_context_add_field."""
        declared = {part.quantity: self._declare(part) for part in whole.parts}
        self._kept += [whole, declared]
        return [declared.get(quantity) for quantity in "UEB"]

    def _declare(self, part: Part) -> _library.Function:
        if part.compiled:
            address = ctypes.cast(getattr(part.function, "ctypes", part.function), ctypes.c_void_p)
            return _library.Function(point=address, timed=bool(part.time))
        failures, lock = self.failures, self._lock
        calls = itertools.count()

        def call(_: int, count: int, points: int, t: float, out: int) -> bool:
            try:
                x = np.empty((count, 3))  # a copy, which the function may change or keep
                ctypes.memmove(x.ctypes.data, points, x.nbytes)
                with lock:
                    if next(calls) < _CALLS_CHECKED:
                        _check_apart(part, x, t)
                    values = np.ascontiguousarray(_values_of(part, x, t), dtype=np.float64)
                    ctypes.memmove(out, values.ctypes.data, values.nbytes)
            except BaseException as failure:
                failures.append(failure)
                return False
            return True

        return _library.Function(batch=_library.BatchFunction(call), timed=bool(part.time))
