"""The load case of the fire flow test, with a junction at every hydrant."""

from __future__ import annotations

import dataclasses
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices, filled
from ...batches.runner import Runner
from ...catalogue.settings.hydraulics import FireSettings
from ...hydraulics.fire import FireCase
from ...hydraulics.load_case import frozen_case
from ...hydraulics.solving import Hydraulics
from ...network.cutting import Cut, cut_at
from ...network.demand import with_places_to_draw
from ...network.layers.hydrants import Hydrants
from ...network.model import JUNCTION, Network, bare
from ...network.units import LITRE
from ...outages.customers import named_as_served
from ...progress import Progress

_ANY_PRESSURE = 1.0  # m


class Tested(NamedTuple):
    """The case of a test. Its network has the original nodes first, and its pipes are cut at the hydrants."""

    fires: FireCase
    origin: Indices  # over its links: the original link that each is a piece of


def _elevations_along(network: Network, link: Indices, along: Floats) -> Floats:
    """Interpolate the ground between the ends of these links. The elevation of a tank or a source is not the ground."""
    ends = np.column_stack([network.links.start[link], network.links.end[link]])
    elevation = network.nodes.elevation[ends]
    ground = np.where(network.nodes.kind[ends] == JUNCTION, elevation, np.nan)
    start, end = filled(filled(ground, ground[:, ::-1]), elevation.min(axis=1, keepdims=True)).T
    return start + along * (end - start)


def _cut_at_hydrants(network: Network, hydrants: Hydrants) -> Cut:
    """Return the network with a junction at each hydrant. The `node` of the result is over the hydrants."""
    beside = hydrants.link >= 0
    places, place = np.unique(np.column_stack([hydrants.link, hydrants.along])[beside], axis=0, return_inverse=True)
    link, along = places[:, 0].astype(int), places[:, 1]
    cut = cut_at(network, link, along)
    nodes = cut.network.nodes.changed(cut.node, elevation=_elevations_along(network, link, along))
    node = hydrants.node.copy()
    node[beside] = cut.node[place.ravel()]
    return cut._replace(network=with_places_to_draw(dataclasses.replace(cut.network, nodes=nodes), node), node=node)


def tested_case(
    network: Network, hydrants: Hydrants, settings: FireSettings, runner: Runner, progress: Progress
) -> Tested:
    """Return the case at the hour HOUR. Until then, a junction gets all its demand if it has any pressure."""
    settings = dataclasses.replace(settings, required_pressure=_ANY_PRESSURE, minimum_pressure=0.0)
    alike = network.nodes.changed(required_pressure=np.nan, minimum_pressure=np.nan)
    usual = Hydraulics(dataclasses.replace(network, nodes=alike), settings, runner, progress).case
    cut = _cut_at_hydrants(dataclasses.replace(usual.network, lines=network.lines), hydrants)
    size = len(cut.network.nodes)
    demand = np.zeros(size)
    demand[usual.model.demand_junctions] = usual.demand
    has_customers = np.zeros(size, bool)
    has_customers[network.demands.node[network.demands.base > 0]] = True
    has_customers[named_as_served(network)] = True
    has_customers &= cut.network.nodes.kind == JUNCTION
    case = frozen_case(bare(cut.network), settings, usual.hour, demand)
    need = filled(hydrants.need, settings.fire_flow * LITRE)
    return Tested(FireCase(case, cut.node, need, has_customers, settings.fire_pressure), cut.origin)
