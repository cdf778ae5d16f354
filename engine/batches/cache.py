"""Finished batches kept from run to run, so that other rates or another budget need no new solves.

A file is named by the digest of its job and its batch. The least recently used go when the folder is over its limit.
"""

from __future__ import annotations

import contextlib
import hashlib
import os
from pathlib import Path

import numpy as np

from ..arrays import Indices
from ..progress import Progress
from ..settings import Settings
from .batch_files import read_batch, write_batch
from .digest import digest_of
from .jobs import Batch

_PREFIX = "mainstay-"
_NAME_LENGTH = 40
_MEGABYTE = 10**6


class Cache:
    """Does nothing where CACHE is empty or CACHE_MB is 0."""

    def __init__(self, settings: Settings) -> None:
        self._folder = Path(settings.cache) if settings.cache and settings.cache_mb else None
        self._limit = settings.cache_mb * _MEGABYTE
        self._can_write = True
        self._added = 0  # bytes since the folder was last trimmed

    def paths(self, work: object, batches: list[Indices]) -> list[Path | None]:
        """Where the result of each batch of this work belongs."""
        if self._folder is None:
            return [None] * len(batches)
        digest = digest_of(work)
        names = (hashlib.sha256(digest + np.asarray(batch, "<i8").tobytes()).hexdigest() for batch in batches)
        return [self._folder / f"{_PREFIX}{name[:_NAME_LENGTH]}.batch" for name in names]

    def load(self, path: Path | None) -> Batch | None:
        if path is None:
            return None
        with contextlib.suppress(OSError):
            os.utime(path)
        return read_batch(path)

    def save(self, path: Path | None, result: Batch, progress: Progress) -> None:
        if path is None or not self._can_write:
            return
        try:
            self._added += write_batch(path, result)
        except OSError as error:
            progress.say(f"Nothing can be kept in the cache {path.parent} ({error.strerror}); the run goes on without.")
            self._can_write = False
        if self._added > self._limit / 10:
            self.trim()

    def trim(self) -> None:
        """Only files of the cache's own are counted, or removed."""
        self._added = 0
        files = []
        with contextlib.suppress(OSError):
            for path in self._folder.glob(f"{_PREFIX}{'[0-9a-f]' * _NAME_LENGTH}.*") if self._folder else ():
                with contextlib.suppress(OSError):  # another run may have removed it
                    status = path.stat()
                    files.append((status.st_mtime, status.st_size, path))
        held = 0
        for _, size, path in sorted(files, reverse=True):
            held += size
            if held > self._limit:
                with contextlib.suppress(OSError):
                    path.unlink()
