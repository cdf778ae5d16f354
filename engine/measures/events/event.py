"""Read what happens in an event from its settings and its layers."""

from __future__ import annotations

from typing import NamedTuple

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from ...arrays import Indices, Mask
from ...catalogue.messages.events import (
    EMPTY_EVENT,
    NO_PLANT_IN_AREA,
    NO_POLYGON,
    NO_PUMP_IN_AREA,
    NO_PUMPS,
    NO_SUCH_PUMPS,
    NOTHING_IN_AREA,
    POWER_CUT_STOPS_PUMPS,
    PUMPS_ON_BACKUP,
)
from ...catalogue.settings.values import id_list
from ...errors import InputError
from ...network.geometry import link_lines, shapes
from ...network.model import Network, Use
from ...progress import Progress
from ...settings import Settings
from ..shut_off.extent import TakenOut
from .assets import Assets
from .fires import fires_named

_NONE: Indices = np.zeros(0, int)


class Event(NamedTuple):
    """What happens in an event."""

    network: Network  # in which no crew may open a closed pipe or valve that is out of service
    out: TakenOut  # apart from the power cut
    unpowered: Indices  # the links of the pumps that only the power cut stops
    assets: gpd.GeoDataFrame  # all that is out: `kind`, `id`, and whether it `is_unpowered`
    area: gpd.GeoDataFrame  # the outline of each polygon
    fires: gpd.GeoDataFrame  # see `fires_named`

    def taken_out(self, with_power: Indices = _NONE) -> TakenOut:
        """Return all that is out, if the pumps `with_power` keep running in the power cut."""
        return self.out._replace(stopped=np.union1d(self.out.stopped, np.setdiff1d(self.unpowered, with_power)))


class _Area:
    """The polygons of the parameter AREA."""

    def __init__(self, network: Network, area: pd.DataFrame) -> None:
        self.name = area.attrs.get("name", "area")
        drawn = shapely.make_valid(shapes(area, network.crs))
        self.polygons = drawn[shapely.area(drawn) > 0]
        if not len(self.polygons):
            raise InputError(NO_POLYGON(layer=self.name))

    def touches(self, geometries: pd.Series | np.ndarray) -> Mask:
        places = np.asarray(geometries, object)
        _, touched = shapely.STRtree(places).query(self.polygons, "intersects")
        return np.isin(np.arange(len(places)), touched)


def _in_area(assets: Assets, area: _Area, only_plant: bool) -> Indices:
    layers = ("pumps", "tanks", "reservoirs", *(() if only_plant else ("pipes", "valves")))
    inside = np.flatnonzero(assets.is_of(*layers) & area.touches(assets.table["geometry"]))
    if not len(inside):
        raise InputError((NO_PLANT_IN_AREA if only_plant else NOTHING_IN_AREA)(layer=area.name))
    return inside


def _without_power(network: Network, assets: Assets, area: _Area | None, backup: str, progress: Progress) -> Indices:
    """Return the pumps that a power cut stops, as assets."""
    network.need(Use.POWER)
    is_pump = assets.is_of("pumps")
    if not is_pump.any():
        raise InputError(NO_PUMPS())
    named = {name: assets.matching(name, is_pump).index for name in id_list(backup)}
    if unknown := [name for name, found in named.items() if found.empty]:
        raise InputError(NO_SUCH_PUMPS(len(unknown), ids=unknown))
    has_backup = is_pump & assets.table["row"].isin(network.links.row[network.links.backup == 1]).to_numpy()
    has_backup[[place for found in named.values() for place in found]] = True
    is_cut = is_pump if area is None else is_pump & area.touches(assets.table["geometry"])
    if area is not None and not is_cut.any():
        raise InputError(NO_PUMP_IN_AREA(layer=area.name))
    progress.tell(POWER_CUT_STOPS_PUMPS())
    if len(running := assets.table[is_cut & has_backup]):
        progress.tell(PUMPS_ON_BACKUP(len(running), features={"pumps": running["row"]}, ids=running["id"]))
    return np.flatnonzero(is_cut & ~has_backup)


def read_event(
    network: Network, settings: Settings, area: pd.DataFrame | None, features: pd.DataFrame | None, progress: Progress
) -> Event:
    """Return the event that the settings describe, together with the layers AREA and OUT_FEATURES."""
    if area is None and features is None and not (settings.power_cut or id_list(settings.out + settings.fire_at)):
        raise InputError(EMPTY_EVENT())
    assets = Assets(network)
    polygons = None if area is None else _Area(network, area)
    chosen = assets.named(id_list(settings.out), progress)
    chosen = np.union1d(chosen, _NONE if features is None else assets.of_features(features))
    in_area = _in_area(assets, polygons, settings.only_plant) if polygons and not settings.power_cut else _NONE
    without_power = (
        _without_power(network, assets, polygons, settings.backup, progress) if settings.power_cut else _NONE
    )
    broken = np.union1d(chosen, in_area)
    unpowered = np.setdiff1d(without_power, broken)

    out = assets.taken_out(broken)
    if polygons:  # of a long pipe that only passes through, the parts beyond its valves stay in service
        is_taken = np.isin(out.pipes, assets.links_of(chosen)) | polygons.touches(link_lines(network, out.pipes))
        out = out._replace(pipes=out.pipes[is_taken])
    listed = assets.table.iloc[np.append(broken, unpowered)]
    columns = {"kind": listed["kind"], "id": listed["id"], "is_unpowered": listed.index.isin(unpowered)}
    table = gpd.GeoDataFrame(columns, geometry=gpd.GeoSeries(listed["geometry"], crs=network.crs))
    outlines = shapely.get_rings(shapely.get_parts(polygons.polygons)) if polygons else np.zeros(0, object)
    lines = gpd.GeoSeries([shapely.LineString(ring) for ring in outlines], crs=network.crs)
    return Event(
        network=assets.kept_closed(broken),
        out=out,
        unpowered=assets.links_of(unpowered),
        assets=table.reset_index(drop=True),
        area=gpd.GeoDataFrame(geometry=lines),
        fires=fires_named(network, settings, progress),
    )
