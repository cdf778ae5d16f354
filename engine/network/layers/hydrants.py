"""Read a layer of hydrants, and find where each draws its water."""

from __future__ import annotations

import dataclasses
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely

from ...arrays import Floats, Indices, Mask, with_blank
from ...catalogue.kinds import DRAIN, SERVICE
from ...catalogue.messages.events import (
    HYDRANTS_FAR,
    HYDRANTS_LEFT_OUT,
    HYDRANTS_NAME_NO_PIPE,
    HYDRANTS_PLACED,
    NO_HYDRANT_PLACED,
    OWN_NEEDS,
)
from ...catalogue.settings.reading import ReadingSettings
from ...errors import InputError
from ...progress import Progress
from ..attributes import values
from ..attributes.reading import Reading
from ..attributes.table import Table
from ..geometry import middles, points_at, shapes
from ..ground import Ground
from ..model import JUNCTION, Network, Use, refuse_faults
from .connections import FAR_M, connect
from .ids import given_ids

_AT_A_JUNCTION_M = 1.0
_LONGEST_LEAD_M = 30
NARROWEST_MAIN = 0.05  # m. A narrower pipe is a service, even if the data do not say so


class Hydrants(NamedTuple):
    """The hydrants that lie on the network. Each is at a junction, or else part of the way along a pipe."""

    row: Indices  # in their layer
    node: Indices  # -1 for one along a pipe
    link: Indices  # -1 for one at a junction
    along: Floats  # from 0 at the start of the link to 1 at its end
    need: Floats  # m³/s, or NaN

    def lie_in(self, nodes: Mask, links: Mask) -> Mask:
        """Return a mask of the hydrants that are at one of these nodes, or along one of these links."""
        return with_blank(nodes, False)[self.node] | with_blank(links, False)[self.link]


def with_hydrants(network: Network, hydrants: pd.DataFrame, settings: ReadingSettings) -> Network:
    """Return the network with a layer of hydrants. They are placed only by the analyses that need them."""
    ids = given_ids(Table("hydrants", hydrants, Reading(settings, Progress().quiet()), only=("id",)))
    return dataclasses.replace(
        network, frames={**network.frames, "hydrants": hydrants}, ids={**network.ids, "hydrants": ids}
    )


def _junctions_at(network: Network, ground: Ground, table: Table) -> Indices:
    """Return the junction that each hydrant is, or -1. It lies on that junction, or has its id and lies near it."""
    nodes = network.nodes
    junctions = np.flatnonzero(nodes.kind == JUNCTION)
    places = ground.stretched(points_at(nodes.x, nodes.y))
    points = ground.stretched(middles(shapes(table.frame, network.crs)))
    node = np.full(len(table), -1)
    row, nearest = shapely.STRtree(places[junctions]).query_nearest(points, _AT_A_JUNCTION_M, all_matches=False)
    node[row] = junctions[nearest]

    by_id = {nodes.id[own]: own for own in np.flatnonzero(network.junction & (nodes.row >= 0)).tolist()}
    names = values.as_spelt(table["id"], np.array(list(by_id), object))
    named = np.array([by_id.get(name, -1) for name in names], int)
    is_elsewhere = shapely.distance(points, with_blank(places, None)[named]) > _LONGEST_LEAD_M
    return np.where((named >= 0) & ~is_elsewhere, named, node)


def _at_ends(network: Network, link: Indices, along: Floats) -> Indices:
    """Return the junction at which each of these places on a pipe lies, or -1 if it is not at one."""
    links = network.links.take(link)
    nearer_end = np.where(along <= 0.5, links.start, links.end)
    metres = np.minimum(along, 1 - along) * np.nan_to_num(links.length)
    return np.where((metres <= _AT_A_JUNCTION_M) & (network.nodes.kind[nearer_end] == JUNCTION), nearer_end, -1)


def placed_hydrants(network: Network, settings: ReadingSettings, progress: Progress, *needed: Use) -> Hydrants:
    """Return the hydrants of the network's layer that are in service and lie on the network.

    A bad value in a field that is `needed` raises an InputError, and so does a layer without any such hydrant.
    """
    reading = Reading(settings, progress)
    table = Table("hydrants", network.frames["hydrants"], reading)
    refuse_faults(reading.faults, *needed)
    ground = Ground(network.crs, network.lines)
    links = network.links
    may_serve = ~np.isin(links.pipe_kind, (SERVICE, DRAIN)) & ~(links.diameter < NARROWEST_MAIN)
    connections = connect(network, ground, table, may_serve, HYDRANTS_NAME_NO_PIPE)
    node = _junctions_at(network, ground, table)
    link, along, gap = np.full(len(table), -1), np.zeros(len(table)), np.zeros(len(table))
    is_beside = (node[connections.row] < 0) & (connections.gap_m <= FAR_M)
    beside = connections.row[is_beside]
    link[beside], gap[beside] = connections.link[is_beside], connections.gap_m[is_beside]
    along[beside] = connections.along[is_beside].clip(0.001, 0.999).round(6)
    node[beside] = _at_ends(network, link[beside], along[beside])
    link[node >= 0] = -1

    is_placed = table.live & ((node >= 0) | (link >= 0))
    if not is_placed.any():
        raise InputError(NO_HYDRANT_PLACED(layer=table.name, limit=FAR_M))
    row = np.flatnonzero(is_placed)
    at_junctions = int((node[row] >= 0).sum())
    progress.tell(HYDRANTS_PLACED(len(row), layer=table.name, at_junctions=at_junctions, farthest=gap.max()))
    ids = network.ids["hydrants"]
    if len(far := np.flatnonzero(gap > _LONGEST_LEAD_M)):
        table.tell(HYDRANTS_FAR, far, ids=ids[far], limit=_LONGEST_LEAD_M)
    if len(left_out := np.flatnonzero(table.live & ~is_placed)):
        table.tell(HYDRANTS_LEFT_OUT, left_out, ids=ids[left_out], limit=FAR_M)
    need = np.where(table["need"] > 0, table["need"], np.nan)
    if Use.FIRE in needed and (need[row] > 0).any():
        progress.tell(OWN_NEEDS((need[row] > 0).sum(), field=table.found["need"]))
    return Hydrants(row, node[row], link[row], along[row], need[row])
