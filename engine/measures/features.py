"""From values on nodes and links back to the user's features."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

import geopandas as gpd
import numpy as np
import pandas as pd

from ..arrays import Column, Floats, Indices, Mask, run_starts, scattered, share, sums
from ..catalogue.analyses import ANALYSES
from ..catalogue.fields import FIELDS
from ..network.geometry import points_at
from ..network.model import LINK_LAYERS, NODE_LAYERS, PIPE, Network, Register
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


def _combined(rows: Indices, values: Floats, rule: str, count: int) -> Floats:
    """Combine the values of each row by a rule. A row without any is NULL."""
    order = np.argsort(rows, kind="stable")
    starts = np.flatnonzero(run_starts(rows[order]))
    return scattered(rows[order][starts], _RULES[rule].reduceat(values[order], starts) if len(rows) else values, count)


def _by_asset(network: Network, register: Register, rule: str, values: Column) -> Floats:
    """From a value for each link to one for each of the register's pipes. One that the model lacks is NULL.

    What adds up over the links is proportional to their breaks, so each asset takes its share of those.
    """
    own = network.present[register.link]
    rows = register.asset[own]
    found = values[register.link[own]].astype(float)
    count = len(register.network.frames["pipes"])
    if rule == "mean":
        return share(sums(rows, found * register.metres[own], count), sums(rows, register.metres[own], count))
    part = register.break_share[own]
    return _combined(rows, found * part if rule == "sum" else found**part if rule == "product" else found, rule, count)


def by_length(network: Network, values: Floats) -> Floats:
    """Return the sum for each pipe feature of a quantity that is proportional to each link's length."""
    register = network.register
    if register is None:
        return by_feature(network, "pipes", "sum", values)
    of_link = share(register.metres, network.links.length[register.link], 0)
    return _by_asset(network, replace(register, break_share=of_link), "sum", values)


def pipe_rates(network: Network, link_rates: Floats) -> Floats:
    """Return the break rate of each pipe feature, from those of the links or else from the register."""
    assets = network.assets
    return by_feature(assets, "pipes", "max", link_rates if assets is network else assets.links.break_rate)


def by_feature(network: Network, layer: str, rule: str, values: Column) -> Column:
    """From a value for each link to one for each feature of a link layer, by a `Field.combine` rule.

    A link that is absent gives NULL. If the network has a register, the pipes are the register's.
    """
    if layer == "pipes" and network.register is not None:
        return _by_asset(network, network.register, rule, values)
    links = network.links
    own = np.flatnonzero((links.kind == LINK_LAYERS.index(layer)) & network.present)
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
        return _combined(rows, values[own].astype(float), rule, count)
    return result


def pipe_attributes(network: Network) -> dict[str, Column]:
    """Return the material, diameter, year and length of each pipe feature, as they were read."""
    links = network.links.take((network.links.kind == PIPE) & (network.links.row >= 0))
    count = len(network.frames["pipes"])
    material = np.full(count, "", object)
    material[links.row] = links.material
    return {
        "material": material,
        "diam_mm": scattered(links.row, (links.diameter * 1000).round(6), count),
        "year": scattered(links.row, links.year, count),
        "length_m": _combined(links.row, links.length, "sum", count),
    }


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
    rows["pipes"] = network.assets.links.row[network.assets.links.kind == PIPE]
    if network.valves is not None:
        rows["isolation_valves"] = np.append(network.closed_valves.row, network.valves.row)
    return {layer: np.unique(own[own >= 0]) for layer, own in rows.items() if layer in network.frames}


def _on_register(note: Note, register: Register | None) -> Note:
    """Return a message about the model's pipes, or about the register's, as one about the pipes of the result."""
    if register is None or not {"pipes", "register"} & set(note.features):
        return note
    features = dict(note.features)
    of_model = register.matches["asset"][register.matches["model"].isin(features.pop("pipes", ()))]
    rows = tuple(sorted({*features.pop("register", ()), *of_model.tolist()}))
    return note.about({**features, "pipes": rows} if rows else features)


def as_result(findings: Findings, analysis: str, network: Network, settings: Settings, notes: Iterable[Note]) -> Result:
    """Where the user gave no junctions, the result has those that the builder made."""
    frames = {**network.frames, "pipes": network.assets.frames["pipes"]}
    ids = {**network.ids, "pipes": network.assets.ids["pipes"]}
    if "junctions" not in frames:
        made = network.nodes.take(network.junction)
        frames["junctions"] = gpd.GeoDataFrame(
            {"id": made.id}, geometry=list(points_at(made.x, made.y)), crs=network.crs
        )
        ids["junctions"] = made.id.copy()
    values = {
        layer: {**_layer_values(findings, network, layer), **findings.features.get(layer, {})} for layer in frames
    }
    all_notes = tuple(_on_register(note, network.register) for note in dict.fromkeys([*network.notes, *notes]))
    tables = Tables(findings.tables)
    caveats = {name: text for name, text in findings.caveats.items() if text}
    rows = _rows_in_service(network)
    read = {"pipes": pipe_attributes(network.assets)}
    found = values, findings.numbers, tables, all_notes, caveats
    return Result(analysis, network.name, settings, frames, ids, *found, rows, read, findings.changed)
