"""Samples Python functions onto a map, and measures the map against them."""

import dataclasses
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats, Records, Table, as_floats, as_vectors
from ._errors import InputError, warn
from ._studies import probe

Function = Callable[[Floats], ArrayLike]

_POINTS_IN_A_CALL = 50_000
_TRIAL_POINTS = 1000
_MOST_NODES = 5 * 10**7


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class FieldMap(Mapping[str, Any]):
    """A value for "field", alone or in a list of fields. See `tabulate`.

    error: the worst relative error that was found between the nodes.
    error_at: the point where it was found.
    """

    __module__ = "larmor"

    _field: Mapping[str, Any]
    quantities: tuple[str, ...]
    nodes: tuple[int, ...]
    error: float
    error_at: tuple[float, ...]

    __hash__ = object.__hash__

    def __getitem__(self, key: str) -> Any:
        return self._field[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._field)

    def __len__(self) -> int:
        return len(self._field)

    def __repr__(self) -> str:
        return (f"<larmor.FieldMap of {' and '.join(self.quantities)} on "
                f"{' x '.join(map(str, self.nodes))} nodes; error {self.error:.2g}>")


def _show(point: Sequence[float] | Floats) -> str:
    return "(" + ", ".join(f"{x:.6g}" for x in point) + ")"


def _sample(quantity: str, function: Function, points: Floats) -> Floats:
    """The function's values, in the shape (n, 3), or (n, 1) for U."""
    parts = []
    for first in range(0, len(points), _POINTS_IN_A_CALL):
        # With three points, the shapes (n, 3) and (3, n) could not be told apart.
        count = len(points[first:first + _POINTS_IN_A_CALL])
        part = np.resize(points[first:first + count], (max(count, 4), 3))
        values = as_floats(function(part.copy()), quantity)
        shape = (len(part),) if quantity == "U" else part.shape
        if values.shape != shape:
            raise InputError(f"{quantity}: for points of the shape {part.shape} the function gave "
                             f"the shape {values.shape}; it must give {shape}, a row for each")
        values = values.reshape(len(part), -1)
        if np.isinf(values).any():
            point = part[np.argmax(np.isinf(values).any(axis=1))]
            raise InputError(f"{quantity}: the function is infinite at {_show(point)}; give NaN "
                             "round a singularity, to leave it out of the domain")
        parts.append(values[:count].copy())
    return np.concatenate(parts)


