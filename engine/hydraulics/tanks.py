"""Help EPANET with tanks at their limits: empty, full, or forced to take an inflow."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence

import numpy as np

from ..arrays import Floats, Indices, pieces, sums
from ..network.demand import Schedule
from ..network.epanet.toolkit import EpanetError, Link, Node, Project
from ..network.model import RESERVOIR, TANK, Network, Nodes
from ..network.operations import number_text
from ..network.units import DAY, LITRE

_NEAR = 0.05  # m from the floor or the top
EMPTY = 1e-3  # m above the floor
_SHUT = 1.5e-4  # m above the floor, at which EPANET shuts the outlets
_HAIR = 1e-7  # m
_TRICKLE = 1e-3  # l/s, more than a closed link leaks
_FIRST_REFILL = 10  # seconds


def forced_tanks(network: Network, demands: Floats | None = None, shut: Sequence[int] = ()) -> dict[int, Indices]:
    """Return the tanks that must take the surplus of an inflow, each with the nodes of that inflow.

    A tank must take it if no path that is sure to be open leads to a reservoir.

    `demands` has the shape (times, nodes), and defaults to the network's own. `shut` are the links that are out.
    """
    nodes = network.nodes
    links = network.links
    if demands is None:
        if not (network.demands.base < 0).any():
            return {}
        schedule = Schedule(network)
        demands = schedule.at(np.arange(0, min(schedule.period, 7 * DAY), 3600))
    two_way = network.present & ~network.one_way & ~links.named(network.operations.controlled())
    two_way[list(shut)] = False
    zone = pieces(len(nodes), links.start[two_way], links.end[two_way])
    has_surplus = np.any([sums(zone, row) < 0 for row in demands], axis=0)
    has_surplus[zone[nodes.kind == RESERVOIR]] = False
    inflow = demands.min(axis=0) < 0
    tanks = np.flatnonzero((nodes.kind == TANK) & has_surplus[zone])
    return {tank: np.flatnonzero(inflow & (zone == zone[tank])) for tank in tanks.tolist()}


def with_spillways(network: Network) -> Network:
    """Return the network with an overflow on each tank that must take an inflow.

    EPANET shuts a full tank. An inflow that then has nowhere to go would leave the network without a solution.
    """
    return dataclasses.replace(network, nodes=network.nodes.changed(list(forced_tanks(network)), overflow=1.0))


class Limits:
    """A watcher of the tanks that are nearly empty or nearly full during a run.

    EPANET decides once a step whether a tank gives or takes water, and can decide wrongly. A tank is given by its place
    among the tanks, and `surfaces` are the tanks' heads.
    """

    def __init__(self, project: Project, nodes: Nodes) -> None:
        tanks = nodes.take(nodes.kind == TANK)
        self._project = project
        self._first = len(nodes) - len(tanks) + 1  # EPANET's index
        # The levels must be exactly those that EPANET has read, because version 2.3 allows no tolerance.
        self._lowest, self._highest = (
            np.array([float(number_text(level)) for level in levels]) for levels in (tanks.min_level, tanks.max_level)
        )
        self._floors = (tanks.elevation + tanks.min_level).tolist()
        self._tops = np.where(tanks.overflow == 1, np.inf, tanks.elevation + tanks.max_level).tolist()
        self._refill = _FIRST_REFILL
        self._drained: set[int] = set()  # the tanks that were given their last step, and have not filled since
        self._filled_at: dict[int, int] = {}

    def reset(self) -> None:
        self._refill = _FIRST_REFILL
        self._drained.clear()
        self._filled_at.clear()

    def _read(self, tank: int, *codes: int) -> list[float]:
        return [self._project.node_value(self._first + tank, code) for code in codes]

    def set_level(self, tank: int, level: float) -> None:
        lowest, highest = self._lowest[tank], self._highest[tank]
        level = highest if level > highest - _HAIR else lowest if level < lowest + _HAIR else level
        try:
            self._project.set("node", self._first + tank, Node.TANKLEVEL, level)
        except EpanetError:  # a build that rounds otherwise finds the limit itself out of range
            self._project.set("node", self._first + tank, Node.TANKLEVEL, np.clip(level, lowest + 1e-9, highest - 1e-9))

    def empty(self, surfaces: list[float]) -> tuple[int, ...]:
        return tuple(tank for tank, floor in enumerate(self._floors) if surfaces[tank] - floor < _SHUT)

    def are_near(self, surfaces: list[float]) -> bool:
        return any(
            not floor + _NEAR < surface < top - _NEAR for surface, floor, top in zip(surfaces, self._floors, self._tops)
        )

    def fill_to_top(self, surfaces: list[float], time: int) -> bool:
        """Fill each tank that would be full within a second, and return whether there was one.

        Otherwise it would take water for the whole step, and lose it. If rounding kept it just under its top, that
        would repeat in every step.
        """
        filled = False
        for tank, top in enumerate(self._tops):
            if surfaces[tank] > top - _NEAR and self._filled_at.get(tank) != time:
                volume, capacity, inflow = self._read(tank, Node.TANKVOLUME, Node.MAXVOLUME, Node.DEMAND)
                if inflow > _TRICKLE and capacity - volume < inflow * LITRE:
                    self.set_level(tank, np.inf)
                    self._filled_at[tank] = time
                    filled = True
        return filled

    def longest_step(self, surfaces: list[float]) -> int:
        """Return the longest step that is safe, in seconds. A step that starts with an empty tank must be short."""
        refilling = False
        for tank, floor in enumerate(self._floors):
            depth = surfaces[tank] - floor
            if depth > _NEAR:
                continue
            volume, least, inflow = self._read(tank, Node.TANKVOLUME, Node.MINVOLUME, Node.DEMAND)
            # The time to empty is rounded to whole seconds. Under half a second of water would last the whole step.
            if depth > -1e-9 and volume - least < -inflow * LITRE and tank not in self._drained:
                self._drained.add(tank)
                return 2
            if inflow > _TRICKLE or depth > EMPTY:
                self._drained.discard(tank)
            refilling = refilling or (depth < EMPTY and inflow > _TRICKLE)
        if not refilling:
            return DAY
        # An empty tank that fills again stays shut for the step. Where it keeps running dry, the steps grow: the
        # water that one step holds back is delivered in the next.
        seconds = self._refill
        self._refill = min(2 * seconds, DAY)
        return seconds


class Outlets:
    """A guard that shuts the outlets of empty tanks for a step.

    EPANET 2.2 leaves an outlet open if it has almost no head loss.
    """

    def __init__(self, project: Project, network: Network, link_at: Indices, switch: Indices) -> None:
        """Find each tank's links.

        `link_at` is EPANET's index of each link, from 0. `switch` is the link to close to take out each of the
        network's own links.
        """
        links = network.links
        self._project = project
        self._link_at = link_at
        self.switch = np.append(switch, np.arange(len(switch), len(links)))  # over the links
        tanks = np.flatnonzero(network.nodes.kind == TANK).tolist()
        self._leaving = [np.flatnonzero(links.start == tank).tolist() for tank in tanks]
        self._arriving = [np.flatnonzero(links.end == tank).tolist() for tank in tanks]
        self.shut: list[int] = []

    def shut_those_flowing(self, empty: tuple[int, ...]) -> bool:
        """Shut the links that drain the `empty` tanks, and return whether there were any.

        `empty` are places among the tanks.
        """
        before = len(self.shut)
        for tank in empty:
            for links, outward in ((self._leaving[tank], 1), (self._arriving[tank], -1)):
                for link in links:
                    flow = self._project.get("getlinkvalue", "d", int(self._link_at[link]) + 1, Link.FLOW)
                    if outward * flow > 10 * _TRICKLE and self.switch[link] not in self.shut:
                        self.shut.append(int(self.switch[link]))
                        self._project.set("link", self._link_at[self.switch[link]] + 1, Link.STATUS, 0)
        return len(self.shut) > before
