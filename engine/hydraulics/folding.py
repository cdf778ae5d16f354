"""Fold the trees and chains of pipes whose junctions have pressure to spare, so that EPANET solves a smaller network.

A tree's demand moves to its root. A chain becomes one pipe, and its demand moves to its two ends. The folded junctions
get all their water as long as those nodes keep a certain head. A run in which one of them does not must be repeated
without folding.
"""

from __future__ import annotations

import dataclasses
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..arrays import Floats, Indices, Mask, filled, pieces, scattered
from ..catalogue.settings.hydraulics import OutageSettings
from ..network.model import JUNCTION, PIPE, Network
from .baseline import BaselineRun
from .closing.linear import friction

_SPARE_HEAD = 3.0  # m that a folded junction must have to spare in the baseline run
# The most head that a chain may lose if all its own demand comes from one end, in m. Moving that demand to the ends
# then changes the chain's head loss by under a quarter of this.
_MOST_SAG = 0.1


class Folding(NamedTuple):
    """A network with some of its trees and chains folded. Nodes and links keep their indices."""

    network: Network  # the first link of each chain stands for the whole chain
    stand_in: Indices  # over the links: itself, the first link of its chain, or -1 for a link of a tree
    # Over the nodes
    group: Indices  # the chain or the tree that it is folded into, or -1
    ends: Indices  # (nodes, 2): the two nodes that take its demand. They are equal for a tree, and if it is not folded
    share: Floats  # the share of its demand that the first of them takes
    least_head: Floats  # that it needs for the nodes whose demand it takes, or minus infinity if there are none
    unfolded: Network

    @property
    def is_folded(self) -> Mask:
        return self.group >= 0

    def groups_of(self, links: Indices) -> Indices:
        """Return the group that each of these links is folded into, or -1."""
        own = self.unfolded.links
        return np.maximum(self.group[own.start[links]], self.group[own.end[links]])

    def shares(self, closed: Indices) -> sparse.csr_matrix:
        """Return the matrix that moves the nodes' demands to the nodes that are solved, while these links are closed.

        A folded node that the closure cuts off from both its ends draws nothing.
        """
        size = len(self.group)
        links = self.unfolded.links
        shares = np.column_stack([self.share, 1 - self.share])
        group_of_link = self.groups_of(np.arange(len(links)))
        for group in set(group_of_link[closed].tolist()) - {-1}:
            is_open = group_of_link == group
            is_open[closed] = False
            piece = pieces(size, links.start[is_open], links.end[is_open])
            members = np.flatnonzero(self.group == group)
            reaches = piece[self.ends[members]] == piece[members, None]
            shares[members] = np.where(reaches.all(axis=1, keepdims=True), shares[members], reaches)
        return sparse.csr_matrix((shares.ravel(), (np.repeat(np.arange(size), 2), self.ends.ravel())), (size, size))


def nothing_folded(network: Network) -> Folding:
    size = len(network.nodes)
    ends = np.repeat(np.arange(size)[:, None], 2, axis=1)
    stand_in = np.arange(len(network.links))
    return Folding(network, stand_in, np.full(size, -1), ends, np.ones(size), np.full(size, -np.inf), network)


def _may_fold(baseline: BaselineRun, has_spare_head: Mask) -> Mask:
    """Return a mask of the nodes that lie only on plain pipes, between junctions that can take their demand."""
    network = baseline.network
    nodes, links = network.nodes, network.links
    named = [pair for together in network.operations.named_together() for pair in together]
    takes_demand = (nodes.kind == JUNCTION) & has_spare_head & ~network.island
    takes_demand[baseline.model.demand_junctions[baseline.demand.min(axis=0) < 0]] = False
    is_plain = (links.kind == PIPE) & (links.status == "open") & (links.start != links.end)
    is_plain &= ~links.named({name for kind, name in named if kind == "link"})
    is_plain &= ~(links.leak_area > 0) & ~(links.leak_expansion > 0)
    is_plain &= takes_demand[links.start] & takes_demand[links.end]
    is_watched = np.isin(nodes.id.astype(str), [name for kind, name in named if kind == "node"])
    may_fold = takes_demand & ~is_watched & ~(nodes.emitter > 0)
    may_fold[links.start[~is_plain]] = may_fold[links.end[~is_plain]] = False
    return may_fold


