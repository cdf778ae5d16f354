"""The model that EPANET is given: the network, plus a few added elements.

The additions make outages, and the junctions' own pressure limits, exact. The network's own nodes and links keep their
indices, and the additions come after them.
"""

from __future__ import annotations

import dataclasses
import math
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from ..arrays import Floats, Indices, Mask, filled, places_of, reached
from ..catalogue.messages.hydraulics import PRESSURES_TOO_CLOSE
from ..catalogue.settings.hydraulics import PressureSettings
from ..errors import InputError
from ..network.connectors import CONNECTOR_LENGTH, SMOOTH, new_ids
from ..network.epanet.toolkit import Link, Project
from ..network.epanet.writing import inp_text
from ..network.model import JUNCTION, PUMP, RESERVOIR, Demands, Links, Network, Nodes, bare
from ..network.units import DAY
from .guards import with_guards
from .pump_curves import with_pump_curves_as_points
from .regulators import with_settings_off_zero
from .tanks import with_spillways

TAP_DIAMETER = 1.0


@dataclass(frozen=True)
class Model:
    network: Network
    text: str
    step: int  # seconds; every step of a run ends on a multiple of this, or earlier
    switch: Indices  # over the own links: the link to close to take it out
    demand_junctions: Indices  # over the demand junctions, which are those with a demand or an inflow: the own node
    outlet: Indices  # over the demand junctions: the node where EPANET draws
    zero_head: Floats  # over the demand junctions: the head at which it gets nothing
    span: float  # the further head at which it gets all
    extra_span: Floats  # over the demand junctions: what one with a tap needs beyond that
    tap: Indices  # over the demand junctions: the link to its outlet, or -1
    sources: Indices  # a list of nodes
    own_nodes: int
    anchors: Indices  # a list of links: each joins an island to a reservoir of its own

    def supplied(self, open_links: Mask, sources: Indices | None = None) -> Mask:
        """Return a mask of the nodes that a source reaches through the open links."""
        links = self.network.links
        sources = self.sources if sources is None else sources
        root = len(self.network.nodes)
        back = open_links & ~self.network.one_way
        tails = np.concatenate([links.start[open_links], links.end[back], np.full(len(sources), root)])
        heads = np.concatenate([links.end[open_links], links.start[back], sources])
        return reached(root + 1, tails, heads, root)[:root]

    def demand_junctions_among(self, nodes: Indices) -> Indices:
        """Return the positions of these nodes in the list of demand junctions. Other nodes are left out."""
        places = self._demand_junction_place[nodes]
        return places[places >= 0]

    @cached_property
    def _demand_junction_place(self) -> Indices:
        return places_of(self.demand_junctions, self.own_nodes)

    def delivery(self, heads: Floats) -> Floats:
        """Return the share of its demand that each demand junction gets at these outlet heads.

        See Ostfeld et al. 2002, eq. 1.
        """
        return np.sqrt(np.minimum(np.maximum((heads - self.zero_head) / self.span, 0), 1))


def pattern_grid(network: Network) -> int:
    """Return the longest step, in seconds, that lands on every pattern step and every whole hour."""
    return math.gcd(3600, *(int(network.operations.option(name)) for name in ("pattern_step", "pattern_start")))


def grid_step(network: Network) -> int:
    """Return the longest step, in seconds, that divides both `pattern_grid` and the model's hydraulic step."""
    return math.gcd(pattern_grid(network), int(network.operations.option("hydraulic_step")))


@cache
def _power_factor() -> float:
    """Return the factor by which the EPANET library overstates a pump's power in an SI file.

    EPANET 2.3.6 converts kilowatts to horsepower twice.
    """
    project = Project("[JUNCTIONS]\nJ 0 10\n[RESERVOIRS]\nR 0\n[PUMPS]\nP R J POWER 1\n[OPTIONS]\nUNITS LPS\n[END]\n")
    try:
        project.call("openH")
        project.call("initH", 0)
        project.get("runH", "l")
        lift = -project.values("link", Link.HEADLOSS)[0]
        project.call("closeH")
    finally:
        project.close()
    return 1 / 0.7457 if lift > 12 else 1.0  # one kilowatt lifts 10 l/s by 10.2 m


def with_attached(network: Network, nodes: Indices, kind: int, elevation: Floats) -> Network:
    """Return the network with a new node attached to each of `nodes` by a short pipe."""
    new = len(network.nodes) + np.arange(len(nodes))
    names = new_ids(network, len(nodes))
    links = Links.of(
        len(nodes),
        id=names,
        start=nodes,
        end=new,
        length=CONNECTOR_LENGTH,
        diameter=TAP_DIAMETER,
        roughness=SMOOTH[network.operations.option("headloss")],
    )
    return dataclasses.replace(
        network,
        nodes=network.nodes.plus(Nodes.of(len(nodes), id=names, kind=kind, elevation=elevation)),
        links=network.links.plus(links),
    )


