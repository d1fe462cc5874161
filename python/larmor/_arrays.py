"""Converts users' arrays to arrays of doubles, and refuses those that would lose their meaning."""

import dataclasses
import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

Floats = NDArray[np.float64]
Records = NDArray[np.void]

_COMPONENT = re.compile(r"[a-z]*?_?([xyz])\d*", re.IGNORECASE)


@dataclasses.dataclass(frozen=True, eq=False)
class Table:
    """Stands in a scenario for a file with this header and these rows of numbers.

    A pickled FieldMap holds one, so it must keep its module, and a new member needs a default.
    """

    header: str
    values: Floats
    endings: tuple[tuple[str, Any], ...] = ()  # the columns "status" and "stop", with their names


def refuse_units(value: object, place: str) -> None:
    """NumPy would drop the unit of an astropy, pint or unyt quantity without a word."""
    is_time = isinstance(value, (np.ndarray, np.generic)) and value.dtype.kind in "mM"
    if is_time or not hasattr(value, "columns") and (
            hasattr(value, "unit") or hasattr(value, "units")):
        raise InputError(f"{place}: this carries a unit, which would be lost; convert it to SI "
                         "and give the plain numbers")


def _refuse_other_labels(value: Any, place: str) -> None:
    """A DataFrame of vectors is read by position, so any labels must be x, y and z in order."""
    labels = [label for label in getattr(value, "columns", ()) if isinstance(label, str)]
    found = [_COMPONENT.fullmatch(label) for label in labels]
    if labels and [name and name[1].lower() for name in found] != ["x", "y", "z"]:
        raise InputError(f"{place}: the columns are {labels!r:.80}, and their names and units "
                         "would be lost; give x, y and z in that order, in SI, or as a plain array")


def _refuse_bad_row(value: Any, place: str) -> None:
    """Finds what keeps nested lists from being an array of numbers."""
    shapes: list[tuple[int, ...]] = []
    for index, row in enumerate(value):
        try:
            shapes.append(np.shape(np.asarray(row, dtype=float)))
        except (TypeError, ValueError, OverflowError):
            raise InputError(f"{place}: row {index} is {row!r:.80}; give plain numbers") from None
        if shapes[-1] != shapes[0]:
            raise InputError(f"{place}: row {index} has the shape {shapes[-1]}, but row 0 has "
                             f"{shapes[0]}; give every row the same length")


def as_floats(value: Any, place: str) -> Floats:
    """A masked element becomes NaN."""
    refuse_units(value, place)
    if isinstance(value, (list, tuple)) and value:
        refuse_units(value[0], place)
    try:
        masked = isinstance(value, (list, tuple)) and any(hasattr(row, "mask") for row in value)
        array = np.asanyarray([as_floats(row, place) for row in value] if masked else value)
        if array.dtype.kind in "biufO":
            floats: Any = array.astype(np.float64, copy=False)
            return np.asarray(floats.filled(np.nan) if hasattr(floats, "mask") else floats)
        cause = f"its elements are of the type {array.dtype}"
    except (TypeError, ValueError, OverflowError) as error:
        cause = str(error)
    if isinstance(value, (list, tuple, np.ndarray)) and np.iterable(value):
        if not isinstance(value, np.ndarray) or value.dtype.kind == "O":
            _refuse_bad_row(value, place)
    raise InputError(f"{place}: this is no array of real numbers, since {cause}; convert it to one")


def as_vectors(value: Any, place: str) -> Floats:
    """Finite, and of the shape (..., 3)."""
    array = as_floats(value, place)
    if array.shape[-1:] != (3,):
        remedy = "transpose it" if array.ndim == 2 and len(array) == 3 else "reshape it"
        if array.ndim < 2:
            remedy = "give three, or reshape many"
        raise InputError(f"{place}: the shape is {array.shape}, so row 0 does not have the three "
                         f"numbers x, y and z; {remedy} to (n, 3)")
    _refuse_other_labels(value, place)
    if not np.isfinite(array).all():
        rows = array.reshape(-1, 3)
        index = int(np.argmin(np.isfinite(rows).all(axis=1)))
        raise InputError(f"{place}: row {index} is {rows[index].tolist()}; give finite numbers, or "
                         "remove the row")
    return array
