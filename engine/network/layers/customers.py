"""Read a layer of customers: the pipe that serves each, and their demands."""

from __future__ import annotations

import dataclasses
from typing import NamedTuple

import geopandas as gpd
import numpy as np
import shapely

from ...arrays import Floats, Indices, filled, pair_keys, sums
from ...catalogue.messages.network import (
    CUSTOMER_DEMANDS,
    CUSTOMERS_ELSEWHERE,
    CUSTOMERS_FAR,
    CUSTOMERS_PLACED,
    CUSTOMERS_UNPLACED,
    CUSTOMERS_WITHOUT_DEMAND,
    NO_CUSTOMER_DEMANDS,
    NO_CUSTOMER_DRAWS,
    NO_CUSTOMER_PLACED,
    POINTS,
)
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
    """The connections of customers to pipes. Each array is over the customers in service that have a location."""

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
    """Return the node that serves each customer.

    It is the nearer end of the customer's pipe, unless a valve separates that end from the pipe, or it is a source.
    """
    ends = connections.ends
    drawback = (network.nodes.kind[ends] != JUNCTION).astype(int)
    if network.valves is not None:
        size = len(network.nodes)
        pipe_ends = pair_keys(connections.link[:, None], ends, size)
        valved_ends = pair_keys(network.valves.link, network.valves.node, size)
        drawback += 2 * np.isin(pipe_ends, valved_ends)
    return ends[np.arange(len(ends)), drawback.argmin(axis=1)]


def _warn_of_misplaced(customers: Table, served: Indices, connections: _Connections) -> None:
    """Warn of the customers that lie far from any pipe, and of those that are not among the rows `served`."""
    far = connections.row[connections.gap_m > _FAR_M]
    unplaced = np.setdiff1d(np.flatnonzero(customers.live), served)
    for message, rows in ((CUSTOMERS_FAR, far), (CUSTOMERS_UNPLACED, unplaced)):
        if len(rows):
            customers.tell(message, rows, limit=_FAR_M)


def with_customer_points(network: Network, customers: gpd.GeoDataFrame, reading: Reading) -> Network:
    """Return the network with each customer point on its nearest pipe. A shut-off of that pipe cuts its supply."""
    table = Table("customers", customers, reading)
    connections = _connect(network, Ground(network.crs, network.lines), table)
    if not len(connections.row):
        raise InputError(NO_CUSTOMER_PLACED(layer=table.name))
    if connections.gap_m.min() > _ELSEWHERE_M:
        raise InputError(CUSTOMERS_ELSEWHERE(layer=table.name, km=connections.gap_m.min() / 1000))
    if "count" in table.found:
        table.cells(table.found["count"]).warn_of_fractions(table["count"])
    count = filled(table["count"], 1)[connections.row]
    points_text = POINTS(len(count))
    farthest = connections.gap_m.max()
    reading.progress.tell(CUSTOMERS_PLACED(count.sum(), layer=table.name, points=points_text, farthest=farthest))
    _warn_of_misplaced(table, connections.row, connections)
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
    """Return the network with the customers' demands in place of the junctions' own.

    Each customer draws water at the nearer end of its pipe.
    """
    table = Table("junctions", customers, reading, only=("demand_lps",))
    table.live &= table["status"] != "closed"  # as for any layer of customers
    total_lps = reading.settings.total_demand
    blank = np.isnan(table["demand"][table.live])
    if blank.all() and not total_lps:
        raise InputError(NO_CUSTOMER_DEMANDS(layer=table.name))
    demand = np.ones(len(table)) if blank.all() else np.nan_to_num(table["demand"])
    connections = _connect(network, ground, table)
    junction = nearest(network, network.nodes.kind == JUNCTION)[connections.ends[:, 0]]
    served = junction >= 0
    flows = sums(junction[served], demand[connections.row[served]], len(network.nodes))
    if not flows.any():
        raise InputError(NO_CUSTOMER_DRAWS(layer=table.name))
    if total_lps:
        flows = flows * (total_lps * LITRE / flows.sum())

    farthest = connections.gap_m.max()
    reading.progress.tell(CUSTOMER_DEMANDS(served.sum(), flow=flows.sum() / LITRE, farthest=farthest))
    _warn_of_misplaced(table, connections.row[served], connections)
    if blank.any() and not blank.all():
        table.tell(CUSTOMERS_WITHOUT_DEMAND, np.flatnonzero(table.live)[blank])
    drawing = np.flatnonzero(flows)
    return dataclasses.replace(
        network,
        demands=Demands.of(len(drawing), node=drawing, base=flows[drawing]),
        operations=dataclasses.replace(network.operations, categories={}),
    )
