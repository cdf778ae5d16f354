"""Read a layer of customers: the pipe that serves each, and their demands."""

from __future__ import annotations

import dataclasses
from typing import NamedTuple

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from ...arrays import Floats, Indices, Mask, Shapes, Texts, filled, groups, places_of, scattered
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
from ..attributes import values
from ..attributes.cells import mapped
from ..attributes.names import find_field
from ..attributes.reading import Reading
from ..attributes.table import Table
from ..demand import nearest, serving_nodes
from ..geometry import coordinates, link_lines, middles, only, shapes
from ..ground import Ground
from ..model import JUNCTION, PIPE, CustomerPoints, Demands, Network
from ..units import LITRE
from .ids import given_ids
from .references import clear_placeholders, with_typed_numbers

_FAR_M = 200  # a customer this far from any pipe is probably misplaced
_OTHER_PIPE_M = 100  # a trunk main, a hydrant lead or a drain serves a customer only if it is this much nearer
_ELSEWHERE_M = 10_000  # and a layer that comes no nearer is of another network


class _Connections(NamedTuple):
    """The connections of customers to pipes. Each array is over the customers in service that could be placed."""

    row: Indices
    link: Indices  # the pipe that serves it
    ends: Indices  # (customers, 2): the nodes of that pipe, the nearer first
    along: Floats  # how far along that pipe it lies, from 0 to 1
    gap_m: Floats  # to its pipe; 0 for one that names its pipe and has no location


def _nearest_lines(points: Shapes, lines: Shapes, which: Mask) -> tuple[Indices, Floats]:
    """Return, for each point, the nearest of the chosen lines and its distance. They are -1 and infinite for none."""
    tree = shapely.STRtree(only(lines, which))
    (row, found), gaps = tree.query_nearest(points, return_distance=True, all_matches=False)
    line = np.full(len(points), -1)
    gap = np.full(len(points), np.inf)
    line[row] = found
    gap[row] = gaps
    return line, gap


def _named_lines(
    network: Network, pipes: Indices, lines: Shapes, names: Texts, points: Shapes
) -> tuple[Indices, Floats]:
    """Return, for each customer, the nearest line of the pipe that it names, and its distance. The line is -1 for none.

    Prepared layers have that pipe's id in the field asset_id. The id may also be that of a linked register.
    """
    frame = network.frames["pipes"]
    field = find_field(frame, "asset_id")
    ids = [network.ids["pipes"], *([np.array(mapped(frame[field], values.text), object)] if field else [])]
    bearers = pd.concat(
        pd.DataFrame({"name": own[network.links.row[pipes]], "line": np.arange(len(pipes))}) for own in ids
    )
    if (register := network.register) is not None:
        of_assets = {
            "name": register.network.ids["pipes"][register.asset],
            "line": places_of(pipes, len(network.links))[register.link],
        }
        bearers = pd.concat([bearers, pd.DataFrame(of_assets).query("line >= 0")])
    pairs = pd.DataFrame({"name": names, "row": np.arange(len(names))})[names != ""].merge(bearers)
    pairs["gap"] = np.nan_to_num(shapely.distance(points[pairs["row"]], lines[pairs["line"]]))
    best = pairs.sort_values("gap", kind="stable").drop_duplicates("row")
    line = np.full(len(names), -1)
    line[best["row"]] = best["line"]
    return line, scattered(best["row"].to_numpy(int), best["gap"].to_numpy(float), len(names))


def _connect(network: Network, ground: Ground, customers: Table) -> _Connections:
    """Join each customer to the pipe that it names, or else to the nearest distribution main or service."""
    links = network.links
    points = ground.stretched(middles(only(shapes(customers.frame, network.crs), customers.live)))
    pipes = np.flatnonzero((links.kind == PIPE) & network.present)
    lines = ground.stretched(link_lines(network, pipes))
    serves = np.isin(links.pipe_kind[pipes], ("", DISTRIBUTION, SERVICE))
    line, gap = _nearest_lines(points, lines, serves)
    other_line, other_gap = _nearest_lines(points, lines, ~serves)
    takes_other = other_gap + _OTHER_PIPE_M < gap
    line[takes_other], gap[takes_other] = other_line[takes_other], other_gap[takes_other]

    names = np.where(customers.live, customers["pipe_id"], "")
    named_line, named_gap = _named_lines(network, pipes, lines, names, points)
    takes_named = (named_line >= 0) & (named_gap <= gap + _FAR_M)  # ids of another system can agree by chance
    line[takes_named], gap[takes_named] = named_line[takes_named], named_gap[takes_named]
    astray = [row for row in np.flatnonzero(~takes_named & (line >= 0)).tolist() if not values.is_no_id(names[row])]
    if astray:
        customers.tell(
            CUSTOMERS_NAME_NO_PIPE, astray, ids=dict.fromkeys(names[astray]), field=customers.found["pipe_id"]
        )

    row = np.flatnonzero(line >= 0)
    line = line[row]
    xy = coordinates(points[row])
    to_start = np.linalg.norm(coordinates(shapely.get_point(lines[line], 0)) - xy, axis=1)
    to_end = np.linalg.norm(coordinates(shapely.get_point(lines[line], -1)) - xy, axis=1)
    ends = np.column_stack([links.start, links.end])[pipes[line]]
    nearer_first = np.where((to_start > to_end)[:, None], ends[:, ::-1], ends)
    with np.errstate(invalid="ignore"):  # a pipe may have no length
        along = filled(shapely.line_locate_point(lines[line], points[row], normalized=True), 0.5)
    return _Connections(row, pipes[line], nearer_first, along, gap[row])


def _warn_of_misplaced(customers: Table, served: Indices, connections: _Connections) -> None:
    """Warn of the customers that lie far from any pipe, and of those that are not among the rows `served`."""
    far = connections.row[connections.gap_m > _FAR_M]
    unplaced = np.setdiff1d(np.flatnonzero(customers.live), served)
    for message, rows in ((CUSTOMERS_FAR, far), (CUSTOMERS_UNPLACED, unplaced)):
        if len(rows):
            customers.tell(message, rows, limit=_FAR_M)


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
