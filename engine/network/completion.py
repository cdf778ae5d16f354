"""What a network lacks for a hydraulic analysis, and filling the gaps that can be filled."""

from __future__ import annotations

import dataclasses
import os
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Array, filled, groups
from ..errors import InputError, listed
from ..progress import Progress
from .demand import nearest
from .epanet.us_units import in_us_units
from .epanet.writing import inp_text, safe_names
from .model import JUNCTION, LINK_LAYERS, NODE_LAYERS, PIPE, PUMP, RESERVOIR, TANK, TIE, VALVE, Links, Network, Nodes

# A connector is a pipe that loses no head worth counting.
CONNECTOR_LENGTH = 0.01
SMOOTH = {"H-W": 150.0, "D-W": 0.001, "C-M": 0.008}


def _layer(network: Network, layer: str) -> str:
    return (
        f"Layer '{network.frames[layer].attrs.get('name', layer)}'"
        if layer in network.frames
        else f"A {layer.upper()} layer"
    )


def hydraulic_gaps(network: Network, need_demand: bool = True) -> list[str]:
    """One sentence for each thing that stands in the way of a hydraulic analysis."""
    nodes, links = network.nodes, network.links
    gaps = list(network.doubts)
    whole = [
        ("junctions", "elev_m", np.isnan(nodes.elevation[nodes.kind == JUNCTION]).all()),
        ("junctions", "demand_lps", need_demand and not (network.demands.base > 0).any()),
        ("pipes", "diam_mm", np.isnan(links.diameter[links.kind == PIPE]).all()),
        ("pipes", "roughness", np.isnan(links.roughness[links.kind == PIPE]).all()),
    ]
    gaps += [f"{_layer(network, layer)} needs values in a field '{name}'." for layer, name, lacking in whole if lacking]
    tank, regulates = nodes.kind == TANK, (links.kind == VALVE) & (links.status == "active")
    each: list[tuple[Any, tuple[str, ...], str, Array]] = [
        (nodes, NODE_LAYERS, "head_m", (nodes.kind == RESERVOIR) & np.isnan(nodes.elevation)),
        (nodes, NODE_LAYERS, "elev_m", tank & np.isnan(nodes.elevation)),
        (nodes, NODE_LAYERS, "level_m", tank & np.isnan(nodes.level)),
        (nodes, NODE_LAYERS, "max_lvl_m", tank & np.isnan(nodes.max_level)),
        (nodes, NODE_LAYERS, "diam_m", tank & np.isnan(nodes.diameter) & (nodes.curve == "")),
        (links, LINK_LAYERS, "curve' or 'power_kw", (links.kind == PUMP) & (links.curve == "") & ~(links.power > 0)),
        (links, LINK_LAYERS, "type", (links.kind == VALVE) & (links.valve_type == "")),
        (links, LINK_LAYERS, "setting", regulates & (links.valve_type != "GPV") & np.isnan(links.setting)),
        (links, LINK_LAYERS, "curve", (links.valve_type == "GPV") & (links.curve == "")),
    ]
    for columns, layers, name, lacking in each:
        if lacking.any():
            gaps.append(
                f"{_layer(network, layers[columns.kind[lacking][0]])} needs '{name}' for "
                f"{listed(columns.id[lacking], 3)}."
            )
    return gaps


def _fill_pipes(network: Network, progress: Progress) -> Links:
    links = network.links
    pipe, diameter, roughness = links.kind == PIPE, links.diameter.copy(), links.roughness.copy()
    for name, values in (("diam_mm", diameter), ("roughness", roughness)):
        lacking, typical = pipe & np.isnan(values), np.nanmedian(values[pipe])
        if lacking.any():
            progress.warn(
                f"{len(set(links.row[lacking]))} pipes have no {name}, and take the median of their material for the "
                f"hydraulics ({listed(links.id[lacking], 3)})."
            )
            for members in groups(
                np.where(pipe, np.unique(links.material.astype(str), return_inverse=True)[1], -1)
            ).values():
                known = values[members][~lacking[members]]
                values[members] = filled(values[members], np.median(known) if len(known) else typical)
    tie = links.kind == TIE
    diameter = np.where(tie, np.nanmax(diameter[pipe]), filled(diameter, np.nanmedian(diameter[pipe])))
    roughness[tie] = SMOOTH[network.operations.option("headloss")]
    return links.changed(
        kind=np.where(tie, PIPE, links.kind),
        diameter=diameter,
        roughness=roughness,
        length=np.where(links.length > 0, links.length, CONNECTOR_LENGTH),
    )


