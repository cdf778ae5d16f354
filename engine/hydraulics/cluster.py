"""The same batches on a Dask cluster. Its workers need this release of Mainstay and the same EPANET."""

from __future__ import annotations

import threading
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ..arrays import Array
from ..errors import InputError, MainstayError
from ..network.epanet.toolkit import library
from ..progress import Progress
from ..version import VERSION

CONNECT_SECONDS = 10
NO_WORKER_SECONDS = 60
_LOCAL = threading.local()


def _release() -> str:
    return f"Mainstay {VERSION} with EPANET {library().version}"


def _run(job: Any, token: str, release: str, batch: Array) -> dict[str, Array]:
    """On a worker. Each of its threads keeps the last job's handle open."""
    if release != _release():
        raise MainstayError(f"A Dask worker has {_release()}, and this computer {release}. Install the same on both.")
    if getattr(_LOCAL, "token", None) != token:
        if getattr(_LOCAL, "token", None):
            _LOCAL.token = None
            _LOCAL.worker.close()
        _LOCAL.worker, _LOCAL.token = job.open(), token
    return _LOCAL.worker.run(batch, lambda: None)


def _hold(job: Any) -> Any:
    return job


class _Opaque:
    """Keeps Dask from taking the job's dataclasses apart."""

    def __init__(self, job: Any) -> None:
        self.open = job.open


@contextmanager
def cluster(job: Any, address: str, progress: Progress) -> Iterator[Any]:
    try:
        import distributed
    except ImportError:
        raise InputError(
            "SCHEDULER needs the Python package 'distributed', which is not installed. Install it, or leave "
            "SCHEDULER empty."
        ) from None
    try:
        client = distributed.Client(address.strip(), timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at '{address}' ({error}). Check the address, or leave SCHEDULER empty."
        ) from None
    with client:
        token = uuid.uuid4().hex

        def start(batch: Array) -> Callable[[], dict[str, Array]]:
            future = client.submit(_run, held, token, _release(), batch, pure=False)

            def result() -> dict[str, Array]:
                staffed = time.monotonic()
                while True:
                    progress.check()
                    try:
                        return future.result(0.5)
                    except (TimeoutError, distributed.TimeoutError):
                        if client.nthreads():
                            staffed = time.monotonic()
                        elif time.monotonic() - staffed > NO_WORKER_SECONDS:
                            raise MainstayError(
                                f"The Dask scheduler at '{address}' has had no worker for a minute. Start one, and "
                                "run again."
                            ) from None

            return result

        try:
            # A task, not scattered data: the scheduler can then make it again when its worker dies.
            held = client.submit(_hold, _Opaque(job), pure=False)
            yield 4 * max(sum(client.nthreads().values()), 2), start
        except MainstayError:
            raise
        except Exception as error:
            raise MainstayError(
                f"The Dask cluster at '{address}' failed: {error!r}. Its scheduler and workers need the package "
                "qgis-mainstay."
            ) from error
