"""Find how far a model is drawn from its register. The offset may change from one district to the next.

Each pair of a model's node and a nearby pipe end of the register suggests an offset. The true one is suggested by many
pairs in a neighbourhood, and a wrong one by few. So mains on both sides of a street do not mislead it.
"""

from __future__ import annotations

import numpy as np
import shapely
from scipy.spatial import cKDTree

from ...arrays import Floats, Shapes, run_starts
from ..geometry import end_coordinates

_NEIGHBOURS = 25  # nodes
_AGREEING_M = 2.0
_LEAST_SUPPORT = 3  # pairs


def _ends(lines: Shapes) -> Floats:
    xy = end_coordinates(lines).reshape(-1, 2)
    return np.unique(xy[~np.isnan(xy[:, 0])].round(2), axis=0)


def _suggested(nodes: Floats, ends: Floats, reach: float) -> tuple[Floats, Floats]:
    """Return the nodes that have a well supported offset, and the best one of each."""
    tree = cKDTree(nodes)
    pairs = tree.sparse_distance_matrix(cKDTree(ends), reach, output_type="ndarray")
    node = pairs["i"]
    offset = ends[pairs["j"]] - nodes[node]
    if not len(node):
        return offset, offset
    radius = max(float(np.median(tree.query(nodes, [min(_NEIGHBOURS, len(nodes))])[0])), reach)
    votes = np.column_stack([nodes[node] / (2 * radius), offset / _AGREEING_M])
    support = cKDTree(votes).query_ball_point(votes, 1, return_length=True)
    order = np.lexsort((pairs["v"], -support, node))
    best = order[run_starts(node[order])]
    best = best[support[best] >= min(_LEAST_SUPPORT, len(nodes))]
    return nodes[node[best]], offset[best]


def moved_onto(model: Shapes, register: Shapes, reach: float) -> tuple[Shapes, float]:
    """Return the model's lines moved onto the register's, and how far they typically moved. All are in metres."""
    places, offsets = _suggested(_ends(model), _ends(register), reach)
    if not len(places):
        return model, 0.0
    tree = cKDTree(places)
    nearest = list(range(1, min(_NEIGHBOURS, len(places)) + 1))
    smooth = np.median(offsets[tree.query(places, nearest)[1]], axis=1)
    moved = shapely.transform(model, lambda xy: xy + smooth[tree.query(xy)[1]])
    return moved, float(np.median(np.linalg.norm(smooth, axis=1)))
