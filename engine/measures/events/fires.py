"""Find the junctions and hydrants at which an event's fires are, and where each draws its water."""

from __future__ import annotations

import geopandas as gpd
import numpy as np
import pandas as pd

from ...arrays import Indices
from ...catalogue.messages.events import FIRE_AT_JUNCTION, HYDRANT_SHUT_OFF, NO_SUCH_FIRE_PLACE, SEVERAL_FIRE_PLACES
from ...catalogue.settings.values import id_list
from ...errors import InputError
from ...network.attributes import values
from ...network.demand import nearest
from ...network.geometry import middles, points_at, shapes
from ...network.layers.hydrants import placed_hydrants
from ...network.model import JUNCTION, Network
from ...progress import Progress
from ...settings import Settings
from ...structure.supply_graph import SupplyGraph
from ..shut_off.extent import Extent, TakenOut, extent_of


def _places(network: Network, settings: Settings, progress: Progress) -> pd.DataFrame:
    """Return every junction and hydrant, with its `kind`, `id` and `geometry`, and the columns of `Hydrants`."""
    nodes = network.nodes
    node = np.flatnonzero(nodes.kind == JUNCTION)
    about = {"kind": "junction", "id": nodes.id[node], "geometry": points_at(nodes.x, nodes.y)[node]}
    parts = [pd.DataFrame({**about, "node": node, "link": -1, "along": 0.0})]
    if "hydrants" in network.frames and id_list(settings.fire_at):
        hydrants = placed_hydrants(network, settings, progress.quiet())
        points = middles(shapes(network.frames["hydrants"], network.crs))[hydrants.row]
        about = {"kind": "hydrant", "id": network.ids["hydrants"][hydrants.row], "geometry": points}
        parts.append(pd.DataFrame({**about, "node": hydrants.node, "link": hydrants.link, "along": hydrants.along}))
    return pd.concat(parts, ignore_index=True)


def fires_named(network: Network, settings: Settings, progress: Progress) -> gpd.GeoDataFrame:
    """Return the places that FIRE_AT names. Each is at a `node`, or else part of the way `along` a `link`."""
    places = _places(network, settings, progress)
    names = pd.concat([places["id"], places["kind"] + " " + places["id"]])
    found = []
    for name in values.as_spelt(np.array(id_list(settings.fire_at), object), names.to_numpy(object)):
        own = places.loc[names.index[names == name]].drop_duplicates(["node", "link", "along"])
        if own.empty:
            raise InputError(NO_SUCH_FIRE_PLACE(id=name))
        if len(own) > 1:
            raise InputError(SEVERAL_FIRE_PLACES(id=name))
        found.append(own.index[0])
    fires = places.loc[list(dict.fromkeys(found))].reset_index(drop=True)
    return gpd.GeoDataFrame(fires, geometry=gpd.GeoSeries(fires["geometry"], crs=network.crs))


def _end_to_draw_at(network: Network, extent: Extent, link: int, along: float) -> int:
    """Return the nearest end of a pipe that is on a hydrant's side of the closed valves, or -1 if there is none."""
    ends = [network.links.start[link], network.links.end[link]]
    nearest_first = ends if along <= 0.5 else ends[::-1]
    on_its_side = [int(end) for end in nearest_first if extent.dry_nodes[end] == extent.dry_links[link]]
    return on_its_side[0] if on_its_side and not extent.inside_links[link] else -1


def junctions_to_draw_at(graph: SupplyGraph, out: TakenOut, fires: pd.DataFrame, progress: Progress) -> Indices:
    """Return the junction at which each fire draws its water. It is -1 for a hydrant on a pipe that is shut off."""
    junctions = fires["node"].to_numpy(int, copy=True)
    if (junctions >= 0).all():
        return junctions
    network = graph.network
    extent = extent_of(graph, out, progress.quiet())
    junction_near = nearest(network, network.nodes.kind == JUNCTION)
    for place in np.flatnonzero(junctions < 0).tolist():
        fire = fires.iloc[place]
        end = _end_to_draw_at(network, extent, fire["link"], fire["along"])
        if end < 0 or junction_near[end] < 0:
            progress.tell(HYDRANT_SHUT_OFF(hydrant=fire["id"]))
        else:
            junctions[place] = junction_near[end]
            progress.tell(FIRE_AT_JUNCTION(hydrant=fire["id"], junction=network.nodes.id[junctions[place]]))
    return junctions
