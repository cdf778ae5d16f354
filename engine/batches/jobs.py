"""What a job must offer to be run in batches, and what a pool of workers offers the runner."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, Protocol, runtime_checkable

from ..arrays import Column, Indices

Batch = dict[str, Column]  # the result of one batch: plain arrays by name


class Worker(Protocol):
    def run(self, batch: Indices, check: Callable[[], None], /) -> Batch: ...

    def close(self) -> None: ...


class Job(Protocol):
    def open(self) -> Worker: ...


@runtime_checkable
class Separable(Protocol):
    """A job whose batches each read only a part of it. After an edit, those with the same inputs are reused."""

    def inputs_of(self, batch: Indices, /) -> object:
        """Return all that the result of this batch depends on."""


class Pool(NamedTuple):
    """A pool of workers, as the runner sees it."""

    window: int  # the number of batches to keep in flight
    start: Callable[[Indices], Callable[[], Batch]]  # starts a batch, and returns a function that waits for it
