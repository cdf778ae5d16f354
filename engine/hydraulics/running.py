"""Run batches of scenarios on threads or on a cluster, and hand their results back in order.

The batches never depend on the number of workers, and each starts cold, so neither do the results.
"""

from __future__ import annotations

import os
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager

from ..arrays import Indices
from ..errors import Cancelled
from ..network.model import Network
from ..progress import Progress
from ..settings import Settings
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
                progress.check()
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

    def __enter__(self) -> Runner:
        return self

    def __exit__(self, error: object, *details: object) -> None:
        if error is None:
            self.checkpoint.discard()

    def map(self, name: str, job: Job, batches: Sequence[Indices], progress: Progress) -> Generator[Batch, None, None]:
        """`name` tells this job from the analysis's others: with the network and the settings, it fixes the results."""
        kept = [self.checkpoint.has(name, batch) for batch in batches]
        if any(kept):
            progress.say(
                f"Resuming: {sum(kept)} of {len(batches)} batches were kept from an earlier run with the same inputs."
            )
        waiting = deque(batch for batch, done in zip(batches, kept) if not done)
        if self.settings.scheduler.strip():
            pool = cluster(job, self.settings.scheduler, progress)
        else:
            pool = _threads(job, worker_count(self.settings), progress)
        with pool as (window, start):
            running: deque[Callable[[], Batch]] = deque()
            for index, (batch, done) in enumerate(zip(batches, kept)):
                while waiting and len(running) < window:
                    running.append(start(waiting.popleft()))
                result = self.checkpoint.load(name, batch) if done else None
                if result is None:
                    result = (start(batch) if done else running.popleft())()
                    self.checkpoint.save(name, batch, result, progress)
                progress.advance((index + 1) / len(batches))
                yield result


def in_batches(items: Indices, size: int) -> list[Indices]:
    return [items[first : first + size] for first in range(0, len(items), size)]
