"""The model that EPANET is given: the network, plus the few elements that make outages and own pressures exact.

The network's own nodes and links keep their indices; additions come after them.
"""

from __future__ import annotations

import dataclasses
import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from ..arrays import Array, filled, reached
from ..errors import InputError
from ..network.completion import CONNECTOR_LENGTH, SMOOTH, with_connectors
from ..network.epanet.toolkit import Link, Project
from ..network.epanet.writing import inp_text
from ..network.model import JUNCTION, PUMP, RESERVOIR, TANK, Demands, Links, Network, Nodes
from ..network.operations import Words
from ..network.units import DAY
from ..settings import Settings

TAP_DIAMETER = 1.0


@dataclass(frozen=True)
class Model:
    network: Network
    text: str
    step: int  # seconds; every step of a run ends on a multiple of this, or earlier
    switch: Array  # for each own link, the link to close to take it out
    drawing: Array  # the own nodes that have a demand or an inflow
    outlet: Array  # for each of those, the node where EPANET draws it
    zero_head: Array  # and the head at which it gets nothing
    span: float  # the further head at which it gets all
    extra_span: Array  # what a junction with a tap needs beyond that
    tap: Array  # the link to its outlet, or -1
    sources: Array
    own_nodes: int

    def fed(self, open_links: Array) -> Array:
        """The nodes that a source reaches through the open links."""
        links, size = self.network.links, len(self.network.nodes)
        back = open_links & ~self.network.one_way
        tails = np.concatenate([links.start[open_links], links.end[back], np.full(len(self.sources), size)])
        return reached(size + 1, tails, np.concatenate([links.end[open_links], links.start[back], self.sources]), size)[
            :size
        ]

    def delivery(self, heads: Array) -> Array:
        """The share of its demand that each drawing node gets at these outlet heads (Ostfeld et al. 2002, eq. 1)."""
        return np.sqrt(np.minimum(np.maximum((heads - self.zero_head) / self.span, 0), 1))


def grid_step(network: Network) -> int:
    """The longest step that meets every pattern step and every whole hour."""
    return math.gcd(
        3600, *(int(network.operations.option(name)) for name in ("hydraulic_step", "pattern_step", "pattern_start"))
    )


def bare(network: Network) -> Network:
    """Without the features, which a worker has no use for."""
    return dataclasses.replace(network, frames={}, ids={}, lines=None, crs=None, problems=(), notes=())


@cache
def _power_factor() -> float:
    """What the library makes of a kilowatt in an SI file: EPANET 2.3.6 converts it to horsepower twice."""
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


def _seeing_outages(rule: tuple[Words, ...], guards: dict[str, str]) -> tuple[Words, ...]:
    """A rule whose test of a link's status also sees that link's outage, so that a standby starts.

    EPANET reads premises as groups of ORs joined by AND. "Closed" gains an OR; "open" repeats its group.
    """
    then = next((i for i, words in enumerate(rule) if words[0].upper() == "THEN"), 1)
    groups: list[list[Words]] = []
    for words in rule[1:then]:
        if words[0].upper() != "OR" or not groups:
            groups.append([])
        groups[-1].append(words[1:])
    result = []
    for group in groups:
        variants: list[list[Words]] = [[]]
        for test in group:
            guard = guards.get(test[1]) if len(test) == 5 and test[2].upper() == "STATUS" else None
            if guard is None:
                variants = [[*variant, test] for variant in variants]
            elif (test[4].upper() == "CLOSED") == (test[3].upper() in ("IS", "=")):
                variants = [[*variant, test, ("LINK", guard, "STATUS", "IS", "CLOSED")] for variant in variants]
            else:
                variants = [
                    [*variant, part] for variant in variants for part in (test, ("LINK", guard, "STATUS", "IS", "OPEN"))
                ]
        result += [("OR" if i else "AND", *test) for variant in variants for i, test in enumerate(variant)]
    return (rule[0], *(("IF", *words[1:]) if i == 0 else words for i, words in enumerate(result)), *rule[then:])


