"""The steady load case: demands at one time, with tanks and links as they stand then in the intact run."""

from __future__ import annotations

import dataclasses
from contextlib import closing
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Indices
from ..errors import MainstayError
from ..network.demand import Schedule
from ..network.epanet.toolkit import Link, State
from ..network.model import PIPE, PUMP, RESERVOIR, TANK, VALVE, Links, Network, Nodes
from ..network.units import DAY, LITRE
from ..progress import Progress
from ..settings import Settings
from .days import DaySolver, Outage
from .model import Model, grid_step, solver_model
from .solver import NORMAL, TIGHT, Solver


class IntactUnsolved(MainstayError):
    def __init__(self) -> None:
        super().__init__(
            "EPANET finds no solution for the intact network. Export it, and run it in EPANET to see which pump or "
            "valve is unstable."
        )


@dataclass(frozen=True)
class LoadCase:
    hour: float
    network: Network  # frozen at that hour, without controls
    model: Model
    demand: Floats  # over the drawing nodes, in m³/s
    delivery: Floats  # over the drawing nodes: the share of it that the intact network delivers
    flow: Floats  # over the links, in m³/s

    @property
    def delivered(self) -> float:
        return float(self.demand.clip(0) @ self.delivery)


def _run_until(solver: DaySolver, schedule: Schedule, time: int, progress: Progress) -> None:
    """Run the intact network from its start, and solve it at `time`."""
    model = solver.model
    solver.begin()
    for start in range(0, time, DAY):
        rows = solver.rows(schedule.at(np.arange(start, start + DAY, model.step))[:, model.drawing])
        if solver.day(rows, Outage(), progress.check, min(DAY, time - start)) is None:
            raise IntactUnsolved
    solver.set_demands(solver.rows(schedule.at([time])[:, model.drawing])[0])
    if not (solver.converges() or solver.retry(None)):
        raise IntactUnsolved


def _links_as_solved(links: Links, solver: Solver) -> Links:
    """A link that the heads have shut for the moment may open again; one that a control has shut stays so."""
    state = solver.links(Link.STATE)[: len(links)]
    setting = solver.links(Link.SETTING)[: len(links)]
    closed = state == State.CLOSED
    has_setting = (setting > 0) | (state == State.ACTIVE)
    regulates = (links.kind == VALVE) & has_setting & ~((links.valve_type == "GPV") & closed)
    status = np.select([links.status == "cv", regulates, closed], ["cv", "active", "closed"], "open")
    without_setting = (links.kind == PIPE) | ((links.kind == PUMP) & (setting == 0))
    return links.changed(status=status.astype(object), setting=np.where(without_setting, np.nan, setting), pattern="")


def _nodes_as_solved(nodes: Nodes, solver: Solver) -> Nodes:
    head = solver.heads()[: len(nodes)]
    level = np.clip(head - nodes.elevation, nodes.min_level, nodes.max_level)
    return nodes.changed(elevation=np.where(nodes.kind == RESERVOIR, head, nodes.elevation), level=level, pattern="")


def _frozen(network: Network, settings: Settings, hour: float, progress: Progress) -> tuple[Network, float]:
    """The network as it stands at the last point of the grid that is not after `hour`, and that time."""
    step = grid_step(network)
    time = round(hour * 3600) // step * step
    with closing(DaySolver(solver_model(network, settings, step, time))) as solver:
        _run_until(solver, Schedule(network), time, progress)
        nodes = _nodes_as_solved(network.nodes, solver)
        links = _links_as_solved(network.links, solver)
    operations = dataclasses.replace(network.operations, controls=(), rules=())
    return dataclasses.replace(network, nodes=nodes, links=links, operations=operations), time / 3600


def settle_intact(solver: Solver, demand: Floats) -> None:
    """Solve the intact network from cold, as tightly as it will go."""
    solver.take_out(np.zeros(0, int))
    solver.set_demands(solver.rows(demand[None])[0])
    solver.restart()
    solver.use(TIGHT)
    if not (solver.converges() or solver.retry(solver.restart)):
        raise IntactUnsolved
    solver.use(NORMAL)


def supplying(network: Network) -> Indices:
    """The reservoirs, and the tanks that are not empty."""
    nodes = network.nodes
    return np.flatnonzero((nodes.kind == RESERVOIR) | ((nodes.kind == TANK) & (nodes.level > nodes.min_level + 1e-9)))


def load_case(network: Network, settings: Settings, progress: Progress, at_mean: bool = False) -> LoadCase:
    """`network` has been through `complete`.

    With `at_mean`: mean demands, at the hour whose total is nearest to them.
    """
    schedule = Schedule(network)
    hour = schedule.average_hour() if at_mean else settings.hour
    if hour is None:
        hour = schedule.peak_hour()
    frozen, hour = _frozen(network, settings, hour, progress)
    model = dataclasses.replace(solver_model(frozen, settings), sources=supplying(frozen))
    demand = (schedule.mean() if at_mean else schedule.at([round(hour * 3600)])[0])[model.drawing]
    with closing(Solver(model)) as solver:
        settle_intact(solver, demand)
        fed = model.fed(model.network.links.status != "closed")[model.drawing]
        delivery = model.delivery(solver.heads()[model.outlet]) * fed
        return LoadCase(hour, frozen, model, demand, delivery, solver.links(Link.FLOW)[: len(network.links)] * LITRE)
