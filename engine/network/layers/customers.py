"""Read a layer of customers: the pipe that serves each, and their demands."""

from __future__ import annotations

import dataclasses

import geopandas as gpd
import numpy as np
import pandas as pd

from ...arrays import Indices, filled, groups
from ...catalogue.kinds import DISTRIBUTION, SERVICE
from ...catalogue.messages.network import (
    CUSTOMER_DEMANDS,
    CUSTOMERS_ELSEWHERE,
    CUSTOMERS_FAR,
    CUSTOMERS_NAME_NO_PIPE,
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
from ..demand import nearest, serving_nodes
from ..ground import Ground
from ..model import JUNCTION, CustomerPoints, Demands, Network
from ..units import LITRE
from .connections import FAR_M, Connections, connect
from .ids import given_ids
from .references import clear_placeholders, with_typed_numbers

_ELSEWHERE_M = 10_000  # a layer that comes no nearer to the pipes is of another network


def _connect(network: Network, ground: Ground, customers: Table) -> Connections:
    """Join each customer to the pipe that it names, or else to the nearest distribution main or service."""
    may_serve = np.isin(network.links.pipe_kind, ("", DISTRIBUTION, SERVICE)) & (network.links.no_demand != 1)
    return connect(network, ground, customers, may_serve, CUSTOMERS_NAME_NO_PIPE)


def _warn_of_misplaced(customers: Table, served: Indices, connections: Connections) -> None:
    """Warn of the customers that lie far from any pipe, and of those that are not among the rows `served`."""
    far = connections.row[connections.gap_m > FAR_M]
    unplaced = np.setdiff1d(np.flatnonzero(customers.live), served)
    for message, rows in ((CUSTOMERS_FAR, far), (CUSTOMERS_UNPLACED, unplaced)):
        if len(rows):
            customers.tell(message, rows, limit=FAR_M)


def with_customer_points(network: Network, customers: gpd.GeoDataFrame, reading: Reading) -> Network:
    """Return the network with each customer point on its pipe. A shut-off of that pipe cuts its supply."""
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
        node=serving_nodes(network, connections.link, connections.ends),
        along=connections.along,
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

    Each customer draws water at the nearer end of its pipe. A junction gets a demand category for each pattern.
    """
    table = Table("customers", customers, reading, only=("pipe_id",))
    table.read_also("junctions", ("demand_lps", "pattern"))
    clear_placeholders({"customers": table}, network.operations)
    total_lps = reading.settings.total_demand
    blank = np.isnan(table["demand"][table.live])
    if blank.all() and not total_lps:
        raise InputError(NO_CUSTOMER_DEMANDS(layer=table.name))
    demand = np.ones(len(table)) if blank.all() else np.nan_to_num(table["demand"])
    connections = _connect(network, ground, table)
    junction = nearest(network, network.nodes.kind == JUNCTION)[connections.ends[:, 0]]
    served = junction >= 0
    rows = connections.row[served]
    flows = pd.Series(demand[rows]).groupby([junction[served], table["demand_pattern"][rows]]).sum()
    flows = flows[flows != 0]
    if flows.empty:
        raise InputError(NO_CUSTOMER_DRAWS(layer=table.name))
    if total_lps:
        flows = flows * (total_lps * LITRE / flows.sum())

    farthest = connections.gap_m.max()
    reading.progress.tell(CUSTOMER_DEMANDS(served.sum(), flow=flows.sum() / LITRE, farthest=farthest))
    _warn_of_misplaced(table, rows, connections)
    if blank.any() and not blank.all():
        table.tell(CUSTOMERS_WITHOUT_DEMAND, np.flatnonzero(table.live)[blank])
    nodes, patterns = (flows.index.get_level_values(level).to_numpy() for level in (0, 1))
    demands = Demands.of(len(flows), node=nodes, base=flows.to_numpy(), pattern=patterns)
    operations = with_typed_numbers(network.operations, {"customers": table}, reading)
    categories = _categories(network, demands)
    return dataclasses.replace(
        network, demands=demands, operations=dataclasses.replace(operations, categories=categories)
    )


def _categories(network: Network, demands: Demands) -> dict[str, tuple[tuple[float, str, str], ...]]:
    """Return the rows of the operations table for each junction that has several demands."""
    return {
        network.nodes.id[node]: tuple((demands.base[own] / LITRE, demands.pattern[own], "") for own in members.tolist())
        for node, members in groups(demands.node).items()
        if len(members) > 1
    }
