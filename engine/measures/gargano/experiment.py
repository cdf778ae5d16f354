"""Days of random demand, and their HPI and HRI (Gargano and Pianese 2000, eqs. 1 to 4).

A condition is a pair of units that are out, with -1 for none. An HPI's columns are the demand junctions, then the
network.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Indices, Integers
from ...batches.jobs import Batch
from ...batches.runner import in_batches
from ...catalogue.messages.days import BAD_STEPS, DAYS_TO_SIMULATE, NO_DEMAND_ON_FIRST_DAY
from ...catalogue.settings.days import RandomDemandSettings
from ...catalogue.settings.declaring import only
from ...errors import InputError
from ...hydraulics.extended_period import ExtendedPeriodSolver
from ...hydraulics.model import Model, solver_model
from ...hydraulics.solving import Hydraulics
from ...hydraulics.steps import Steps
from ...network.units import DAY
from ...outages.following import Simulator, follow
from ...outages.scenario import Closure, Scenario
from ...progress import Progress
from ...structure.components import Components
from ...structure.supply_graph import SupplyGraph
from .demand import draw_day, mean_demands

NETWORK = "(network)"


@dataclass(frozen=True)
class RandomDays:
    """A job for the runner that simulates days of random demand.

    Each row of a batch is a condition and a day. The result has the `hpi` of each row.
    """

    model: Model
    components: Components
    settings: RandomDemandSettings
    means: Floats  # (intervals, demand junctions), in m³/s

    def open(self) -> _Worker:
        return _Worker(self)


class _Worker:
    def __init__(self, job: RandomDays) -> None:
        self.job = job
        self.solver = ExtendedPeriodSolver(job.model)
        self.daily = job.means.clip(0).sum(axis=0)
        self.has_demand = self.daily > 0

    def close(self) -> None:
        self.solver.close()

    def _hpi(self, demand: Floats, steps: Steps) -> Floats:
        interval = steps.start // (DAY // len(demand))
        asked = (demand[interval].clip(0) * steps.seconds[:, None])[:, self.has_demand]
        short = (asked * (1 - steps.delivery[:, self.has_demand])).sum(axis=0) / asked.sum(axis=0)  # eq. 1
        network_short = short @ self.daily[self.has_demand] / self.daily.sum()  # eq. 3
        return 1 - np.append(short, network_short)

    def run(self, batch: Indices, check: Callable[[], None]) -> Batch:
        job = self.job
        hpi = np.full((len(batch), self.has_demand.sum() + 1), np.nan)
        for index, (*units, day) in enumerate(batch.tolist()):
            demand = draw_day(job.means, job.settings.demand_cov, job.settings.seed, day)
            closures = tuple(
                Closure(tuple(job.components.closes(unit).tolist()), 0, DAY) for unit in units if unit >= 0
            )
            simulator = Simulator(self.solver, demand, DAY // len(demand))
            ((steps, solved),) = follow([Scenario(DAY, closures)], simulator, check)
            if steps is not None and solved:
                hpi[index] = self._hpi(demand, steps)
        return {"hpi": hpi}


def solved_days(hpi: Floats) -> Floats:
    return hpi[~np.isnan(hpi[:, 0])]


class Experiment:
    """An experiment that runs the same random days under any conditions."""

    def __init__(
        self, graph: SupplyGraph, hydraulics: Hydraulics, settings: RandomDemandSettings, progress: Progress
    ) -> None:
        network = hydraulics.network
        if DAY % settings.steps:
            raise InputError(BAD_STEPS(steps=settings.steps))
        model = solver_model(network, settings, math.gcd(DAY // settings.steps, 3600))
        means = mean_demands(network, model.demand_junctions, settings.steps, settings.daily_curve, progress)
        self.settings = settings
        self._runner = hydraulics.runner
        self.job = RandomDays(model, graph.components, only(settings, ("seed", "demand_cov")), means)
        self.nodes = model.demand_junctions[means.clip(0).sum(axis=0) > 0]  # over the demand junctions
        if not len(self.nodes):
            raise InputError(NO_DEMAND_ON_FIRST_DAY())
        self.names = np.append(network.nodes.id[self.nodes], NETWORK)  # over the columns
        thresholds = np.append(np.full(len(self.nodes), settings.hpi_node), settings.hpi_network)
        self.threshold = np.minimum(thresholds, 1 - 1e-12)  # over the columns
        self.day_work = DAY // model.step * (len(network.links) + 60)

    def hpi(self, conditions: Indices, days: Integers, progress: Progress) -> Iterator[Floats]:
        """Yield, for each condition, the HPI of its first `days` days. A day that was not solved has NaN."""
        day = np.arange(days.sum()) - np.repeat(days.cumsum() - days, days)
        rows = np.column_stack([np.repeat(conditions, days, axis=0), day])
        batches = in_batches(rows, int(np.clip(1e6 // self.day_work, 1, 50)))
        with closing(self._runner.map(self.job, batches, progress)) as results:
            stream = (row for result in results for row in result["hpi"])
            for count in days:
                yield np.array([next(stream) for _ in range(count)])

    def announce(self, days: float, progress: Progress) -> None:
        with closing(self.job.open()) as worker:
            started = time.perf_counter()
            worker.run(np.array([[-1, -1, 0], [-1, -1, 1]]), progress.check)
        seconds = (time.perf_counter() - started) / 2 * days / self._runner.workers
        progress.expect(seconds).tell(DAYS_TO_SIMULATE(days))

    def hri(self, hpi: Floats, intact: Floats) -> tuple[Floats, Floats]:
        """Return a condition's HRI (eq. 4), and its standard error relative to the intact HRI.

        The condition may have fewer days than the intact network. So the days are grouped by whether they pass when the
        network is intact, and each group is weighted by its share of all days.
        """
        columns = hpi.shape[1]
        known = ~np.isnan(hpi[:, 0]) & ~np.isnan(intact[: len(hpi), 0])
        if not known.any():
            return np.full(columns, np.nan), np.full(columns, np.nan)
        passes = hpi[known] > self.threshold
        usual = intact[: len(hpi)][known]
        every = solved_days(intact) > self.threshold
        # With no day of a group at hand: a day that passes goes on passing unless the condition does harm.
        harmless = (hpi[known] - usual).mean(axis=0) > -1e-3
        hri, variance = np.zeros((2, columns))
        for group, size, guess in (
            (usual > self.threshold, every.sum(axis=0), harmless),
            (usual <= self.threshold, (~every).sum(axis=0), passes.all(axis=0)),
        ):
            count = group.sum(axis=0)
            hits = (passes & group).sum(axis=0)
            smoothed = (hits + 0.5) / (count + 1)
            weight = size / len(every)
            unseen = (size - count) / len(every)
            hri += weight * np.where(count > 0, hits / np.maximum(count, 1), guess)
            variance += weight * unseen * smoothed * (1 - smoothed) / np.maximum(count, 1)
        return hri, np.sqrt(variance)
