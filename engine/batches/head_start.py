"""Begin a piece of work before its result is needed. Work that cannot be divided then keeps no core waiting."""

from __future__ import annotations

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait

from ..progress import Progress
from .digest import digests_of
from .jobs import Batch


class HeadStart:
    """A piece of work that runs in a thread of its own. Its result must depend only on `inputs`."""

    def __init__(self, inputs: object, work: Callable[[Progress], Batch]) -> None:
        self._digests = digests_of([inputs])
        self._fraction = 0.0
        self._stopping = threading.Event()
        self._executor = ThreadPoolExecutor(1, "mainstay")
        self._future = self._executor.submit(work, Progress(self._note_fraction, cancelled=self._stopping.is_set))

    def _note_fraction(self, fraction: float) -> None:
        self._fraction = fraction

    def is_for(self, inputs: object) -> bool:
        return digests_of([inputs]) == self._digests

    def result(self, progress: Progress) -> Batch:
        """Wait until the work is done, and return its result."""
        while not wait([self._future], 0.1).done:
            progress.advance(self._fraction)
        return self._future.result()

    def stop(self) -> None:
        """Stop the work if it still runs, and wait for its thread."""
        self._stopping.set()
        self._executor.shutdown()
