"""The results of one shut-off, as fields on the user's own features and as numbers."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import geopandas as gpd
import numpy as np
import pandas as pd

from ...arrays import Column, Floats, Mask, Texts, filled
from ...catalogue.messages.assumptions import ASSUMED_CUSTOMERS, ASSUMED_DEMAND
from ...catalogue.messages.backfeed import OPENING_UNCHECKED
from ...catalogue.messages.hydraulics import WITHOUT_HYDRAULICS
from ...catalogue.messages.shut_off import (
    OMITS_UNSOLVED,
    SHUT_OFF_HALF_SOLVED,
    SHUT_OFF_NOT_SIMULATED,
    SHUT_OFF_UNSOLVED,
)
from ...catalogue.scales import DOWNSTREAM, DRAINED, INSIDE, LOW
from ...catalogue.settings.hydraulics import ShutOffSettings
from ...hydraulics.load_case import IntactUnsolved
from ...hydraulics.solving import Hydraulics
from ...network.demand import demand_or_nominal
from ...network.geometry import middles, points_at, shapes
from ...network.model import CustomerPoints, Use
from ...network.rates import repair_hours
from ...network.units import LITRE
from ...outages.backfeed.choosing import choose_on_graph
from ...outages.backfeed.openable import Openable, as_features, openable_in
from ...outages.backfeed.routes import Routes
from ...outages.customers import are_counted, assumed_customers, customers_of_junctions, named_as_served, use_of_counts
from ...outages.placed_demand import PlacedDemand, placed_demand
from ...progress import Progress
from ...results import Number
from ...structure.components import shut_off_of
from ...structure.supply_graph import SupplyGraph
from ..findings import Findings
from .aftermath import Aftermath, Openings, aftermath_of
from .extent import Extent, broken_link, customers_off, extent_of
from .tables import closed_already, on_rows, pieces_off, sources_inside, valves_around
from .volume import JunctionVolumes, demand_off, volume_lost

_COUNTS = {
    "CUSTOMERS_INSIDE": INSIDE,
    "CUSTOMERS_DOWNSTREAM": DOWNSTREAM,
    "CUSTOMERS_DRAINED": DRAINED,
    "CUSTOMERS_LOW": LOW,
}


class _Lot(NamedTuple):
    """The result fields of a shut-off, over the nodes or the customer points. They are NULL where nothing happens."""

    shut_state: Texts
    from_h: Floats
    low_from_h: Floats
    dry_min: Floats


def _lot(inside: Mask, downstream: Mask, repair_h: float, until_restored: Floats, later: Floats) -> _Lot:
    """Return the result fields of a shut-off for nodes or for customer points.

    `until_restored` has the minutes without water of those whom backfeed restores, and is NaN for the others. `later`
    is for those that do not lose water at once. Its three rows are the hour from which each is dry, the hour from which
    its pressure is low, and its minutes without water.
    """
    is_off = inside | downstream
    dry_from, low_from, minutes = np.where(is_off, np.nan, later)
    cases = [inside, downstream, ~np.isnan(dry_from), ~np.isnan(low_from)]
    state = np.array([INSIDE, DOWNSTREAM, DRAINED, LOW, None], object)[np.select(cases, range(4), 4)]
    return _Lot(
        shut_state=state,
        from_h=np.where(is_off, 0, filled(dry_from, low_from)),
        low_from_h=low_from,
        dry_min=np.select(cases, [repair_h * 60, filled(until_restored, repair_h * 60), minutes, 0], np.nan),
    )


def _followed(
    graph: SupplyGraph,
    hydraulics: Hydraulics,
    settings: ShutOffSettings,
    extent: Extent,
    repair_h: float,
    openable: Openable | None,
    progress: Progress,
) -> Aftermath | None:
    repair = max(round(repair_h * 3600), 1)
    try:
        aftermath = aftermath_of(graph, hydraulics, settings, extent, repair, openable, progress)
    except IntactUnsolved as halt:
        progress.tell(SHUT_OFF_NOT_SIMULATED(reason=halt))
        aftermath = None
    if aftermath is None:
        progress.tell(SHUT_OFF_UNSOLVED())
    elif not aftermath.solved:
        progress.tell(SHUT_OFF_HALF_SOLVED())
    return aftermath


def _openings_on_graph(
    graph: SupplyGraph, extent: Extent, openable: Openable, demand: PlacedDemand, progress: Progress
) -> Openings:
    routes = Routes(openable, graph.ways, extent.supplied, demand.at_nodes > 0)
    shut_off = shut_off_of(graph.components, extent.unit, np.flatnonzero(extent.dry_nodes))
    shares = choose_on_graph(routes, shut_off, demand.at_nodes)
    if shares:
        progress.tell(OPENING_UNCHECKED())
    return Openings.of(shares, routes.restored(shut_off, tuple(shares)), len(extent.dry_nodes))


def _of_customers(
    graph: SupplyGraph,
    extent: Extent,
    at_nodes: _Lot,
    repair_h: float,
    until_restored: Floats,
    later: Floats,
    demand: PlacedDemand,
    progress: Progress,
) -> tuple[gpd.GeoDataFrame, dict[str, dict[str, Column]]]:
    """Return the affected customers as a table, and as fields for the layer of customer points.

    The table has a row for each affected point. Without customer points, it has one for each affected junction. The
    customers that are assumed along the pipes are listed with the junction that serves them.
    """
    network = graph.network
    network.need(use_of_counts(network))

    def lot_of(points: CustomerPoints) -> _Lot:
        inside, downstream, shares_node = customers_off(graph.components, extent, points)
        of_node = np.where(shares_node, later[:, points.node], np.nan)
        return _lot(inside, downstream, repair_h, until_restored[points.node], of_node)

    on_layer = {}
    if (points := network.customers) is not None:
        layer = network.frames["customers"]
        lot = lot_of(points)
        table = pd.DataFrame({"id": network.ids["customers"][points.row], "customers": points.count, **lot._asdict()})
        places = middles(shapes(layer, network.crs))[points.row]
        on_layer["customers"] = {name: on_rows(points.row, own, len(layer)) for name, own in lot._asdict().items()}
    else:
        count = customers_of_junctions(network, demand.of_junctions, progress)
        table = pd.DataFrame({"node": np.arange(len(count)), "customers": count, **at_nodes._asdict()})
        if demand.points is not None:
            assumed = assumed_customers(demand.points)
            table = pd.DataFrame({"node": assumed.node, "customers": assumed.count, **lot_of(assumed)._asdict()})
            alike = table.groupby(["node", "shut_state"], as_index=False)
            table = alike.agg({"customers": "sum", **dict.fromkeys(_Lot._fields[1:], "first")})
        nodes = network.nodes.take(table["node"].to_numpy(int))
        table = table.assign(id=nodes.id)[["id", "customers", *_Lot._fields]]
        places = points_at(nodes.x, nodes.y)
    table = gpd.GeoDataFrame(table, geometry=gpd.GeoSeries(places, crs=network.crs))
    affected = table[table["shut_state"].notna() & (table["customers"] > 0)]
    return affected.sort_values("from_h", kind="stable").reset_index(drop=True), on_layer


def _counts(affected: pd.DataFrame, is_followed: bool) -> dict[str, Number]:
    known = (INSIDE, DOWNSTREAM, DRAINED, LOW) if is_followed else (INSIDE, DOWNSTREAM)
    by_state = affected.groupby("shut_state")["customers"].sum()
    counts = {name: float(by_state.get(state, 0)) if state in known else None for name, state in _COUNTS.items()}
    return {**counts, "GRACE_H": affected.loc[affected["shut_state"] == DRAINED, "from_h"].min()}


def measure_shut_off(
    graph: SupplyGraph,
    hydraulics: Hydraulics,
    settings: ShutOffSettings,
    progress: Progress,
    point: Sequence[float] | None = None,
    through_time: bool = True,
) -> Findings:
    """Return the findings for one shut-off. Without `through_time`, only the graph is used, with no simulation.

    The graph's network must have been through `without_stuck_valves`.
    """
    network = graph.network
    network.need(Use.RATES, Use.LENGTH)
    link = broken_link(graph, settings, point, progress)
    extent = extent_of(graph, link, progress)
    repair_h = float(repair_hours(network, settings)[link])
    demand = placed_demand(network, demand_or_nominal(network, progress, for_risk=False))
    size = len(network.nodes)
    backfeed_h = settings.backfeed_h or 0
    openable = openable_in(network) if settings.backfeed_h is not None and backfeed_h < repair_h else None
    is_asked = through_time and graph.is_hydraulic
    aftermath = _followed(graph, hydraulics, settings, extent, repair_h, openable, progress) if is_asked else None

    openings = Openings.of((), np.zeros(0, int), size)
    later = np.full((3, size), np.nan)
    restored_after = np.full(size, backfeed_h * 60.0)
    an_hour = demand.of_junctions * 3600
    volumes = JunctionVolumes(an_hour * repair_h, an_hour * backfeed_h, np.zeros(size))
    if aftermath:
        is_used = np.isin(np.arange(size), named_as_served(network)) | (demand.of_junctions > 0)
        later[:, is_used] = np.array([aftermath.dry_from, aftermath.low_from, aftermath.dry_minutes])[:, is_used]
        restored_after = filled(aftermath.dry_minutes, restored_after)
        volumes, openings = aftermath.volumes, aftermath.openings
    elif not graph.is_hydraulic:
        progress.tell(WITHOUT_HYDRAULICS())
        openings = _openings_on_graph(graph, extent, openable, demand, progress) if openable else openings
    if openings.restored.any():
        extent = extent_of(graph, link, progress, openings.restored)
    until_restored = np.where(openings.restored, restored_after, np.nan)
    inside = extent.inside_nodes & extent.supplied
    at_nodes = _lot(inside, extent.dry_nodes & ~extent.inside_nodes, repair_h, until_restored, later)
    affected, on_customers = _of_customers(graph, extent, at_nodes, repair_h, until_restored, later, demand, progress)
    is_restored = (affected["shut_state"] == DOWNSTREAM) & (affected["dry_min"] < repair_h * 60 - 1)
    volume = volume_lost(graph.components, extent, openings.restored, demand, repair_h * 3600, volumes)
    is_known = is_asked or not graph.is_hydraulic
    has_backfeed = is_known and settings.backfeed_h is not None
    pieces, rows = pieces_off(network, extent, link)
    valves, on_valves = valves_around(network, extent)
    on_pipes = {"shut_state": on_rows(rows, pieces["shut_state"].to_numpy(object), len(network.frames["pipes"]))}
    is_unsolved = is_asked and not (aftermath and aftermath.solved)
    volume_caveat = OMITS_UNSOLVED() if is_unsolved else "" if graph.demand.any() else ASSUMED_DEMAND()
    about = {"pipe": network.feature_id(link), "repair_h": repair_h, "is_hydraulic": graph.is_hydraulic}
    return Findings(
        junctions=at_nodes._asdict(),
        features={"pipes": on_pipes, **on_valves, **on_customers},
        numbers={
            "VALVES_TO_CLOSE": None if network.valves is None else int(extent.must_close.sum()),
            **_counts(affected, aftermath is not None),
            "LENGTH_OFF": float(pieces["length_m"].sum()),
            "DEMAND_OFF": demand_off(graph.components, extent, demand) / LITRE,
            "LOST_M3": volume if is_known else None,
            "VALVES_TO_OPEN": len(openings.places) if has_backfeed else None,
            "CUSTOMERS_RESTORED": float(affected["customers"][is_restored].sum()) if has_backfeed else None,
            "UNSOLVED": int(is_unsolved),
        },
        tables={
            "break": pd.DataFrame([about]),
            "valves_around": valves,
            "closed_already": closed_already(network, extent),
            "to_open": as_features(network, openable, openings.places),
            "sources_inside": sources_inside(network, extent),
            "pieces": pieces,
            "affected": affected,
            **(aftermath.tables if aftermath else {}),
        },
        caveats={
            "LOST_M3": volume_caveat,
            **dict.fromkeys(_COUNTS, "" if are_counted(network) else ASSUMED_CUSTOMERS()),
        },
    )
