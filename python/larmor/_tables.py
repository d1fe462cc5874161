"""Makes a Table of named columns, and writes one as CSV."""

import math
import numbers
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ._arrays import Table, as_floats
from ._errors import InputError

_ENDINGS = ("status", "stop")  # the only columns of text that the library reads
_ROWS_AT_A_TIME = 4096


def _cell(value: Any) -> str:
    """A status or a stop as CSV. pandas reads a stop's number as a float, and no stop as NaN."""
    if isinstance(value, (str, bytes)):
        text = value if isinstance(value, str) else value.decode(errors="replace")
        return '"' + " ".join(text.splitlines()).replace('"', '""') + '"'
    is_number = isinstance(value, numbers.Real) and math.isfinite(value)
    return f"{value:.17g}" if is_number else '""'


def has_mixed_endings(table: Table) -> bool:
    return any(len(set(map(_cell, set(column.tolist())))) > 1 for _, column in table.endings)


def as_csv(table: Table) -> bytes:
    """Every number keeps its bits."""
    names, endings = table.header.split(","), dict(table.endings)
    kept = [k for k, name in enumerate(names) if name not in endings]
    blocks = [",".join([names[k] for k in kept] + list(endings))]
    for first in range(0, len(table.values), _ROWS_AT_A_TIME):
        rows = slice(first, first + _ROWS_AT_A_TIME)
        columns: list[Iterable[str]] = [map(repr, table.values[rows, k].tolist()) for k in kept]
        columns += [map(_cell, column[rows].tolist()) for column in endings.values()]
        blocks.append("\n".join(map(",".join, zip(*columns))))
    return "\n".join([*blocks, ""]).encode(errors="replace")


def _names_of(value: Any) -> Any:
    names = getattr(getattr(value, "dtype", None), "names", None)
    return getattr(value, "columns", None) if names is None else names


def has_columns(value: Any) -> bool:
    """Whether it is a structured array or a DataFrame."""
    return _names_of(value) is not None


def _is_text(column: Any) -> bool:
    """Goes by the first cell that is not missing."""
    cells = column if column.dtype.kind == "O" else column[:1]
    return isinstance(next((cell for cell in cells if _cell(cell) != '""'), None), (str, bytes))


def table_of_columns(value: Any, place: str) -> Table:
    """Of a structured array, a DataFrame or a dict. As in a file, other text is passed over."""
    names = list(value if isinstance(value, Mapping) else _names_of(value))
    repeated = [name for name in names if names.count(name) > 1]
    if repeated:
        raise InputError(f"{place}: two columns are called {repeated[0]!r}; keep the one that you "
                         "mean")
    columns, endings = {}, {}
    for name in names:
        given = value[name]
        cells = np.asarray(given, dtype=None if hasattr(given, "dtype") else object).ravel()
        is_ending = str(name).lower() in _ENDINGS
        if is_ending:
            endings[str(name)] = cells
        if not (cells.dtype.kind in "OSU" if is_ending else _is_text(cells)):
            columns[str(name)] = as_floats(given, f"{place}[{name!r}]").ravel()
    lengths = {len(column) for column in [*columns.values(), *endings.values()]}
    if not columns or len(lengths) != 1 or "," in "".join(columns):
        raise InputError(f"{place}: the columns are {names}; give columns of single numbers, all "
                         "of one length, and named as in a file's header, without commas")
    return Table(",".join(columns), np.stack(list(columns.values()), axis=1),
                 tuple(endings.items()))
