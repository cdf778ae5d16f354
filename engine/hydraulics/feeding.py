"""Find the nodes that have no path to a source while some links are closed.

This uses the graph, because a closed link still leaks a little in EPANET.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Indices, Mask, pieces, reached
from ..network.model import JUNCTION, PUMP, Network
from .model import Model

_MOST_REMEMBERED = 5000


class CutOff(NamedTuple):
    demand_junctions: Indices  # a list of demand junctions
    observed: Indices  # a list of observed nodes
    idle: tuple[int, ...] = ()  # the switching links that no water can pass


def _dead_ends(network: Network, model: Model, observed: Indices, piece: Indices, switching: Indices) -> Mask:
    """Return a mask of the `switching` links that are pumps which lead to no place where water is used or stored."""
    nodes = network.nodes
    links = network.links.take(switching)
    is_leaking = (network.links.leak_area > 0) | (network.links.leak_expansion > 0)
    takes_water = (nodes.kind != JUNCTION) | (nodes.emitter > 0)
    for others in (model.outlet, observed, network.links.start[is_leaking], network.links.end[is_leaking]):
        takes_water[others] = True
    # The search goes upstream from all those places.
    start, end = piece[links.start], piece[links.end]
    two_way = ~network.one_way[switching]
    uses = np.unique(piece[takes_water])
    root = piece.max() + 1
    tails = np.concatenate([end, start[two_way], np.full(len(uses), root)])
    heads = np.concatenate([start, end[two_way], uses])
    leads_to_a_use = reached(root + 1, tails, heads, root)
    return (links.kind == PUMP) & ~leads_to_a_use[end]


class Feeding:
    """A quick search for the nodes that are cut off while the links `out` are out of service.

    It runs whenever a link switches, so nodes that are joined by links that cannot switch are merged into one vertex.
    """

    def __init__(
        self, model: Model, observed: Indices, switching: Indices, network: Network, out: tuple[int, ...]
    ) -> None:
        """Merge the nodes into pieces. `switching` are the links that may close by themselves, and all one-way links.

        `network` is the model's network, with any links that are held open.
        """
        links = network.links
        is_open = network.present.copy()
        is_open[list(out)] = False
        switching = switching[is_open[switching]]
        is_open[switching] = False
        piece = pieces(len(network.nodes), links.start[is_open], links.end[is_open])
        # From each piece: a link, and the piece that it leads to
        self._ways: list[list[tuple[int, int]]] = [[] for _ in range(piece.max() + 1)]
        ends = zip(switching.tolist(), piece[links.start[switching]].tolist(), piece[links.end[switching]].tolist())
        for link, start, end in ends:
            self._ways[start].append((link, end))
            if not network.one_way[link]:
                self._ways[end].append((link, start))
        self._switching = switching
        self._starts = piece[links.start[switching]]
        self._is_dead_end = _dead_ends(network, model, observed, piece, switching)
        self._sources = dict(zip(model.sources.tolist(), piece[model.sources].tolist()))
        self._demand_junctions = piece[model.demand_junctions]
        self._observed = piece[observed]
        self._known: dict[bytes, CutOff] = {}

    def cut_off(self, closed: Indices, empty: Indices) -> CutOff:
        """Return the nodes that are cut off when these links are closed too, and these tanks are empty."""
        shut = set(closed.tolist())
        spent = set(empty.tolist())
        is_dry = bytearray([True]) * len(self._ways)
        waiting = [piece for source, piece in self._sources.items() if source not in spent]
        while waiting:
            piece = waiting.pop()
            if is_dry[piece]:
                is_dry[piece] = False
                waiting += [other for link, other in self._ways[piece] if link not in shut]
        key = bytes(is_dry)
        if key not in self._known:
            if len(self._known) > _MOST_REMEMBERED:
                self._known.clear()
            dry = np.frombuffer(key, bool)
            idle = self._switching[dry[self._starts] | self._is_dead_end]
            self._known[key] = CutOff(
                np.flatnonzero(dry[self._demand_junctions]), np.flatnonzero(dry[self._observed]), tuple(idle.tolist())
            )
        return self._known[key]
