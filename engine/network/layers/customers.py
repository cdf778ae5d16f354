"""Demands from a layer of customers."""

from __future__ import annotations

import dataclasses
from typing import NamedTuple

import geopandas as gpd
import numpy as np
import shapely

from ...arrays import Floats, Indices, sums
from ...errors import InputError
from ..demand import nearest
from ..geometry import coordinates, link_lines, middles, shapes
from ..ground import Ground
from ..model import JUNCTION, PIPE, Demands, Network
from ..units import LITRE
from .attributes import Reading, Table

_FAR_M = 200  # a customer this far from any pipe is probably misplaced


class _Connections(NamedTuple):
    """Each array is over the customers that have a place."""

    row: Indices
    junction: Indices  # negative if its pipe leads to none
    gap_m: Floats  # to its pipe


def _connect(network: Network, ground: Ground, customers: gpd.GeoDataFrame) -> _Connections:
    """Each customer draws at the nearer end of the nearest pipe."""
    links = network.links
    points = ground.stretched(middles(shapes(customers, network.crs)))
    pipes = np.flatnonzero((links.kind == PIPE) & network.present)
    lines = ground.stretched(link_lines(network, pipes))
    (row, line), gap = shapely.STRtree(lines).query_nearest(points, return_distance=True, all_matches=False)
    xy = coordinates(points[row])
    to_start = np.linalg.norm(coordinates(shapely.get_point(lines[line], 0)) - xy, axis=1)
    to_end = np.linalg.norm(coordinates(shapely.get_point(lines[line], -1)) - xy, axis=1)
    node = np.where(to_start > to_end, links.end[pipes[line]], links.start[pipes[line]])
    return _Connections(row, nearest(network, network.nodes.kind == JUNCTION)[node], gap)


def with_customers(network: Network, ground: Ground, customers: gpd.GeoDataFrame, reading: Reading) -> Network:
    """The network with the customers' demands in place of the junctions' own."""
    table = Table("junctions", customers, reading, only=("id", "demand_lps"))
    total_lps = reading.settings.total_demand
    blank = np.isnan(table["demand"])
    if blank.all() and not total_lps:
        raise InputError(
            f"Layer '{table.name}' has no demands. Set CUSTOMER_DEMAND_FIELD, or TOTAL_DEMAND to share equally among "
            "the customers."
        )
    demand = np.ones(len(table)) if blank.all() else np.nan_to_num(table["demand"])
    connections = _connect(network, ground, customers)
    served = connections.junction >= 0
    flows = sums(connections.junction[served], demand[connections.row[served]], len(network.nodes))
    if not flows.any():
        raise InputError(f"Layer '{table.name}': no customer has both a place and a demand.")
    if total_lps:
        flows = flows * (total_lps * LITRE / flows.sum())

    farthest = connections.gap_m.max()
    unplaced = len(table) - int(served.sum())
    without_demand = 0 if blank.all() else int(blank.sum())
    reading.progress.note(
        f"{served.sum()} customers draw {flows.sum() / LITRE:.4g} l/s, in place of the junctions' own demands; "
        f"the farthest is {farthest:,.0f} m from a pipe. {unplaced} have no place and {without_demand} no demand.",
        warning=bool(unplaced or without_demand or farthest > _FAR_M),
    )
    drawing = np.flatnonzero(flows)
    return dataclasses.replace(
        network,
        demands=Demands.of(len(drawing), node=drawing, base=flows[drawing]),
        operations=dataclasses.replace(network.operations, categories={}),
    )
