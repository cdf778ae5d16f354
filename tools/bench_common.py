"""What the benchmark rows share."""

from __future__ import annotations

import resource
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import mainstay.engine.analyses  # noqa: F401  (loaded before any clock starts)
from mainstay import engine

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT.parent / "shared" / "data"
SCRATCH = "MAINSTAY_BENCH_SCRATCH"  # the environment variable that names a folder which lasts for one run of all rows
sys.path.insert(0, str(ROOT / "tests" / "support"))


def timed(task: Callable[[], Any]) -> tuple[Any, float]:
    started = time.perf_counter()
    return task(), time.perf_counter() - started


def peak() -> str:
    return f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:,.0f} MB"


def path_of(name: str) -> Path:
    (path,) = DATA.glob(f"*/{name}.inp")
    return path


def read(name: str) -> engine.Network:
    return engine.read_inp(path_of(name))
