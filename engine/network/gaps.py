"""Find what a network lacks for a hydraulic analysis."""

from __future__ import annotations

import numpy as np

from ..arrays import Mask, filled
from ..catalogue.messages.problems import FIELDS_NEEDED, JUNCTIONS_NEEDED, NOT_HYDRAULIC_YET, VALUES_NEEDED
from ..errors import InputError
from .model import JUNCTION, NODE_LAYERS, PIPE, PUMP, RESERVOIR, TANK, VALVE, Network, Nodes, Use

_USES = (Use.HYDRAULICS, Use.DIAMETER, Use.ROUGHNESS, Use.LENGTH, Use.DEMAND)


def _layer_name(network: Network, layer: str) -> str:
    return network.frames[layer].attrs.get("name", layer)


def _of_empty_fields(network: Network, fields: list[tuple[str, str]]) -> list[str]:
    """Return one sentence for each layer that has empty fields. `fields` are pairs of a layer and a field."""
    sentences = []
    for layer in dict.fromkeys(layer for layer, _ in fields):
        own = [name for its_layer, name in fields if its_layer == layer]
        if layer in network.frames:
            sentences.append(FIELDS_NEEDED(len(own), layer=_layer_name(network, layer), fields=own))
        else:
            sentences.append(JUNCTIONS_NEEDED(len(own), fields=own))
    return sentences


def _empty_fields(network: Network, need_demand: bool) -> list[tuple[str, str]]:
    """Return the required fields that are completely empty, as pairs of a layer and a field.

    A field that only some features lack is not listed, because `complete` fills it in.
    """
    nodes = network.nodes
    links = network.links
    fields = [
        ("junctions", "elev_m", np.isnan(nodes.elevation[nodes.kind == JUNCTION]).all()),
        ("junctions", "demand_lps", need_demand and not (network.demands.base > 0).any()),
        ("pipes", "diam_mm", np.isnan(links.diameter[links.kind == PIPE]).all()),
        ("pipes", "roughness", np.isnan(links.roughness[links.kind == PIPE]).all()),
    ]
    return [(layer, name) for layer, name, empty in fields if empty]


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
            gaps.append(VALUES_NEEDED(layer=_layer_name(network, layer), field=name, ids=ids))
    return gaps


def levels_out_of_range(nodes: Nodes) -> Mask:
    too_low = nodes.level < filled(nodes.min_level, 0) - 1e-9
    return (nodes.kind == TANK) & (too_low | (nodes.level > nodes.max_level + 1e-9))


def hydraulic_gaps(network: Network, need_demand: bool = True) -> list[str]:
    """Return one sentence for each thing that prevents a hydraulic analysis."""
    empty = _of_empty_fields(network, _empty_fields(network, need_demand))
    return [*network.doubts, *empty, *_incomplete_equipment(network)]


def has_hydraulics(network: Network) -> bool:
    """Return whether the network has the data for a hydraulic analysis.

    If the data are there but hold a bad value, this raises an error. A bad value must not turn the run into a simpler
    one.
    """
    uses = {"elev_m": Use.HYDRAULICS, "demand_lps": Use.DEMAND, "diam_mm": Use.DIAMETER, "roughness": Use.ROUGHNESS}
    if all(uses[name] in network.faults for _, name in _empty_fields(network, need_demand=True)):
        network.need(*_USES)
    return not hydraulic_gaps(network)


def require_hydraulics(network: Network, need_demand: bool = True) -> None:
    network.need(*_USES)
    gaps = hydraulic_gaps(network, need_demand)
    if gaps:
        raise InputError(NOT_HYDRAULIC_YET().plus(*gaps).text)