class _Folder:
    """The work of folding a network: first its trees, from their leaves inward, and then its chains."""

    def __init__(self, baseline: BaselineRun, settings: OutageSettings) -> None:
        network = baseline.network
        nodes = network.nodes
        self._links = links = network.links
        self._adds_resistances = network.operations.option("headloss") != "D-W"
        required = filled(nodes.required_pressure, settings.required_pressure).clip(min=settings.off_pressure)
        peak = np.nan_to_num(scattered(baseline.model.demand_junctions, baseline.demand.max(axis=0), len(nodes)))
        # Over the nodes. The first two include the trees that have been folded into a node.
        self._needed_head = nodes.elevation + required
        self._peak = peak.clip(0)
        self._sure_head = baseline.lowest_head - _SPARE_HEAD
        self._may_fold = _may_fold(baseline, self._needed_head <= self._sure_head)
        self._neighbours: list[dict[int, int]] = [{} for _ in range(len(nodes))]  # by link
        for link, (start, end) in enumerate(zip(links.start.tolist(), links.end.tolist())):
            self._neighbours[start][link], self._neighbours[end][link] = end, start
        # Over the links. A Darcy-Weisbach friction factor is taken at a low flow, where it is largest.
        self._resistance, self._power = friction(network, np.zeros(len(links)))
        self._minor_resistance = 0.0826 * np.nan_to_num(links.minor_loss) / links.diameter**4
        self._parent_of: dict[int, int] = {}  # by the folded nodes of trees, from the leaves inward
        self._chains: list[tuple[list[int], list[int]]] = []  # the nodes of each with both its ends, and its links
        self.folding = nothing_folded(network)

    def _loss(self, links: list[int], flow: float) -> float:
        of_friction = self._resistance[links].sum() * flow**self._power
        return float(of_friction + self._minor_resistance[links].sum() * flow**2)

    def _take_demand(self, node: int, needed_head: float) -> None:
        least = self.folding.least_head
        least[node] = max(least[node], needed_head, self._needed_head[node])

    def fold_trees(self) -> None:
        leaves = [node for node, around in enumerate(self._neighbours) if len(around) == 1]
        for leaf in leaves:
            if not self._may_fold[leaf] or len(self._neighbours[leaf]) != 1:
                continue
            ((link, parent),) = self._neighbours[leaf].items()
            needed_head = self._needed_head[leaf] + self._loss([link], self._peak[leaf])
            if needed_head > self._sure_head[parent]:
                continue
            self._needed_head[parent] = max(self._needed_head[parent], needed_head)
            self._peak[parent] += self._peak[leaf]
            self._take_demand(parent, needed_head)
            self._parent_of[leaf] = parent
            self.folding.stand_in[link] = -1
            del self._neighbours[leaf][link], self._neighbours[parent][link]
            if len(self._neighbours[parent]) == 1:
                leaves.append(parent)

    def _is_inside_a_chain(self, node: int) -> bool:
        if not self._may_fold[node] or len(self._neighbours[node]) != 2:
            return False
        one, other = self._neighbours[node]
        sizes = self._links.diameter, self._links.roughness
        return self._adds_resistances or all(size[one] == size[other] for size in sizes)

    def _head_for(self, nodes: list[int], links: list[int]) -> float:
        """Return the head that both ends of a chain need, or infinity if it must not be folded."""
        first, *inner, last = nodes
        sag = self._loss(links, self._peak[inner].sum())
        needed_head = self._needed_head[inner].max() + sag
        return needed_head if sag <= _MOST_SAG and needed_head <= self._sure_head[[first, last]].min() else np.inf

    def _fold_from(self, node: int, link: int, walked: set[int]) -> None:
        """Walk along a link to the next node that must stay, and divide the way into the longest possible chains."""
        nodes, links = [node, self._neighbours[node][link]], [link]
        walked.add(link)
        while self._is_inside_a_chain(last := nodes[-1]):
            (link,) = self._neighbours[last].keys() - {links[-1]}
            walked.add(link)
            longer = [*nodes, self._neighbours[last][link]], [*links, link]
            if np.isinf(self._head_for(*longer)):
                self._chains.append((nodes, links))
                longer = longer[0][-2:], [link]
            nodes, links = longer
        self._chains.append((nodes, links))

    def fold_chains(self) -> None:
        walked: set[int] = set()
        for node, around in enumerate(self._neighbours):
            for link in () if self._is_inside_a_chain(node) else around:
                if link not in walked:
                    self._fold_from(node, link, walked)
        self._chains = [(nodes, links) for nodes, links in self._chains if len(links) > 1]

    def result(self) -> Folding:
        folding = self.folding
        own = self._links
        start, end, length, minor_loss = (
            np.array(column) for column in (own.start, own.end, own.length, own.minor_loss)
        )
        for nodes, links in self._chains:
            first, *inner, last = nodes
            stand_in = links[0]
            along = np.cumsum(self._resistance[links])
            start[stand_in], end[stand_in] = first, last
            length[stand_in] *= along[-1] / along[0]
            minor_loss[stand_in] = self._minor_resistance[links].sum() * own.diameter[stand_in] ** 4 / 0.0826
            folding.stand_in[links] = stand_in
            folding.group[inner] = inner[0]
            folding.ends[inner] = first, last
            folding.share[inner] = 1 - along[:-1] / along[-1]
            for node in (first, last):
                self._take_demand(node, self._head_for(nodes, links))
        for node, parent in reversed(self._parent_of.items()):
            folding.group[node] = folding.group[parent] if folding.group[parent] >= 0 else node
            folding.ends[node], folding.share[node] = folding.ends[parent], folding.share[parent]
        folding.least_head[folding.is_folded] = -np.inf
        merged = own.changed(start=start, end=end, length=length, minor_loss=minor_loss)
        return folding._replace(network=dataclasses.replace(folding.unfolded, links=merged))


def fold(baseline: BaselineRun, settings: OutageSettings) -> Folding:
    """Return the baseline run's network with all its trees and chains folded that have pressure to spare."""
    folder = _Folder(baseline, settings)
    folder.fold_trees()
    folder.fold_chains()
    return folder.result()
