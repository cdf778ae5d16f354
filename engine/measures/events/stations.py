"""Rank the pumping stations by what a generator there would save in a power cut."""

from __future__ import annotations

import geopandas as gpd
import numpy as np
import pandas as pd

from ...arrays import Indices, groups, pieces
from ...catalogue.messages.events import STATIONS_UNSOLVED
from ...network.demand import distances_to
from ...network.geometry import link_lines, middles
from ...network.model import PUMP, Network
from ...progress import Progress
from ..findings import Findings
from ..shut_off.effects import ShutOffStudy, customers_without_water
from .event import Event

_SAME_STATION_M = 150  # along the pipes, between the outlets of two pumps
_NOTICEABLE = 1e-3  # of the lost volume. A smaller change comes from the steps of the simulation


def stations_of(network: Network, pumps: Indices) -> list[Indices]:
    """Return the pumps of each station. Pumps share a station if their outlets are close together along the pipes."""
    links = network.links
    through = network.present & (links.kind != PUMP)
    together = []
    outlets = links.end[pumps]
    for place, node in enumerate(outlets.tolist()):
        metres, _ = distances_to(network, np.arange(len(network.nodes)) == node, through)
        together += [(place, other) for other in np.flatnonzero(metres[outlets] <= _SAME_STATION_M).tolist()]
    station = pieces(len(pumps), *np.array(together, int).reshape(-1, 2).T)
    return [pumps[members] for members in groups(station).values()]


def _loss(findings: Findings) -> tuple[float, float]:
    """Return the volume that is not delivered and the customers who lose water, or NaN if that is not known."""
    if findings.numbers["UNSOLVED"]:
        return np.nan, np.nan
    return float(findings.numbers["LOST_M3"] or 0), customers_without_water(findings.numbers)


def ranked_stations(
    network: Network, study: ShutOffStudy, event: Event, as_it_is: Findings, progress: Progress
) -> gpd.GeoDataFrame:
    """Return a row for each station that the power cut stops, with the most useful generator first.

    A booster with a generator saves nothing while the station before it stands still, and may even drain that zone.
    So each row also has the volume that is lost if every other station has a generator, and only this one has none.
    A station has no rank if it makes no difference in either case.
    """
    stations = stations_of(network, event.unpowered)
    known = {frozenset[int](): _loss(as_it_is)}

    def loss(with_power: Indices) -> tuple[float, float]:
        key = frozenset(with_power.tolist())
        if key not in known:
            known[key] = _loss(study.answer(event.taken_out(with_power), progress.quiet()).findings)
            progress.advance(len(known) / (2 * len(stations) + 2))
        return known[key]

    lost, off = loss(np.zeros(0, int))
    lost_anyway, _ = loss(event.unpowered)

    def noticeable(m3: float) -> float:
        return 0.0 if abs(m3) < _NOTICEABLE * lost else m3

    rows = []
    for pumps in stations:
        lost_with, off_with = loss(pumps)
        lost_without, _ = loss(np.setdiff1d(event.unpowered, pumps))
        names = ", ".join(map(network.feature_id, pumps.tolist()))
        rows.append((names, noticeable(lost - lost_with), off - off_with, noticeable(lost_without - lost_anyway)))
    table = pd.DataFrame(rows, columns=["pumps", "gen_m3", "gen_cust", "only_m3"])
    if len(unsolved := table["pumps"][table.isna().any(axis=1)]):
        progress.tell(STATIONS_UNSOLVED(len(unsolved), ids=unsolved))
    places = middles(link_lines(network, np.array([pumps[0] for pumps in stations], int)))
    table = gpd.GeoDataFrame(table.round(3), geometry=gpd.GeoSeries(places, crs=network.crs))
    table = table.sort_values(["gen_m3", "only_m3"], ascending=False, kind="stable", ignore_index=True)
    has_rank = table["gen_m3"].notna() & ((table["gen_m3"] != 0) | (table["only_m3"] != 0))
    table.insert(0, "gen_rank", has_rank.cumsum().where(has_rank).astype(float))
    return table
