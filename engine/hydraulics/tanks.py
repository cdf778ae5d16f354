"""Tanks at their limits, where EPANET needs help: short steps near the floor, and a spillway for an inflow."""

from __future__ import annotations

import dataclasses

import numpy as np

from ..arrays import Indices, pieces, sums
from ..network.demand import Schedule
from ..network.epanet.toolkit import Node, Project
from ..network.model import RESERVOIR, TANK, Network
from ..network.units import DAY, LITRE

NEAR_FLOOR = 0.05  # m
EMPTY = 1e-3  # m above the floor
SHUT = 1.5e-4  # m above the floor, at which EPANET shuts the outlets
_FIRST_REFILL = 10  # seconds


def forced_tanks(network: Network) -> dict[int, Indices]:
    """Each tank that must take an inflow's surplus, as no pipe leads to a reservoir; and the nodes of that inflow."""
    nodes = network.nodes
    links = network.links
    if not (network.demands.base < 0).any():
        return {}
    two_way = network.present & ~network.one_way
    zone = pieces(len(nodes), links.start[two_way], links.end[two_way])
    schedule = Schedule(network)
    demands = schedule.at(np.arange(0, min(schedule.period, 7 * DAY), 3600))
    has_surplus = np.any([sums(zone, row) < 0 for row in demands], axis=0)
    has_surplus[zone[nodes.kind == RESERVOIR]] = False
    inflow = demands.min(axis=0) < 0
    tanks = np.flatnonzero((nodes.kind == TANK) & has_surplus[zone])
    return {tank: np.flatnonzero(inflow & (zone == zone[tank])) for tank in tanks.tolist()}


def with_spillways(network: Network) -> Network:
    """EPANET shuts a full tank, and an inflow that then has nowhere to go has no solution. So such a tank spills."""
    return dataclasses.replace(network, nodes=network.nodes.changed(list(forced_tanks(network)), overflow=1.0))


class FloorSteps:
    """EPANET decides once a step whether a tank gives water, so a step that starts at its floor must be short."""

    def __init__(self, project: Project) -> None:
        self._project = project
        self._refill = _FIRST_REFILL
        self._drained: set[int] = set()  # the tanks that were given their last step, and have not filled since

    def reset(self) -> None:
        self._refill = _FIRST_REFILL
        self._drained.clear()

    def longest(self, low: list[tuple[int, float]]) -> int:
        """Seconds, given EPANET's index and the depth above the floor of each tank that is near it."""
        refilling = False
        for index, depth in low:
            volume, floor, inflow = (
                self._project.get("getnodevalue", "d", index, code)
                for code in (Node.TANKVOLUME, Node.MINVOLUME, Node.DEMAND)
            )
            # The time to empty is rounded to whole seconds. Under half a second of water would last the whole step.
            if depth > -1e-9 and volume - floor < -inflow * LITRE and index not in self._drained:
                self._drained.add(index)
                return 2
            if inflow > 1e-3 or depth > EMPTY:
                self._drained.discard(index)
            refilling = refilling or (depth < EMPTY and inflow > 1e-3)
        if not refilling:
            return DAY
        # An empty tank that fills again stays shut for the step. Where it keeps running dry, the steps grow: the
        # water that one step holds back is delivered in the next.
        seconds = self._refill
        self._refill = min(2 * seconds, DAY)
        return seconds
