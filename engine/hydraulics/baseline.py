"""The baseline run, with which every outage is compared, and the warnings about its tanks."""

from __future__ import annotations

import dataclasses
from collections.abc import Collection
from contextlib import closing
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Indices, Integers, Mask, places_of
from ..catalogue.messages.declaring import Message
from ..catalogue.messages.hydraulics import (
    BASELINE_STOPS,
    TANK_AT_HOUR,
    TANK_SPILLS,
    TANKS_AT_A_LIMIT,
    TANKS_FILL_UP,
    TANKS_HELD,
    TANKS_RUN_DRY,
)
from ..catalogue.messages.note import Note
from ..catalogue.settings.hydraulics import PressureSettings
from ..network.cycle import cycle_days
from ..network.demand import Schedule
from ..network.model import PUMP, RESERVOIR, TANK, Network, bare
from ..network.tank_supply import tanks_without_supply
from ..network.units import DAY
from ..progress import Progress
from .extended_period import NO_NODES, ExtendedPeriodSolver
from .load_case import IntactUnsolved
from .model import Model, grid_step, solver_model
from .state import as_solved
from .steps import Steps, carried_on, joined
from .tanks import EMPTY, forced_tanks


@dataclass(frozen=True)
class BaselineRun:
    network: Network
    model: Model
    observed: Indices  # a list of nodes: the demand junctions in their order, then others with customers or a meter
    metered: Indices  # a list of links: the pumps and the PRVs
    demand: Floats  # (grid steps, demand junctions), in m³/s
    steps: Steps  # past `solved_until`, the last solved step stands in
    states: dict[int, Network]  # frozen, by time
    solved_until: int
    horizon: int
    lowest_head: Floats  # over the nodes

    @property
    def tanks(self) -> Indices:
        return np.flatnonzero(self.network.nodes.kind == TANK)

    @property
    def is_reservoir(self) -> Mask:
        """A mask of the observed nodes that are reservoirs."""
        return self.network.nodes.kind[self.observed] == RESERVOIR

    @property
    def empty(self) -> Mask:
        """A mask of the tanks that are empty at each step, with shape (steps, tanks)."""
        return self.steps.level < self.network.nodes.min_level[self.tanks] + EMPTY

    @property
    def full(self) -> Mask:
        """A mask of the tanks that are full at each step, with shape (steps, tanks)."""
        return self.steps.level > self.network.nodes.max_level[self.tanks] - EMPTY

    @property
    def cycle_days(self) -> int:
        """The number of days in the model's cycle, limited to the whole days that this run covers. It is at least 1."""
        return max(min(cycle_days(self.network), self.horizon // DAY), 1)

    def seconds_within(self, days: int) -> Integers:
        """Return the seconds of each step that starts within this many days from the start, and 0 for the others."""
        return self.steps.seconds * (self.steps.start < days * DAY)

    def pressure_at(self, nodes: Indices) -> Floats:
        """Return the pressures at these observed nodes, with shape (steps, nodes)."""
        return self.steps.pressure[:, places_of(self.observed, len(self.network.nodes))[nodes]]

    def asked(self, steps: Steps) -> Floats:
        """Return the demand of each demand junction at these steps, with shape (steps, demand junctions)."""
        return self.demand[steps.start // self.model.step].clip(0)


def _run(
    network: Network,
    settings: PressureSettings,
    horizon: int,
    stops: Collection[int],
    served: Indices,
    progress: Progress,
) -> BaselineRun:
    model = solver_model(network, settings, grid_step(network), horizon)
    links = network.links
    metered = np.flatnonzero(((links.kind == PUMP) | (links.valve_type == "PRV")) & network.one_way & network.present)
    observed = np.concatenate(
        [model.demand_junctions, np.setdiff1d(np.append(served, links.start[metered]), model.demand_junctions)]
    )
    demand = Schedule(network).at(np.arange(0, horizon + model.step, model.step))[:, model.demand_junctions]
    own = bare(network)
    parts = []
    states = {}
    lowest_head = np.full(len(network.nodes), np.inf)
    with closing(ExtendedPeriodSolver(model, observed=observed, metered=metered)) as solver:
        rows = solver.rows(demand)
        solver.begin()
        for time in sorted({*range(0, horizon, DAY), *stops, horizon}):
            parts.append(solver.run_to(time, rows, model.step, progress.check))
            lowest_head = np.minimum(lowest_head, solver.lowest_heads(parts[-1]))
            if solver.time < time or not solver.settle(rows[time // model.step]):
                break
            if time in stops:
                states[time] = as_solved(own, solver)
            progress.advance(time / horizon)
        halt = solver.time
    if not halt:
        raise IntactUnsolved
    steps = carried_on(joined(parts), horizon, model.step)
    return BaselineRun(own, model, observed, metered, demand, steps, states, halt, horizon, lowest_head)


def _first_hours(baseline: BaselineRun, happens: Mask) -> dict[int, float]:
    """Return, by tank, the first hour at which the mask `happens` is true. A tank where it never is has no entry."""
    hours = baseline.steps.start[happens.argmax(axis=0)] / 3600
    return dict(zip(baseline.tanks[happens.any(axis=0)].tolist(), hours[happens.any(axis=0)].tolist()))


def about_tanks(message: Message, network: Network, hours: dict[int, float], **values: object) -> Note:
    """Fill in a message about some tanks. `hours` gives, by node, the hour at which each reaches its limit."""
    earliest_first = sorted(hours, key=hours.__getitem__)
    tanks = [TANK_AT_HOUR(tank=network.nodes.id[tank], hour=float(hours[tank])) for tank in earliest_first]
    return message(len(hours), features=network.rows_of_nodes(earliest_first), tanks=tanks, **values)


def unwatched(network: Network, tanks: Indices) -> Mask:
    """Return a mask of these tanks that is true if no control or rule depends on the tank's level."""
    return ~np.isin(network.nodes.id[tanks].astype(str), list(network.operations.watched()))


def may_stand_for_a_source(baseline: BaselineRun) -> Mask:
    """Return a mask of the tanks that may represent a source: nothing fills them, and no control uses their level."""
    return np.isin(baseline.tanks, tanks_without_supply(baseline.network)) & unwatched(baseline.network, baseline.tanks)


def _draining_away(baseline: BaselineRun) -> dict[int, float]:
    """Return the tanks without a supply that run empty and leave demand junctions dry within the model's cycle.

    The result gives the first hour at which this happens, by tank.
    """
    steps = baseline.steps
    has_demand = baseline.demand.max(axis=0) > 0
    gone_dry = (steps.delivery == 0) & (steps.delivery[0] > 0) & has_demand
    is_dry = gone_dry.any(axis=1) & (baseline.seconds_within(baseline.cycle_days) > 0)
    return _first_hours(baseline, baseline.empty & is_dry[:, None] & may_stand_for_a_source(baseline))


def with_held_tanks(network: Network, tanks: Collection[int]) -> Network:
    """Return the network with each of these tanks replaced by a reservoir at the tank's initial level."""
    nodes = network.nodes
    held = np.array(sorted(tanks), int)
    surface = nodes.elevation[held] + nodes.level[held]
    return dataclasses.replace(network, nodes=nodes.changed(held, kind=RESERVOIR, elevation=surface, bulk=np.nan))


def _warn_of_holding(network: Network, hours: dict[int, float], progress: Progress) -> None:
    progress.tell(about_tanks(TANKS_HELD, network, hours))


def _warn_of_limits(baseline: BaselineRun, progress: Progress) -> None:
    """Warn of the tanks that the baseline run drains or overfills, and of the hour after which it has no solution."""
    network = baseline.network
    drained = _first_hours(baseline, baseline.empty)
    filled = _first_hours(baseline, baseline.full)
    if drained:
        progress.tell(about_tanks(TANKS_RUN_DRY, network, drained))
    for tank, inflows in forced_tanks(network).items():
        if tank in filled:
            progress.tell(
                about_tanks(TANK_SPILLS, network, {tank: filled.pop(tank)}, inflows=network.nodes.id[inflows])
            )
    if filled:
        progress.tell(about_tanks(TANKS_FILL_UP, network, filled))
    if baseline.solved_until < baseline.horizon:
        last = np.searchsorted(baseline.steps.start, baseline.solved_until) - 1
        at_limit = network.nodes.id[baseline.tanks[baseline.empty[last] | baseline.full[last]]]
        note = BASELINE_STOPS(reason=IntactUnsolved(baseline.solved_until))
        progress.tell(note.plus(TANKS_AT_A_LIMIT(len(at_limit), ids=at_limit) if len(at_limit) else None))


def run_baseline(
    network: Network,
    settings: PressureSettings,
    horizon: int,
    progress: Progress,
    stops: Collection[int] = (),
    served: Indices = NO_NODES,
    hold: bool = True,
) -> BaselineRun:
    """Run a network that has been through `complete`, and warn of what its tanks do.

    The state is kept at each time in `stops`. The pressure is kept at the demand junctions and at the `served` nodes.
    With `hold`, a tank that has no supply and would run empty is treated as a reservoir.
    """
    baseline = _run(network, settings, horizon, stops, served, progress)
    if hold and (draining := _draining_away(baseline)):
        _warn_of_holding(network, draining, progress)
        baseline = _run(with_held_tanks(network, draining), settings, horizon, stops, served, progress)
    _warn_of_limits(baseline, progress)
    return baseline
