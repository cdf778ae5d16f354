"""The store of finished batches. It lets a stopped run resume, and lets a later run reuse earlier solutions.

A batch's file is named by a hash of its inputs and of the engine's source code. So a run finds a file only if
it would have computed exactly the same result. No other release finds the file at all.
"""

from __future__ import annotations

import os
import shutil
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from ..catalogue.messages.running import CACHE_REUSED, CACHE_UNWRITABLE, CHECKPOINT_UNWRITABLE
from ..catalogue.settings.general import RunSettings
from ..files.locks import remove_if_possible
from ..network.units import DAY
from ..progress import Progress
from .batch_files import read_batch, write_batch
from .digest import digests_of
from .jobs import Batch

FORMAT = 5  # of the folder within CHECKPOINT
KEEP_DAYS = 30  # for the batches of a run that nobody resumes
_NAME_LENGTH = 40
_OUR_FILES = f"mainstay-{'[0-9a-f]' * _NAME_LENGTH}.*"
_FOLDERS_OF_EARLIER_FORMATS = f"mainstay-run-*-{'?' * 32}"
_MEGABYTE = 10**6


def _newest_first(folder: Path, pattern: str) -> list[tuple[Path, os.stat_result]]:
    found = []
    with suppress(OSError):
        for path in folder.glob(pattern):
            with suppress(OSError):  # another run may have removed it
                found.append((path, path.stat()))
    return sorted(found, key=lambda entry: entry[1].st_mtime, reverse=True)


def _remove_abandoned(folder: Path, pattern: str) -> None:
    for path, status in _newest_first(folder, pattern):
        if time.time() - status.st_mtime > KEEP_DAYS * DAY:
            remove_if_possible(path)


class Store:
    """The batches of one run, in the folders CHECKPOINT and CACHE. Either may be left out.

    A new batch goes into CHECKPOINT, which has no limit on its size, and moves into CACHE when the run has ended well.
    Without a CHECKPOINT it goes into CACHE at once. A batch is found in either folder.
    """

    def __init__(self, settings: RunSettings) -> None:
        self._checkpoint = Path(settings.checkpoint, f"mainstay-run-{FORMAT}") if settings.checkpoint else None
        self._cache = Path(settings.cache) if settings.cache and settings.cache_mb else None
        self._limit = settings.cache_mb * _MEGABYTE
        self._folders = [folder for folder in (self._checkpoint, self._cache) if folder]
        self._writable = list(self._folders)
        self._in_checkpoint: set[Path] = set()  # the files there that this run has read or written
        self._added = 0  # bytes, since the cache was last trimmed
        self._saved: set[str] = set()  # the names of the batches that this run has worked out
        self._has_reused = False

    def names(self, inputs: Sequence[object]) -> list[str]:
        """Return the name of each batch's file, from all that its result depends on.

        If nothing is stored, the names are empty, because hashing takes time.
        """
        if not self._folders:
            return [""] * len(inputs)
        return [f"mainstay-{text[:_NAME_LENGTH]}.batch" for text in digests_of(inputs)]

    def has(self, name: str) -> bool:
        return any(os.path.isfile(folder / name) for folder in self._folders)

    def is_from_a_stopped_run(self, name: str) -> bool:
        if self._checkpoint is None:
            return False
        path = self._checkpoint / name
        return path not in self._in_checkpoint and os.path.isfile(path)

    def load(self, name: str, progress: Progress) -> Batch | None:
        """Return the stored result, or None if its file is missing or damaged."""
        for folder in self._folders:
            result = read_batch(folder / name)
            if result is None:
                continue
            with suppress(OSError):
                os.utime(folder / name)
            if folder == self._checkpoint:
                self._in_checkpoint.add(folder / name)
            elif not self._has_reused and name not in self._saved:
                self._has_reused = True
                progress.tell(CACHE_REUSED())
            return result
        return None

    def _give_up(self, folder: Path, error: OSError, progress: Progress) -> None:
        self._writable.remove(folder)
        message = CACHE_UNWRITABLE if folder == self._cache else CHECKPOINT_UNWRITABLE
        progress.tell(message(folder=folder if folder == self._cache else folder.parent, reason=error.strerror))

    def save(self, name: str, result: Batch, progress: Progress) -> None:
        self._saved.add(name)
        for folder in list(self._writable):
            try:
                size = write_batch(folder / name, result)
            except OSError as error:
                self._give_up(folder, error, progress)
                continue
            if folder == self._checkpoint:
                self._in_checkpoint.add(folder / name)
            else:
                self._added += size
            break
        if self._added > self._limit / 10:
            self.trim()

    def finish(self, progress: Progress) -> None:
        """Move the run's batches from CHECKPOINT to CACHE, and delete the batches of abandoned runs.

        Call this when the run has ended well.
        """
        if self._checkpoint is None:
            return
        for path in self._in_checkpoint:
            if self._cache and self._cache in self._writable and path.exists():
                try:
                    self._cache.mkdir(parents=True, exist_ok=True)
                    with suppress(FileNotFoundError):  # another run with the same inputs has just moved it
                        shutil.move(path, self._cache / path.name)
                except OSError as error:
                    self._give_up(self._cache, error, progress)
            remove_if_possible(path)
        self._in_checkpoint.clear()
        _remove_abandoned(self._checkpoint, _OUR_FILES)
        _remove_abandoned(self._checkpoint.parent, _FOLDERS_OF_EARLIER_FORMATS)
        with suppress(OSError):  # it stays while it holds the batches of other runs
            self._checkpoint.rmdir()

    def trim(self) -> None:
        """Bring the cache within its size limit. Only our own files are deleted, the least recently used first."""
        self._added = 0
        if self._cache is None:
            return
        held = 0
        for path, status in _newest_first(self._cache, _OUR_FILES):
            held += status.st_size
            if held > self._limit:
                remove_if_possible(path)
