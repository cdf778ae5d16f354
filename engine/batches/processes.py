"""Worker processes on this computer. They are kept between runs, and end with the process that started them.

Each has an executor of its own. A shared executor would lose all its batches if one process died.
"""

from __future__ import annotations

import copy
import ctypes
import io
import multiprocessing
import os
import pickle  # nosec B403
import signal
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager, suppress
from functools import cached_property
from multiprocessing import spawn
from pathlib import Path
from types import ModuleType
from typing import Any

from ..arrays import Indices
from ..catalogue.messages.running import OTHER_LIBRARIES
from ..errors import MainstayError
from ..interpreter import home, interpreter
from ..network.epanet.scratch import scratch_folder
from ..network.model import Network, bare
from . import remote
from .jobs import Batch, Job

# qgis_process exits without closing Python. The resource tracker then removes the pool's locks, and need not warn.
_QUIET_CLEAN_UP = "ignore:resource_tracker"
_STARTING = threading.Lock()
_idle: list[WorkerProcess] = []


class _WithoutFeatures(pickle.Pickler):
    def reducer_override(self, value: object) -> Any:
        if isinstance(value, Network):
            return bare(value).__reduce_ex__(pickle.HIGHEST_PROTOCOL)
        is_caching = any(isinstance(member, cached_property) for member in vars(type(value)).values())
        # Another thread may fill a cached property meanwhile, and a dictionary must not grow while it is pickled.
        return copy.copy(value).__reduce_ex__(pickle.HIGHEST_PROTOCOL) if is_caching else NotImplemented


def packed(job: Job) -> bytes:
    """Return a job as bytes for a worker process. The features of its networks are left out."""
    buffer = io.BytesIO()
    _WithoutFeatures(buffer, pickle.HIGHEST_PROTOCOL).dump(job)
    return buffer.getvalue()


def _without_a_window(python: Path) -> Path:
    windowless = python.with_name("pythonw.exe")
    return windowless if python.suffix.lower() == ".exe" and windowless.is_file() else python


@contextmanager
def _starting_python() -> Iterator[None]:
    """Within this block, `multiprocessing` starts QGIS's own Python, and does not run the user's script again."""
    python = _without_a_window(interpreter())
    needs_its_home = sys.platform == "darwin" and "PYTHONHOME" not in os.environ
    with _STARTING:
        executable, main = spawn.get_executable(), sys.modules["__main__"]
        spawn.set_executable(str(python))
        sys.modules["__main__"] = ModuleType("__main__")
        sys.argv = getattr(sys, "argv", [""])  # an embedded Python may have none
        sys.warnoptions.append(_QUIET_CLEAN_UP)
        os.environ.update(home() if needs_its_home else {})
        try:
            yield
        finally:
            if needs_its_home:
                os.environ.pop("PYTHONHOME", None)
            sys.warnoptions.remove(_QUIET_CLEAN_UP)
            sys.modules["__main__"] = main
            spawn.set_executable(executable)


class WorkerProcess:
    """A process that runs batches for one thread at a time. It takes a moment to start, and nobody waits for that."""

    def __init__(self) -> None:
        self._owner = os.getpid()
        self._folder = scratch_folder()
        self._open_job: str | None = None  # its token
        context = multiprocessing.get_context("spawn")
        with _starting_python():
            self.stopping = context.RawValue(ctypes.c_bool, False)
            self._executor = ProcessPoolExecutor(1, context, remote.begin, (self._folder.name, self.stopping))
            self._introduction = self._executor.submit(remote.introduce)

    def is_ready(self, wait: bool = False) -> bool:
        """Return whether it can take a batch. Raise an exception if it could not start."""
        if not (wait or self._introduction.done()):
            return False
        _, libraries = self._introduction.result()
        if libraries != remote.libraries():
            raise MainstayError(OTHER_LIBRARIES(theirs=libraries, ours=remote.libraries()))
        return True

    def run(self, job: bytes, token: str, batch: Indices) -> Batch:
        """Run a batch, and wait for its result. Raise BrokenProcessPool if the process has died."""
        has_job, self._open_job = self._open_job == token, None
        result = self._executor.submit(remote.run_packed, b"" if has_job else job, token, batch).result()
        self._open_job = token
        return result

    def put_back(self) -> None:
        """Close its job, and keep it for a later one."""
        self.stopping.value = False
        self._open_job = None
        with suppress(RuntimeError):  # it has died or was ended
            self._executor.submit(remote.close_job)
            _idle.append(self)

    def end(self) -> None:
        """End it, even in the middle of a batch. One that is still starting ends once it has started."""
        introduction = self._introduction
        has_started = introduction.done() and not introduction.cancelled() and not introduction.exception()
        alive = {child.pid for child in multiprocessing.active_children()}
        if has_started and (pid := introduction.result()[0]) in alive:
            with suppress(OSError):
                os.kill(pid, signal.SIGTERM)
        self._executor.shutdown(wait=has_started)
        with suppress(OSError):
            self._folder.cleanup()


def take_idle() -> WorkerProcess | None:
    """Return a process that an earlier job has left, or None if there is none."""
    with suppress(IndexError):
        while True:
            process = _idle.pop()
            if process._owner == os.getpid():  # a fork of the owner cannot use it
                return process
    return None


def end_idle() -> None:
    """End the processes that are kept for later runs."""
    while process := take_idle():
        process.end()
