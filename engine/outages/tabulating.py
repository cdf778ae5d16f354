"""Make the table of some outages, step by step: without backfeed, with it, and with the demand where it lies."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..arrays import Floats, Mask
from ..catalogue.settings.hydraulics import OutageSettings
from ..hydraulics.baseline import BaselineRun
from ..hydraulics.solving import Hydraulics
from ..structure.supply_graph import SupplyGraph
from .backfeed.openable import Openable
from .backfeed.restoring import with_backfeed_on_graph, with_simulated_backfeed
from .durations import Duration
from .impacts import impact_of
from .placed_demand import PlacedDemand
from .run_time import Stages
from .simulation import simulated
from .table import Cases, OutageTable, blank_table
from .timing import Timing


@dataclass(frozen=True)
class Tabulator:
    """All that the tables of one network share. Without a `baseline` run, an outage loses only what it cuts off."""

    hydraulics: Hydraulics
    settings: OutageSettings
    demand: PlacedDemand
    openable: Openable | None  # None without backfeed
    baseline: BaselineRun | None = None
    timing: Timing | None = None

    def _from_cut_offs(self, graph: SupplyGraph, cases: Cases) -> OutageTable:
        demand = self.demand.of_junctions

        @lru_cache(8)
        def of_cut_off(repair: int, limit: float = np.inf) -> Floats:
            duration = Duration(repair, self.settings.repair_spread, limit)
            seconds = np.full(len(demand), duration.expected)
            amounts = np.array([demand * seconds, seconds, seconds * (demand > 0)])
            return impact_of(amounts, self.settings.long_h, duration)

        return blank_table(cases, graph.cut_off, of_cut_off, unsolved=graph.is_hydraulic)

    def table(self, graph: SupplyGraph, cases: Cases, has_customers: Mask, stages: Stages) -> OutageTable:
        """Return the table of these cases. `has_customers` is a mask of the nodes whose grace time counts."""
        hydraulics, settings, openable = self.hydraulics, self.settings, self.openable
        if self.baseline and self.timing:
            model = self.baseline, self.timing, has_customers
            table = simulated(graph, hydraulics, settings, cases, *model, stages)
            if openable:
                table = with_simulated_backfeed(table, graph, hydraulics, settings, openable, *model, stages.backfeed)
        else:
            table = self._from_cut_offs(graph, cases)
            if openable and not graph.is_hydraulic:
                demand = self.demand.at_nodes
                table = with_backfeed_on_graph(table, graph, settings, openable, demand, stages.backfeed)
        return table.with_volumes_moved(self.demand.from_junctions) if self.demand.is_moved else table
