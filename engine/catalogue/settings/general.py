"""The settings of running an analysis and of showing its results."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

from .declaring import choice, integer, number, text


class Units(IntEnum):
    METRIC = 0
    US_CUSTOMARY = 1


@dataclass(frozen=True)
class PresetSettings:
    """The origin of the assumptions that the call leaves out."""

    preset: int = choice(
        "Assumptions to start from",
        "A set of repair times, break rates and other assumptions. 'Typical utility' has the values that utilities "
        "record. The papers' values give far more minutes without water. Any single assumption that you set "
        "overrides this choice.",
        "The papers' values",
        "Typical utility",
    )
    assumptions: str = text(
        "",
        "Assumptions file",
        "A CSV file with your own assumptions, in the columns parameter, value and source. It overrides “Assumptions "
        "to start from”. The panel and “Calibrate to recorded interruptions” write such a file.",
        "file",
    )


@dataclass(frozen=True)
class SeedSettings:
    """The start of all random numbers."""

    seed: int = integer(1, "Random seed", "The start of the random numbers. The same seed gives the same result again.")


@dataclass(frozen=True)
class SearchSettings:
    """The time that a search may take."""

    time_budget: float = number(
        30.0,
        "Time limit for the search (s)",
        "The search stops after this many seconds, and gives the best result that it has so far.",
        0.001,
    )


@dataclass(frozen=True)
class RunSettings:
    """The settings of where the work is done and kept. None of these changes a result."""

    workers: int = integer(
        0,
        "Processor cores to use (0 for all)",
        "The number of calculations that run at the same time. Enter 0 to use every core of the processor. The result "
        "does not depend on it.",
        0,
        1024,
    )
    scheduler: str = text(
        "",
        "Address of a Dask cluster",
        "To run on a Dask cluster, enter the address of its scheduler, such as tcp://host:8786. If empty, the work is "
        "done on this computer.",
    )
    checkpoint: str = text(
        "",
        "Folder for resuming a run",
        "A long run saves its progress here, so that it can continue after an interruption. If empty, QGIS uses a "
        "folder in your profile, and the Python library saves nothing.",
        "folder",
    )
    cache: str = text(
        "",
        "Cache folder",
        "Hydraulic results are kept here, so that another run with different rates, costs or budgets is much faster. "
        "If empty, QGIS uses a folder in your profile, and the Python library keeps nothing.",
        "folder",
    )
    cache_mb: int = integer(
        500,
        "Size of the cache (MB)",
        "When the cache grows beyond this size, the results that were used longest ago are removed. Enter 0 to use no "
        "cache.",
    )


@dataclass(frozen=True)
class DisplaySettings:
    """The settings of how results are shown to people."""

    units: int = choice(
        "Units shown",
        "The units in reports, printed sheets and legends. Result fields, returned numbers and the inputs of the "
        "Processing dialogs are always metric.",
        "Metric",
        "US customary",
    )
    currency: str = text(
        "",
        "Currency",
        "A code or a sign, such as EUR or $, to show with the amounts in the report. No amount is converted.",
    )


@dataclass(frozen=True)
class SurfaceSettings:
    """The raster of a result between the junctions."""

    corridor_m: float | None = number(
        None,
        "Corridor around the pipes (m)",
        "The surface is drawn up to this distance from a pipe. If empty, the distance is chosen from the spacing of "
        "the junctions.",
        1e-6,
    )
    cell_m: float | None = number(
        None,
        "Cell size (m)",
        "The width of one cell of the raster. If empty, the raster has 600 cells along its longer side.",
        1e-6,
    )
