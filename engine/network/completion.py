"""Complete a network for EPANET by filling the gaps that can be filled, and write it as a file."""

from __future__ import annotations

import dataclasses
import os

import numpy as np

from ..arrays import Floats, filled, groups
from ..catalogue.messages.assumptions import ELEVATIONS_BORROWED, FILLED_BY_MATERIAL
from ..catalogue.messages.epanet import IDS_CHANGED, IS_NOW, ISLANDS_NOT_WRITTEN, WRITTEN_IN_US_UNITS
from ..catalogue.messages.problems import TANK_LEVEL_OUTSIDE
from ..errors import InputError
from ..files.drafts import replacing
from ..progress import Progress
from .connectors import CONNECTOR_LENGTH, SMOOTH, with_connectors
from .demand import nearest
from .epanet.us_units import in_us_units
from .epanet.writing import inp_text, safe_names
from .gaps import levels_out_of_range, require_hydraulics
from .model import JUNCTION, PIPE, PUMP, TIE, Links, Network, Nodes, Use


def _filled_by_material(links: Links, field: str, given: Floats, progress: Progress) -> Floats:
    """Fill in the values that pipes lack, with the median for the pipe's material, or else that of all pipes."""
    pipe = links.kind == PIPE
    lacking = pipe & np.isnan(given)
    result = given.copy()
    if lacking.any():
        count = links.feature_count(lacking)
        part = count / links.feature_count(pipe)
        features = {"pipes": links.row[lacking]}
        progress.tell(FILLED_BY_MATERIAL(count, share=part, features=features, field=field, ids=links.id[lacking]))
        typical = np.nanmedian(given[pipe])
        material = np.unique(links.material.astype(str), return_inverse=True)[1]
        for members in groups(np.where(pipe, material, -1)).values():
            known = given[members][~lacking[members]]
            result[members] = filled(given[members], float(np.median(known) if len(known) else typical))
    return result


def _fill_pipes(network: Network, progress: Progress) -> Links:
    links = network.links
    pipe = links.kind == PIPE
    tie = links.kind == TIE
    diameter = _filled_by_material(links, "diam_mm", links.diameter, progress)
    roughness = _filled_by_material(links, "roughness", links.roughness, progress)
    typical = float(np.nanmedian(diameter[pipe]))
    return links.changed(
        kind=np.where(tie, PIPE, links.kind),
        diameter=np.where(tie, np.nanmax(diameter[pipe]), filled(diameter, typical)),
        roughness=np.where(tie, SMOOTH[network.operations.option("headloss")], roughness),
        length=np.where(links.length > 0, links.length, CONNECTOR_LENGTH),
    )


def _filled_elevations(network: Network, progress: Progress) -> Floats:
    nodes = network.nodes
    known = (nodes.kind == JUNCTION) & ~np.isnan(nodes.elevation)
    source = nearest(network, known)
    borrowed = np.where(source >= 0, nodes.elevation[source.clip(0)], np.median(nodes.elevation[known]))
    lacking = np.isnan(nodes.elevation) & (nodes.row >= 0)
    if lacking.any():
        features = network.rows_of_nodes(lacking)
        progress.tell(
            ELEVATIONS_BORROWED(lacking.sum(), share=lacking.mean(), features=features, ids=nodes.id[lacking])
        )
    return filled(nodes.elevation, borrowed)


def _fill_nodes(network: Network, progress: Progress) -> Nodes:
    nodes = network.nodes
    elevation = _filled_elevations(network, progress)
    lowest = filled(nodes.min_level, 0)
    outside = levels_out_of_range(nodes)
    if outside.any():
        raise InputError(TANK_LEVEL_OUTSIDE(id=nodes.id[outside][0]))
    return nodes.changed(
        elevation=elevation,
        min_level=lowest,
        level=np.clip(nodes.level, lowest, nodes.max_level),
        diameter=filled(nodes.diameter, 1.0),
    )


def complete(network: Network, progress: Progress, need_demand: bool = True) -> Network:
    """Return the network with every value that EPANET needs, and with its ties as short pipes. No index changes."""
    network.sources(tanks=True)
    require_hydraulics(network, need_demand)
    return dataclasses.replace(network, nodes=_fill_nodes(network, progress), links=_fill_pipes(network, progress))


def _without_islands(network: Network, progress: Progress) -> Network:
    """Return the network without its islands. Here a closed link still joins its nodes, as it does for EPANET."""
    all_open = dataclasses.replace(network, links=network.links.changed(status="open"))
    linked = np.isin(np.arange(len(network.nodes)), [network.links.start, network.links.end])
    kept = ~all_open.island & linked
    if kept.all():
        return network
    progress.tell(ISLANDS_NOT_WRITTEN((~kept).sum(), share=(~kept).mean()))
    new_index = np.cumsum(kept) - 1
    links = network.links.take(kept[network.links.start])
    demands = network.demands.take(kept[network.demands.node])
    return dataclasses.replace(
        network,
        nodes=network.nodes.take(kept),
        links=links.changed(start=new_index[links.start], end=new_index[links.end]),
        demands=demands.changed(node=new_index[demands.node]),
    )


def _report_changed_ids(network: Network, progress: Progress) -> None:
    renamings = [*safe_names(network.nodes.id).items(), *safe_names(network.links.id).items()]
    changed = [IS_NOW(old=old, new=new) for old, new in renamings if old != new]
    if changed:
        progress.tell(IDS_CHANGED(len(changed), changes=changed))


def write_inp(network: Network, path: str | os.PathLike[str], progress: Progress | None = None) -> None:
    """Write a network as an EPANET input file, joined and split as the analyses see it.

    The file is in l/s and metres, or in US units if a pump has a constant power. Islands are left out, as EPANET
    cannot solve them, and ids that it cannot take are changed. `progress` is told of all three.

    Parameters
    ----------
    network : Network
        It needs elevations, diameters and roughness, but no demand.
    path : str or path
        An existing file is replaced.
    progress : Progress, optional

    Raises
    ------
    InputError
        If hydraulic data are missing, or the file cannot be written.

    Examples
    --------
    >>> from mainstay.engine import example, from_frames, read_inp, write_inp
    >>> town = example()
    >>> del town["breaks"], town["isolation_valves"]
    >>> write_inp(from_frames(**town), "town.inp")
    >>> len(read_inp("town.inp").frames["pipes"]) == len(town["pipes"])
    True
    """
    progress = (progress or Progress()).begin()
    network.need(Use.DEMAND, Use.QUALITY)
    model = complete(network, progress, need_demand=False)
    loops = np.flatnonzero(model.links.start == model.links.end)
    model = with_connectors(model, loops, np.ones(len(loops), bool))
    model = _without_islands(model, progress)
    _report_changed_ids(network, progress)
    if ((model.links.kind == PUMP) & (model.links.curve == "")).any():
        progress.tell(WRITTEN_IN_US_UNITS())
        model = in_us_units(model)
    with replacing(path) as draft:
        draft.write_bytes(inp_text(model).encode())
