"""One call of the library, with its errors, warnings, progress bar and Ctrl-C.

The call runs on a thread of its own. That leaves the caller's free to take signals, and OpenMP's
threads end with it, so that a process that is forked later can still start its own.
"""

import collections
import ctypes
import logging
import numbers
import os
import threading
import time
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import numpy as np

from . import _library
from ._errors import InputError, RunError, warn
from ._functions import Callbacks
from ._library import Outcome, decode, lib
from ._scenario import Document, Path, encode_path

T = TypeVar("T")
Folders = Path | Iterable[Path]

_POLL_SECONDS = 0.1
_BAR_AFTER_SECONDS = 1.0
_PATIENCE_SECONDS = 0.3  # how long Ctrl-C waits for work that has no file open


def _open_bar() -> Any:
    """A progress bar, or None without tqdm. It draws only on a terminal or in a notebook."""
    try:
        from tqdm.auto import tqdm
    except ImportError:
        return None
    return tqdm(total=1.0, leave=False, disable=None, bar_format="{l_bar}{bar}| {remaining} left")


class Context:
    """A larmor_context, and the one scenario that is read in it."""

    def __init__(self, document: Document, plugin_dirs: Folders, threads: int | None) -> None:
        if threads is not None and not (isinstance(threads, numbers.Integral)
                                        and 0 < int(threads) < 2**31):
            raise InputError(f"threads: this is {threads!r}; give a whole number from 1 up, or "
                             "None for all cores")
        folders = [plugin_dirs] if isinstance(plugin_dirs, (str, os.PathLike)) else plugin_dirs
        self._folders = [encode_path(folder, "plugin_dirs") for folder in folders]
        self._document = document
        self._notices: collections.deque[tuple[int, bytes]] = collections.deque()
        self._callbacks = Callbacks()
        self._scenario = ctypes.c_void_p()
        self.warnings: list[str] = []
        self.progress: float | None = None  # from 0 to 1, if the work wants a bar
        self._writes_files = False
        self._interrupted = False
        self._lock = threading.Lock()
        self.handle = lib.larmor_context_new()
        if not self.handle:
            raise MemoryError
        notices = self._notices
        self._listener = _library.Listener(lambda _, level, text: notices.append((level, text)))
        lib.larmor_context_set_listener(self.handle, self._listener, None)
        lib.larmor_context_set_threads(self.handle, int(threads or 0))

    def check(self, outcome: int) -> None:
        """Raises the library's error, if any. Particles that diverged give only a warning."""
        if outcome not in (Outcome.OK, Outcome.DIVERGED):
            message = self._document.locate(decode(lib.larmor_context_error(self.handle)))
            raise InputError(message) if outcome == Outcome.BAD_INPUT else RunError(message)

    def read_scenario(self, field_only: bool = False) -> ctypes.c_void_p:
        document = self._document
        for folder in self._folders:
            self.check(lib.larmor_context_add_plugin_dir(self.handle, folder))
        for name, functions in document.fields.items():
            self.check(lib.larmor_context_add_field(self.handle, name.encode(),
                                                    *self._callbacks.declare(functions)))
        for name, data in document.files.items():
            self.check(lib.larmor_context_add_file(self.handle, name.encode(), data, len(data)))
        while document.tables:
            name, table = document.tables.popitem()
            values = np.ascontiguousarray(table.values, dtype=np.float64)
            self.check(lib.larmor_context_add_table(
                self.handle, name.encode(), table.header.encode(), *values.shape,
                values.ctypes.data))
        if field_only:
            read = lib.larmor_scenario_load_field if document.is_file else \
                lib.larmor_scenario_parse_field
        else:
            read = lib.larmor_scenario_load if document.is_file else lib.larmor_scenario_parse
        settings = (ctypes.c_char_p * (len(document.settings) + 1))(*document.settings)
        self.check(read(self.handle, document.source, settings, ctypes.byref(self._scenario)))
        return self._scenario

    def begin_writing(self) -> None:
        """The work calls this before it opens any output. From then on, Ctrl-C waits for it."""
        with self._lock:
            if self._interrupted:
                raise KeyboardInterrupt
            self._writes_files = True

    def perform(self, work: Callable[[], T]) -> T:
        """Does the work on its own thread, and then frees the context."""
        results: list[T] = []
        failures: list[BaseException] = []
        finished = threading.Event()

        def attempt() -> None:
            try:
                results.append(work())
            except BaseException as failure:
                failures.append(failure)
            finally:
                with self._lock:
                    lib.larmor_scenario_free(self._scenario)
                    lib.larmor_context_free(self.handle)
                    finished.set()

        thread = threading.Thread(target=attempt, name="larmor")
        try:
            thread.start()
            self._watch(finished)
        finally:
            # Work that cannot stop at once, as on loading a large map, is left to end by itself.
            with self._lock:
                self._interrupted = True
                if not finished.is_set():
                    lib.larmor_context_interrupt(self.handle, True)
            if thread.ident is not None and finished.wait(
                    None if self._writes_files else _PATIENCE_SECONDS):
                thread.join()
        if self._callbacks.failures:
            raise self._callbacks.failures.pop(0)
        if failures:
            raise failures.pop().with_traceback(None)
        return results.pop()

    def _watch(self, finished: threading.Event) -> None:
        bar_due: float | None = time.monotonic() + _BAR_AFTER_SECONDS
        bar = None
        try:
            while not finished.wait(_POLL_SECONDS):
                self._pass_on_notices()
                if self.progress is None:
                    continue
                if bar_due is not None and time.monotonic() > bar_due:
                    bar, bar_due = _open_bar(), None
                if bar is not None:
                    bar.update(min(self.progress, 1.0) - bar.n)
        finally:
            if bar is not None:
                bar.close()
        self._pass_on_notices()

    def _pass_on_notices(self) -> None:
        # Once a user's function has raised, its field is NaN, and further warnings would mislead.
        while self._notices and not self._callbacks.failures:
            level, text = self._notices.popleft()
            message = self._document.locate(decode(text))
            if level == _library.WARNING:
                self.warnings.append(message)
                warn(message)
            else:
                logging.getLogger("larmor").info("%s", message)
