"""The declarations of <larmor/larmor.h>, for ctypes."""

import ctypes
import enum
import os
import sys
from ctypes import CFUNCTYPE, POINTER, c_bool, c_char_p, c_double, c_int, c_size_t, c_uint64
from ctypes import c_void_p
from typing import Any


class Outcome(enum.IntEnum):
    OK = 0
    FAILED = 1
    BAD_INPUT = 2
    DIVERGED = 3
    INTERRUPTED = 4


WARNING = 1
TRAJECTORY, SECTION = 0, 1
STATUS_COUNT = 5
PROBE_COLUMNS = ("x", "y", "z", "U", "Ex", "Ey", "Ez", "Bx", "By", "Bz")


class Summary(ctypes.Structure):
    """The first members of larmor_summary, up to `progress`. Only that and `particles` are read
    here, so the others are grouped; a Result takes its summary from larmor_run_json."""

    _fields_ = [
        ("texts", c_char_p * 4),
        ("order_threads_ranks", c_int * 3),
        ("particles", c_uint64),
        ("step_counts", c_uint64 * 3),
        ("times_and_errors", c_double * 6),
        ("status_counts", c_uint64 * 4),
        ("losses", c_double * 2),
        ("progress", c_double),
    ]


class Rows(ctypes.Structure):
    _fields_ = [
        ("output", c_int),
        ("count", c_size_t),
        ("columns", c_size_t),
        ("names", POINTER(c_char_p)),
        ("values", c_void_p),
    ]


class Cell(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("text", c_char_p), ("number", c_double)]


class Axis(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("unit", c_char_p), ("bins", c_size_t),
                ("middles", c_void_p), ("edges", c_void_p), ("logarithmic", c_bool)]


class Histogram(ctypes.Structure):
    _fields_ = [("file", c_char_p), ("over_time", c_bool), ("unit", c_char_p),
                ("axis_count", c_size_t), ("axes", POINTER(Axis)), ("count", c_size_t),
                ("values", c_void_p), ("errors", c_void_p), ("outside", POINTER(c_double)),
                ("outside_share", c_double)]


Listener = CFUNCTYPE(None, c_void_p, c_int, c_char_p)
Progress = CFUNCTYPE(c_bool, c_void_p, POINTER(Summary))
Receiver = CFUNCTYPE(c_bool, c_void_p, POINTER(Rows))
ComparisonReceiver = CFUNCTYPE(None, c_void_p, POINTER(Cell), c_size_t)
BatchFunction = CFUNCTYPE(c_bool, c_void_p, c_size_t, c_void_p, c_double, c_void_p)


class Function(ctypes.Structure):
    _fields_ = [("batch", BatchFunction), ("data", c_void_p), ("point", c_void_p),
                ("timed", c_bool)]


_READ_SCENARIO = (c_int, c_void_p, c_char_p, POINTER(c_char_p), POINTER(c_void_p))

# The result, and then the arguments.
_PROTOTYPES: dict[str, tuple[Any, ...]] = {
    "version": (c_char_p,),
    "status_name": (c_char_p, c_int),
    "context_new": (c_void_p,),
    "context_free": (None, c_void_p),
    "context_add_plugin_dir": (c_int, c_void_p, c_char_p),
    "context_add_table": (c_int, c_void_p, c_char_p, c_char_p, c_size_t, c_size_t, c_void_p),
    "context_add_file": (c_int, c_void_p, c_char_p, c_char_p, c_size_t),
    "context_add_field": (c_int, c_void_p, c_char_p, *[POINTER(Function)] * 3),
    "context_set_threads": (None, c_void_p, c_int),
    "context_set_listener": (None, c_void_p, Listener, c_void_p),
    "context_set_receiver": (None, c_void_p, Receiver, c_void_p, c_bool),
    "context_interrupt": (None, c_void_p, c_bool),
    "context_error": (c_char_p, c_void_p),
    "scenario_load": _READ_SCENARIO,
    "scenario_parse": _READ_SCENARIO,
    "scenario_load_field": _READ_SCENARIO,
    "scenario_parse_field": _READ_SCENARIO,
    "scenario_free": (None, c_void_p),
    "scenario_probe_columns": (c_int, c_void_p, POINTER(c_char_p), POINTER(c_double), c_size_t,
                               c_void_p, c_void_p),
    "scenario_compare": (c_int, c_void_p, ComparisonReceiver, c_void_p),
    "run_new": (c_int, c_void_p, POINTER(c_void_p)),
    "run_free": (None, c_void_p),
    "run_execute": (c_int, c_void_p, Progress, c_void_p),
    "run_resume": (c_int, c_void_p, Progress, c_void_p),
    "run_summary": (POINTER(Summary), c_void_p),
    "run_columns": (POINTER(c_char_p), c_void_p),
    "run_particles": (c_int, c_void_p, c_uint64, c_size_t, c_void_p),
    "run_statistics": (c_bool, c_void_p, ComparisonReceiver, c_void_p),
    "run_histogram": (POINTER(Histogram), c_void_p, c_size_t),
    "run_json": (c_char_p, c_void_p),
}


def _load() -> ctypes.CDLL:
    soname = "liblarmor.1.dylib" if sys.platform == "darwin" else "liblarmor.so.1"
    own = os.path.join(os.path.dirname(__file__), "_prefix", "lib", soname)
    path = os.environ.get("LARMOR_LIBRARY") or own
    try:
        library = ctypes.CDLL(path)
        for name, (result, *arguments) in _PROTOTYPES.items():
            function = getattr(library, f"larmor_{name}")
            function.restype, function.argtypes = result, arguments
    except (OSError, AttributeError) as error:
        raise ImportError(
            f"cannot use Larmor's library: {error}; install the package with pip, or set "
            "LARMOR_LIBRARY to the liblarmor.so of a build of the same version"
        ) from None
    return library


lib = _load()


def decode(text: bytes) -> str:
    return text.decode(errors="backslashreplace")


def version() -> str:
    return decode(lib.larmor_version())
