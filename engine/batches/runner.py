"""Run batches of scenarios on this computer or on a cluster, and return their results in order.

The results do not depend on the number of workers. The batches are always the same, and each starts without any state
from an earlier one.
"""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Generator, Sequence
from contextlib import AbstractContextManager

import numpy as np

from ..arrays import Indices
from ..catalogue.messages.running import RESUMING
from ..catalogue.settings.general import RunSettings
from ..errors import Cancelled
from ..progress import Progress
from .cluster import cluster
from .head_start import HeadStart
from .jobs import Batch, Job, Pool, Separable
from .local import Cores
from .processes import end_idle
from .store import Store


def worker_count(settings: RunSettings) -> int:
    return settings.workers or (
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    )


def _inputs_of(job: Job, batches: list[Indices]) -> list[object]:
    """Return all that each batch's result depends on."""
    if isinstance(job, Separable):
        return [job.inputs_of(batch) for batch in batches]
    return [(job, np.asarray(batch, np.int64)) for batch in batches]


class Runner:
    """The runner of the jobs of one analysis.

    Use it as a context manager around the analysis, so that the store knows how the analysis ended.
    """

    def __init__(self, settings: RunSettings, progress: Progress) -> None:
        self.workers = worker_count(settings)
        self._cores = Cores(self.workers)
        self._scheduler = settings.scheduler.strip()
        self._store = Store(settings)
        self._progress = progress
        self._head_starts: list[HeadStart] = []

    def __enter__(self) -> Runner:
        return self

    def __exit__(self, error: object, *details: object) -> None:
        for head_start in self._head_starts:
            head_start.stop()
        if error is None:
            self._store.finish(self._progress)
        self._store.trim()
        if error in (Cancelled, KeyboardInterrupt) and self._cores.wants_processes:
            end_idle()

    def _pool(self, job: Job, progress: Progress) -> AbstractContextManager[Pool]:
        if self._scheduler:
            return cluster(job, self._scheduler, progress)
        return self._cores.pool(job, progress)

    def begin(self, inputs: object, work: Callable[[Progress], Batch]) -> None:
        """Begin the work that `once` will be asked for, unless its result is stored or there is only one core."""
        (name,) = self._store.names([inputs])
        if self.workers > 1 and not self._store.has(name):
            self._head_starts.append(HeadStart(inputs, work))

    def once(self, inputs: object, work: Callable[[Progress], Batch], progress: Progress) -> Batch:
        """Return the result of `work` from the store, or else compute it on this computer and store it.

        The result must depend only on `inputs`.
        """
        (name,) = self._store.names([inputs])
        result = self._store.load(name, progress)
        if result is None:
            progress.announce()
            begun = next((head_start for head_start in self._head_starts if head_start.is_for(inputs)), None)
            result = begun.result(progress) if begun else work(progress)
            self._store.save(name, result, progress)
        return result

    def map(
        self, job: Job, batches: list[Indices], progress: Progress, costs: Sequence[float] = ()
    ) -> Generator[Batch, None, None]:
        """Yield the result of each batch, in order.

        The batches' `costs` are used to report progress, and can be in any unit. Without them, all batches cost the
        same.
        """
        spent = np.cumsum(costs or np.ones(len(batches)))
        names = self._store.names(_inputs_of(job, batches))
        if resumed := sum(map(self._store.is_from_a_stopped_run, names)):
            progress.tell(RESUMING(resumed, total=len(batches)))
        stored = [self._store.has(name) for name in names]
        waiting = deque(batch for batch, is_stored in zip(batches, stored) if not is_stored)
        with self._pool(job, progress) as (window, start):
            running: deque[Callable[[], Batch]] = deque()
            for index, (batch, name, is_stored) in enumerate(zip(batches, names, stored)):
                while waiting and len(running) < window:
                    running.append(start(waiting.popleft()))
                result = self._store.load(name, progress) if is_stored else None
                if result is None:
                    progress.announce()
                    await_result = start(batch) if is_stored else running.popleft()
                    result = await_result()
                    self._store.save(name, result, progress)
                progress.advance(float(spent[index] / spent[-1]))
                yield result


def in_batches(items: Indices, size: int) -> list[Indices]:
    return [items[first : first + size] for first in range(0, len(items), size)]
