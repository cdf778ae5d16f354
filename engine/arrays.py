"""Small array helpers that the whole engine shares."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

Array = Any  # a numpy array; its stubs differ too much between the numpy versions that QGIS ships


def adjacency(size: int, tails: Array, heads: Array) -> Any:
    return sparse.csr_matrix(
        (np.ones(len(tails)), (np.asarray(tails, np.int32), np.asarray(heads, np.int32))), (size, size)
    )


def pieces(size: int, tails: Array, heads: Array) -> Array:
    """A label for each vertex, equal within a connected piece, numbered in order of first appearance."""
    return csgraph.connected_components(adjacency(size, tails, heads), directed=False)[1].astype(int)


def reached(size: int, tails: Array, heads: Array, root: int) -> Array:
    """Which vertices the arcs lead to from `root`."""
    mask = np.zeros(size, bool)
    mask[csgraph.breadth_first_order(adjacency(size, tails, heads), root, return_predecessors=False)] = True
    return mask


def groups(labels: Array) -> dict[int, Array]:
    """The indices that carry each label, for labels from 0 up."""
    order = np.argsort(labels, kind="stable")
    order = order[labels[order] >= 0]
    keys, starts = np.unique(labels[order], return_index=True)
    return dict(zip(keys.tolist(), np.split(order, starts[1:])))


def filled(values: Array, default: Any) -> Array:
    return np.where(np.isnan(values), default, values)


def share(part: Array, whole: Array, otherwise: float = np.nan) -> Array:
    """part / whole, and `otherwise` where the whole is not positive."""
    return np.divide(
        part, whole, out=np.full(np.broadcast(part, whole).shape, float(otherwise)), where=np.asarray(whole) > 0
    )


def mean_of(values: Array, weights: Array) -> float | None:
    """The weighted mean of the values that are known, or None."""
    use = ~np.isnan(values) & (weights > 0)
    return float(np.average(values[use], weights=weights[use])) if use.any() else None
