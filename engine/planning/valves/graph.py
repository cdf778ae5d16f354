"""The network as the search for new valves sees it.

A new valve divides only its own segment, so each segment is a separate problem.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Collection, Iterator
from itertools import compress
from typing import NamedTuple, TypeVar

import numpy as np

from ...arrays import Floats, Indices, pieces, places_of, share, sums
from ...catalogue.settings.planning import Aim, ValvePlanSettings
from ...network.editing import with_isolation_valves
from ...network.model import PIPE, IsolationValves
from ...network.rates import FailureData
from ...network.units import YEAR_HOURS
from ...outages.placed_demand import placed_demand
from ...structure.components import Components
from ...structure.shut_offs import ShutOffs
from ...structure.supply_graph import SupplyGraph
from .places import Places

_Flow = TypeVar("_Flow", float, Floats)


class Score(NamedTuple):
    worst: float  # m³/s that a shut-off cuts off
    risk: float  # m³ a year


def members(piece: int) -> Iterator[int]:
    """Yield the atoms of a piece. A piece is a set of atoms, stored as the bits of an integer."""
    return (atom for atom, bit in enumerate(reversed(bin(piece))) if bit == "1")


def _bit(atom: int) -> int:
    return 1 << atom if atom >= 0 else 0


def _flow_lost(cut_off: _Flow, harm: _Flow, all_demand: float) -> _Flow:
    """Return the flow that a shut-off loses: the demand that is cut off, and the harm to the rest of the demand."""
    return cut_off + harm * (1 - cut_off / all_demand)


class _Supply(NamedTuple):
    """The paths of water to a segment, and to all that depends on it. Vertex 0 stands for all that stays supplied."""

    onward: list[list[tuple[int, int]]]  # over the vertices: each arc's head, and the atoms that it needs
    with_backfeed: list[list[tuple[int, int]]]  # the same after the openings; empty if there are none
    demand: list[float]  # over the vertices
    for_risk: list[float]  # over the vertices: the demand, with the weights that the risk gives it


@dataclasses.dataclass(eq=False)
class Segment:
    """A segment, divided into atoms.

    An atom is a part that no new valve could divide further. Each list of numbers is over the atoms.
    """

    places: list[int]
    edges: list[tuple[int, int]]  # over its places: the two atoms that a valve there parts
    seconds_out: list[float]  # a year
    seconds_backfed: list[float]  # of those
    harm: list[float]  # m³/s that its worst pipe's closure loses beyond what that cuts off
    inside: list[float]  # its own demand
    with_pipes: int  # the piece of all atoms in which a break can happen
    supply: _Supply
    all_demand: float  # of the network
    scores: dict[int, Score] = dataclasses.field(default_factory=dict)  # by piece, as far as they were asked for

    @property
    def size(self) -> int:
        return len(self.inside)

    def _dry(self, piece: int, onward: list[list[tuple[int, int]]]) -> list[bool]:
        """Return which vertices of the supply are cut off when this piece is shut."""
        is_dry = [True] * len(onward)
        queue = [0]
        for vertex in queue:
            for head, needs in onward[vertex]:
                if is_dry[head] and not needs & piece:
                    is_dry[head] = False
                    queue.append(head)
        return is_dry

    def score(self, piece: int) -> Score:
        if piece not in self.scores:
            supply = self.supply
            atoms = list(members(piece))
            is_dry = self._dry(piece, supply.onward) if piece & self.with_pipes else []
            cut_off = sum(compress(supply.for_risk, is_dry))
            lost = _flow_lost(cut_off, max(self.harm[atom] for atom in atoms), self.all_demand)
            risk = lost * sum(self.seconds_out[atom] for atom in atoms)
            if supply.with_backfeed and is_dry:
                restored = cut_off - sum(compress(supply.for_risk, self._dry(piece, supply.with_backfeed)))
                risk -= restored * sum(self.seconds_backfed[atom] for atom in atoms)
            self.scores[piece] = Score(sum(compress(supply.demand, is_dry)), risk)
        return self.scores[piece]

    def total(self, layout: Collection[int]) -> Score:
        """Return the score of a layout, which is given as its pieces."""
        scores = [self.score(piece) for piece in layout]
        return Score(max(score.worst for score in scores), sum(score.risk for score in scores))

    def parted_by(self, valves: Collection[int]) -> list[int]:
        """The layout with valves on these of its edges."""
        leader = list(range(self.size))
        piece = [1 << atom for atom in leader]

        def head_of(atom: int) -> int:
            while leader[atom] != atom:
                leader[atom] = leader[leader[atom]]  # halves the path for the next time
                atom = leader[atom]
            return atom

        for edge, ends in enumerate(self.edges):
            if edge not in valves:
                one, other = map(head_of, ends)
                if one != other:
                    leader[other] = one
                    piece[one] |= piece[other]
        return [piece[atom] for atom, led_by in enumerate(leader) if atom == led_by]


class Backfeeds(NamedTuple):
    """The ways that a crew opens during an outage."""

    tail: Indices  # over the ways: a node
    head: Indices
    share: Floats  # over the links: the share of its time out of service in which those ways are open


class Graph:
    """The network with its candidate places, from which each `Segment` is made.

    `demand` is over the graph's nodes, and `harm` is over its links, as in `Segment`. With `weighted`, the risk
    counts the weights of the customers and the junctions.
    """

    def __init__(
        self,
        graph: SupplyGraph,
        failures: FailureData,
        settings: ValvePlanSettings,
        places: Places,
        demand: Floats,
        harm: Floats,
        backfeeds: Backfeeds,
        weighted: bool,
    ) -> None:
        cut = with_isolation_valves(graph.network, places.link, places.fraction)
        placed = placed_demand(cut.network, np.append(demand, np.zeros(len(cut.network.nodes) - len(demand))))
        (network, piece_of, _, _), at_nodes = placed.with_nodes_on_pipes()
        for_risk = placed.weighted().with_nodes_on_pipes()[1] if weighted else at_nodes
        origin = cut.origin[piece_of]
        self._backfeeds = backfeeds
        self._piece = network.piece
        links = self._links = network.links
        valves = network.valves or IsolationValves.of(0)
        is_new = np.arange(len(valves)) >= len(valves) - len(places)
        self._atoms = Components(network)
        self._today = today = Components(dataclasses.replace(network, valves=valves.take(~is_new)))
        self._sources = graph.sources
        self._ways = graph.ways[0][origin], graph.ways[1][origin]
        self._shut_offs = ShutOffs(today, self._sources, self._ways, at_nodes)
        self._demands = at_nodes, for_risk
        self._all_demand = float(max(for_risk.sum(), harm.max())) or 1.0
        self._sides = self._atoms.sides(valves.take(is_new))
        self._segment_of_place = today.node_segment[valves.node[is_new]]

        pipes = np.flatnonzero((links.kind == PIPE) & network.present)
        part = share(links.share, graph.network.links.share[origin], 1)
        seconds_out = (failures.rates.unavailability[origin] * part)[pipes] * YEAR_HOURS * 3600

        def by_segment(components: Components) -> tuple[Floats, Floats, Floats]:
            segment = components.link_segment[pipes]
            count = components.segment_count
            worst_harm = np.zeros(count)
            np.maximum.at(worst_harm, segment, harm[origin][pipes])
            return sums(segment, seconds_out, count), worst_harm, sums(segment, np.ones(len(pipes)), count)

        self._seconds_out, self._harm, self._pipe_count = by_segment(self._atoms)
        seconds_backfed = seconds_out * backfeeds.share[origin][pipes]
        self._seconds_backfed = sums(self._atoms.link_segment[pipes], seconds_backfed, self._atoms.segment_count)
        aimed_at = at_nodes if settings.aim == Aim.WORST else for_risk
        self._inside = sums(self._atoms.node_segment, aimed_at * self._shut_offs.supplied, self._atoms.segment_count)
        # Over today's segments
        time_out, worst_harm, pipe_count = by_segment(today)
        self.worst: Floats = self._shut_offs.alone() * (pipe_count > 0)
        cut_off = self._shut_offs.isolation.total(for_risk)[today.first_segment :]
        # Backfeed is left out, so this is an upper bound on what new valves in a segment can save.
        self.risk: Floats = time_out * _flow_lost(cut_off, worst_harm, self._all_demand)
        self.has_places = np.isin(np.arange(today.segment_count), self._segment_of_place)

    def _supply(self, number: int, link_atom: Indices, node_atom: Indices) -> _Supply:
        """Return the paths of water to one segment. `link_atom` and `node_atom` are -1 outside the segment."""
        links = self._links
        forward, backward = self._ways
        is_dry = np.zeros(len(node_atom), bool)
        is_dry[self._shut_offs.dry_nodes([number])] = True
        at_stake = is_dry[links.start] | is_dry[links.end]
        is_plain = forward & backward & (link_atom == node_atom[links.start]) & (link_atom == node_atom[links.end])
        inner = is_plain & is_dry[links.start] & is_dry[links.end]
        label = pieces(len(is_dry), links.start[inner], links.end[inner])
        vertex = np.where(self._shut_offs.supplied, 0, -1)
        vertex[is_dry] = 1 + np.unique(label[is_dry], return_inverse=True)[1]

        onward: list[list[tuple[int, int]]] = [[] for _ in range(max(vertex.max(), 0) + 1)]
        for tail, head, passes in ((links.start, links.end, forward), (links.end, links.start, backward)):
            use = passes & at_stake & ~inner & (vertex[tail] >= 0) & (vertex[head] > 0)
            arcs = np.column_stack([vertex[tail], vertex[head], link_atom, node_atom[head]])[use]
            for start, end, of_link, of_node in arcs.tolist():
                onward[start].append((end, _bit(of_link) | _bit(of_node)))
        onward[0] += [(int(vertex[node]), _bit(int(node_atom[node]))) for node in self._sources if is_dry[node]]
        demand, for_risk = (sums(vertex[is_dry], own[is_dry], len(onward)) for own in self._demands)
        return _Supply(onward, self._with_backfeed(onward, vertex, node_atom), demand.tolist(), for_risk.tolist())

    def _with_backfeed(
        self, onward: list[list[tuple[int, int]]], vertex: Indices, node_atom: Indices
    ) -> list[list[tuple[int, int]]]:
        """Return the arcs of a segment's supply with those that a crew opens, or no arcs if none leads there.

        Each part without a source that lies between two openings becomes a further vertex.
        """
        tail, head, _ = self._backfeeds
        islands = np.unique(self._piece[tail[(vertex[head] > 0) & (vertex[tail] < 0)]])
        on_island = (vertex < 0) & np.isin(self._piece, islands)
        vertex = np.where(on_island, len(onward) + np.searchsorted(islands, self._piece), vertex)
        use = (vertex[tail] >= 0) & (vertex[head] > 0)
        if not use.any():
            return []
        more = [*map(list, onward), *([] for _ in islands)]
        arcs = np.column_stack([vertex[tail], vertex[head], node_atom[tail], node_atom[head]])[use]
        for start, end, of_tail, of_head in arcs.tolist():
            more[start].append((end, _bit(of_tail) | _bit(of_head)))
        return more

    def segment_of(self, place: int) -> int:
        return int(self._segment_of_place[place])

    def segment(self, number: int) -> Segment:
        own_links = self._today.link_segment == number
        own_nodes = self._today.node_segment == number
        atoms = np.union1d(self._atoms.link_segment[own_links], self._atoms.node_segment[own_nodes])
        local = places_of(atoms, self._atoms.segment_count)
        link_atom = np.where(own_links, local[self._atoms.link_segment], -1)
        node_atom = np.where(own_nodes, local[self._atoms.node_segment], -1)
        places = np.flatnonzero((self._segment_of_place == number) & (self._sides[:, 0] != self._sides[:, 1]))
        return Segment(
            places=places.tolist(),
            edges=[(one, other) for one, other in local[self._sides[places]].tolist()],
            seconds_out=self._seconds_out[atoms].tolist(),
            seconds_backfed=self._seconds_backfed[atoms].tolist(),
            harm=self._harm[atoms].tolist(),
            inside=self._inside[atoms].tolist(),
            with_pipes=sum(1 << atom for atom in np.flatnonzero(self._pipe_count[atoms]).tolist()),
            supply=self._supply(number, link_atom, node_atom),
            all_demand=self._all_demand,
        )
