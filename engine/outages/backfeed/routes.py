"""Find, on the graph, which openings bring water to the nodes that a shut-off has cut off."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ...arrays import Indices, Mask
from ...structure.components import ShutOff
from .openable import Openable, Opened

_MOST_IN_A_ROW = 3  # openings that water must pass before it reaches a customer


class Routes:
    """The ways that water can take through the openable links. A search stays within the nodes that have no water.

    `ways` are over the network's own links, as `passable` gives them. `supplied` and `has_use` are over the nodes.
    """

    def __init__(self, openable: Openable, ways: tuple[Mask, Mask], supplied: Mask, has_use: Mask) -> None:
        network = openable.network
        starts, ends = network.links.start.tolist(), network.links.end.tolist()
        self._supplied = supplied.tolist()
        self._has_use = has_use.tolist()
        self._onward: dict[int, list[tuple[int, int]]] = defaultdict(list)  # by node: a link, and where it leads
        for passes, tails, heads in zip(ways, (starts, ends), (ends, starts)):
            for link in np.flatnonzero(passes).tolist():
                self._onward[tails[link]].append((link, heads[link]))
        self._arcs = [  # over the openable: the tail and the head of each way through it
            [(starts[link], ends[link]) for link in own]
            + [(ends[link], starts[link]) for link in own if not network.one_way[link]]
            for own in openable.links
        ]
        self.ends = [frozenset(node for arc in arcs for node in arc) for arcs in self._arcs]
        self._islands = [{int(network.piece[node]) for node in own if not supplied[node]} for own in self.ends]

    def has_water(self, shut_off: ShutOff, node: int) -> bool:
        return self._supplied[node] and node not in shut_off.dry and node not in shut_off.inside

    def _reached(self, shut_off: ShutOff, opened: Opened) -> set[int]:
        """Return the nodes that get water only through these openings."""
        through: dict[int, list[int]] = defaultdict(list)
        for place in opened:
            for tail, head in self._arcs[place]:
                through[tail].append(head)
        waiting = [head for tail, heads in through.items() if self.has_water(shut_off, tail) for head in heads]
        reached: set[int] = set()
        while waiting:
            node = waiting.pop()
            if node not in reached and node not in shut_off.inside and not self.has_water(shut_off, node):
                reached.add(node)
                waiting += through.get(node, ())
                waiting += [head for link, head in self._onward.get(node, ()) if link not in shut_off.closed]
        return reached

    def restored(self, shut_off: ShutOff, opened: Opened) -> Indices:
        """Return the nodes that the shut-off cuts off, and that these openings connect to a source again."""
        return np.array(sorted(self._reached(shut_off, opened) & shut_off.dry), int)

    def _nearby(self, shut_off: ShutOff) -> list[int]:
        """Return the openable links at the dry nodes, and those that lead to them through parts without a source."""
        allowed = [place for place, ends in enumerate(self.ends) if ends.isdisjoint(shut_off.inside)]
        nearby = {place for place in allowed if not self.ends[place].isdisjoint(shut_off.dry)}
        for _ in range(_MOST_IN_A_ROW - 1):
            if islands := set().union(*(self._islands[place] for place in nearby)):
                nearby |= {place for place in allowed if self._islands[place] & islands}
        return sorted(nearby)

    def reconnecting(self, shut_off: ShutOff, opened: Opened) -> list[Opened]:
        """Return each way to reconnect more customers after these openings. It is one opening, or a few in a row."""
        nearby = self._nearby(shut_off)

        def further(row: Opened, reached: set[int], latest: set[int] | None) -> Iterator[Opened]:
            for place in nearby:
                if place in (*opened, *row) or (latest is not None and self.ends[place].isdisjoint(latest)):
                    continue
                gained = self._reached(shut_off, (*opened, *row, place)) - reached
                if any(self._has_use[node] for node in gained & shut_off.dry):
                    yield (*row, place)
                elif gained and len(row) + 1 < _MOST_IN_A_ROW:
                    yield from further((*row, place), reached | gained, gained)

        return list(further((), self._reached(shut_off, opened), None))
