"""Run batches of scenarios on threads or on a cluster, and hand their results back in order.

The batches never depend on the number of workers, and each starts cold, so neither do the results.
"""

from __future__ import annotations

import os
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

import numpy as np

from ..arrays import Indices
from ..errors import Cancelled
from ..network.model import Network
from ..progress import Progress
from ..settings import Settings
from .cache import Cache
from .checkpoints import Checkpoint
from .cluster import cluster
from .jobs import Batch, Job, Pool


@contextmanager
def _threads(job: Job, count: int, progress: Progress) -> Iterator[Pool]:
    local = threading.local()
    workers = []
    stopping = threading.Event()

    def check() -> None:
        if stopping.is_set():
            raise Cancelled

    def run(batch: Indices) -> Batch:
        if not hasattr(local, "worker"):
            local.worker = job.open()
            workers.append(local.worker)
        return local.worker.run(batch, check)

    def start(batch: Indices) -> Callable[[], Batch]:
        future = pool.submit(run, batch)

        def result() -> Batch:
            while not wait([future], 0.1).done:
                progress.wait()
            return future.result()

        return result

    pool = ThreadPoolExecutor(count, "mainstay")
    try:
        yield Pool(4 * count, start)
    finally:
        stopping.set()
        pool.shutdown(cancel_futures=True)
        for worker in workers:
            worker.close()


def worker_count(settings: Settings) -> int:
    return settings.workers or (
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    )


class Runner:
    """Use it as a context around one analysis: its checkpoint goes only when that ends well."""

    def __init__(self, network: Network, settings: Settings) -> None:
        self.settings = settings
        self.checkpoint = Checkpoint(network, settings)
        self.cache = Cache(settings)
        self._reused = 0  # batches

    def __enter__(self) -> Runner:
        return self

    def __exit__(self, error: object, *details: object) -> None:
        self.cache.trim()
        if error is None:
            self.checkpoint.discard()

    def _pool(self, job: Job, progress: Progress) -> AbstractContextManager[Pool]:
        if self.settings.scheduler.strip():
            return cluster(job, self.settings.scheduler, progress)
        return _threads(job, worker_count(self.settings), progress)

    def _from_cache(self, path: Path | None, progress: Progress) -> Batch | None:
        result = self.cache.load(path)
        self._reused += result is not None
        if result is not None and self._reused == 1:
            progress.say("Earlier runs with the same hydraulic inputs left results in the cache, and those are reused.")
        return result

    def once(self, inputs: object, work: Callable[[], Batch], progress: Progress) -> Batch:
        """The result of work in this thread that depends on `inputs` alone; from the cache, if it is there."""
        (path,) = self.cache.paths(inputs, [np.zeros(0, int)])
        result = self._from_cache(path, progress)
        if result is None:
            progress.announce()
            result = work()
            self.cache.save(path, result, progress)
        return result

    def map(
        self, name: str, job: Job, batches: list[Indices], progress: Progress, costs: Sequence[float] = ()
    ) -> Generator[Batch, None, None]:
        """`name` tells this job from the analysis's others: with the network and the settings, it fixes the results.

        The batches' `costs` are for the progress, and in any unit. Without them, all cost the same.
        """
        spent = np.cumsum(costs or np.ones(len(batches)))
        paths = self.cache.paths(job, batches)
        resumed = [self.checkpoint.has(name, batch) for batch in batches]
        if any(resumed):
            progress.say(
                f"Resuming: {sum(resumed)} of {len(batches)} batches were kept from an earlier run with the same "
                "inputs."
            )
        kept = [is_resumed or bool(path and os.path.isfile(path)) for is_resumed, path in zip(resumed, paths)]
        waiting = deque(batch for batch, is_kept in zip(batches, kept) if not is_kept)
        with self._pool(job, progress) as (window, start):
            running: deque[Callable[[], Batch]] = deque()
            for index, (batch, path, is_kept) in enumerate(zip(batches, paths, kept)):
                while waiting and len(running) < window:
                    running.append(start(waiting.popleft()))
                result = self._from_cache(path, progress) or self.checkpoint.load(name, batch) if is_kept else None
                if result is None:
                    progress.announce()
                    result = (start(batch) if is_kept else running.popleft())()
                    self.checkpoint.save(name, batch, result, progress)
                    self.cache.save(path, result, progress)
                progress.advance(float(spent[index] / spent[-1]))
                yield result


def in_batches(items: Indices, size: int) -> list[Indices]:
    return [items[first : first + size] for first in range(0, len(items), size)]
