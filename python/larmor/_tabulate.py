"""Samples Python functions onto a map, and measures the map against them."""

import dataclasses
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats, Table, as_floats, as_vectors
from ._errors import InputError, warn
from ._scenario import FieldSum
from ._studies import probe

Function = Callable[[Floats], ArrayLike]

_UNITS = {"B": "T", "E": "V/m", "U": "V"}
_POINTS_IN_A_CALL = 50_000
_TRIAL_POINTS = 1000
_MOST_NODES = 10**8


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class FieldMap(FieldSum):
    """A value for "field", alone or in a list of fields. See `tabulate`.

    error: the worst relative error that was found between the nodes.
    error_at: the point where it was found.
    """

    __module__ = "larmor"

    quantities: tuple[str, ...]
    nodes: tuple[int, ...]
    error: float
    error_at: tuple[float, ...]

    def __repr__(self) -> str:
        return (f"<larmor.FieldMap of {' and '.join(self.quantities)} on "
                f"{' x '.join(map(str, self.nodes))} nodes; error {self.error:.2g}>")


def _show(point: Sequence[float] | Floats) -> str:
    return "(" + ", ".join(f"{x:.6g}" for x in point) + ")"


def _sample(quantity: str, function: Function, points: Floats) -> Floats:
    """Of the shape (n, 3), or (n, 1) for U."""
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
    roughest = np.resize(np.argsort(-roughness, axis=None)[:_TRIAL_POINTS // 4], _TRIAL_POINTS)
    random = np.random.default_rng(0)
    near = np.stack(np.unravel_index(roughest, counts), axis=1) + random.uniform(
        -1, 1, (_TRIAL_POINTS, 3))
    anywhere = random.uniform(0, counts - 1, (_TRIAL_POINTS, 3))
    index = np.clip(np.concatenate([near, anywhere]), 0.01, counts - 1.01)
    return np.stack([np.interp(index[:, k], np.arange(counts[k]), axes[k]) for k in range(3)], 1)


def _true_field(quantity: str, function: Function, points: Floats, cell: Floats) -> Floats:
    """What moves a particle: for U, that is its E."""
    if quantity != "U":
        return _sample(quantity, function, points)
    return np.hstack([
        (_sample("U", function, points - step) - _sample("U", function, points + step))
        / (2 * step.sum()) for step in np.diag(cell / 200)])


def _errors(quantity: str, field: Mapping[str, Any], points: Floats, truth: Floats) -> Floats:
    """Relative to the field at each point, or to its median over the box where that is more."""
    rows = probe({"units": "si", "field": field}, points)
    found = np.stack([rows[("B" if quantity == "B" else "E") + axis] for axis in "xyz"], axis=1)
    error, size = np.linalg.norm(found - truth, axis=1), np.linalg.norm(truth, axis=1)
    known = np.isfinite(error)
    if not known.any():
        raise InputError(f"{quantity}: the function is NaN at a corner of nearly every cell; "
                         "choose a box where it has values")
    typical = size[_TRIAL_POINTS:][known[_TRIAL_POINTS:]]
    floor = (np.median(typical) if typical.size else 0) or size[known].max() or 1
    return np.where(known, error / np.maximum(size, floor), 0)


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
    tolerance: float = 1e-3,
) -> FieldMap:
    """Samples a static field on a regular grid, and gives a value for a scenario's "field".

    B, E, U: functions of points of the shape (n, 3), in metres. B and E give the shape (n, 3), in
        tesla and V/m, and U the shape (n,), in volts. In a normalized run the numbers stand as they
        are. NaN leaves a point out of the domain.
    min, max: the corners of the box.
    nodes: their number along each axis, or one number for all.
    outside: "stop" ends a particle that leaves the box, and "zero" gives no field there.
    tolerance: there is a warning if the map's `error` between the nodes is more than this.
    """
    functions = {name: f for name, f in (("B", B), ("E", E), ("U", U)) if f is not None}
    if not functions or not all(map(callable, functions.values())):
        raise InputError("tabulate: it needs functions of points; give B, E or U")
    if E is not None and U is not None:
        raise InputError("tabulate: U brings its own E, which would count twice; give only one")
    axes = _axes(min, max, nodes)
    points = np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, 3)
    cell = np.array([axis[1] - axis[0] for axis in axes])
    fields, worst = [], []
    for quantity, function in functions.items():
        values = _sample(quantity, function, points)
        if np.isnan(values).any(axis=1).all():
            raise InputError(f"{quantity}: the function is NaN at every node; choose a box where "
                             "it has values")
        header = "x,y,z," + ("U" if quantity == "U" else ",".join(quantity + k for k in "xyz"))
        fields.append({"name": "grid", "file": Table(header, np.hstack([points, values])),
                       "length_unit": "m", "field_unit": _UNITS[quantity], "outside": outside})
        trial = _trial_points(axes, values)
        errors = _errors(quantity, fields[-1], trial, _true_field(quantity, function, trial, cell))
        worst.append((float(errors.max()), tuple(trial[errors.argmax()].tolist())))
        if worst[-1][0] > tolerance:
            warn(f"{quantity}: between the nodes the map is wrong by {worst[-1][0]:.2g} of the "
                 f"field, at {_show(worst[-1][1])}; use more nodes, or a box that keeps clear of "
                 "magnets, wires and electrodes")
    return FieldMap(tuple(fields), tuple(functions), tuple(map(len, axes)), *sorted(worst)[-1])
