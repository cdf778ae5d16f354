"""Finished batches on disk, so that a cancelled or crashed run resumes when, and only when, its inputs are the same.

A run's folder is named by the format, the EPANET version, and a hash of the network and the
settings. Each batch is one file in it.
"""

from __future__ import annotations

import contextlib
import hashlib
import shutil
import time
from pathlib import Path

import numpy as np

from ..arrays import Column, Indices
from ..catalogue.settings_used import RUNNING
from ..network.epanet.toolkit import library
from ..network.model import Network
from ..progress import Progress
from ..settings import DEFAULTS, Settings
from .batch_files import read_batch, write_batch
from .jobs import Batch

FORMAT = 4  # it covers what a batch holds and how it is worked out
KEEP_DAYS = 30
_PREFIX = "mainstay-run-"
_NO_BEARING = (*RUNNING, "units")


def _as_bytes(column: Column) -> bytes:
    return repr(list(map(str, column))).encode() if column.dtype == object else column.astype("<f8").tobytes()


def fingerprint(network: Network, settings: Settings) -> str:
    """Defaults and empty columns are left out, so that a release that adds one still finds the earlier checkpoints."""
    chosen = sorted(
        (name, value) for name, value in vars(settings).items() if name not in _NO_BEARING and value != DEFAULTS[name]
    )
    digest = hashlib.sha256(repr((chosen, network.operations.rows()[1:], network.valves is None)).encode())
    for columns in (network.nodes, network.links, network.demands, network.valves, network.customers):
        for name, column in sorted(vars(columns).items()) if columns is not None else ():
            blank = column == "" if column.dtype == object else np.isnan(column)
            if not blank.all():
                digest.update(name.encode() + _as_bytes(column))
    return digest.hexdigest()[:32]


class Checkpoint:
    """Does nothing where CHECKPOINT is empty."""

    def __init__(self, network: Network, settings: Settings) -> None:
        self.folder: Path | None = None
        if settings.checkpoint:
            name = f"{_PREFIX}{FORMAT}-{library().version}-{fingerprint(network, settings)}"
            self.folder = Path(settings.checkpoint, name)

    def _path(self, name: str, batch: Indices) -> Path:
        digest = hashlib.sha256(name.encode() + np.ascontiguousarray(batch).tobytes())
        return Path(self.folder or "", digest.hexdigest()[:32] + ".batch")

    def has(self, name: str, batch: Indices) -> bool:
        return bool(self.folder) and self._path(name, batch).is_file()

    def load(self, name: str, batch: Indices) -> Batch | None:
        """None if there is none, or a crash has damaged it."""
        return read_batch(self._path(name, batch)) if self.folder else None

    def save(self, name: str, batch: Indices, result: Batch, progress: Progress) -> None:
        if self.folder:
            try:
                write_batch(self._path(name, batch), result)
            except OSError as error:
                progress.say(
                    f"No checkpoint can be kept in {self.folder.parent} ({error.strerror}); the run goes on without."
                )
                self.folder = None

    def discard(self) -> None:
        """Remove this run's batches, and those of runs that nobody has resumed for a month."""
        if self.folder:
            shutil.rmtree(self.folder, ignore_errors=True)
            for other in self.folder.parent.glob(_PREFIX + "*-" + "?" * 32):
                with contextlib.suppress(OSError):
                    if time.time() - other.stat().st_mtime > KEEP_DAYS * 86400:
                        shutil.rmtree(other)
