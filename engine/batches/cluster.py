"""Run batches on a Dask cluster. Its workers need this release of Mainstay and the same version of EPANET."""

from __future__ import annotations

import time
import uuid
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING

from ..arrays import Indices
from ..catalogue.messages.running import (
    CLUSTER_FAILED,
    CLUSTER_LACKS_PACKAGE,
    NO_DASK,
    NO_SCHEDULER,
    NO_WORKER,
    SCHEDULER_GONE,
    WORKER_DIFFERS,
    WORKERS_DIE,
)
from ..errors import InputError, MainstayError
from ..progress import Progress
from ..version import VERSION
from .jobs import Batch, Job, Pool
from .remote import release, run_batch

if TYPE_CHECKING:
    from distributed import Client, Future

CONNECT_SECONDS = 10
NO_WORKER_SECONDS = 60


def _run(job: Job, token: str, ours: str, batch: Indices) -> Batch:
    """Run one batch on a worker of the cluster. `ours` is the release of the computer that sent it."""
    if ours != release():
        raise MainstayError(WORKER_DIFFERS(theirs=release(), ours=ours))
    return run_batch(lambda: job, token, batch, lambda: None)


def _hold(job: Job) -> Job:
    return job


class _Opaque:
    """A wrapper that keeps Dask from taking the job's dataclasses apart."""

    def __init__(self, job: Job) -> None:
        self.open = job.open


def _connect(address: str) -> Client:
    try:
        import distributed
    except ImportError:
        raise InputError(NO_DASK()) from None
    try:
        return distributed.Client(address.strip(), timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(NO_SCHEDULER(address=address, reason=error)) from None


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
                raise MainstayError(NO_WORKER(address=address)) from None


def _explained(error: Exception, client: Client, address: str) -> str:
    import distributed

    if client.status != "running" or isinstance(error, (OSError, CancelledError)):
        return SCHEDULER_GONE(address=address)
    if isinstance(error, distributed.KilledWorker):
        return WORKERS_DIE(address=address)
    # A scheduler that cannot unpack a task sends back a text, not the ImportError.
    lacks_package = isinstance(error, ImportError) or "deserializ" in str(error)
    text = CLUSTER_LACKS_PACKAGE if lacks_package else CLUSTER_FAILED
    return text(address=address, reason=repr(error), version=VERSION)


@contextmanager
def cluster(job: Job, address: str, progress: Progress) -> Iterator[Pool]:
    with _connect(address) as client:
        token = uuid.uuid4().hex

        def start(batch: Indices) -> Callable[[], Batch]:
            future = client.submit(_run, held, token, release(), batch, pure=False)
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
