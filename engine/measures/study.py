"""What the measures of one run share. Each piece is worked out once, when first asked for."""

from __future__ import annotations

import copy
import csv
import gc
import math
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property

import numpy as np

from ..arrays import Floats, Indices, Mask, filled
from ..batches.runner import Runner
from ..hydraulics.baseline import run_baseline
from ..hydraulics.load_case import LoadCase, load_case, supplying
from ..hydraulics.model import bare
from ..hydraulics.solve_times import SolveTimes, measure_solve_times
from ..network.completion import complete
from ..network.demand import mean_demand
from ..network.gaps import has_hydraulics
from ..network.model import Network, Use
from ..network.rates import Rates, component_rates
from ..network.units import DAY
from ..outages.timing import Timing, timing_of
from ..progress import Progress
from ..settings import Direction, Settings
from ..structure.components import Components
from ..structure.isolation import Isolation
from ..structure.programme import Outcome, Programme
from ..structure.sampling import Sampler, solver_for
from ..structure.system import System, build_system, passable
from .supplied import supplied_components


@contextmanager
def no_collection() -> Iterator[None]:
    """Millions of small containers, none in a cycle, would set the garbage collector off again and again."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def id_list(text: str) -> list[str]:
    """Ids separated by commas; one that holds a comma goes in double quotes."""
    return [
        name.strip() for row in csv.reader(text.splitlines(), skipinitialspace=True) for name in row if name.strip()
    ]


class Study:
    def __init__(self, network: Network, settings: Settings, progress: Progress) -> None:
        self.network = network
        self.settings = settings
        self.progress = progress
        self.runner = Runner(network, settings)
        self._reach: tuple[Programme | Sampler, Outcome] | None = None

    @cached_property
    def rates(self) -> Rates:
        return component_rates(self.network, self.settings, self.progress)

    @cached_property
    def components(self) -> Components:
        return Components(bare(self.network))

    def of_unions(self, unions: Sequence[Collection[int]]) -> Study:
        """For closing these sets of segments. It shares the runner and the hydraulics."""
        wider = copy.copy(self)
        for of_units in ("failure", "system", "isolation", "always_cut_off"):
            vars(wider).pop(of_units, None)
        wider.components = Components(bare(self.network), unions=unions)
        return wider

    @cached_property
    def sticking(self) -> Floats:
        """Over the isolation valves: the probability of failing to close."""
        valves = self.network.valves
        if valves is None:
            if self.settings.valve_failure:
                self.progress.warn("VALVE_FAILURE has no effect, as there are no isolation valves.")
            return np.zeros(0)
        self.network.need(Use.CLOSING)
        given = valves.p_close[~np.isnan(valves.p_close)]
        if len(given) and 0 < given.max() < 0.5:
            self.progress.warn(
                f"No valve's p_close is over {given.max():g}. It is read as the probability that a valve does close."
            )
        return filled(1 - valves.p_close, self.settings.valve_failure)

    @cached_property
    def failure(self) -> Floats:
        """Over the units: the probability of being out."""
        return self.components.failure(self.rates.failure)

    @cached_property
    def is_hydraulic(self) -> bool:
        return has_hydraulics(self.network)

    @cached_property
    def hydraulic(self) -> Network:
        return complete(self.network, self.progress)

    @cached_property
    def solve_times(self) -> SolveTimes:
        return measure_solve_times(self.hydraulic, self.settings, self.progress)

    @cached_property
    def timing(self) -> Timing:
        """When the breaks start. Only the analyses with hydraulics need it."""
        return timing_of(self.hydraulic, self.settings, self.progress)

    def load_case(self, at_mean: bool = False) -> LoadCase:
        """A tank without a supply that has drained by that hour is held at its first level, as for the outages."""
        case = load_case(self.hydraulic, self.settings, self.progress, at_mean)
        if len(supplying(case.network)) >= len(supplying(self.hydraulic)):
            return case
        horizon = max(DAY, math.ceil(case.hour + 1) * 3600)
        baseline = run_baseline(self.hydraulic, self.settings, horizon, self.progress.part(0, 0))
        return load_case(baseline.network, self.settings, self.progress, at_mean)

    @cached_property
    def case(self) -> LoadCase:
        return self.load_case()

    @cached_property
    def sources(self) -> Indices:
        return self.network.sources(self.settings.tanks_are_sources)

    @cached_property
    def ways(self) -> tuple[Mask, Mask]:
        direction = self.settings.direction
        return passable(self.network, direction, self.case.flow if direction == Direction.AS_FLOWING else None)

    @cached_property
    def system(self) -> System:
        return build_system(self.components, self.sources, *self.ways)

    @cached_property
    def isolation(self) -> Isolation:
        with no_collection():
            return Isolation(self.system)

    @cached_property
    def always_cut_off(self) -> Isolation:
        """Who a unit's outage cuts off whatever the pumps, valves and tanks do."""
        ways = passable(self.network, Direction.BY_DEVICE)
        return Isolation(build_system(self.components, self.network.sources(tanks=True), *ways))

    @property
    def cut_off(self) -> Isolation:
        """Who a unit's outage leaves without water, in the analyses of risk."""
        return self.always_cut_off if self.is_hydraulic else self.isolation

    @property
    def supply(self) -> tuple[Indices, tuple[Mask, Mask]]:
        """The sources and the ways that `cut_off` rests on."""
        if self.is_hydraulic:
            return self.network.sources(tanks=True), passable(self.network, Direction.BY_DEVICE)
        return self.sources, self.ways

    @cached_property
    def supplied(self) -> Mask:
        """Over the components: those that play a part in anybody's supply."""
        return supplied_components(self.network, self.cut_off.supplied, self.demand)

    @cached_property
    def demand(self) -> Floats:
        """Over the nodes: the mean, in m³/s."""
        return mean_demand(self.network)

    @cached_property
    def importance_weights(self) -> Floats:
        """Each junction's share of the demand; equal shares where there is none."""
        weights = self.demand if self.demand.any() else self.network.junction.astype(float)
        return weights / (weights.sum() or 1)

    def solver(
        self, system: System, terminals: Indices, progress: Progress, weighted: bool = False
    ) -> Programme | Sampler:
        with no_collection():
            return solver_for(system, self.failure, terminals, progress, self.settings.seed, weighted)

    def reach(self, progress: Progress) -> tuple[Programme | Sampler, Outcome]:
        """Its connectivity is that of the demand junctions that can be reached at all."""
        if self._reach is None:
            terminals = np.flatnonzero((self.importance_weights > 0) & self.system.supplied_nodes())
            solver = self.solver(self.system, terminals, progress, weighted=True)
            self._reach = solver, solver.solve(self.importance_weights)
        return self._reach
