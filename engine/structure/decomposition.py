"""The forest, bridges, looped blocks and path elements of a network (Deuerlein et al. 2009, appendix I).

The sources are one ground node, so a main between two sources lies in a loop. Time is linear, and nothing recurses.
"""

from __future__ import annotations

from dataclasses import dataclass

import networkx as nx
import numpy as np

from ..arrays import Array, pieces
from ..network.model import TIE, Network


@dataclass(frozen=True)
class Decomposition:
    link_role: Array  # tree, bridge, block or island; None for a link that is absent, or a tie
    node_role: Array
    block: Array  # from 1; NaN outside the blocks
    path: Array


def forest(size: int, ends: Array, root: int) -> Array:
    """The links that go when leaves are stripped until none is left; the root is never a leaf."""
    degree, link = np.bincount(ends.ravel(), minlength=size).tolist(), np.zeros(size, int)
    np.bitwise_xor.at(link, ends.ravel(), np.repeat(np.arange(len(ends)), 2))
    remaining, pairs, stripped = link.tolist(), ends.tolist(), np.zeros(len(ends), bool)
    leaves = [vertex for vertex in range(size) if degree[vertex] == 1 and vertex != root]
    for leaf in leaves:
        if degree[leaf] == 1:
            last = remaining[leaf]  # the exclusive-or of a vertex's links is its last link, once it has only one
            other = sum(pairs[last]) - leaf
            stripped[last], degree[leaf] = True, 0
            degree[other] -= 1
            remaining[other] ^= last
            if degree[other] == 1 and other != root:
                leaves.append(other)
    return stripped


def _blocks(ends: Array, core: Array) -> Array:
    """A number for each core link, equal within a block; -1 for a bridge. A self-loop is a block of its own."""
    graph, block = nx.Graph(), np.full(len(ends), -1)
    for link, (start, end) in zip(np.flatnonzero(core).tolist(), ends[core].tolist()):
        if start == end:
            block[link] = link
        elif graph.has_edge(start, end):
            graph[start][end]["links"].append(link)
        else:
            graph.add_edge(start, end, links=[link])
    for edges in nx.biconnected_component_edges(graph):
        links = [link for start, end in edges for link in graph[start][end]["links"]]
        if len(links) > 1:
            block[links] = min(links)
    return block


def _numbered(labels: Array, where: Array) -> Array:
    numbers = np.full(len(labels), np.nan)
    numbers[where] = np.unique(labels[where], return_inverse=True)[1] + 1
    return numbers


def grounded(network: Network, sources: Array) -> tuple[Array, int]:
    """A vertex for each node, with the sources as one and tied nodes as one; and the sources' vertex."""
    links = network.links
    tie = links.kind == TIE
    vertex = pieces(
        len(network.nodes),
        np.append(links.start[tie], sources),
        np.append(links.end[tie], np.full(len(sources), sources[0])),
    )
    return vertex, int(vertex[sources[0]])


def decomposition(network: Network, sources: Array) -> Decomposition:
    vertex, ground = grounded(network, sources)
    size, own = vertex.max() + 1, np.flatnonzero(network.present & (network.links.kind != TIE))
    ends = vertex[np.column_stack([network.links.start[own], network.links.end[own]])]
    piece = pieces(size, *ends.T)
    fed = piece[ends[:, 0]] == piece[ground]
    tree = forest(size, ends, ground) & fed
    block = _blocks(ends, fed & ~tree)
    looped, bridge = block >= 0, fed & ~tree & (block < 0)

    def meeting(links: Array) -> Array:
        return np.bincount(ends[links].ravel(), minlength=size)

    # A path element runs through the nodes at which just two links of its block meet.
    places, place, degree = np.unique(
        (ends * len(own) + block[:, None])[looped], return_inverse=True, return_counts=True
    )
    inner = ((degree == 2) & (places // max(len(own), 1) != ground))[place.ravel()]
    path = pieces(len(own) + len(places), np.repeat(np.flatnonzero(looped), 2)[inner], len(own) + place.ravel()[inner])[
        : len(own)
    ]
    parts = np.bincount(places // max(len(own), 1), minlength=size) + (meeting(tree) > 0) + (meeting(bridge) > 0)
    conditions = [piece != piece[ground], parts > 1, meeting(looped) > 2, meeting(looped) > 0, meeting(bridge) > 0]
    node_role = np.select(conditions, ["island", "connection", "path", "inner", "bridge"], "tree").astype(object)

    link_role, (blocks, paths) = np.full(len(network.links), None, object), np.full((2, len(network.links)), np.nan)
    link_role[own] = np.select([tree, bridge, looped], ["tree", "bridge", "block"], "island").astype(object)
    blocks[own], paths[own] = _numbered(block, looped), _numbered(path, looped)
    return Decomposition(link_role, node_role[vertex], blocks, paths)
