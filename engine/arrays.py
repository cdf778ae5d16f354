"""The kinds of array, and the small helpers that the whole engine shares.

docs/architecture.md lists the index spaces that an array can be over.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, TypeVar, cast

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
_Kind = TypeVar("_Kind", bound=np.generic)


def adjacency(size: int, tails: Indices, heads: Indices) -> sparse.csr_matrix:
    """Return the sparse adjacency matrix of the arcs from `tails` to `heads`."""
    return sparse.csr_matrix(
        (np.ones(len(tails)), (np.asarray(tails, np.int32), np.asarray(heads, np.int32))), (size, size)
    )


def pieces(size: int, tails: Indices, heads: Indices) -> Indices:
    """Label each vertex with its connected piece. The pieces are numbered in order of first appearance."""
    return csgraph.connected_components(adjacency(size, tails, heads), directed=False)[1].astype(int)


def reached(size: int, tails: Indices, heads: Indices, root: int) -> Mask:
    """Return a mask of the vertices that can be reached from `root` along the arcs."""
    mask = np.zeros(size, bool)
    mask[csgraph.breadth_first_order(adjacency(size, tails, heads), root, return_predecessors=False)] = True
    return mask


def pair_keys(first: Indices, second: Indices, size: int) -> Integers:
    """Return one number for each pair of indices. Every `second` must be less than `size`.

    The numbers have 64 bits, which is not the default of numpy 1 on Windows.

    >>> pair_keys(np.array([70_000], np.int32), np.array([3], np.int32), 100_000).tolist()
    [7000000003]
    """
    return first.astype(np.int64) * size + second


def groups(labels: Indices) -> dict[int, Indices]:
    """Return the indices that carry each label. Negative labels are left out."""
    order = np.argsort(labels, kind="stable")
    order = order[labels[order] >= 0]
    keys, starts = np.unique(labels[order], return_index=True)
    return dict(zip(keys.tolist(), np.split(order, starts[1:])))


def filled(values: Floats, default: Floats | float) -> Floats:
    """Return the values, with `default` in place of each NaN."""
    return np.where(np.isnan(values), default, values)


def share(part: Floats | float, whole: Floats | float, otherwise: float = np.nan) -> Floats:
    """Return part / whole, or `otherwise` where the whole is not positive."""
    result = np.full(np.broadcast(part, whole).shape, float(otherwise))
    return np.divide(part, whole, out=result, where=np.asarray(whole) > 0)


def with_blank(values: NDArray[_Kind], blank: Any) -> NDArray[_Kind]:
    """Return `values` with `blank` appended, so that the index -1 gives `blank`.

    >>> with_blank(np.array([0.5, 2.0]), np.nan)[[1, -1]].tolist()
    [2.0, nan]
    """
    return np.append(values, blank)


def places_of(members: Indices, size: int) -> Indices:
    """Return the place of each of `size` elements among `members`, or -1 if it is not a member.

    >>> places_of(np.array([3, 0]), 4).tolist()
    [1, -1, -1, 0]
    """
    place = np.full(size, -1)
    place[members] = np.arange(len(members))
    return place


def scattered(members: Indices, values: Floats | Integers, size: int) -> Floats:
    """An array of `size` with `values` at `members`, and NaN elsewhere."""
    result = np.full(size, np.nan)
    result[members] = values
    return result


def on_rows(rows: Indices, values: Column, size: int) -> Column:
    """Return a column of `size` with `values` at `rows`, and NULL elsewhere."""
    column = np.full(size, None, object) if values.dtype == object else np.full(size, np.nan)
    column[rows] = values
    return column


def run_starts(labels: Indices) -> Mask:
    """Return a mask of where each run of equal labels begins, such as the first piece of each feature."""
    return np.diff(labels, prepend=-1) != 0


def sums(labels: Indices, amounts: Floats, size: int = 0) -> Floats:
    """Return the sum of the amounts for each label. The result has at least `size` elements."""
    return cast(Floats, np.bincount(labels, amounts, size))  # numpy's stubs say integers, whatever the weights


def mean_of(values: Floats, weights: Floats) -> float | None:
    """The weighted mean of the values that are known, or None."""
    use = ~np.isnan(values) & (weights > 0)
    return float(np.average(values[use], weights=weights[use])) if use.any() else None


def significant(values: Floats, digits: int = 6) -> Floats:
    """Round to this many significant digits, so that values which differ only by rounding errors compare as equal.

    >>> significant(np.array([0.1 + 0.2, 123456.789, 0]), 3).tolist()
    [0.3, 123000.0, 0.0]
    """
    size = np.abs(np.nan_to_num(values, posinf=1, neginf=1))
    scale = 10.0 ** (digits - 1 - np.floor(np.log10(np.where(size > 1e-200, size, 1))))
    return np.round(values * scale) / scale