def _on_grid(network: Network, step: int, horizon: int, quality: str) -> Network:
    """Return the network with its time steps set to `step`, and its patterns sampled at that step from time 0.

    Demand patterns are left out, because the caller sets the demands step by step.
    """
    operations = network.operations
    used = {*network.nodes.pattern, *network.nodes.dose_pattern, *network.links.pattern} - {""}
    times = np.arange(0, horizon + step, step) + int(operations.option("pattern_start"))
    index = times // int(operations.option("pattern_step"))
    patterns = {name: tuple(np.take(operations.patterns[name], index, mode="wrap")) for name in sorted(used)}
    options = {
        **operations.options,
        **dict.fromkeys(("hydraulic_step", "pattern_step", "report_step"), float(step)),
        "duration": float(horizon + DAY),
        "pattern_start": 0.0,
        "demand_multiplier": 1.0,
        "unbalanced": 0.0,
        "quality": quality,
    }
    return dataclasses.replace(network, operations=dataclasses.replace(operations, patterns=patterns, options=options))


def _pressure_limits(nodes: Nodes, demand_junctions: Indices, settings: PressureSettings) -> tuple[Floats, Floats]:
    """Return each demand junction's minimum pressure, and how far its required pressure is above that."""
    low = filled(nodes.minimum_pressure, settings.minimum_pressure)[demand_junctions]
    spans = filled(nodes.required_pressure, settings.required_pressure)[demand_junctions] - low
    too_close = demand_junctions[spans < 0.1 - 1e-9]
    if len(too_close):
        raise InputError(PRESSURES_TOO_CLOSE(id=nodes.id[too_close[0]]))
    return low, spans


def _with_anchors(model: Network, own: Network) -> Network:
    """Return the model with a reservoir, called an anchor, attached to each island.

    Without it, an island would make the equations singular. The island draws no water.
    """
    first_of_each = np.unique(own.piece[own.island], return_index=True)[1]
    anchored = np.flatnonzero(own.island)[first_of_each]
    return with_attached(model, anchored, RESERVOIR, own.nodes.elevation[anchored])


def _with_true_power(network: Network) -> Network:
    if not (network.links.kind == PUMP).any():
        return network
    return dataclasses.replace(network, links=network.links.changed(power=network.links.power / _power_factor()))


def _without_backflow(network: Network) -> Network:
    """Put each emitter behind a check valve. Otherwise it would draw water in under a negative pressure.

    EPANET 2.3 has an option against that, but with it many solves fail where a part of the network has run dry.
    """
    nodes = network.nodes
    emitting = np.flatnonzero(nodes.emitter > 0)
    if not len(emitting):
        return network
    network = dataclasses.replace(network, operations=network.operations.with_options(emitter_backflow=1.0))
    longer = with_attached(network, emitting, JUNCTION, nodes.elevation[emitting])
    moved = longer.nodes.changed(slice(len(nodes), None), emitter=nodes.emitter[emitting])
    check_valves = longer.links.changed(slice(len(network.links), None), status="cv")
    return dataclasses.replace(longer, nodes=moved.changed(emitting, emitter=np.nan), links=check_valves)


def solver_model(
    network: Network, settings: PressureSettings, step: int | None = None, horizon: int = DAY, quality: str = "NONE"
) -> Model:
    """Build the model for EPANET from a network that has been through `complete`. Without a `step`, it is steady.

    EPANET has only one pair of pressure limits. A junction that has its own limits draws its water through a tap. A tap
    is a pipe whose minor loss at full demand is the extra head that the junction needs. Both losses grow with the
    square of the flow, so this is exact.
    """
    own = with_spillways(bare(network))
    demand_junctions = np.unique(own.demands.node)
    low, spans = _pressure_limits(own.nodes, demand_junctions, settings)
    span = max(float(spans.min()), 0.1001) if len(demand_junctions) else 1.0
    floor = float(np.median(low)) if len(demand_junctions) else 0.0
    tapped = (spans > span + 1e-9) | (low != floor)
    zero_head = own.nodes.elevation[demand_junctions] + low

    model, switch = with_guards(own)
    tap_number = np.cumsum(tapped) - 1
    outlet = np.where(tapped, len(model.nodes) + tap_number, demand_junctions)
    tap = np.where(tapped, len(model.links) + tap_number, -1)
    model = with_attached(model, demand_junctions[tapped], JUNCTION, (zero_head - floor)[tapped])
    first_anchor = len(model.links)
    model = _with_anchors(model, own)
    anchors = np.arange(first_anchor, len(model.links))
    model = _without_backflow(model)
    model = with_settings_off_zero(model)
    model = _with_true_power(model)
    model = model if step is None else with_pump_curves_as_points(model)
    step = step or 3600
    model = _on_grid(model, step, horizon, quality)
    pressure_driven = model.operations.with_options(
        demand_model="PDA", minimum_pressure=floor, required_pressure=floor + span, pressure_exponent=0.5
    )
    model = dataclasses.replace(model, demands=Demands.of(len(outlet), node=outlet), operations=pressure_driven)
    return Model(
        network=model,
        text=inp_text(model, for_solver=True),
        step=step,
        switch=switch,
        demand_junctions=demand_junctions,
        outlet=outlet,
        zero_head=zero_head,
        span=span,
        extra_span=(spans - span).clip(0) * tapped,
        tap=tap,
        sources=np.flatnonzero(own.nodes.kind != JUNCTION),
        own_nodes=len(own.nodes),
        anchors=anchors,
    )