def _trial_points(axes: list[Floats], values: Floats) -> Floats:
    """Random points, and others in the cells beside the roughest nodes."""
    counts = np.array([len(axis) for axis in axes])
    roughness = np.zeros(counts)
    for k in range(3):
        order = min(4, counts[k] - 1)
        difference = np.abs(np.diff(values.reshape(*counts, -1), order, axis=k)).sum(axis=3)
        margins = [(order // 2, order - order // 2) if j == k else (0, 0) for j in range(3)]
        roughness += np.pad(np.nan_to_num(difference), margins, mode="edge")
    wanted = min(_TRIAL_POINTS // 4, roughness.size)
    roughest = np.resize(np.argpartition(-roughness, wanted - 1, axis=None)[:wanted], _TRIAL_POINTS)
    random = np.random.default_rng(0)
    near = np.stack(np.unravel_index(roughest, counts), axis=1) + random.uniform(
        -1, 1, (_TRIAL_POINTS, 3))
    anywhere = random.uniform(0, counts - 1, (_TRIAL_POINTS, 3))
    index = np.clip(np.concatenate([near, anywhere]), 0.01, counts - 1.01)
    return np.stack([np.interp(index[:, k], np.arange(counts[k]), axes[k]) for k in range(3)], 1)


def _true_field(quantity: str, function: Function, points: Floats, cell: Floats) -> Floats:
    """The function's B or E at the points. For U it is -grad U, by central differences."""
    if quantity != "U":
        return _sample(quantity, function, points)
    return np.hstack([
        (_sample("U", function, points - step) - _sample("U", function, points + step))
        / (2 * step.sum()) for step in np.diag(cell / 200)])


def _errors(quantity: str, rows: Records, truth: Floats) -> Floats:
    """The map's errors, relative to the larger of the local field and its median over the box."""
    found = np.stack([rows[("B" if quantity == "B" else "E") + axis] for axis in "xyz"], axis=1)
    error, size = np.linalg.norm(found - truth, axis=1), np.linalg.norm(truth, axis=1)
    known = np.isfinite(error)
    if not known.any():
        raise InputError(f"{quantity}: the function is NaN at a corner of nearly every cell; "
                         "choose a box where it has values")
    typical = size[_TRIAL_POINTS:][known[_TRIAL_POINTS:]]
    floor = (np.median(typical) if typical.size else 0) or size[known].max() or 1
    return np.where(known, error / np.maximum(size, floor), 0)


def _warn_of_holes(quantity: str, function: Function, points: Floats, rows: Records) -> None:
    missed = np.isnan(_sample(quantity, function, points)).any(axis=1) & np.isfinite(rows["U"])
    if missed.any():
        warn(f"{quantity}: the function is NaN at {_show(points[missed.argmax()])}, between nodes "
             "where it is not, so particles pass there; use more nodes, or put a stop round it"
             " [function-hole]")


def _axes(low: ArrayLike, high: ArrayLike, nodes: ArrayLike) -> list[Floats]:
    start, end, counts = as_vectors(low, "min"), as_vectors(high, "max"), as_floats(nodes, "nodes")
    if start.ndim > 1 or end.ndim > 1 or (start >= end).any():
        raise InputError(f"max: the box from {start.tolist()} to {end.tolist()} is empty; give two "
                         "corners, with max above min on each axis")
    if counts.shape not in ((), (3,)) or not ((counts >= 4) & (counts == np.round(counts))).all():
        raise InputError(f"nodes: this is {nodes!r:.80}; give a whole number from 4 up, or three")
    counts = np.broadcast_to(counts, 3)
    if counts.prod() > _MOST_NODES:
        raise InputError(f"nodes: these make {counts.prod():.3g}; give at most {_MOST_NODES:,}")
    return [np.linspace(start[k], end[k], int(counts[k])) for k in range(3)]


def tabulate(
    *,
    B: Function | None = None,
    E: Function | None = None,
    U: Function | None = None,
    min: ArrayLike,
    max: ArrayLike,
    nodes: ArrayLike,
    outside: Literal["stop", "zero"] = "stop",
    holes: Literal["stop", "zero"] | None = None,
    tolerance: float = 1e-3,
) -> FieldMap:
    """Samples a static field on a regular grid, and gives a value for a scenario's "field".

    B, E, U: functions of points of the shape (n, 3), in metres. B and E give the shape (n, 3), in
        tesla and V/m, and U the shape (n,), in volts. In a normalized run the numbers stand as they
        are. NaN leaves a point out of the domain.
    min, max: the corners of the box.
    nodes: their number along each axis, or one number for all.
    outside: "stop" ends a particle that leaves the box, and "zero" gives no field there.
    holes: with outside="zero", the same choice for the places where a function is NaN.
    tolerance: there is a warning if the map's `error` between the nodes is more than this.
    """
    functions = {name: f for name, f in (("B", B), ("E", E), ("U", U)) if f is not None}
    if not functions or not all(map(callable, functions.values())):
        raise InputError("tabulate: it needs functions of points; give B, E or U")
    if E is not None and U is not None:
        raise InputError("tabulate: U brings its own E, which would count twice; give only one")
    if not isinstance(tolerance, (int, float, np.number)):
        raise InputError(f"tolerance: this is {tolerance!r:.80}; give a number, such as 1e-3")
    axes = _axes(min, max, nodes)
    points = np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, 3)
    cell = np.array([axis[1] - axis[0] for axis in axes])
    columns, names, trials = [points], ["x", "y", "z"], {}
    for quantity, function in functions.items():
        columns.append(_sample(quantity, function, points))
        if np.isnan(columns[-1]).any(axis=1).all():
            raise InputError(f"{quantity}: the function is NaN at every node; choose a box where "
                             "it has values")
        names += ["U"] if quantity == "U" else [quantity + k for k in "xyz"]
        trials[quantity] = _trial_points(axes, columns[-1])
    field = {"name": "grid", "file": Table(",".join(names), np.hstack(columns)),
             "length_unit": "m", "field_unit": "SI", "outside": outside}
    if holes:
        field["holes"] = holes
    seen = probe({"units": "si", "field": field}, list(trials.values()))
    worst = []
    for (quantity, trial), rows in zip(trials.items(), seen):
        function = functions[quantity]
        errors = _errors(quantity, rows, _true_field(quantity, function, trial, cell))
        worst.append((float(errors.max()), tuple(trial[errors.argmax()].tolist())))
        if worst[-1][0] > tolerance:
            warn(f"{quantity}: between the nodes the map is wrong by {worst[-1][0]:.2g} of the "
                 f"field, at {_show(worst[-1][1])}; use more nodes, or a box that keeps clear of "
                 "magnets, wires and electrodes [coarse-function]")
        if outside == "stop":
            _warn_of_holes(quantity, function, trial, rows)
    return FieldMap(field, tuple(functions), tuple(map(len, axes)), *sorted(worst)[-1])
