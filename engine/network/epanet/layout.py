"""Positions for nodes that have none."""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ...arrays import Floats, Indices, adjacency, groups, pieces

_PIVOTS = 30
_STEP = 100.0


def _schematic(graph: sparse.csr_matrix) -> Floats:
    """Lay out a graph by pivot MDS on hop counts (Brandes and Pich 2007). It takes linear time, and is repeatable."""
    hops = [csgraph.dijkstra(graph, False, 0, unweighted=True)]
    for _ in range(min(_PIVOTS, graph.shape[0]) + 1):
        hops.append(csgraph.dijkstra(graph, False, int(np.argmax(np.min(hops, axis=0))), unweighted=True))
    squares = np.square(hops).T
    centred = squares - squares.mean(0) - squares.mean(1, keepdims=True) + squares.mean()
    xy = centred @ np.linalg.eigh(centred.T @ centred)[1][:, :-3:-1]
    return xy * np.max(hops) / max(np.ptp(xy[:, 0]), 1e-9) * _STEP


def complete_positions(xy: Floats, starts: Indices, ends: Indices) -> Floats:
    """Return `xy` with a position for every node.

    A node without one goes beside the nearest node that has one. A connected piece without any positions is laid out as
    a schematic.
    """
    xy = xy.copy()
    size = len(xy)
    graph = adjacency(size, starts, ends)
    # Give each node its own offset, or two dead ends at the same node would land on one spot.
    angle = np.arange(size) * 2.399963
    offset = np.column_stack([np.cos(angle), np.sin(angle)])
    placed = np.flatnonzero(~np.isnan(xy[:, 0]))
    if len(placed):
        nearest = csgraph.dijkstra(graph, False, placed, True, unweighted=True, min_only=True)[2]
        beside = np.isnan(xy[:, 0]) & (nearest >= 0)
        xy[beside] = xy[nearest[beside]] + offset[beside] * (np.ptp(xy[placed], axis=0).max() or 1) / 200
    for members in groups(pieces(size, starts, ends)).values():
        if np.isnan(xy[members[0], 0]):
            corner = (0, 0) if np.isnan(xy).all() else (np.nanmax(xy[:, 0]) + 2 * _STEP, np.nanmin(xy[:, 1]))
            piece = _schematic(graph[members][:, members]) + offset[members] * _STEP * 0.3
            xy[members] = piece - piece.min(0) + corner
    return xy
