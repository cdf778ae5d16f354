"""Pressure zones: the parts of a network that only pumps and pressure-reducing valves join.

The zone downstream of such a border decides the flow across it. So an outage can be simulated in its own zone alone, as
long as nothing unusual happens at the borders.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask, pieces, sums
from ..hydraulics.baseline import BaselineRun
from ..network.model import RESERVOIR, Network

_MOST_APART = 0.75  # of the nodes


class Zones(NamedTuple):
    of_node: Indices  # over the nodes
    spare: Floats  # over the zones: the m³ that its tanks always hold; infinite where it has a reservoir

    @property
    def every(self) -> frozenset[int]:
        return frozenset(range(len(self.spare)))

    def size(self, zones: frozenset[int]) -> float:
        """Return the share of all nodes that lie in these zones."""
        return float(np.bincount(self.of_node)[list(zones)].sum() / len(self.of_node))

    def worth_apart(self, zones: frozenset[int]) -> frozenset[int]:
        """Return these zones, or all zones if leaving out the rest would save little time."""
        return zones if self.size(zones) < _MOST_APART else self.every

    def behind(self, network: Network, links: Indices) -> frozenset[int]:
        """Return the zones that these links lie in or lead to, or all zones if none of the links is present."""
        counted = links[network.present[links]]
        return frozenset(self.of_node[network.links.end[counted]].tolist()) or self.every


def _joined_by_controls(network: Network) -> tuple[list[int], list[int]]:
    """Return the pairs of nodes that controls keep in one zone.

    A control can be simulated only together with all that it watches and switches.
    """
    links = network.links
    node_of = {
        "node": dict(zip(network.nodes.id, range(len(network.nodes)))),
        "link": dict(zip(links.id, links.end.tolist())),
    }
    first, second = [], []
    for named in network.operations.named_together():
        nodes = [node_of[kind][name] for kind, name in named]
        first += nodes[:-1]
        second += nodes[1:]
    return first, second


def _can_border(baseline: BaselineRun) -> Mask:
    """Return which metered links can be borders: those that always have water upstream in the baseline run."""
    before = baseline.network.links.start[baseline.metered]
    has_water = np.isfinite(baseline.pressure_at(before)).all(axis=0)
    return has_water & ~np.isin(before, baseline.tanks[baseline.empty.any(axis=0)])


def pressure_zones(baseline: BaselineRun, spare: Floats) -> Zones:
    """Divide the network into pressure zones. `spare` is each tank's spare volume, in m³."""
    network = baseline.network
    links = network.links
    size = len(network.nodes)
    # EPANET refuses a node without a link, so one that has only closed links stays with its neighbours.
    is_linked = np.isin(np.arange(size), [links.start[network.present], links.end[network.present]])
    joins = network.present | ~is_linked[links.start] | ~is_linked[links.end]
    joins[baseline.metered[_can_border(baseline)]] = False
    first, second = _joined_by_controls(network)
    zone = pieces(size, np.append(links.start[joins], first), np.append(links.end[joins], second))
    by_zone = sums(zone[baseline.tanks], spare, zone.max() + 1).astype(float)
    by_zone[zone[network.nodes.kind == RESERVOIR]] = np.inf
    return Zones(zone, by_zone)


def one_zone(network: Network) -> Zones:
    return Zones(np.zeros(len(network.nodes), int), np.array([np.inf]))
