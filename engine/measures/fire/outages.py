"""Find the hydrants that lose their fire flow in each shut-off."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from ...arrays import Floats, Indices, Mask, Texts, sums
from ...batches.jobs import Batch
from ...batches.runner import Runner, in_batches
from ...catalogue.messages.events import FIRE_OUTAGES, FIRE_OUTAGES_SOLVED, FIRE_OUTAGES_UNSOLVED, TANK_FEEDS_UNCOUNTED
from ...hydraulics.fire import FireTest, Unsolved
from ...network.model import PIPE, TANK, Network
from ...network.rates import Rates
from ...network.units import YEAR_HOURS
from ...progress import Progress
from ...structure.components import Components
from ...structure.isolation import Isolation
from ...structure.supply_graph import SupplyGraph
from .case import Tested

_BATCH = 8  # shut-offs
_TOGETHER = 4  # A shut-off can lower a pressure about this many times as far during a fire as without one.


class Paths(NamedTuple):
    """What the needed flow of each hydrant depends on. See `FireFlows`."""

    carries: sparse.csr_matrix  # (links, hydrants)
    reserve: Floats  # over the hydrants, in m


@dataclass(frozen=True)
class FireOutages:
    """A job that tests the hydrants in each shut-off. A batch is an array of units.

    The result lists the pairs of a `unit` and a `hydrant` that fail or are `unsolved`, and counts the `solves`.
    With `paths`, a hydrant is tested only if the shut-off stops some of its water, or lowers the pressures enough.
    """

    tested: Tested
    components: Components  # of the original network
    passes: Mask  # over the hydrants: with nothing out
    paths: Paths | None

    def open(self) -> _Worker:
        return _Worker(self)


class _Worker:
    def __init__(self, job: FireOutages) -> None:
        self._job = job
        self._fires = fires = job.tested.fires
        self._test = FireTest(fires)
        self._test.shut(np.zeros(0, int))
        self._usual = self._test.static
        self._matters = fires.has_customers.copy()
        self._matters[fires.node[job.passes]] = True

    def close(self) -> None:
        self._test.close()

    def _closed_by(self, unit: int) -> Indices:
        """Return the pieces that a unit closes. A pipe beyond one of its valves is closed only at that valve."""
        components = self._job.components
        links = self._fires.case.network.links
        inside = components.drains(unit)
        is_its_own = components.link_unit[self._job.tested.origin] == unit
        return np.flatnonzero(is_its_own | np.isin(links.start, inside) | np.isin(links.end, inside))

    def _in_doubt(self, closed: Indices) -> Mask:
        """Return a mask of the hydrants that may fail while these links are closed."""
        paths, test = self._job.paths, self._test
        if paths is None:
            return self._job.passes
        counts = self._matters & (test.static >= self._fires.pressure)
        fall = (self._usual[counts] - test.static[counts]).max(initial=0)
        return (paths.carries[closed].getnnz(axis=0) > 0) | (_TOGETHER * fall > paths.reserve)

    def _outcomes(self, unit: int, check: Callable[[], None]) -> tuple[Mask, Mask, int]:
        """Return masks of the hydrants that fail and that are unsolved, and the number of solves."""
        fires, test, passes = self._fires, self._test, self._job.passes
        closed = self._closed_by(unit)
        try:
            test.shut(closed)
        except Unsolved:
            return passes & ~test.supplied[fires.node], passes & test.supplied[fires.node], 0
        fails = passes & ~test.has_pressure(fires.node)
        unsolved = np.zeros(len(passes), bool)
        doubtful = np.flatnonzero(passes & ~fails & self._in_doubt(closed))
        for hydrant in doubtful.tolist():
            check()
            try:
                fails[hydrant] = test.margins(int(fires.node[hydrant]), fires.need[hydrant]).min() < 0
            except Unsolved:
                unsolved[hydrant] = True
                test.solver.restart()
        return fails, unsolved, len(doubtful)

    def run(self, units: Indices, check: Callable[[], None]) -> Batch:
        fails, unsolved, solves = map(np.array, zip(*(self._outcomes(unit, check) for unit in units.tolist())))
        place, hydrant = np.nonzero(fails | unsolved)
        return {"unit": units[place], "hydrant": hydrant, "unsolved": unsolved[place, hydrant], "solves": solves}


class Dependence(NamedTuple):
    """How the hydrants depend on the pipes. What rests on a failed solve is NaN."""

    hours: Floats  # over the hydrants: without the needed flow in a year. NaN for one that never has it
    failing: Floats  # over the components: the hydrants that fail while it is broken. NaN but for pipes
    unsolved: int
    fails: pd.DataFrame  # the pairs of a `unit` and a `hydrant` that fails in it
    pipes: pd.DataFrame  # each pipe's `link`, its `unit`, and its `hours` out of service in a year

    def table(self, network: Network, hydrant_ids: Texts) -> pd.DataFrame:
        """Return a row for each pipe and each hydrant that depends on it, with the most hours first."""
        pipes = self.pipes.assign(pipe_id=[network.feature_id(link) for link in self.pipes["link"].tolist()])
        pairs = self.fails.merge(pipes).groupby(["pipe_id", "hydrant"], as_index=False)["hours"].sum()
        pairs["hydrant"] = hydrant_ids[pairs["hydrant"].to_numpy(int)]
        return pairs.sort_values("hours", ascending=False, kind="stable", ignore_index=True)


def _warn_of_tank_feeds(graph: SupplyGraph, progress: Progress) -> None:
    network = graph.network
    is_tank = network.nodes.kind == TANK
    if not is_tank.any():
        return
    tanks_cut_off = Isolation(graph.system_from_origins).total(is_tank.astype(float))
    of_links = graph.components.of_components(tanks_cut_off)[: len(network.links)]
    feeds = np.flatnonzero((of_links > 0) & (network.links.kind == PIPE))
    if len(feeds):
        ids = dict.fromkeys(map(network.feature_id, feeds.tolist()))
        progress.tell(TANK_FEEDS_UNCOUNTED(len(ids), features=network.rows_of_links(feeds), ids=ids))


def dependence_on_pipes(
    graph: SupplyGraph, rates: Rates, job: FireOutages, runner: Runner, progress: Progress
) -> Dependence:
    """Test the hydrants in the shut-off of every pipe, and weight each shut-off by the time that it lasts."""
    components = graph.components
    hydrants = len(job.passes)
    pipes = np.flatnonzero(components.is_pipe & (components.unit >= 0))
    units = np.unique(components.unit[pipes])
    results = list(runner.map(job, in_batches(units, _BATCH), progress))
    unit, hydrant, unsolved, solves = (
        np.concatenate([result[name] for result in results]) for name in ("unit", "hydrant", "unsolved", "solves")
    )
    progress.tell(FIRE_OUTAGES())
    progress.tell(FIRE_OUTAGES_SOLVED(solves.sum(), total=len(units) * int(job.passes.sum())))
    _warn_of_tank_feeds(graph, progress)
    if unsolved.any():
        names = [components.name(own) for own in np.unique(unit[unsolved]).tolist()]
        part = len(np.unique(hydrant[unsolved])) / hydrants
        progress.tell(FIRE_OUTAGES_UNSOLVED(unsolved.sum(), share=part, names=names))

    out_of_service = rates.unavailability * components.is_pipe  # as a share of the time
    known = np.where(unsolved, np.nan, 1.0)
    hours_shut_off = components.failure(out_of_service) * YEAR_HOURS  # over the units
    hours = sums(hydrant, hours_shut_off[unit] * known, hydrants)
    failing = components.of_components(sums(unit, known, components.count))
    return Dependence(
        hours=np.where(job.passes, hours, np.nan),
        failing=np.where(components.is_pipe, failing, np.nan),
        unsolved=int(unsolved.sum()),
        fails=pd.DataFrame({"unit": unit, "hydrant": hydrant})[~unsolved],
        pipes=pd.DataFrame(
            {"unit": components.unit[pipes], "link": pipes, "hours": out_of_service[pipes] * YEAR_HOURS}
        ),
    )
