"""How long the hydraulic stages may take on this computer, from a few timed hours of the intact network.

The factors are typical of the networks in the benchmarks. Each stage corrects its estimate as it goes.
"""

from __future__ import annotations

import time
from contextlib import closing
from typing import NamedTuple

import numpy as np

from ..catalogue.settings.hydraulics import HydraulicSettings
from ..network.demand import Schedule
from ..network.model import Network
from ..network.units import DAY
from ..progress import Progress
from .extended_period import ExtendedPeriodSolver
from .model import grid_step, solver_model

_TIMED = 4 * 3600
_SCREENED = 0.25  # of the time of a solve
_SCREENING_SOLVES = 10  # of each closure
_APART = 0.25  # of the time of the whole network from every start
_WITH_QUALITY = 1.8  # times the time of the hydraulics


class SolveTimes(NamedTuple):
    """The measured times of one solve and one simulated day. The methods estimate the seconds that each stage takes."""

    solve: float  # seconds
    day: float  # seconds
    workers: int
    shortcuts: bool

    def closures(self, count: float) -> float:
        return count * self.solve * (_SCREENED if self.shortcuts else 1) / self.workers

    def screening(self, closures: float) -> float:
        return self.closures(closures * _SCREENING_SOLVES) if self.shortcuts else 0

    def outages(self, days: float) -> float:
        """Estimate the seconds for the outages. `days` is the simulated time of all their runs together."""
        return days * self.day * (_APART if self.shortcuts else 1) / self.workers

    def warm_up(self, days: float) -> float:
        return days * self.day * _WITH_QUALITY

    def days(self, count: float) -> float:
        return count * self.day * _WITH_QUALITY / self.workers


def measure_solve_times(network: Network, settings: HydraulicSettings, workers: int, progress: Progress) -> SolveTimes:
    """Time a few simulated hours of the network, which must have been through `complete`."""
    model = solver_model(network, settings, grid_step(network))
    demand = Schedule(network).at(np.arange(0, _TIMED, model.step))[:, model.demand_junctions]
    with closing(ExtendedPeriodSolver(model)) as solver:
        rows = solver.rows(demand)
        solver.begin()
        solver.settle(rows[0])  # from cold flows, which takes longer
        started = time.perf_counter()
        steps = solver.run_to(_TIMED, rows, model.step, progress.check)
        seconds = time.perf_counter() - started
        solved = solver.time or _TIMED
    return SolveTimes(seconds / max(len(steps.start), 1), seconds * DAY / solved, workers, settings.shortcuts)
