"""Build remedies into a copy of the network."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ...arrays import Indices
from ...catalogue.settings.planning import RENEWAL, STANDBY, VALVE, RemedySettings
from ...network import editing
from ...network.model import PIPE, Network
from ...network.rates import Rates
from .remedy import Main, Remedy, Spot, Tank

NEW_PIPE_ROUGHNESS = {"H-W": 130.0, "D-W": 0.1, "C-M": 0.011}


class Built(NamedTuple):
    """A network with remedies. Today's nodes keep their indices."""

    network: Network
    origin: Indices  # over the links that are pieces of today's, which come first: today's link
    links_of: dict[Remedy, list[int]]  # the links that each remedy has added or changed


def new_pipe(network: Network, settings: RemedySettings) -> dict[str, float]:
    """Return the columns of a new pipe. It has a roughness only if the other pipes have one."""
    has_roughness = not np.isnan(network.links.roughness[network.links.kind == PIPE]).all()
    roughness = NEW_PIPE_ROUGHNESS.get(network.operations.option("headloss"), np.nan) if has_roughness else np.nan
    return {"break_rate": settings.new_rate, "roughness": roughness}


def _spots_of(remedy: Remedy) -> list[Spot]:
    ends = (remedy.main.start, remedy.main.end) if remedy.main else ()
    return [*remedy.valves, *filter(None, ends)]


def _with_tank(network: Network, remedy: Remedy, tank: Tank) -> Network:
    x, y = shapely.get_coordinates(remedy.line)[-1]
    diameter = math.sqrt(4 * tank.volume / tank.depth / math.pi)
    sizes = {"elevation": tank.floor, "level": tank.level, "max_level": tank.depth, "diameter": diameter}
    return editing.with_tank(network, remedy.name, x, y, min_level=0.0, **sizes)


def _with_main(
    network: Network, remedy: Remedy, main: Main, node_at: dict[Spot, int], settings: RemedySettings
) -> Network:
    if remedy.tank:
        network = _with_tank(network, remedy, remedy.tank)
    end = node_at[main.end] if main.end else len(network.nodes) - 1
    status = "closed" if main.is_closed else "open"
    columns = {"line": remedy.line, "length": main.length, "status": status, **new_pipe(network, settings)}
    return editing.with_pipe(network, remedy.name, node_at[main.start], end, main.diameter, **columns)


def _with_valves(network: Network, remedies: Sequence[Remedy], seat_at: dict[Spot, tuple[int, int]]) -> Network:
    """Return the network with the new valves on today's pipes. Remedies that need the same valve share it."""
    owner = {seat_at[spot]: remedy for remedy in reversed(remedies) for spot in remedy.valves}
    if not owner or network.valves is None:
        return network
    unnamed = editing.free_ids(network.ids["isolation_valves"], "new")
    ids = [remedy.name if remedy.kind == VALVE else next(unnamed) for remedy in owner.values()]
    link, node = np.array(list(owner)).T
    return editing.with_valves_on(network, link, node, ids)


def with_remedies(network: Network, remedies: Sequence[Remedy], rates: Rates, settings: RemedySettings) -> Built:
    """Return a copy of today's network with these remedies. `rates` are today's."""
    spots = sorted({spot for remedy in remedies for spot in _spots_of(remedy)})
    link, fraction = np.array(spots, float).reshape(-1, 2).T
    cut = editing.with_cuts(network, link.astype(int), fraction)
    node_at = dict(zip(spots, cut.node.tolist()))
    changed = _with_valves(cut.network, remedies, dict(zip(spots, zip(cut.link.tolist(), cut.node.tolist()))))
    links_of = {}
    for remedy in remedies:
        first_new = len(changed.links)
        pieces = np.flatnonzero(np.isin(cut.origin, list(remedy.factors)))
        if remedy.main:
            changed = _with_main(changed, remedy, remedy.main, node_at, settings)
        if remedy.enlargement:
            changed = editing.with_tank_resized(changed, remedy.enlargement.tank, remedy.enlargement.factor)
        if remedy.kind == RENEWAL:
            renewed = changed.links.changed(pieces, break_rate=settings.new_rate, p_up=np.nan)
            changed = dataclasses.replace(changed, links=renewed)
        if remedy.kind == STANDBY:
            ((pump, factor),) = remedy.factors.items()
            changed = editing.with_standby(changed, remedy.name, int(pieces[0]))
            both_out = rates.unavailability[pump] * factor
            changed = dataclasses.replace(changed, links=changed.links.changed(pieces, p_up=1 - both_out))
        links_of[remedy] = list(range(first_new, len(changed.links))) or pieces.tolist()
    return Built(changed, cut.origin, links_of)
