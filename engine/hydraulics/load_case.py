"""The steady load case: demands at one time, with tanks and links as they stand then in the baseline run."""

from __future__ import annotations

import dataclasses
from contextlib import closing
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Indices
from ..catalogue.messages.hydraulics import EARLIER_HOUR_USED, NO_SOLUTION, NO_SOLUTION_AT_HOUR
from ..catalogue.settings.hydraulics import HydraulicSettings, PressureSettings
from ..errors import MainstayError
from ..network.demand import Schedule
from ..network.epanet.toolkit import Link
from ..network.model import RESERVOIR, TANK, Network
from ..network.units import DAY, LITRE
from ..progress import Progress
from .extended_period import ExtendedPeriodSolver
from .model import Model, grid_step, solver_model
from .solver import NORMAL, TIGHT, Solver
from .state import as_solved


class IntactUnsolved(MainstayError):
    """The error that EPANET finds no solution for the intact network.

    `time` is the time at which the run stopped, in seconds from the model's start.
    """

    def __init__(self, time: int = 0) -> None:
        super().__init__(time)
        self.time = time

    def __str__(self) -> str:
        return NO_SOLUTION_AT_HOUR(hour=self.time / 3600) if self.time else NO_SOLUTION()


@dataclass(frozen=True)
class LoadCase:
    hour: float
    network: Network  # frozen at that hour, without controls
    model: Model
    demand: Floats  # over the demand junctions, in m³/s
    delivery: Floats  # over the demand junctions: the share of it that the intact network delivers
    flow: Floats  # over the links, in m³/s

    @property
    def delivered(self) -> float:
        return float(self.demand.clip(0) @ self.delivery)


def _run_until(solver: ExtendedPeriodSolver, schedule: Schedule, time: int, progress: Progress) -> None:
    """Run the intact network from its start, and solve it at `time`."""
    model = solver.model
    solver.begin()
    for start in range(0, time, DAY):
        rows = solver.rows(schedule.at(np.arange(start, start + DAY, model.step))[:, model.demand_junctions])
        if solver.next_day(rows, progress.check, min(DAY, time - start)) is None:
            raise IntactUnsolved(solver.time)
    if not solver.settle(solver.rows(schedule.at([time])[:, model.demand_junctions])[0]):
        raise IntactUnsolved(time)


def _frozen(network: Network, settings: PressureSettings, hour: float, progress: Progress) -> tuple[Network, float]:
    """Return the network frozen at the last grid time that is not after `hour`, and that time in hours."""
    step = grid_step(network)
    time = round(hour * 3600) // step * step
    with closing(ExtendedPeriodSolver(solver_model(network, settings, step, time))) as solver:
        _run_until(solver, Schedule(network), time, progress)
        return as_solved(network, solver), time / 3600


def settle_intact(solver: Solver, demand: Floats) -> None:
    """Solve the intact network from a cold start, at the tightest accuracy that converges."""
    solver.take_out(np.zeros(0, int))
    solver.set_demands(solver.rows(demand[None])[0])
    solver.restart()
    solver.use(TIGHT)
    if not (solver.converges() or solver.retry(solver.restart)):
        raise IntactUnsolved
    solver.use(NORMAL)


def supplying(network: Network) -> Indices:
    """Return the nodes that can supply water: the reservoirs, and the tanks that are not empty."""
    nodes = network.nodes
    return np.flatnonzero((nodes.kind == RESERVOIR) | ((nodes.kind == TANK) & (nodes.level > nodes.min_level + 1e-9)))


def frozen_case(frozen: Network, settings: PressureSettings, hour: float, demand: Floats) -> LoadCase:
    """Return the load case of a network that is frozen at `hour`. `demand` is over the nodes."""
    model = dataclasses.replace(solver_model(frozen, settings), sources=supplying(frozen))
    demand = demand[model.demand_junctions]
    with closing(Solver(model)) as solver:
        settle_intact(solver, demand)
        supplied = model.supplied(model.network.links.status != "closed")[model.demand_junctions]
        delivery = model.delivery(solver.heads()[model.outlet]) * supplied
        return LoadCase(hour, frozen, model, demand, delivery, solver.links(Link.FLOW)[: len(frozen.links)] * LITRE)


def load_case(network: Network, settings: HydraulicSettings, progress: Progress, at_mean: bool = False) -> LoadCase:
    """Return the steady load case of a network that has been through `complete`.

    With `at_mean`, it has the mean demands, at the hour whose total demand is nearest to the mean.
    """
    schedule = Schedule(network)
    choose_hour = schedule.average_hour if at_mean else schedule.peak_hour
    asked = None if at_mean else settings.hour
    try:
        frozen, hour = _frozen(network, settings, choose_hour() if asked is None else asked, progress)
    except IntactUnsolved as halt:
        if asked is not None or not halt.time:
            raise
        progress.tell(EARLIER_HOUR_USED(reason=halt))
        frozen, hour = _frozen(network, settings, choose_hour(halt.time), progress)
    demand = schedule.mean() if at_mean else schedule.at([round(hour * 3600)])[0]
    return frozen_case(frozen, settings, hour, demand)
