"""Shut-off segments: the valves to close, the demand cut off, and what a valve's failure to close would add."""

from __future__ import annotations

import geopandas as gpd
import numpy as np

from ..arrays import Column, Floats, Integers, scattered, sums
from ..catalogue.messages.hydraulics import NOBODY_IS_SUPPLIED
from ..catalogue.messages.shut_off import NEEDS_VALVES, NEEDS_VALVES_OF_ANY_KIND
from ..errors import InputError
from ..network.demand import demand_or_nominal
from ..network.geometry import gathered, link_lines
from ..network.model import VALVE, IsolationValves, Network
from ..network.units import LITRE
from ..outages.customers import are_counted, count_customers
from ..outages.placed_demand import placed_demand
from ..progress import Progress
from ..structure.components import Components
from ..structure.shut_offs import ShutOffs
from ..structure.supply_graph import SupplyGraph, supplied_components
from .findings import Findings, merged
from .supplied import where_supplied


def _segment_table(graph: SupplyGraph, valve_count: Integers, inside: Floats, shut: Floats) -> gpd.GeoDataFrame:
    network = graph.network
    count = graph.components.segment_count
    links = np.flatnonzero(network.present)
    segment = graph.components.link_segment[links]
    columns = {
        "segment": np.arange(count) + 1,
        "n_valves": valve_count,
        "length_m": sums(segment, np.nan_to_num(network.links.length[links]), count),
        "inside_lps": inside,
        "below_lps": (shut - inside).clip(0),
        "shut_lps": shut,
    }
    geometry = gathered(link_lines(network, links), segment, count)
    return gpd.GeoDataFrame(columns, geometry=gpd.GeoSeries(geometry, crs=network.crs))


def _customers_off(shut_offs: ShutOffs, demand: Floats, progress: Progress) -> dict[str, Floats]:
    """Return the field `cust_off` for each segment, or no field if the data give no numbers of customers."""
    components = shut_offs.components
    if not are_counted(components.network):
        return {}
    customers = count_customers(components, shut_offs.isolation, demand, progress)
    return {"cust_off": customers.cut_off_by(shut_offs.isolation)[components.first_segment :]}


def on_valve_layers(network: Network, valves: IsolationValves, **fields: Floats) -> dict[str, dict[str, Column]]:
    """Distribute fields over the valves to the features of the valves' layers.

    A control valve that is not in the layer of isolation valves gets its values in the layer of control valves.
    """
    own = valves.row >= 0
    places = {"isolation_valves": (valves.row[own], own)}
    if (is_control := ~own & ~valves.is_service_stop).any():
        places["valves"] = (network.links.row[valves.link[is_control]], is_control)
    return {
        layer: {name: scattered(rows, values[which], len(network.frames[layer])) for name, values in fields.items()}
        for layer, (rows, which) in places.items()
    }


def measure_segments(graph: SupplyGraph, progress: Progress) -> Findings:
    network = graph.network
    components = graph.components
    valves = network.valves
    if valves is None:
        raise InputError(NEEDS_VALVES_OF_ANY_KIND() if VALVE in network.links.kind else NEEDS_VALVES())
    demand = demand_or_nominal(network, progress, for_risk=False)
    count = components.segment_count
    shut_offs = ShutOffs(components, graph.sources, graph.ways, demand)
    # Cutting pipes in their middle changes neither the segments nor their numbers.
    cut, placed = placed_demand(network, demand).with_nodes_on_pipes()
    ways = graph.ways[0][cut.origin], graph.ways[1][cut.origin]
    of_demand = ShutOffs(Components(cut.network), graph.sources, ways, placed / LITRE)
    shut = of_demand.alone()
    inside = sums(of_demand.components.node_segment, placed / LITRE * of_demand.supplied, count)

    sides = components.sides(valves)
    bounding = sides[:, 0] != sides[:, 1]
    valve_count = np.bincount(sides[bounding & ~valves.is_service_stop].ravel(), minlength=count)
    added = np.where(network.present[valves.link], 0.0, np.nan)
    both_shut = of_demand.together(sides[bounding], progress)
    added[bounding] = (both_shut - shut[sides[bounding]].min(axis=1)).clip(0)

    segment = np.append(components.link_segment, components.node_segment)
    supplied = supplied_components(network, shut_offs.supplied, demand) & (segment >= 0)
    if not supplied.any():
        progress.tell(NOBODY_IS_SUPPLIED())
    is_dry = np.bincount(segment[supplied], minlength=count) == 0
    added[is_dry[sides].all(axis=1)] = np.nan

    def on_components(by_segment: dict[str, Column]) -> dict[str, Column]:
        return {name: np.where(segment >= 0, values[segment], np.nan) for name, values in by_segment.items()}

    off = _customers_off(shut_offs, demand, progress)
    table = _segment_table(graph, valve_count, inside, shut).assign(**off)
    table.loc[is_dry, ["inside_lps", "below_lps", "shut_lps", *off]] = np.nan
    layout = Findings(
        junctions={"segment": components.node_segment + 1},
        components=on_components({"segment": np.arange(count) + 1, "n_valves": valve_count}),
        features=on_valve_layers(network, valves, fail_lps=added),
        numbers={"SEGMENTS": count},
        tables={"segments": table},
    )
    return merged(layout, where_supplied(network, supplied, on_components({"shut_lps": shut, **off})))
