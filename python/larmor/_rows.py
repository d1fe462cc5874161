"""The library's rows of doubles, as structured arrays."""

import ctypes
import functools
import itertools
import os
from typing import Any

import numpy as np

from . import _library
from ._arrays import Records
from ._context import Context
from ._library import decode, lib

_BLOCK_ROWS = 4096
_STATUSES = np.array([decode(lib.larmor_status_name(k)) for k in range(_library.STATUS_COUNT)])


@functools.lru_cache(maxsize=64)
def _row_type(names: tuple[bytes, ...], stop_type: str = "U1") -> np.dtype[np.void]:
    special: dict[bytes, Any] = {b"id": np.int64, b"status": _STATUSES.dtype, b"stop": stop_type}
    return np.dtype([(decode(name), special.get(name, np.float64)) for name in names])


def final_states(context: Context, run: ctypes.c_void_p, stop_names: list[str]) -> Records:
    stops = np.array([*stop_names, ""])
    names = tuple(itertools.takewhile(bool, lib.larmor_run_columns(run)))
    final = np.empty(lib.larmor_run_summary(run).contents.particles,
                     _row_type(names, stops.dtype.str))
    block = np.empty((min(len(final), _BLOCK_ROWS), len(names)))
    for first in range(0, len(final), _BLOCK_ROWS):
        part = final[first:first + _BLOCK_ROWS]
        context.check(lib.larmor_run_particles(run, first, len(part), block.ctypes.data))
        for name, column in zip(map(decode, names), block[:len(part)].T):
            if name == "stop":
                column = stops[np.nan_to_num(column, nan=-1).astype(np.intp)]
            part[name] = _STATUSES[column.astype(np.intp)] if name == "status" else column
    return final


class Collector:
    """Keeps the rows of the trajectory and of the section as they come."""

    def __init__(self, keeps_trajectory: bool) -> None:
        self._keeps_trajectory = keeps_trajectory
        self._names: dict[int, tuple[bytes, ...]] = {}
        self._bytes: dict[int, bytearray] = {}
        # Linux kills a process that takes too much memory, with no MemoryError, so stop at half.
        self._room = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 2
        self.overflowed = False

    def receive(self, _: int, pointer: Any) -> bool:
        rows = pointer.contents
        if rows.output == _library.TRAJECTORY and not self._keeps_trajectory:
            return True
        size = 8 * rows.count * rows.columns
        self._room -= size
        try:
            if rows.output not in self._names:
                self._names[rows.output] = tuple(rows.names[:rows.columns])
                self._bytes[rows.output] = bytearray()
            self._bytes[rows.output] += ctypes.string_at(rows.values, size)
        except MemoryError:
            self._room = -1
        self.overflowed = self._room < 0
        if self.overflowed:
            self._bytes.clear()
        return not self.overflowed

    def take(self, output: int) -> Records | None:
        if output not in self._names:
            return None
        rows = np.frombuffer(self._bytes.pop(output), _row_type(self._names[output]))
        rows["id"] = rows["id"].view(np.float64).astype(np.int64)
        return rows


class Cells:
    """Keeps rows that come as named cells, of numbers or of text."""

    def __init__(self) -> None:
        self._columns: dict[str, list[str | float]] = {}

    def receive(self, _: int, cells: Any, count: int) -> None:
        for cell in cells[:count]:
            value = cell.number if cell.text is None else decode(cell.text)
            self._columns.setdefault(decode(cell.name), []).append(value)

    def table(self, whole: tuple[str, ...] = ()) -> Records:
        arrays = {name: np.array(column, np.int64 if name in whole else None)
                  for name, column in self._columns.items()}
        table = np.empty(max(map(len, arrays.values()), default=0),
                         [(name, array.dtype) for name, array in arrays.items()])
        for name, array in arrays.items():
            table[name] = array
        return table


def statistics_of(run: ctypes.c_void_p) -> Records | None:
    cells = Cells()
    wanted = lib.larmor_run_statistics(run, _library.ComparisonReceiver(cells.receive), None)
    return cells.table(whole=("count",)) if wanted else None
