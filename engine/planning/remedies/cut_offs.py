"""Who one unit's outage cuts off once there are new valves, mains and tanks.

All that a remedy can change lies in the part that the unit cuts off today. That part is folded into a graph of a few
vertices, so that thousands of combinations of remedies can be judged in a second.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...arrays import Floats, Indices, pieces, sums
from ...measures.risk.criticality import served_nodes
from ...network.model import CustomerPoints
from ...outages.durations import Duration
from ..valves.confirming import backfeeds_of
from .today import Today

WET, NEVER_WET = range(2)  # the vertices for all that keeps its water, and for all that has none
Seat = tuple[int, int]  # of a valve: a link, and 0 for its start or 1 for its end
_Onward = dict[int, list[int]]


class Feed(NamedTuple):
    """A new way for water between two vertices."""

    one: int
    other: int
    is_closed: bool  # it is opened only for backfeed


def _onward(arcs: Iterable[tuple[int, int]]) -> _Onward:
    onward = defaultdict(list)
    for tail, head in arcs:
        onward[tail].append(head)
    return onward


def _reached(start: int, ways: Collection[_Onward], shut: Collection[int] = ()) -> set[int]:
    found = {start}
    waiting = [start]
    for vertex in waiting:
        for onward in ways:
            for head in onward.get(vertex, ()):
                if head not in found and head not in shut:
                    found.add(head)
                    waiting.append(head)
    return found


class CutOffs:
    """All that the graphs of the units share. `seats` are the places of the valves that may be added."""

    def __init__(self, today: Today, seats: Collection[Seat] = ()) -> None:
        self.today = today
        links = today.network.links
        node_count = len(today.network.nodes)
        self.may_get_a_valve = np.zeros((len(links), 2), bool)
        for seat in seats:
            self.may_get_a_valve[seat] = True
        self.ends = np.column_stack([links.start, links.end])
        present = np.flatnonzero(today.network.present)
        at_ends = self.ends[present].ravel(), present.repeat(2)
        self.links_at = sparse.csr_matrix((np.ones(2 * len(present)), at_ends), (node_count, len(links)))
        self.sources, (forward, backward) = today.graph.supply
        self.enters = np.column_stack([forward, backward])  # (links, 2): whether water can enter at that end
        self.backfeeds = backfeeds_of(today.study, today.outages)
        self.on_nodes, self.on_links = self._amounts()
        self.of = cache(lambda unit: UnitGraph(self, unit))

    def _amounts(self) -> tuple[Floats, Floats]:
        """Return what a second without water costs on the nodes and on the links. Each has the two rows of a harm."""
        today = self.today
        served = served_nodes(today.outages)
        placed = today.outages.placed
        on_nodes, on_links = [], []
        for at_nodes, located in ((today.customers.at_node, today.customers.points), (placed.at_nodes, placed.points)):
            points = CustomerPoints.of(0) if located is None else located
            on_nodes.append((at_nodes - sums(points.node, points.count, len(served))).clip(0) * served)
            on_links.append(sums(points.link, points.count * served[points.node], len(self.ends)))
        a_second = np.array([[1 / 60], [1]])
        return np.array(on_nodes) * a_second, np.array(on_links) * a_second

    def seconds(self, components: Indices) -> tuple[Floats, Floats]:
        """Return the mean seconds for which each component is out, and those of them that follow the openings."""
        settings = self.today.settings
        repairs = (self.today.study.failures.rates.repair_h[components] * 3600).tolist()
        delay = np.inf if settings.backfeed_h is None else settings.backfeed_h * 3600
        later = {mean: float(Duration(mean, settings.repair_spread).mean_beyond(delay)) for mean in set(repairs)}
        return np.array(repairs), np.array([later[mean] for mean in repairs])


class UnitGraph:
    """The part of the network that one unit cuts off today.

    Its elements are nodes and links. Those that no valve, no one-way link and no edge of the unit parts are one vertex.
    """

    def __init__(self, shared: CutOffs, unit: int) -> None:
        today = shared.today
        components = today.graph.components
        members = today.members[unit]
        is_link = members < components.link_count
        inner_nodes = np.union1d(components.drains(unit), members[~is_link] - components.link_count)
        self.nodes: Indices = np.union1d(today.outages.table.cut_off.nodes(unit), inner_nodes)
        links = np.union1d(shared.links_at[self.nodes].indices, members[is_link])
        self._supplied = today.outages.table.cut_off.supplied
        is_segment = unit >= components.first_segment
        inner_links = components.link_segment[links] == unit - components.first_segment if is_segment else links == unit
        is_inside = np.concatenate([[False, False], np.isin(self.nodes, inner_nodes), inner_links])

        # These have the shape (links, 2), for the two ends of each link.
        of_node = self._elements(shared.ends[links])
        of_link = np.repeat(2 + len(self.nodes) + np.arange(len(links))[:, None], 2, axis=1)
        enters = shared.enters[links]
        leaves = enters[:, ::-1]
        is_inner = is_inside[of_node] & is_inside[of_link]
        is_valved = components.valved[links]
        may_part = is_inner & (is_valved | shared.may_get_a_valve[links])
        is_folded = enters & leaves & (is_inside[of_node] == is_inside[of_link]) & ~may_part
        is_folded &= of_node != NEVER_WET
        self._vertex = vertex = pieces(len(is_inside), of_node[is_folded], of_link[is_folded])
        node_side, link_side = vertex[of_node], vertex[of_link]
        arcs = [
            *zip(node_side[enters & ~is_folded].tolist(), link_side[enters & ~is_folded].tolist()),
            *zip(link_side[leaves & ~is_folded].tolist(), node_side[leaves & ~is_folded].tolist()),
            *((WET, source) for source in self.vertices(shared.sources).tolist() if source != NEVER_WET),
        ]
        self._ways = _onward(arcs)
        tails, heads = (self.vertices(nodes).tolist() for nodes in shared.backfeeds[:2])
        self._openings = [(tail, head) for tail, head in zip(tails, heads) if head > NEVER_WET]
        place, side = np.nonzero(is_inner & ~is_valved & ~is_folded)
        self._joints = {  # by seat: the two vertices that are shut together unless it gets a valve
            (int(links[own]), int(end)): (int(node_side[own, end]), int(link_side[own, end]))
            for own, end in zip(place, side)
        }

        amounts = np.hstack([np.zeros((2, 2)), shared.on_nodes[:, self.nodes], shared.on_links[:, links]])
        self._amounts = np.array([sums(vertex, row) for row in amounts])  # (2, vertices)
        of_links = vertex[2 + len(self.nodes) + np.searchsorted(links, members[is_link])]
        self._broken = [*of_links.tolist(), *self.vertices(members[~is_link] - components.link_count).tolist()]
        self._seconds, self._after_openings = shared.seconds(members)

    def _elements(self, nodes: Indices) -> Indices:
        place = np.searchsorted(self.nodes, nodes)
        is_own = np.append(self.nodes, -1)[place] == nodes
        return np.where(is_own, 2 + place, np.where(self._supplied[nodes], WET, NEVER_WET))

    def vertices(self, nodes: Indices) -> Indices:
        """Return the vertex of each of these nodes."""
        return self._vertex[self._elements(nodes)]

    def _cut_off(self, shut: set[int], ways: list[_Onward]) -> Floats:
        is_dry = np.ones(self._amounts.shape[1])
        is_dry[list(_reached(WET, ways, shut))] = 0
        return self._amounts @ is_dry

    def harm(self, valves: Collection[Seat] = (), feeds: Collection[Feed] = ()) -> Floats:
        """Return what one failure of each of the unit's components cuts off, with shape (2, components)."""
        joined = [pair for seat, pair in self._joints.items() if seat not in valves]
        together = _onward([*joined, *(pair[::-1] for pair in joined)])
        both_ways = [(feed, arc) for feed in feeds for arc in ((feed.one, feed.other), (feed.other, feed.one))]
        ways = [self._ways, _onward(arc for feed, arc in both_ways if not feed.is_closed)]
        opened = _onward([*self._openings, *(arc for feed, arc in both_ways if feed.is_closed)])
        amounts: dict[int, tuple[Floats, Floats]] = {}  # by vertex: what its break cuts off, and what is then restored
        for broken in self._broken:
            if broken not in amounts:
                shut = _reached(broken, [together])
                at_first = self._cut_off(shut, ways)
                at_last = self._cut_off(shut, [*ways, opened]) if opened else at_first
                amounts.update(dict.fromkeys(shut, (at_first, at_first - at_last)))
        cut_off, restored = np.array([amounts[broken] for broken in self._broken]).transpose(1, 2, 0)
        return cut_off * self._seconds - restored * self._after_openings
