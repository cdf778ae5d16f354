"""A job for the runner that a worker process can import."""

from __future__ import annotations

import multiprocessing
import os
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np


@dataclass
class Sleeper:
    """It notes its process in `log`. A worker process dies if the file `dies_unless` is missing, and makes it."""

    seconds: float = 0.03
    log: Path | None = None
    dies_unless: Path | None = None

    def open(self):
        return self

    def close(self):
        pass

    def run(self, batch, check):
        if self.log:
            with self.log.open("a") as log:
                log.write(f"{os.getpid()}\n")
        if self.dies_unless and multiprocessing.parent_process() and not self.dies_unless.exists():
            with suppress(OSError):
                self.dies_unless.touch()
            os._exit(1)
        for _ in range(round(self.seconds / 0.01)):
            check()
            time.sleep(0.01)
        return {"number": batch, "pid": np.array(os.getpid())}