def _with_guards(network: Network) -> tuple[Network, Array]:
    """A check valve refuses to be closed, and a control would reopen its link. So a guard in series is closed instead.

    The controls go on acting on the link behind its guard, and after the repair it stands as they left it.
    """
    links, controlled, own = network.links, network.operations.controlled(), len(network.links)
    needs = np.flatnonzero(
        (links.status == "cv")
        | (links.pattern != "")
        | (links.start == links.end)
        | np.array([name in controlled for name in links.id])
    )
    tank = network.nodes.kind == TANK
    at_start = (links.valve_type[needs] != "PRV") & ~(tank[links.start[needs]] & ~tank[links.end[needs]])
    network = with_connectors(network, needs, at_start)
    switch = np.arange(own)
    switch[needs] = own + np.arange(len(needs))
    guards = dict(zip(links.id[needs], network.links.id[switch[needs]]))
    rules = tuple(_seeing_outages(rule, guards) for rule in network.operations.live_rules())
    for side in (True, False):  # EPANET refuses a regulating valve straight on a source
        ends = network.links.start if side else network.links.end
        direct = np.flatnonzero(
            np.isin(network.links.valve_type, ("PRV", "PSV", "FCV")) & (network.nodes.kind[ends] != JUNCTION)
        )
        network = with_connectors(network, direct, np.full(len(direct), side))
    return dataclasses.replace(network, operations=dataclasses.replace(network.operations, rules=rules)), switch


def _attached(network: Network, nodes: Array, kind: int, elevation: Array) -> Network:
    """A new node on a short pipe beside each of `nodes`."""
    new = len(network.nodes) + np.arange(len(nodes))
    names = [f"\n{index}" for index in new]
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
    """Demands are set step by step from outside. The other patterns are sampled on the grid, from time 0."""
    operations = network.operations
    used = {*network.nodes.pattern, *network.nodes.dose_pattern, *network.links.pattern} - {""}
    index = (np.arange(0, horizon + step, step) + int(operations.option("pattern_start"))) // int(
        operations.option("pattern_step")
    )
    patterns = {name: tuple(np.take(operations.patterns[name], index, mode="wrap")) for name in sorted(used)}
    options = {
        **operations.options,
        **dict.fromkeys(("hydraulic_step", "pattern_step", "report_step"), float(step)),
        "duration": float(horizon + DAY),
        "pattern_start": 0.0,
        "demand_multiplier": 1.0,
        "demand_model": "DDA",
        "unbalanced": 0.0,
        "quality": quality,
    }
    return dataclasses.replace(network, operations=dataclasses.replace(operations, patterns=patterns, options=options))


def solver_model(
    network: Network, settings: Settings, step: int = 3600, horizon: int = DAY, quality: str = "NONE"
) -> Model:
    """`network` has been through `complete`.

    EPANET has one pair of pressure limits. A junction with its own draws through a tap: a pipe whose
    minor loss at full demand is the further head that it needs. Both losses go with the square of the
    flow, so this is exact.
    """
    network = bare(network)
    own, island, piece = network.nodes, network.island, network.piece
    drawing = np.unique(network.demands.node)
    low = filled(own.minimum_pressure, settings.minimum_pressure)[drawing]
    spans = filled(own.required_pressure, settings.required_pressure)[drawing] - low
    for node in drawing[spans < 0.1 - 1e-9]:
        raise InputError(
            f"Layer 'junctions', feature '{own.id[node]}', field 'p_req_m': the required pressure must be at least "
            "0.1 m above the minimum."
        )
    span, floor = (max(float(spans.min()), 0.1001), float(np.median(low))) if len(drawing) else (1.0, 0.0)
    tapped = (spans > span + 1e-9) | (low != floor)

    network, switch = _with_guards(network)
    outlet, tap = drawing.copy(), np.full(len(drawing), -1)
    outlet[tapped], tap[tapped] = (
        len(network.nodes) + np.arange(tapped.sum()),
        len(network.links) + np.arange(tapped.sum()),
    )
    network = _attached(network, drawing[tapped], JUNCTION, (own.elevation[drawing] + low - floor)[tapped])
    # An island would make the equations singular, so each hangs on a reservoir of its own, and draws nothing.
    anchored = np.flatnonzero(island)[np.unique(piece[island], return_index=True)[1]]
    network = _attached(network, anchored, RESERVOIR, own.elevation[anchored])
    links = (
        network.links.changed(power=network.links.power / _power_factor())
        if (network.links.kind == PUMP).any()
        else network.links
    )
    network = _on_grid(
        dataclasses.replace(network, links=links, demands=Demands.of(len(outlet), node=outlet)), step, horizon, quality
    )
    pressures = {
        "demand_model": "PDA",
        "minimum_pressure": floor,
        "required_pressure": floor + span,
        "pressure_exponent": 0.5,
    }
    network = dataclasses.replace(
        network, operations=dataclasses.replace(network.operations, options={**network.operations.options, **pressures})
    )
    sources = np.flatnonzero(own.kind != JUNCTION)
    return Model(
        network,
        inp_text(network, for_solver=True),
        step,
        switch,
        drawing,
        outlet,
        own.elevation[drawing] + low,
        span,
        (spans - span).clip(0) * tapped,
        tap,
        sources,
        len(own),
    )
