"""Run a job's batches on the cores of this computer.

Each core gets a thread. Python runs only one thread at a time, so every thread but one passes its batches on to a
worker process. The thread runs them itself until that process is ready, or if it cannot be started, or if it would not
fit in memory.
"""

from __future__ import annotations

import threading
import time
import uuid
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager

from ..arrays import Indices
from ..catalogue.messages.running import FEWER_PROCESSES, NO_PROCESSES, PROCESS_DIED, PROCESSES_DIE
from ..errors import Cancelled, MainstayError
from ..progress import Note, Progress
from .jobs import Batch, Job, Pool, Worker
from .memory import processes_that_fit
from .processes import WorkerProcess, packed, take_idle

_AHEAD = 32  # batches for each core, so that the others have work while the oldest batch takes long
WORTH_PROCESSES = 0.5  # the seconds that an analysis must have spent on batches before it uses processes


class Cores:
    """The cores that one analysis may use, and what its jobs have learnt about worker processes."""

    def __init__(self, count: int) -> None:
        self.count = count
        self.seconds = 0.0  # that its batches have taken in this process
        self.can_start_processes = True
        self.news: list[Note] = []  # from the threads, which must not report progress themselves
        self._told: list[Note] = []

    @property
    def wants_processes(self) -> bool:
        return self.can_start_processes and self.seconds >= WORTH_PROCESSES

    @contextmanager
    def pool(self, job: Job, progress: Progress) -> Iterator[Pool]:
        threads = _Threads(job, self)

        def start(batch: Indices) -> Callable[[], Batch]:
            future = executor.submit(threads.run, batch)

            def result() -> Batch:
                while not wait([future], 0.1).done:
                    progress.wait()
                while self.news:
                    if (note := self.news.pop(0)) not in self._told:
                        self._told.append(note)
                        progress.tell(note)
                return future.result()

            return result

        executor = ThreadPoolExecutor(self.count, "mainstay")
        is_cancelled = False
        try:
            yield Pool(_AHEAD * self.count, start)
        except (Cancelled, KeyboardInterrupt):
            is_cancelled = True
            raise
        finally:
            threads.stop()
            executor.shutdown(cancel_futures=True)
            threads.close(is_cancelled)


class _Threads:
    """What the threads of one job share. The dictionaries are by thread."""

    def __init__(self, job: Job, cores: Cores) -> None:
        self._job = job
        self._cores = cores
        self._token = uuid.uuid4().hex
        self._packed = b""
        self._workers: dict[int, Worker] = {}
        self._processes: dict[int, WorkerProcess] = {}
        self._stopping = threading.Event()
        self._choosing, self._packing = threading.Lock(), threading.Lock()
        self._ranks: dict[int, int] = {}  # in the order in which the threads began. The first needs no process.

    def _packed_job(self) -> bytes:
        with self._packing:
            self._packed = self._packed or packed(self._job)
            return self._packed

    def _check(self) -> None:
        if self._stopping.is_set():
            raise Cancelled

    def _ready_process(self, thread: int, wait: bool = False) -> WorkerProcess | None:
        """Return the thread's process, or None if it is not ready. The first call starts it."""
        try:
            if thread not in self._processes:
                self._processes[thread] = take_idle() or WorkerProcess()
            return self._processes[thread] if self._processes[thread].is_ready(wait) else None
        except Exception as error:  # whatever the reason is, the threads can still do the work
            self._cores.can_start_processes = False
            self._cores.news.append(NO_PROCESSES(reason=str(error).rstrip(".")))
            if process := self._processes.pop(thread, None):
                process.end()
            return None

    def _run_in(self, process: WorkerProcess, thread: int, batch: Indices) -> Batch | None:
        """Return the batch's result from the thread's process, or None if that has died."""
        self._check()
        try:
            return process.run(self._packed_job(), self._token, batch)
        except BrokenProcessPool:
            self._processes.pop(thread).end()
            self._check()
            return None

    def _run_in_a_process(self, thread: int, batch: Indices) -> Batch | None:
        """Return the batch's result, or None if no process is ready. If the process dies, a new one tries again."""
        process = self._ready_process(thread)
        if process is None:
            return None
        if (result := self._run_in(process, thread, batch)) is not None:
            return result
        self._cores.news.append(PROCESS_DIED())
        self._processes[thread] = WorkerProcess()
        process = self._ready_process(thread, wait=True)
        if process is None or (result := self._run_in(process, thread, batch)) is None:
            raise MainstayError(PROCESSES_DIE())  # in this process, the same batch could take QGIS down
        return result

    def _run_here(self, thread: int, batch: Indices) -> Batch:
        started = time.perf_counter()
        if thread not in self._workers:
            self._workers[thread] = self._job.open()
        result = self._workers[thread].run(batch, self._check)
        self._cores.seconds += time.perf_counter() - started
        return result

    def _may_use_a_process(self, thread: int) -> bool:
        with self._choosing:
            rank = self._ranks.setdefault(thread, len(self._ranks))
        if rank == 0 or not self._cores.wants_processes:
            return False
        fits = rank <= processes_that_fit(len(self._packed_job()))
        if not fits:
            self._cores.news.append(FEWER_PROCESSES())
        return fits

    def run(self, batch: Indices) -> Batch:
        thread = threading.get_ident()
        result = self._run_in_a_process(thread, batch) if self._may_use_a_process(thread) else None
        return self._run_here(thread, batch) if result is None else result

    def stop(self) -> None:
        """Make the batches that are running stop."""
        self._stopping.set()
        for process in list(self._processes.values()):
            process.stopping.value = True

    def close(self, is_cancelled: bool) -> None:
        """Close the job. The processes are kept for later jobs, unless the user has cancelled."""
        for worker in self._workers.values():
            worker.close()
        for process in self._processes.values():
            (process.end if is_cancelled else process.put_back)()
