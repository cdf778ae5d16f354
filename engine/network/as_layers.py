"""Write a built network as layers from which the builder makes the same network again."""

from __future__ import annotations

import dataclasses

import geopandas as gpd
import numpy as np
import pandas as pd

from ..arrays import Mask
from ..progress import Progress
from .completion import complete
from .connectors import SMOOTH
from .editing import free_ids, with_closed_valves_as_links
from .gaps import has_hydraulics
from .geometry import middles, points_at, shapes
from .layers.clean import to_frames
from .model import TIE, CustomerPoints, Demands, IsolationValves, Network
from .units import LITRE


def _with_closed_valves_as_pipes(network: Network, may_open: Mask) -> Network:
    """Return the network with a closed tie in place of each closed isolation valve. It is named after its valve."""
    with_ties, tie = with_closed_valves_as_links(network)
    taken = set(network.links.id)
    ids = []
    for name in network.ids["isolation_valves"][network.closed_valves.row] if len(tie) else ():
        ids.append(next(free_ids(taken, name)) if name in taken else name)
        taken.add(ids[-1])
    links = with_ties.links.changed(tie, id=ids, may_open=may_open)
    return dataclasses.replace(with_ties, links=links)


def _with_gaps_filled(network: Network) -> Network:
    """Return the network with values for the nodes and the ties that the builder made, as they become features."""
    links = network.links
    is_tie = links.kind == TIE
    links = links.changed(is_tie, no_demand=1.0)
    if not has_hydraulics(network):
        return dataclasses.replace(network, links=links)
    whole = complete(network, Progress().quiet())
    is_made = network.nodes.row < 0
    nodes = network.nodes.changed(is_made, elevation=whole.nodes.elevation[is_made])
    smooth = SMOOTH[network.operations.option("headloss")]
    return dataclasses.replace(network, nodes=nodes, links=links.changed(is_tie, roughness=smooth))


def _with_only_the_total(network: Network) -> Network:
    """Return a network whose demand was spread with only its total, so that it is spread in the same way again."""
    operations = network.operations.with_options(total_demand=float(network.demands.base.sum()) / LITRE)
    return dataclasses.replace(network, demands=Demands.of(0), operations=operations)


def _valve_layer(network: Network, valves: IsolationValves) -> gpd.GeoDataFrame:
    """Return the valves that can be closed. If there is none, one that cannot be closed says that none is assumed."""
    valves = valves.take(~valves.is_service_stop)
    if not len(valves):
        return gpd.GeoDataFrame({"operable": [0]}, geometry=middles(network.lines[:1]), crs=network.crs)
    known = np.append(network.ids.get("isolation_valves", np.zeros(0, object)), "")
    columns = {"id": np.where(valves.row >= 0, known[valves.row], valves.id), "pipe_id": network.links.id[valves.link]}
    own = {} if np.isnan(valves.p_close).all() else {"p_close": valves.p_close}
    points = points_at(network.nodes.x[valves.node], network.nodes.y[valves.node])
    return gpd.GeoDataFrame({**columns, **own}, geometry=gpd.GeoSeries(points, crs=network.crs))


def _customer_layer(network: Network, points: CustomerPoints) -> gpd.GeoDataFrame:
    columns = {
        "id": network.ids["customers"][points.row],
        "pipe_id": network.links.id[points.link],
        "customers": points.count,
    }
    own = {} if np.isnan(points.weight).all() else {"weight": points.weight}
    places = middles(shapes(network.frames["customers"], network.crs))[points.row]
    return gpd.GeoDataFrame({**columns, **own}, geometry=gpd.GeoSeries(places, crs=network.crs))


def as_layers(network: Network, may_open: Mask) -> dict[str, pd.DataFrame]:
    """Return a network as layers in our own schema, with one feature for each link and node.

    A closed isolation valve becomes a short closed pipe, which an EPANET file can hold too. `may_open` is over those
    valves. Layers without features are left out.
    """
    written = _with_gaps_filled(_with_closed_valves_as_pipes(network, may_open))
    layers = to_frames(_with_only_the_total(written) if network.demand_is_spread else written)
    if network.valves is not None:
        layers["isolation_valves"] = _valve_layer(network, network.valves)
    if network.customers is not None:
        layers["customers"] = _customer_layer(network, network.customers)
    return {name: frame for name, frame in layers.items() if len(frame)}
