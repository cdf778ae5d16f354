"""The side of a worker that lives in another process, on this computer or on a cluster."""

from __future__ import annotations

import ctypes
import multiprocessing
import os
import pickle  # nosec B403
import shutil
import signal
import tempfile
import threading
from collections.abc import Callable

import numpy as np
import scipy

from ..arrays import Indices
from ..errors import Cancelled
from ..network.epanet.toolkit import library
from ..version import VERSION
from .jobs import Batch, Job

_own = threading.local()  # the open `worker` with the `token` of its job, and the flag `stopping`


def release() -> str:
    return f"Mainstay {VERSION} with EPANET {library().version}"


def libraries() -> str:
    """Return the versions of all that a result depends on."""
    return f"{release()}, numpy {np.__version__} and scipy {scipy.__version__}"


def close_job() -> None:
    if getattr(_own, "token", None):
        _own.token = None
        _own.worker.close()
        del _own.worker


def run_batch(job: Callable[[], Job], token: str, batch: Indices, check: Callable[[], None]) -> Batch:
    """Run one batch. Each thread keeps its last job open, and asks for the `job` only if the `token` is new."""
    if getattr(_own, "token", None) != token:
        close_job()
        _own.worker = job().open()
        _own.token = token
    return _own.worker.run(batch, check)


def _end_with_parent(folder: str) -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        shutil.rmtree(folder, ignore_errors=True)
        os._exit(0)


def begin(folder: str, stopping: ctypes.c_bool) -> None:
    """Set a new process up. It keeps its temporary files in `folder`, and stops its batch if `stopping` is set."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches the parent too, and the parent ends its workers
    threading.Thread(target=_end_with_parent, args=(folder,), daemon=True).start()
    tempfile.tempdir = folder
    _own.stopping = stopping


def introduce() -> tuple[int, str]:
    """Return the id of this process, and its `libraries`."""
    return os.getpid(), libraries()


def _check() -> None:
    if _own.stopping.value:
        raise Cancelled


def run_packed(packed: bytes, token: str, batch: Indices) -> Batch:
    """Run one batch of a job that the parent has pickled. It sends that only with the job's first batch."""
    return run_batch(lambda: pickle.loads(packed), token, batch, _check)  # nosec B301
