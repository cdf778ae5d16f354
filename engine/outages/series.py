"""Find the links in series with no demand between them. Closing any has the same effect, so they share a run."""

from __future__ import annotations

import networkx as nx
import numpy as np

from ..arrays import Indices, Mask
from ..network.model import JUNCTION, Network
from .customers import named_as_served


def _matters(network: Network) -> Mask:
    """Return a mask of the nodes where water enters or leaves, or where a customer or a control would see a change."""
    nodes = network.nodes
    links = network.links
    tested = {name for rule in network.operations.live_rules() for words in rule for name in words}
    noticed = links.named(tested) | (links.leak_area > 0) | (links.leak_expansion > 0)
    watched = np.isin(nodes.id.astype(str), list(network.operations.watched()))
    matters = (nodes.kind != JUNCTION) | (nodes.emitter > 0) | watched
    for others in (network.demands.node, named_as_served(network), links.start[noticed], links.end[noticed]):
        matters[others] = True
    return matters


def first_in_series(network: Network) -> Indices:
    """Return, for each link, the first of the links that always carry the same flow as it does.

    With the nodes that matter taken as one, such links lie on the same loops. Each loop gets a random mark, and a link
    the exclusive-or of its loops' marks (Pritchard and Thurimella 2011).
    """
    links = network.links
    vertex = np.where(_matters(network), -1, np.arange(len(network.nodes)))
    present = np.flatnonzero(network.present).tolist()
    ends = dict(zip(present, zip(vertex[links.start[present]].tolist(), vertex[links.end[present]].tolist())))
    graph = nx.Graph()
    graph.add_node(-1)
    graph.add_edges_from((*pair, {"link": link}) for link, pair in ends.items())
    tree = [(graph[parent][child]["link"], parent, child) for parent, child in nx.bfs_edges(graph, -1)]

    mark = np.random.default_rng(0).integers(1, 2**63, len(links), np.int64).tolist()
    below = dict.fromkeys(graph, 0)  # the marks of the loops that leave a vertex's subtree
    for link in set(ends) - {link for link, _, _ in tree}:
        for end in ends[link]:
            below[end] ^= mark[link]
    for link, parent, child in reversed(tree):
        mark[link] = below[child]
        below[parent] ^= below[child]
    _, first, alike = np.unique(mark, return_index=True, return_inverse=True)
    return first[alike]
