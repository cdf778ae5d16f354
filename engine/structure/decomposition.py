"""The forest, bridges, looped blocks and path elements of a network (Deuerlein et al. 2009, appendix I).

The sources are one ground node, so a main between two sources lies in a loop. Time is linear, and nothing recurses.
"""

from __future__ import annotations

from dataclasses import dataclass

import networkx as nx
import numpy as np

from ..arrays import Floats, Indices, Integers, Mask, Texts, pair_keys, pieces, scattered
from ..network.model import TIE, Network


@dataclass(frozen=True)
class Decomposition:
    link_role: Texts  # over the links: tree, bridge, block or island; None for one that is absent, or a tie
    node_role: Texts  # over the nodes
    block: Floats  # over the links: from 1; NaN outside the blocks
    path: Floats  # over the links: its path element, likewise


def forest(size: int, ends: Indices, root: int) -> Mask:
    """Return a mask of the links that go when leaves are removed until none is left. The root is never a leaf."""
    degree = np.bincount(ends.ravel(), minlength=size).tolist()
    link = np.zeros(size, int)
    np.bitwise_xor.at(link, ends.ravel(), np.repeat(np.arange(len(ends)), 2))
    remaining = link.tolist()
    pairs = ends.tolist()
    stripped = np.zeros(len(ends), bool)
    leaves = [vertex for vertex in range(size) if degree[vertex] == 1 and vertex != root]
    for leaf in leaves:
        if degree[leaf] == 1:
            last = remaining[leaf]  # the exclusive-or of a vertex's links is its last link, once it has only one
            other = sum(pairs[last]) - leaf
            stripped[last] = True
            degree[leaf] = 0
            degree[other] -= 1
            remaining[other] ^= last
            if degree[other] == 1 and other != root:
                leaves.append(other)
    return stripped


def _blocks(ends: Indices, core: Mask) -> Indices:
    """A number for each core link, equal within a block; -1 for a bridge. A self-loop is a block of its own."""
    graph = nx.Graph()
    block = np.full(len(ends), -1)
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


def _numbered(labels: Indices, where: Mask) -> Floats:
    numbers = np.full(len(labels), np.nan)
    numbers[where] = np.unique(labels[where], return_inverse=True)[1] + 1
    return numbers


def grounded(network: Network, sources: Indices) -> tuple[Indices, int]:
    """A vertex for each node, with the sources as one and tied nodes as one; and the sources' vertex."""
    links = network.links
    tie = links.kind == TIE
    vertex = pieces(
        len(network.nodes),
        np.append(links.start[tie], sources),
        np.append(links.end[tie], np.full(len(sources), sources[0])),
    )
    return vertex, int(vertex[sources[0]])


def _path_elements(ends: Indices, block: Indices, ground: int) -> tuple[Indices, Indices]:
    """A label for each link, equal within a path element; and each vertex, once for every block that it lies in.

    A path element runs through the vertices at which just two links of its block meet.
    """
    count = max(len(ends), 1)
    looped = np.flatnonzero(block >= 0)
    vertex_in_block = pair_keys(ends[looped], block[looped, None], count)
    places, place, degree = np.unique(vertex_in_block.ravel(), return_inverse=True, return_counts=True)
    vertex = places // count
    inner = ((degree == 2) & (vertex != ground))[place]
    labels = pieces(len(ends) + len(places), np.repeat(looped, 2)[inner], len(ends) + place[inner])
    return labels[: len(ends)], vertex


def decomposition(network: Network, sources: Indices) -> Decomposition:
    links = network.links
    vertex, ground = grounded(network, sources)
    size = vertex.max() + 1
    own = np.flatnonzero(network.present & (links.kind != TIE))
    ends = vertex[np.column_stack([links.start[own], links.end[own]])]
    piece = pieces(size, *ends.T)
    supplied = piece[ends[:, 0]] == piece[ground]
    tree = forest(size, ends, ground) & supplied
    block = _blocks(ends, supplied & ~tree)
    looped = block >= 0
    bridge = supplied & ~tree & ~looped
    path, in_blocks = _path_elements(ends, block, ground)

    def meeting(which: Mask) -> Integers:
        return np.bincount(ends[which].ravel(), minlength=size)

    parts_met = np.bincount(in_blocks, minlength=size) + (meeting(tree) > 0) + (meeting(bridge) > 0)
    roles = {
        "island": piece != piece[ground],
        "connection": parts_met > 1,
        "path": meeting(looped) > 2,
        "inner": meeting(looped) > 0,
        "bridge": meeting(bridge) > 0,
    }
    vertex_role = np.select(list(roles.values()), list(roles), "tree").astype(object)
    link_role = np.full(len(links), None, object)
    link_role[own] = np.select([tree, bridge, looped], ["tree", "bridge", "block"], "island").astype(object)
    block_number = scattered(own, _numbered(block, looped), len(links))
    path_number = scattered(own, _numbered(path, looped), len(links))
    return Decomposition(link_role, vertex_role[vertex], block_number, path_number)
