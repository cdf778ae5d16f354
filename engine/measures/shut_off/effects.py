"""The effects of a shut-off, as fields on the user's own features and as numbers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import geopandas as gpd
import numpy as np
import pandas as pd

from ...arrays import Column, Floats, Indices, Mask, Texts, filled, on_rows
from ...catalogue.messages.assumptions import ASSUMED_CUSTOMERS, ASSUMED_DEMAND
from ...catalogue.messages.hydraulics import WITHOUT_HYDRAULICS
from ...catalogue.messages.shut_off import (
    CONTROLS_FOLLOW_SHUT_TANK,
    OMITS_UNSOLVED,
    OPENING_UNCHECKED,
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
from ...network.model import CustomerPoints, Network, Use
from ...network.units import LITRE
from ...outages.backfeed.choosing import choose_on_graph
from ...outages.backfeed.openable import Openable, as_features, openable_in
from ...outages.backfeed.routes import Routes
from ...outages.customers import are_counted, assumed_customers, customers_of_junctions, named_as_served, use_of_counts
from ...outages.placed_demand import PlacedDemand, placed_demand
from ...progress import Progress
from ...results import Number
from ...structure.supply_graph import SupplyGraph
from ..findings import Findings
from .aftermath import Aftermath, Openings, Simulation
from .extent import Extent, TakenOut, customers_off, extent_of
from .tables import closed_already, pieces_off, sources_inside, valves_around
from .volume import JunctionVolumes, demand_off, volume_lost

_STILL_M = 0.001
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


def _openings_on_graph(
    graph: SupplyGraph, extent: Extent, openable: Openable, demand: PlacedDemand, progress: Progress
) -> Openings:
    routes = Routes(openable, graph.ways, extent.supplied, demand.at_nodes > 0)
    shares = choose_on_graph(routes, extent.shut_off, demand.at_nodes)
    if shares:
        progress.tell(OPENING_UNCHECKED())
    return Openings.of(shares, routes.restored(extent.shut_off, tuple(shares)), len(extent.dry_nodes))


def _tell_of_shut_tanks(network: Network, extent: Extent, levels: pd.DataFrame, progress: Progress) -> None:
    """Warn of the controls that follow a tank which the shut-off holds still. `levels` has the time of the shut-off."""
    by_tank = levels.groupby("tank")[["level_m", "intact_m"]]
    moves = by_tank.max() - by_tank.min() > _STILL_M
    shut_ids = set(moves.index[moves["intact_m"] & ~moves["level_m"]])
    open_ids = set(np.delete(network.links.id, list(extent.shut_off.closed)))
    tanks, controlled = set[str](), set[str]()
    for named in network.operations.named_together():
        own_tanks = {name for kind, name in named if kind == "node"} & shut_ids
        own_links = {name for kind, name in named if kind == "link"} & open_ids
        if own_tanks and own_links:
            tanks |= own_tanks
            controlled |= own_links
    if tanks:
        progress.tell(CONTROLS_FOLLOW_SHUT_TANK(len(tanks), ids=sorted(tanks), links=sorted(controlled)))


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
    customers that are assumed along the pipes are listed with the junction that serves them. The column `node`
    has that junction.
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
        about = {"id": network.ids["customers"][points.row], "customers": points.count}
        table = pd.DataFrame({**about, **lot._asdict(), "node": points.node})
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
        table = table.assign(id=nodes.id)[["id", "customers", *_Lot._fields, "node"]]
        places = points_at(nodes.x, nodes.y)
    table = gpd.GeoDataFrame(table, geometry=gpd.GeoSeries(places, crs=network.crs))
    affected = table[table["shut_state"].notna() & (table["customers"] > 0)]
    return affected.sort_values("from_h", kind="stable").reset_index(drop=True), on_layer


def _counts(affected: pd.DataFrame, is_followed: bool) -> dict[str, Number]:
    known = (INSIDE, DOWNSTREAM, DRAINED, LOW) if is_followed else (INSIDE, DOWNSTREAM)
    by_state = affected.groupby("shut_state")["customers"].sum()
    counts = {name: float(by_state.get(state, 0)) if state in known else None for name, state in _COUNTS.items()}
    return {**counts, "GRACE_H": affected.loc[affected["shut_state"] == DRAINED, "from_h"].min()}


def customers_without_water(numbers: Mapping[str, Any]) -> float:
    """Return the customers who lose their water at any time, from the numbers of a shut-off."""
    return float(numbers["CUSTOMERS_INSIDE"] + numbers["CUSTOMERS_DOWNSTREAM"] + (numbers["CUSTOMERS_DRAINED"] or 0))


class Answer(NamedTuple):
    """The findings of a shut-off, and what else is known of it."""

    findings: Findings
    aftermath: Aftermath | None  # None if it was not simulated
    affected: gpd.GeoDataFrame  # the table of that name in the findings
    serving: Indices  # over its rows: the node whose pressure they have


class ShutOffStudy:
    """The effects of shut-offs that all last `hours`, from START_HOUR. Close it after use.

    Without `through_time`, only the graph is used. The `fires` are as a `Simulation` takes them. With
    `every_junction`, the junctions without customers or demand get later effects too. The graph's network must have
    been through `without_stuck_valves`.
    """

    def __init__(
        self,
        graph: SupplyGraph,
        hydraulics: Hydraulics,
        settings: ShutOffSettings,
        hours: float,
        progress: Progress,
        through_time: bool = True,
        fires: Sequence[tuple[int, float, int]] = (),
        every_junction: bool = False,
    ) -> None:
        network = graph.network
        network.need(Use.LENGTH)
        self._graph = graph
        self._hours = hours
        self._opens_valves = settings.backfeed_h is not None
        self._backfeed_h = settings.backfeed_h or 0
        self._demand = placed_demand(network, demand_or_nominal(network, progress, for_risk=False))
        self._openable = openable_in(network) if self._opens_valves and self._backfeed_h < hours else None
        self._is_asked = through_time and graph.is_hydraulic
        self._is_followed = (self._demand.of_junctions > 0) | (network.junction & every_junction)  # over the nodes
        self._is_followed[named_as_served(network)] = True
        self._simulation = None
        if self._is_asked:
            seconds = max(round(hours * 3600), 1)
            followed = np.flatnonzero(self._is_followed)
            try:
                self._simulation = Simulation(
                    graph, hydraulics, settings, seconds, fires, followed, self._openable, progress.part(0, 0.5)
                )
            except IntactUnsolved as halt:
                progress.tell(SHUT_OFF_NOT_SIMULATED(reason=halt))

    def close(self) -> None:
        if self._simulation:
            self._simulation.close()

    def _followed(self, extent: Extent, progress: Progress) -> Aftermath | None:
        aftermath = self._simulation.aftermath_of(extent, progress) if self._simulation else None
        if aftermath is None:
            progress.tell(SHUT_OFF_UNSOLVED())
        elif not aftermath.solved:
            progress.tell(SHUT_OFF_HALF_SOLVED())
        if aftermath and aftermath.volumes.simulated.any():
            levels = aftermath.tables["tank_levels"]
            _tell_of_shut_tanks(self._graph.network, extent, levels[levels["hour"] <= self._hours], progress)
        return aftermath

    def _openings(self, extent: Extent, aftermath: Aftermath | None, progress: Progress) -> Openings:
        if aftermath:
            return aftermath.openings
        if self._openable and not self._graph.is_hydraulic:
            return _openings_on_graph(self._graph, extent, self._openable, self._demand, progress)
        return Openings.of((), np.zeros(0, int), len(extent.dry_nodes))

    def _later(self, aftermath: Aftermath | None) -> Floats:
        """Return what happens later at the nodes that are followed, as `_lot` takes it."""
        if aftermath is None:
            return np.full((3, len(self._is_followed)), np.nan)
        return np.where(self._is_followed, [aftermath.dry_from, aftermath.low_from, aftermath.dry_minutes], np.nan)

    def _volume(self, extent: Extent, openings: Openings, aftermath: Aftermath | None) -> float:
        an_hour = self._demand.of_junctions * 3600
        on_graph = JunctionVolumes(an_hour * self._hours, an_hour * self._backfeed_h, np.zeros(len(an_hour)))
        volumes = aftermath.volumes if aftermath else on_graph
        return volume_lost(self._graph.components, extent, openings.restored, self._demand, self._hours * 3600, volumes)

    def answer(self, out: TakenOut, progress: Progress, broken: int = -1) -> Answer:
        """Return the effects of taking all this out. `broken` is the link to mark as the break."""
        graph, hours, demand = self._graph, self._hours, self._demand
        network = graph.network
        extent = extent_of(graph, out, progress)
        aftermath = self._followed(extent, progress) if self._is_asked else None
        if not graph.is_hydraulic:
            progress.tell(WITHOUT_HYDRAULICS())
        openings = self._openings(extent, aftermath, progress)
        if openings.restored.any():
            extent = extent_of(graph, out, progress, openings.restored)
        until_backfeed = self._backfeed_h * 60.0
        restored_after = filled(aftermath.dry_minutes, until_backfeed) if aftermath else until_backfeed
        until_restored = np.where(openings.restored, restored_after, np.nan)
        later = self._later(aftermath)
        inside = extent.inside_nodes & extent.supplied
        at_nodes = _lot(inside, extent.dry_nodes & ~extent.inside_nodes, hours, until_restored, later)
        affected, on_customers = _of_customers(graph, extent, at_nodes, hours, until_restored, later, demand, progress)
        serving = affected.pop("node").to_numpy(int)
        is_restored = (affected["shut_state"] == DOWNSTREAM) & (affected["dry_min"] < hours * 60 - 1)
        is_known = self._is_asked or not graph.is_hydraulic
        has_backfeed = is_known and self._opens_valves
        pieces, rows = pieces_off(network, extent, broken)
        valves, on_valves = valves_around(network, extent)
        on_pipes = {"shut_state": on_rows(rows, pieces["shut_state"].to_numpy(object), len(network.frames["pipes"]))}
        is_unsolved = self._is_asked and not (aftermath and aftermath.solved)
        findings = Findings(
            junctions=at_nodes._asdict(),
            features={"pipes": on_pipes, **on_valves, **on_customers},
            numbers={
                "VALVES_TO_CLOSE": None if network.valves is None else int(extent.must_close.sum()),
                **_counts(affected, aftermath is not None),
                "LENGTH_OFF": float(pieces["length_m"].sum()),
                "DEMAND_OFF": demand_off(graph.components, extent, demand) / LITRE,
                "LOST_M3": self._volume(extent, openings, aftermath) if is_known else None,
                "VALVES_TO_OPEN": len(openings.places) if has_backfeed else None,
                "CUSTOMERS_RESTORED": float(affected["customers"][is_restored].sum()) if has_backfeed else None,
                "UNSOLVED": int(is_unsolved),
            },
            tables={
                "valves_around": valves,
                "closed_already": closed_already(network, extent),
                "to_open": as_features(network, self._openable, openings.places),
                "sources_inside": sources_inside(network, extent),
                "pieces": pieces,
                "affected": affected,
                **(aftermath.tables if aftermath else {}),
            },
            caveats={
                "LOST_M3": OMITS_UNSOLVED() if is_unsolved else "" if graph.demand.any() else ASSUMED_DEMAND(),
                **dict.fromkeys(_COUNTS, "" if are_counted(network) else ASSUMED_CUSTOMERS()),
            },
        )
        return Answer(findings, aftermath, affected, serving)
