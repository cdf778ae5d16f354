"""What a network lacks for a hydraulic analysis."""

from __future__ import annotations

import numpy as np

from ..errors import InputError, listed
from .model import JUNCTION, NODE_LAYERS, PIPE, PUMP, RESERVOIR, TANK, VALVE, Network


def layer_title(network: Network, layer: str) -> str:
    if layer not in network.frames:
        return f"A {layer.upper()} layer"
    return f"Layer '{network.frames[layer].attrs.get('name', layer)}'"


def _empty_fields(network: Network, need_demand: bool) -> list[str]:
    """A field that only some features lack is no gap: `complete` fills it in."""
    nodes = network.nodes
    links = network.links
    fields = [
        ("junctions", "elev_m", np.isnan(nodes.elevation[nodes.kind == JUNCTION]).all()),
        ("junctions", "demand_lps", need_demand and not (network.demands.base > 0).any()),
        ("pipes", "diam_mm", np.isnan(links.diameter[links.kind == PIPE]).all()),
        ("pipes", "roughness", np.isnan(links.roughness[links.kind == PIPE]).all()),
    ]
    return [
        f"{layer_title(network, layer)} needs values in a field '{name}'." for layer, name, empty in fields if empty
    ]


def _incomplete_equipment(network: Network) -> list[str]:
    nodes = network.nodes
    links = network.links
    tank = nodes.kind == TANK
    regulates = (links.kind == VALVE) & (links.status == "active")
    fields = [
        ("reservoirs", "head_m", (nodes.kind == RESERVOIR) & np.isnan(nodes.elevation)),
        ("tanks", "elev_m", tank & np.isnan(nodes.elevation)),
        ("tanks", "level_m", tank & np.isnan(nodes.level)),
        ("tanks", "max_lvl_m", tank & np.isnan(nodes.max_level)),
        ("tanks", "diam_m", tank & np.isnan(nodes.diameter) & (nodes.curve == "")),
        ("pumps", "curve' or 'power_kw", (links.kind == PUMP) & (links.curve == "") & ~(links.power > 0)),
        ("valves", "type", (links.kind == VALVE) & (links.valve_type == "")),
        ("valves", "setting", regulates & (links.valve_type != "GPV") & np.isnan(links.setting)),
        ("valves", "curve", (links.valve_type == "GPV") & (links.curve == "")),
    ]
    gaps = []
    for layer, name, lacking in fields:
        ids = (nodes.id if layer in NODE_LAYERS else links.id)[lacking]
        if len(ids):
            gaps.append(f"{layer_title(network, layer)} needs '{name}' for {listed(ids, 3)}.")
    return gaps


def hydraulic_gaps(network: Network, need_demand: bool = True) -> list[str]:
    """One sentence for each thing that stands in the way of a hydraulic analysis."""
    return [*network.doubts, *_empty_fields(network, need_demand), *_incomplete_equipment(network)]


def require_hydraulics(network: Network, need_demand: bool = True) -> None:
    gaps = hydraulic_gaps(network, need_demand)
    if gaps:
        raise InputError("The network is not ready for a hydraulic analysis. " + " ".join(gaps))