def _fill_nodes(network: Network, progress: Progress) -> Nodes:
    nodes = network.nodes
    known = (nodes.kind == JUNCTION) & ~np.isnan(nodes.elevation)
    lacking = np.isnan(nodes.elevation)
    source = nearest(network, known)
    elevation = filled(
        nodes.elevation, np.where(source >= 0, nodes.elevation[source.clip(0)], np.median(nodes.elevation[known]))
    )
    if (lacking & (nodes.row >= 0)).any():
        features = nodes.id[lacking & (nodes.row >= 0)]
        progress.warn(
            f"{len(features)} junctions have no elevation, and take that of the nearest that has one "
            f"({listed(features, 3)})."
        )
    low = filled(nodes.min_level, 0)
    for tank in np.flatnonzero(
        (nodes.kind == TANK) & ((nodes.level < low - 1e-9) | (nodes.level > nodes.max_level + 1e-9))
    ):
        raise InputError(
            f"{_layer(network, 'tanks')}, feature '{nodes.id[tank]}', field 'level_m': it must lie between min_lvl_m "
            "and max_lvl_m."
        )
    return nodes.changed(
        elevation=elevation,
        min_level=low,
        level=np.clip(nodes.level, low, nodes.max_level),
        diameter=filled(nodes.diameter, 1.0),
    )


def with_connectors(network: Network, links: Array, at_start: Array) -> Network:
    """Put a connector in series with each of `links`. The new nodes and links come last, in the same order."""
    old, count = network.links, len(links)
    outer = np.where(at_start, old.start[links], old.end[links])
    middle = len(network.nodes) + np.arange(count)
    widest = np.zeros(len(network.nodes))
    for ends in (old.start, old.end):
        np.maximum.at(widest, ends[old.kind == PIPE], old.diameter[old.kind == PIPE])
    widest = np.maximum(widest, np.median(old.diameter))
    names = [f"\n{index}" for index in middle]  # no id that was read holds a leading line break
    nodes = Nodes.of(
        count,
        id=names,
        elevation=network.nodes.elevation[outer],
        x=network.nodes.x[outer],
        y=network.nodes.y[outer],
        quality=network.nodes.quality[outer],
    )
    connectors = Links.of(
        count,
        id=names,
        start=np.where(at_start, outer, middle),
        end=np.where(at_start, middle, outer),
        length=CONNECTOR_LENGTH,
        diameter=np.maximum(widest[old.start[links]], widest[old.end[links]]),
        roughness=SMOOTH[network.operations.option("headloss")],
    )
    moved = old.changed(links[at_start], start=middle[at_start]).changed(links[~at_start], end=middle[~at_start])
    return dataclasses.replace(network, nodes=network.nodes.plus(nodes), links=moved.plus(connectors))


def complete(network: Network, progress: Progress, need_demand: bool = True) -> Network:
    """The network with every value that EPANET needs, and its ties as connectors. Indices stay as they were."""
    network.sources(tanks=True)
    gaps = hydraulic_gaps(network, need_demand)
    if gaps:
        raise InputError("The network is not ready for a hydraulic analysis. " + " ".join(gaps))
    return dataclasses.replace(network, nodes=_fill_nodes(network, progress), links=_fill_pipes(network, progress))


def write_inp(network: Network, path: str | os.PathLike[str], progress: Progress | None = None) -> None:
    """Write an EPANET file in l/s and metres. Islands are left out: EPANET cannot solve them."""
    progress = progress or Progress()
    model = complete(network, progress, need_demand=False)
    loops = np.flatnonzero(model.links.start == model.links.end)
    model = with_connectors(model, loops, np.ones(len(loops), bool))
    island = dataclasses.replace(model, links=model.links.changed(status="open")).island
    island |= ~np.isin(np.arange(len(island)), [model.links.start, model.links.end])
    if island.any():
        progress.warn(
            f"{island.sum()} nodes are connected to no source, and are left out of the file with their links."
        )
        index = np.cumsum(~island) - 1
        links, demands = model.links.take(~island[model.links.start]), model.demands.take(~island[model.demands.node])
        model = dataclasses.replace(
            model,
            nodes=model.nodes.take(~island),
            links=links.changed(start=index[links.start], end=index[links.end]),
            demands=demands.changed(node=index[demands.node]),
        )
    changed = [
        f"'{old}' is '{new}'"
        for ids in (network.nodes.id, network.links.id)
        for old, new in safe_names(ids).items()
        if old != new
    ]
    if changed:
        progress.note(f"{len(changed)} ids were changed to ones that EPANET takes: {listed(changed)}.")
    if ((model.links.kind == PUMP) & (model.links.curve == "")).any():
        progress.note("The file is in US units: in SI units, EPANET 2.3 misreads the power of a constant-power pump.")
        model = in_us_units(model)
    try:
        Path(path).write_bytes(inp_text(model).encode())
    except OSError as error:
        raise InputError(f"The file '{path}' cannot be written: {error.strerror}.") from None
