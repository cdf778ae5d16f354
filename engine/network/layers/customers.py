"""A layer of customers: the pipe that serves each, and the demands that they make."""

from __future__ import annotations

import dataclasses
from typing import NamedTuple

import geopandas as gpd
import numpy as np
import shapely

from ...arrays import Floats, Indices, filled, pair_keys, sums
from ...errors import InputError
from ..attributes.reading import Reading
from ..attributes.table import Table
from ..demand import nearest
from ..geometry import coordinates, link_lines, middles, only, shapes
from ..ground import Ground
from ..model import JUNCTION, PIPE, CustomerPoints, Demands, Network
from ..units import LITRE
from .ids import given_ids

_FAR_M = 200  # a customer this far from any pipe is probably misplaced
_ELSEWHERE_M = 10_000  # and a layer that comes no nearer is of another network


class _Connections(NamedTuple):
    """Each array is over the customers that are in service and have a place."""

    row: Indices
    link: Indices  # its nearest pipe
    ends: Indices  # (customers, 2): the nodes of that pipe, the nearer first
    gap_m: Floats  # to its pipe


def _connect(network: Network, ground: Ground, customers: Table) -> _Connections:
    links = network.links
    points = ground.stretched(middles(only(shapes(customers.frame, network.crs), customers.live)))
    pipes = np.flatnonzero((links.kind == PIPE) & network.present)
    lines = ground.stretched(link_lines(network, pipes))
    (row, line), gap = shapely.STRtree(lines).query_nearest(points, return_distance=True, all_matches=False)
    xy = coordinates(points[row])
    to_start = np.linalg.norm(coordinates(shapely.get_point(lines[line], 0)) - xy, axis=1)
    to_end = np.linalg.norm(coordinates(shapely.get_point(lines[line], -1)) - xy, axis=1)
    ends = np.column_stack([links.start, links.end])[pipes[line]]
    return _Connections(row, pipes[line], np.where((to_start > to_end)[:, None], ends[:, ::-1], ends), gap)


def _serving_nodes(network: Network, connections: _Connections) -> Indices:
    """The nearer end of each customer's pipe, unless a valve parts the two, or that end is a source."""
    ends = connections.ends
    drawback = (network.nodes.kind[ends] != JUNCTION).astype(int)
    if network.valves is not None:
        size = len(network.nodes)
        pipe_ends = pair_keys(connections.link[:, None], ends, size)
        valved_ends = pair_keys(network.valves.link, network.valves.node, size)
        drawback += 2 * np.isin(pipe_ends, valved_ends)
    return ends[np.arange(len(ends)), drawback.argmin(axis=1)]


def with_customer_points(network: Network, customers: gpd.GeoDataFrame, reading: Reading) -> Network:
    """Each point on its nearest pipe, so that the shut-off of that pipe takes its water."""
    table = Table("customers", customers, reading)
    connections = _connect(network, Ground(network.crs, network.lines), table)
    if not len(connections.row):
        raise InputError(
            f"Layer '{table.name}': no customer can be put on a pipe. Both need a geometry; or leave CUSTOMERS empty."
        )
    if connections.gap_m.min() > _ELSEWHERE_M:
        raise InputError(
            f"Layer '{table.name}': its nearest customer is {connections.gap_m.min() / 1000:,.0f} km from any pipe. "
            "Check the CRS of both; if it is of another network, leave CUSTOMERS empty."
        )
    if "count" in table.found:
        table.cells(table.found["count"]).warn_of_fractions(table["count"])
    count = filled(table["count"], 1)[connections.row]
    unplaced = int(table.live.sum()) - len(connections.row)
    far = int((connections.gap_m > _FAR_M).sum())
    text = (
        f"Layer '{table.name}': {len(count):,} points with {count.sum():,.0f} customers were put on their nearest "
        f"pipes; the farthest is {connections.gap_m.max():,.0f} m away."
    )
    if far:
        text += f" {far:,} lie over {_FAR_M} m from any pipe: check the CRS, and that they belong to this network."
    if unplaced:
        text += f" {unplaced:,} have no place, and are left out."
    reading.progress.note(text, warning=bool(far or unplaced))
    points = CustomerPoints.of(
        len(count),
        row=connections.row,
        link=connections.link,
        node=_serving_nodes(network, connections),
        count=count,
        weight=table["weight"][connections.row],
    )
    return dataclasses.replace(
        network,
        customers=points,
        frames={**network.frames, "customers": customers},
        ids={**network.ids, "customers": given_ids(table)},
    )


def with_customers(network: Network, ground: Ground, customers: gpd.GeoDataFrame, reading: Reading) -> Network:
    """The network with the customers' demands in place of the junctions' own. Each draws at its pipe's nearer end."""
    table = Table("junctions", customers, reading, only=("demand_lps",))
    table.live &= table["status"] != "closed"  # as for any layer of customers
    total_lps = reading.settings.total_demand
    blank = np.isnan(table["demand"][table.live])
    if blank.all() and not total_lps:
        raise InputError(
            f"Layer '{table.name}' has no demands. Set CUSTOMER_DEMAND_FIELD, or TOTAL_DEMAND to share equally among "
            "the customers."
        )
    demand = np.ones(len(table)) if blank.all() else np.nan_to_num(table["demand"])
    connections = _connect(network, ground, table)
    junction = nearest(network, network.nodes.kind == JUNCTION)[connections.ends[:, 0]]
    served = junction >= 0
    flows = sums(junction[served], demand[connections.row[served]], len(network.nodes))
    if not flows.any():
        raise InputError(f"Layer '{table.name}': no customer has both a place and a demand.")
    if total_lps:
        flows = flows * (total_lps * LITRE / flows.sum())

    farthest = connections.gap_m.max()
    unplaced = int(table.live.sum() - served.sum())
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
