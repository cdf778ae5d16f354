"""From values on nodes and links back to the user's features."""

from __future__ import annotations

from collections.abc import Iterable

import geopandas as gpd
import numpy as np
import pandas as pd

from ..arrays import Column, Indices, Mask, run_starts, share
from ..catalogue.analyses import ANALYSES
from ..catalogue.fields import FIELDS
from ..network.geometry import points_at
from ..network.model import LINK_LAYERS, NODE_LAYERS, Network
from ..progress import Note
from ..results import Result, Tables
from ..settings import Settings
from .findings import Findings

# A source takes only these, so a tank's own field "capacity" is not replaced by one that means nothing there.
_OF_SOURCES = set().union(*(analysis.fields_on("tanks") for analysis in ANALYSES.values()))
# An unknown piece makes a sum, a product or a largest value unknown.
_RULES: dict[str, np.ufunc] = {
    "sum": np.add,
    "product": np.multiply,
    "max": np.maximum,
    "min": np.fmin,
    "known": np.fmax,
}


def by_feature(network: Network, layer: str, rule: str, values: Column) -> Column:
    """From a value for each link to one for each feature of a link layer, by a `Field.combine` rule.

    A link that is absent gives NULL.
    """
    links = network.links
    own = np.flatnonzero((links.kind == LINK_LAYERS.index(layer)) & network.present)
    own = own[np.argsort(links.row[own], kind="stable")]
    rows = links.row[own]
    count = len(network.frames[layer])
    result = np.full(count, None, object) if values.dtype == object else np.full(count, np.nan)
    if rule == "longest":  # the value that holds for most of the length is written last
        lengths = pd.Series(np.nan_to_num(links.length[own])).groupby([rows, values[own]]).sum()
        ranked = lengths.sort_values(kind="stable").index
        result[ranked.get_level_values(0).to_numpy(int)] = ranked.get_level_values(1).to_numpy()
    elif rule == "mean":  # by the pieces' shares, as a break is as likely anywhere along the pipe
        weighted = by_feature(network, layer, "sum", values[: len(links)] * links.share)
        in_service = by_feature(network, layer, "sum", links.share)
        return share(weighted, in_service)
    elif len(own):
        starts = np.flatnonzero(run_starts(rows))
        result[rows[starts]] = _RULES[rule].reduceat(values[own].astype(float), starts)
    return result


def _at(network: Network, layer: str, nodes: Mask, column: Column) -> Column:
    """From a value for each node to one for each feature. One that is not in service has no node, and is NULL."""
    is_given = layer in network.frames
    count = len(network.frames[layer]) if is_given else int(nodes.sum())
    result = np.full(count, None, object) if column.dtype == object else np.full(count, np.nan)
    result[network.nodes.row[nodes] if is_given else slice(None)] = column[nodes]
    return result


def _layer_values(findings: Findings, network: Network, layer: str) -> dict[str, Column]:
    if layer in LINK_LAYERS:
        return {
            name: by_feature(network, layer, FIELDS[name].combine, column)
            for name, column in findings.components.items()
        }
    if layer == "junctions":
        return {name: _at(network, layer, network.junction, column) for name, column in findings.junctions.items()}
    if layer in NODE_LAYERS:
        own = (network.nodes.kind == NODE_LAYERS.index(layer)) & (network.nodes.row >= 0)
        found = {name: column for name, column in findings.components.items() if name in _OF_SOURCES}
        return {name: _at(network, layer, own, column[len(network.links) :]) for name, column in found.items()}
    return {}


def _rows_in_service(network: Network) -> dict[str, Indices]:
    """Return the rows of each given layer that are part of the network. A retired feature is not."""
    rows = {layer: network.links.row[network.links.kind == kind] for kind, layer in enumerate(LINK_LAYERS)}
    rows.update({layer: network.nodes.row[network.nodes.kind == kind] for kind, layer in enumerate(NODE_LAYERS)})
    if network.valves is not None:
        rows["isolation_valves"] = np.append(network.closed_valves.row, network.valves.row)
    return {layer: np.unique(own[own >= 0]) for layer, own in rows.items() if layer in network.frames}


def as_result(findings: Findings, analysis: str, network: Network, settings: Settings, notes: Iterable[Note]) -> Result:
    """Where the user gave no junctions, the result has those that the builder made."""
    frames = dict(network.frames)
    ids = dict(network.ids)
    if "junctions" not in frames:
        made = network.nodes.take(network.junction)
        frames["junctions"] = gpd.GeoDataFrame(
            {"id": made.id}, geometry=list(points_at(made.x, made.y)), crs=network.crs
        )
        ids["junctions"] = made.id.copy()
    values = {
        layer: {**_layer_values(findings, network, layer), **findings.features.get(layer, {})} for layer in frames
    }
    all_notes = tuple(dict.fromkeys([*network.notes, *notes]))
    tables = Tables(findings.tables)
    caveats = {name: text for name, text in findings.caveats.items() if text}
    rows = _rows_in_service(network)
    return Result(
        analysis, network.name, settings, frames, ids, values, findings.numbers, tables, all_notes, caveats, rows
    )
