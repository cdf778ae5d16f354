"""The kinds of array, and the small helpers that the whole engine shares.

docs/architecture.md lists the index spaces that an array can be over.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

if TYPE_CHECKING:  # the numpy of QGIS 3.22 on Windows has no NDArray
    from numpy.typing import NDArray

    Floats = NDArray[np.floating[Any]]
    Indices = NDArray[np.integer[Any]]  # places in another array; -1 for none
    Integers = NDArray[np.integer[Any]]  # counts, codes and seconds
    Mask = NDArray[np.bool_]
    Texts = NDArray[np.object_]  # of str
    Shapes = NDArray[np.object_]  # of shapely geometries, or None
    Column = NDArray[Any]  # a column of a table, whose kind goes with its name
else:
    Floats = Indices = Integers = Mask = Texts = Shapes = Column = np.ndarray
Array = Any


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
