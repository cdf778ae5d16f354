"""Warn where pipes were joined although one passes high above the other, as on a bridge."""

from __future__ import annotations

import numpy as np
import shapely

from ...arrays import Floats, Indices, groups
from ...catalogue.messages.network import JOINED_AT_TWO_LEVELS, JOINS_AT_TWO_LEVELS
from ..attributes.table import Table
from ..model import PIPE, Network

_APART = 2  # metres, or the unit of the heights


def _heights(pipes: Table, rows: Indices, x: float, y: float) -> Floats:
    """Return the height of each of these pipes at a place. It is NaN where it is not known, or is 0."""
    lines = np.array(pipes.frame.geometry.values[rows], object)
    places = shapely.line_interpolate_point(lines, shapely.line_locate_point(lines, shapely.Point(x, y)))
    heights = shapely.get_z(places)
    return np.where(heights == 0, np.nan, heights)


def report_joins_at_two_levels(network: Network, pipes: Table) -> None:
    """Report each node through which one pipe passes well above another.

    Heights in registers are too unreliable to part the pipes, so they stay joined.
    """
    if not hasattr(pipes.frame, "geometry") or not pipes.frame.geometry.has_z.any():
        return
    links = network.links
    own = np.flatnonzero((links.kind == PIPE) & (links.part >= 0))
    rows = np.tile(links.row[own], 2)
    reported = []
    for node, ends in groups(np.concatenate([links.start[own], links.end[own]])).items():
        if len(ends) < 4:
            continue
        at = network.nodes.x[node], network.nodes.y[node]
        heights = _heights(pipes, rows[ends], *at)
        order = np.argsort(heights)[: np.count_nonzero(~np.isnan(heights))]
        steps = np.diff(heights[order])[1:-1]  # each level has two pipe ends or more
        if len(steps) and steps.max() > _APART:
            upper = int(rows[ends[order[-1]]])
            pipes.report("two levels", upper, JOINS_AT_TWO_LEVELS, at, height=steps.max())
            reported.append(upper)
    if reported:
        pipes.tell(JOINED_AT_TWO_LEVELS, reported, ids=network.ids["pipes"][reported])
