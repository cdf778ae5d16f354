"""The settings of running an analysis and of showing its results."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

from .declaring import choice, integer, number, text


class Units(IntEnum):
    METRIC = 0
    US_CUSTOMARY = 1


@dataclass(frozen=True)
class SeedSettings:
    """The start of all random numbers."""

    seed: int = integer(1, "Random seed", "The same whole number gives the same result on any number of workers.")


@dataclass(frozen=True)
class SearchSettings:
    """How long a search may take."""

    time_budget: float = number(
        30.0, "Time budget (s)", "Seconds to search before stopping with what is proved so far.", 0.001
    )


@dataclass(frozen=True)
class RunSettings:
    """Where the work is done and where it is kept. None of these changes a result."""

    workers: int = integer(0, "Workers (threads)", "The number of threads. 0: one for each core.", 0, 1024)
    scheduler: str = text(
        "",
        "Dask scheduler (address)",
        "The address of a Dask scheduler, such as tcp://host:8786. Empty: this computer.",
    )
    checkpoint: str = text(
        "",
        "Checkpoint folder",
        "A long run keeps its finished batches here, and resumes from them. Empty: in QGIS a folder of the profile, "
        "in Python none.",
        "folder",
    )
    cache: str = text(
        "",
        "Cache folder",
        "Hydraulic results are kept here, so that a run with other rates, costs or budgets takes seconds. Empty: in "
        "QGIS a folder of the profile, in Python none.",
        "folder",
    )
    cache_mb: int = integer(
        500, "Size of the cache (MB)", "Beyond this, what was used longest ago is removed. 0: use no cache."
    )


@dataclass(frozen=True)
class DisplaySettings:
    """How results are shown to people."""

    units: int = choice(
        "Units shown",
        "The units of reports, sheets and legends. Fields, parameters and returned numbers stay metric.",
        "Metric",
        "US customary",
    )
    currency: str = text("", "Currency", "A code or a sign, such as EUR, for the report. It converts nothing.")


@dataclass(frozen=True)
class SurfaceSettings:
    """The raster of a result between the junctions."""

    corridor_m: float | None = number(
        None,
        "Corridor around the pipes (m)",
        "The surface reaches this many metres from a pipe. Empty: from the spacing of the junctions.",
        1e-6,
    )
    cell_m: float | None = number(
        None, "Cell size (m)", "The raster's cell in metres. Empty: 600 cells along the longer side.", 1e-6
    )
