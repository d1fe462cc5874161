"""Writes a dict and its settings as YAML. Only the library knows what the keys mean."""

import numbers
import os
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._arrays import Table, refuse_units
from ._errors import InputError
from ._functions import Field
from ._grid import Archive
from ._particles import GROUP, with_particle_tables, with_settings_applied
from ._tables import as_csv, has_columns, has_mixed_endings, table_of_columns

Path = str | os.PathLike[str]
Scenario = Path | Mapping[str, Any]
Settings = Mapping[str, Any] | None

_DEEPEST = 64
_NEEDS_ESCAPE = re.compile(r"[^ !#-\[\]-~]")
_SURROGATE = re.compile(r"[\ud800-\udfff]")
_PLACE_IN_TABLE = re.compile(r"^(<[\w.]+>'*):(\d+)(?::\d+)?")
_ARGUMENTS = {"--set": "set", "--resume": "resume=True", "-L": "plugin_dirs"}
_OPTION = re.compile(r"(?<![^ ])(--set|--resume|-L)(?=[ :;,]|$)")
_LINE_AND_COLUMN = re.compile(r"(?<![\w/.\"-])scenario:(\d+)(?::\d+)?")


def encode_path(path: Path, place: str) -> bytes:
    if not isinstance(path, (str, os.PathLike)) or b"\0" in os.fsencode(path):
        raise InputError(f"{place}: {path!r:.80} is no path; give a str or a pathlib.Path")
    return os.fsencode(path)


def _quote(text: str) -> str:
    return '"' + _NEEDS_ESCAPE.sub(lambda found: f"\\U{ord(found[0]):08x}", text) + '"'


def _scalar(value: object, place: str) -> str:
    if value is None:
        return "null"
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, (int, np.integer)):
        return str(int(value))
    if isinstance(value, (float, numbers.Real)):
        return repr(float(value))
    if isinstance(value, (str, os.PathLike)):
        if _SURROGATE.search(os.fsdecode(value)):
            raise InputError(f"{place}: {value!r:.80} is not UTF-8; rename the file")
        return _quote(os.fsdecode(value))
    remedy = "give a number, text, a list or a dict"
    if callable(value):
        remedy = "larmor.field or larmor.tabulate turns a function into a field"
    raise InputError(f"{place}: a scenario cannot hold a {type(value).__name__}; {remedy}")


class Document:
    """What the library needs to read a scenario: a path or YAML, settings and tables."""

    def __init__(self, scenario: Scenario, settings: Settings) -> None:
        self.tables: dict[str, Table] = {}
        self.files: dict[str, bytes] = {}
        self.fields: dict[str, Field] = {}
        self._lines: list[tuple[str, str]] = []  # each with the path of its key
        self.is_file = not isinstance(scenario, Mapping)
        self._may_have_only = self.is_file  # only the library reads a YAML file
        if not isinstance(settings, Mapping | None):
            raise InputError("set: this is no dict; write it as {\"time.step\": 0.1}")
        scenario, settings = with_settings_applied(scenario, settings or {})
        if isinstance(scenario, Mapping):
            self._put(scenario, "", "", 0)
            self.source = "\n".join(text for text, _ in self._lines).encode()
        elif isinstance(scenario, (str, os.PathLike)):
            self.source = encode_path(scenario, "scenario")
        else:
            raise InputError(f"scenario: this is a {type(scenario).__name__}; give the path of a "
                             "YAML file, or a dict such as {\"field\": ...}")
        self.settings = [self._setting(key, value) for key, value in settings.items()]
        # The library's tables hold only numbers, so one whose text matters goes as a CSV file.
        # Text is far slower, so no other does.
        for name, table in list(self.tables.items()):
            if table.endings and (self._may_have_only or has_mixed_endings(table)):
                self.files[name] = as_csv(self.tables.pop(name))

    def locate(self, message: str) -> str:
        """Rewrites a message of the library's in Python's terms: keys and rows replace the lines
        of text that the user has never seen, and arguments replace the command's options."""

        def key(found: re.Match[str]) -> str:
            line = min(int(found[1]), len(self._lines))
            return self._lines[line - 1][1] or "scenario"

        def row(found: re.Match[str]) -> str:
            index = int(found[2]) - 2  # lines count from 1, and the first is the header
            return f"{found[1]}, row {index}" if found[1] in self.files and index >= 0 else found[1]

        message = _PLACE_IN_TABLE.sub(row, message)
        message = _OPTION.sub(lambda found: _ARGUMENTS[found[0]], message)
        return _LINE_AND_COLUMN.sub(key, message) if self._lines else message

    def _setting(self, key: str, value: object) -> bytes:
        if not isinstance(key, str) or "=" in key or not key.isprintable():
            raise InputError(f"set: {key!r} is no key; write a dotted path, such as \"time.step\"")
        first = len(self._lines)
        if value is not None:
            self._put(value, key, "", 0)
        text = " ".join(text for text, _ in self._lines[first:])
        del self._lines[first:]
        return f"{key}={text}".encode()

    def _put(self, value: Any, place: str, lead: str, depth: int) -> None:
        """Gives each value a line of its own, which begins with `lead`."""
        group, _, last_key = place.lower().rpartition(".")
        key_in_group = last_key if GROUP.fullmatch(group) else None
        self._may_have_only |= key_in_group == "only"
        if isinstance(value, (str, int, float)):
            self._lines.append((lead + _scalar(value, place), place))
            return
        if depth > _DEEPEST:
            raise InputError(f"{place:.80}: this is nested too deeply; see that it does not hold "
                             "itself")
        if GROUP.fullmatch(place):
            value = with_particle_tables(value, place)
        if key_in_group == "file" and isinstance(value, Mapping):
            value = table_of_columns(value, place)
        if not isinstance(value, (list, dict)):
            value = self._plain(value, place)
        if isinstance(value, Mapping):
            brackets = "{}"
            items = [(str(key), f"{_quote(str(key))}: ", item) for key, item in value.items()]
        elif isinstance(value, list):
            brackets = "[]"
            items = [(str(k), "", item) for k, item in enumerate(value)]
        else:
            self._lines.append((lead + _scalar(value, place), place))
            return
        self._lines.append((lead + brackets[0], place))
        for k, (key, label, item) in enumerate(items):
            inner = f"{place}.{key}" if place else key
            self._put(item, inner, (", " if k else "") + label, depth + 1)
        self._lines.append((brackets[1], place))

    def _plain(self, value: Any, place: str) -> Any:
        """What YAML can hold: an array becomes a list, and a table or a Field a name."""
        if isinstance(value, Field):
            name = f"python-{len(self.fields) + 1}"
            self.fields[name] = value
            return name
        if isinstance(value, Archive):
            name = self._unused_name(f"<arrays of {place.removesuffix('.file')}>")
            self.files[name] = value.data
            return name
        if isinstance(value, Mapping):
            return value
        refuse_units(value, place)
        if np.ma.is_masked(value) and not value.dtype.names:  # type: ignore[no-untyped-call]
            raise InputError(f"{place}: this has a masked value; give a number in its place")
        if has_columns(value):
            value = table_of_columns(value, place)
        if isinstance(value, Table):
            name = self._unused_name(f"<{place.removesuffix('.file')}>")
            self.tables[name] = value
            return name
        if isinstance(value, (tuple, range)):
            return list(value)
        return value.tolist() if hasattr(value, "tolist") else value

    def _unused_name(self, name: str) -> str:
        while name in self.tables or name in self.files:
            name += "'"
        return name
