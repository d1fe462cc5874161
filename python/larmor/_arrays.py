"""Users' arrays, as the tables of doubles that the library takes."""

import dataclasses
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

Floats = NDArray[np.float64]
Records = NDArray[np.void]

_VECTORS = {"position": "x,y,z", "velocity": "vx,vy,vz", "momentum": "px,py,pz"}


@dataclasses.dataclass(frozen=True, eq=False)
class Table:
    """Stands in a scenario for a file with this header and these rows."""

    header: str
    values: Floats


def refuse_units(value: object, place: str) -> None:
    """NumPy would drop the unit of an astropy, pint or unyt quantity without a word."""
    if not hasattr(value, "columns") and (hasattr(value, "unit") or hasattr(value, "units")):
        raise InputError(f"{place}: this carries a unit, which would be lost; convert it to SI "
                         "and give the plain numbers")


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
        array = np.asanyarray(value)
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
        raise InputError(f"{place}: the shape is {array.shape}, so row 0 does not have the three "
                         f"numbers x, y and z; {remedy} to (n, 3)")
    if not np.isfinite(array).all():
        rows = array.reshape(-1, 3)
        index = int(np.argmin(np.isfinite(rows).all(axis=1)))
        raise InputError(f"{place}: row {index} is {rows[index].tolist()}; give finite numbers, or "
                         "remove the row")
    return array


def _has_rows(value: Any) -> bool:
    if isinstance(value, (list, tuple)):
        return bool(value) and (isinstance(value[0], (list, tuple))
                                or getattr(value[0], "ndim", 0) > 0)
    return bool(getattr(value, "ndim", 0) > 1)


def _table_of_vectors(group: Mapping[Any, Any], place: str) -> Table:
    keys = [key for key in _VECTORS if group.get(key) is not None]
    if len(keys) != 2 or keys[0] != "position":
        raise InputError(f"{place}: arrays need \"position\" and either \"velocity\" or "
                         f"\"momentum\", but this has {keys}; give those two")
    for key in ("file", "count", "seed"):
        if group.get(key) is not None:
            raise InputError(f"{place}.{key}: the arrays give each particle already; remove it")
    for key in keys:
        if isinstance(group[key], Mapping):
            raise InputError(f"{place}.{key}: a distribution cannot go with an array; draw its "
                             "values with NumPy, and give both as arrays")
    arrays = [as_vectors(group[key], f"{place}.{key}") for key in keys]
    counts = {len(array) for array in arrays if array.ndim > 1}
    if len(counts) > 1 or 0 in counts or any(array.ndim > 2 for array in arrays):
        raise InputError(f"{place}: {keys[0]} has the shape {arrays[0].shape} and {keys[1]} has "
                         f"{arrays[1].shape}; give each one row for each particle, as (n, 3), or "
                         "one vector for all")
    values = np.empty((counts.pop(), 6))
    values[:, :3], values[:, 3:] = arrays
    return Table(",".join(_VECTORS[key] for key in keys), values)


def with_particle_tables(particles: Any, place: str) -> Any:
    """The same group, or list of groups, with a table in place of its arrays."""
    if isinstance(particles, (list, tuple)):
        return [with_particle_tables(group, f"{place}.{k}") for k, group in enumerate(particles)]
    if not isinstance(particles, Mapping):
        return particles
    if "momentum" not in particles and not any(_has_rows(particles.get(k)) for k in _VECTORS):
        return particles
    group = dict(particles)
    if not _has_rows(group.get("position")) and "momentum" in group:
        if not _has_rows(group["momentum"]):
            group["momentum"] = [group["momentum"]]
    table = _table_of_vectors(group, place)
    return {**{key: value for key, value in group.items() if key not in _VECTORS}, "file": table}


def table_of_records(value: Any, place: str) -> Table | None:
    """Of a structured array or a DataFrame, else None. Columns of text are passed over."""
    names = getattr(getattr(value, "dtype", None), "names", None)
    if names is None and hasattr(value, "columns"):
        names = list(value.columns)
    if names is None:
        return None
    columns = {}
    for name in names:
        column = value[name]
        if not any(isinstance(first, (str, bytes)) for first in np.ravel(column)[:1]):
            columns[str(name)] = as_floats(column, f"{place}[{name!r}]").ravel()
    if len({len(column) for column in columns.values()}) != 1 or "," in "".join(columns):
        raise InputError(f"{place}: the columns are {list(names)}; give columns of single numbers, "
                         "named as in a file's header, without commas")
    return Table(",".join(columns), np.stack(list(columns.values()), axis=1))
