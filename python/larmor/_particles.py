"""Groups of particles that are given as arrays, which the library takes as tables."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._arrays import Table, as_floats, as_vectors
from ._errors import InputError

GROUP = re.compile(r"particles(?:\.\d+)?", re.IGNORECASE)

_VECTORS = {"position": "x,y,z", "velocity": "vx,vy,vz", "momentum": "px,py,pz"}
_NUMBERS = {"start_time": "t", "weight": "weight"}  # each key, with its column
_ARRAY_KEY = re.compile(rf"({GROUP.pattern})\.({'|'.join([*_VECTORS, *_NUMBERS])})", re.IGNORECASE)


def _has_rows(value: Any) -> bool:
    if isinstance(value, (list, tuple)):
        return bool(value) and (isinstance(value[0], (list, tuple))
                                or getattr(value[0], "ndim", 0) > 0)
    return bool(getattr(value, "ndim", 0) > 1)


def _is_sequence(value: Any) -> bool:
    return isinstance(value, (list, tuple)) or bool(getattr(value, "ndim", 0) > 0)


def _in_lower_case(group: Mapping[Any, Any]) -> dict[Any, Any]:
    lowered = {str(key).lower(): value for key, value in group.items()}
    return lowered if len(lowered) == len(group) else dict(group)


def _has_arrays(group: Any) -> bool:
    return isinstance(group, Mapping) and any(
        str(key).lower() == "momentum" or str(key).lower() in _VECTORS and _has_rows(value)
        for key, value in group.items())


def _table_of_vectors(group: Mapping[Any, Any], place: str) -> Table:
    keys = [key for key in _VECTORS if group.get(key) is not None]
    if len(keys) not in (1, 2) or keys[0] != "position":
        raise InputError(f"{place}: arrays need \"position\" and either \"velocity\" or "
                         f"\"momentum\", but this has {keys}; give those two")
    for key in ("file", "count"):
        if group.get(key) is not None:
            raise InputError(f"{place}.{key}: the arrays give each particle already; remove it")
    for key in keys:
        if isinstance(group[key], Mapping):
            raise InputError(f"{place}.{key}: a distribution cannot go with an array; draw its "
                             "values with NumPy, and give both as arrays")
    arrays = [as_vectors(group[key], f"{place}.{key}") for key in keys]
    counts = {len(array) for array in arrays if array.ndim > 1}
    if len(counts) > 1 or 0 in counts or any(array.ndim > 2 for array in arrays):
        others = "".join(f" and {key} has {a.shape}" for key, a in zip(keys[1:], arrays[1:]))
        raise InputError(f"{place}: {keys[0]} has the shape {arrays[0].shape}{others}; give each "
                         "one row for each particle, as (n, 3), or one vector for all")
    values = np.empty((counts.pop(), 3 * len(keys)))
    for k, array in enumerate(arrays):
        values[:, 3 * k:3 * k + 3] = array
    return Table(",".join(_VECTORS[key] for key in keys), values)


def _with_column(table: Table, name: str, values: Any, place: str) -> Table:
    column = as_floats(values, place)
    if column.shape != (len(table.values),):
        raise InputError(f"{place}: this has the shape {column.shape}, for {len(table.values)} "
                         f"particles; give one {'time' if name == 't' else name} for each, or one "
                         "for all")
    return Table(f"{table.header},{name}", np.column_stack([table.values, column]))


def with_particle_tables(particles: Any, place: str) -> Any:
    """The same group, or list of groups, with a table in place of its arrays."""
    if isinstance(particles, (list, tuple)):
        return [with_particle_tables(group, f"{place}.{k}") for k, group in enumerate(particles)]
    if not _has_arrays(particles):
        return particles
    group = _in_lower_case(particles)
    if not _has_rows(group.get("position")) and "momentum" in group:
        if not _has_rows(group["momentum"]):
            group["momentum"] = [group["momentum"]]
    table = _table_of_vectors(group, place)
    for key, name in _NUMBERS.items():
        if _is_sequence(group.get(key)):
            table = _with_column(table, name, group[key], f"{place}.{key}")
            group[key] = "file"
    return {**{key: value for key, value in group.items() if key not in _VECTORS}, "file": table}


def _with_edit(groups: Any, place: str, edit: dict[str, Any]) -> Any:
    """The group, or list of groups, with the one at `place` edited. None if no arrays are there."""
    is_list = isinstance(groups, (list, tuple))
    listed = list(groups) if is_list else [groups]
    index = int(place.partition(".")[2] or 0)
    exists = index < len(listed) and ("." in place or len(listed) == 1)
    if not (exists and isinstance(listed[index], Mapping)
            and (_has_arrays(listed[index]) or _has_arrays(edit))):
        return None
    group = {**_in_lower_case(listed[index]), **edit}
    listed[index] = {key: value for key, value in group.items() if value is not None}
    return listed if is_list else listed[0]


def with_settings_applied(scenario: Any, settings: Mapping[Any, Any]) -> tuple[Any, dict[Any, Any]]:
    """Applies the settings that replace one array of a group, and returns the others.

    The library cannot apply them, since it sees a group's arrays as one table.
    """
    edits: dict[str, dict[str, Any]] = {}
    for key, value in settings.items():
        found = _ARRAY_KEY.fullmatch(str(key))
        if found and (found[2].lower() in _VECTORS or _is_sequence(value)):
            edits.setdefault(found[1].lower(), {})[found[2].lower()] = value
    rest = dict(settings)
    for place, edit in edits.items():
        spelt = {str(key).lower(): key for key in rest}
        whole = spelt.get(place, spelt.get("particles"))  # a setting that replaces the group
        if whole is not None:
            edited = _with_edit(rest[whole], "particles" if place in spelt else place, edit)
            if edited is None:
                continue
            rest[whole] = edited
        elif isinstance(scenario, Mapping):
            edited = _with_edit(_in_lower_case(scenario).get("particles"), place, edit)
            if edited is None:
                continue
            scenario = {**_in_lower_case(scenario), "particles": edited}
        elif not _has_arrays(edit):
            continue
        for key in edit:
            del rest[spelt[f"{place}.{key}"]]
        if whole is None and not isinstance(scenario, Mapping):
            # The YAML file's own starts give way to the table.
            dropped = ["position", "velocity", "count"]
            group = {**dict.fromkeys(dropped), **with_particle_tables(edit, place)}
            rest.update({f"{place}.{key}": value for key, value in group.items()})
    return scenario, rest
