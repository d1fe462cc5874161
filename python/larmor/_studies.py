"""Probing a scenario's field, and comparing methods on it."""

import ctypes
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _library
from ._arrays import Records, as_floats, as_vectors
from ._context import Context, Folders
from ._errors import InputError
from ._library import decode, lib
from ._scenario import Document, Scenario, Settings


def probe(
    scenario: Scenario,
    points: ArrayLike,
    *,
    t: float | None = None,
    set: Settings = None,
    plugin_dirs: Folders = (),
) -> Records:
    """The field at points of the shape (..., 3), as a structured array of the shape (...).

    The columns are x, y, z, U, Ex, Ey, Ez, Bx, By and Bz, with NaN outside the field's domain. The
    time t is by default the scenario's start. The scenario needs only "field" and "units".
    """
    where = np.ascontiguousarray(as_vectors(points, "points"))
    values = np.empty(where.shape[:-1], [(name, np.float64) for name in _library.PROBE_COLUMNS])
    if t is not None and as_floats(t, "t").ndim:
        raise InputError("t: this is an array; give one time, and call probe again for the next")
    time = None if t is None else ctypes.byref(ctypes.c_double(float(t)))
    context = Context(Document(scenario, set), plugin_dirs, None)
    context.perform(lambda: context.check(lib.larmor_scenario_probe(
        context.read_scenario(field_only=True), time, values.size, where.ctypes.data,
        values.ctypes.data)))
    return values


def compare(
    scenario: Scenario,
    *,
    set: Settings = None,
    threads: int | None = None,
    plugin_dirs: Folders = (),
) -> Records:
    """Runs the scenario's "compare", and gives the table of `larmor compare`.

    It is a structured array with a row for each method and step or tolerance, and NaN where a
    number does not apply.
    """
    context = Context(Document(scenario, set), plugin_dirs, threads)
    columns: dict[str, list[str | float]] = {}

    def receive(_: int, cells: Any, count: int) -> None:
        for cell in cells[:count]:
            value = cell.number if cell.text is None else decode(cell.text)
            columns.setdefault(decode(cell.name), []).append(value)

    context.perform(lambda: context.check(lib.larmor_scenario_compare(
        context.read_scenario(), _library.ComparisonReceiver(receive), None)))
    arrays = {name: np.array(column) for name, column in columns.items()}
    table = np.empty(len(columns["method"]), [(name, a.dtype) for name, a in arrays.items()])
    for name, array in arrays.items():
        table[name] = array
    return table
