"""The same batches on a Dask cluster. Its workers need this release of Mainstay and the same EPANET."""

from __future__ import annotations

import threading
import time
import uuid
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING

from ..arrays import Indices
from ..errors import InputError, MainstayError
from ..network.epanet.toolkit import library
from ..progress import Progress
from ..version import VERSION
from .jobs import Batch, Job, Pool

if TYPE_CHECKING:
    from distributed import Client, Future

CONNECT_SECONDS = 10
NO_WORKER_SECONDS = 60
_LOCAL = threading.local()


def _release() -> str:
    return f"Mainstay {VERSION} with EPANET {library().version}"


def _run(job: Job, token: str, release: str, batch: Indices) -> Batch:
    """On a worker. Each of its threads keeps the last job's handle open."""
    if release != _release():
        raise MainstayError(f"A Dask worker has {_release()}, and this computer {release}. Install the same on both.")
    if getattr(_LOCAL, "token", None) != token:
        if getattr(_LOCAL, "token", None):
            _LOCAL.token = None
            _LOCAL.worker.close()
        _LOCAL.worker = job.open()
        _LOCAL.token = token
    return _LOCAL.worker.run(batch, lambda: None)


def _hold(job: Job) -> Job:
    return job


class _Opaque:
    """Keeps Dask from taking the job's dataclasses apart."""

    def __init__(self, job: Job) -> None:
        self.open = job.open


def _connect(address: str) -> Client:
    try:
        import distributed
    except ImportError:
        raise InputError(
            "SCHEDULER needs the Python package 'distributed', which is not installed. Install it, or leave "
            "SCHEDULER empty."
        ) from None
    try:
        return distributed.Client(address.strip(), timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at '{address}' ({error}). Check the address, or leave SCHEDULER empty."
        ) from None


def _await(future: Future, client: Client, address: str, progress: Progress) -> Batch:
    import distributed

    staffed = time.monotonic()
    while True:
        progress.wait()
        try:
            return future.result(0.5)
        except (TimeoutError, distributed.TimeoutError):
            if client.nthreads():
                staffed = time.monotonic()
            elif time.monotonic() - staffed > NO_WORKER_SECONDS:
                raise MainstayError(
                    f"The Dask scheduler at '{address}' has had no worker for a minute. Start one, and run again."
                ) from None


def _explained(error: Exception, client: Client, address: str) -> str:
    import distributed

    if client.status != "running" or isinstance(error, (OSError, CancelledError)):
        return f"The Dask scheduler at '{address}' stopped answering. Start it again, or leave SCHEDULER empty."
    if isinstance(error, distributed.KilledWorker):
        return f"Workers of the Dask cluster at '{address}' keep dying. Look at their logs; they may lack memory."
    # A scheduler that cannot unpack a task sends back a text, not the ImportError.
    text = f"The Dask cluster at '{address}' failed: {error!r}."
    if isinstance(error, ImportError) or "deserializ" in str(error):
        text += f" Its scheduler and workers need the package qgis-mainstay {VERSION}."
    return text


@contextmanager
def cluster(job: Job, address: str, progress: Progress) -> Iterator[Pool]:
    with _connect(address) as client:
        token = uuid.uuid4().hex

        def start(batch: Indices) -> Callable[[], Batch]:
            future = client.submit(_run, held, token, _release(), batch, pure=False)
            return partial(_await, future, client, address, progress)

        try:
            # A task, not scattered data: the scheduler can then make it again when its worker dies.
            held = client.submit(_hold, _Opaque(job), pure=False)
            threads = sum(client.nthreads().values())
            yield Pool(4 * max(threads, 2), start)
        except MainstayError:
            raise
        except Exception as error:
            raise MainstayError(_explained(error, client, address)) from error
