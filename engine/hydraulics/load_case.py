"""The steady load case: demands at one time, with tanks and links as they stand then in the intact run."""

from __future__ import annotations

import dataclasses
from contextlib import closing
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..errors import MainstayError
from ..network.demand import Schedule
from ..network.epanet.toolkit import Link, State
from ..network.model import PIPE, PUMP, RESERVOIR, TANK, VALVE, Network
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
    demand: Array  # m³/s at the model's drawing nodes
    delivery: Array  # the share of it that the intact network delivers
    flow: Array  # m³/s in each of the network's links

    @property
    def delivered(self) -> float:
        return float(self.demand.clip(0) @ self.delivery)


def _frozen(network: Network, settings: Settings, hour: float, progress: Progress) -> tuple[Network, float]:
    """The network as it stands at the last point of the grid that is not after `hour`, and that time."""
    schedule, step = Schedule(network), grid_step(network)
    time = round(hour * 3600) // step * step
    model = solver_model(network, settings, step, time)
    with closing(DaySolver(model)) as solver:
        solver.begin()
        for start in range(0, time, DAY):
            rows = solver.rows(schedule.at(np.arange(start, start + DAY, step))[:, model.drawing])
            if solver.day(rows, Outage(), progress.check, min(DAY, time - start)) is None:
                raise IntactUnsolved
        solver.set_demands(solver.rows(schedule.at([time])[:, model.drawing])[0])
        if not (solver.converges() or solver.retry(None)):
            raise IntactUnsolved
        nodes, links = network.nodes, network.links
        head = solver.heads()[: len(nodes)]
        state, setting = (solver.links(code)[: len(links)] for code in (Link.STATE, Link.SETTING))
    # A link that the heads have shut for the moment may open again; one that a control has shut stays so.
    regulates = (
        (links.kind == VALVE)
        & ((setting > 0) | (state == State.ACTIVE))
        & ~((links.valve_type == "GPV") & (state == State.CLOSED))
    )
    status = np.select([links.status == "cv", regulates, state == State.CLOSED], ["cv", "active", "closed"], "open")
    level = np.clip(head - nodes.elevation, nodes.min_level, nodes.max_level)
    frozen = dataclasses.replace(
        network,
        nodes=nodes.changed(
            elevation=np.where(nodes.kind == RESERVOIR, head, nodes.elevation), level=level, pattern=""
        ),
        links=links.changed(
            status=status.astype(object),
            setting=np.where((links.kind == PIPE) | (setting == 0) & (links.kind == PUMP), np.nan, setting),
            pattern="",
        ),
        operations=dataclasses.replace(network.operations, controls=(), rules=()),
    )
    return frozen, time / 3600


def settle_intact(solver: Solver, demand: Array) -> None:
    """Solve the intact network from cold, as tightly as it will go."""
    solver.take_out(np.zeros(0, int))
    solver.set_demands(solver.rows(demand[None])[0])
    solver.restart()
    solver.use(TIGHT)
    if not (solver.converges() or solver.retry(solver.restart)):
        raise IntactUnsolved
    solver.use(NORMAL)


def supplying(network: Network) -> Array:
    """The reservoirs, and the tanks that are not empty."""
    nodes = network.nodes
    return np.flatnonzero((nodes.kind == RESERVOIR) | ((nodes.kind == TANK) & (nodes.level > nodes.min_level + 1e-9)))


def load_case(network: Network, settings: Settings, progress: Progress, at_mean: bool = False) -> LoadCase:
    """`network` has been through `complete`.

    With `at_mean`: mean demands, at the hour whose total is nearest to them.
    """
    schedule = Schedule(network)
    hour = schedule.average_hour() if at_mean else schedule.peak_hour() if settings.hour is None else settings.hour
    frozen, hour = _frozen(network, settings, hour, progress)
    model = dataclasses.replace(solver_model(frozen, settings), sources=supplying(frozen))
    demand = (schedule.mean() if at_mean else schedule.at([round(hour * 3600)])[0])[model.drawing]
    with closing(Solver(model)) as solver:
        settle_intact(solver, demand)
        delivery = (
            model.delivery(solver.heads()[model.outlet])
            * model.fed(model.network.links.status != "closed")[model.drawing]
        )
        return LoadCase(hour, frozen, model, demand, delivery, solver.links(Link.FLOW)[: len(network.links)] * LITRE)
