"""What an analysis returns, and how values on nodes and links go back to the features."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from .arrays import Array
from .fields import FIELDS
from .network.ground import middles, shapes
from .network.model import JUNCTION, LINK_LAYERS, NODE_LAYERS, Network
from .progress import Note, Progress
from .settings import Settings

EQUIPMENT = ("pumps", "valves", "reservoirs", "tanks")
_OF_SOURCES = ("avail", "imp_birn", "imp_conn", "imp_hyd", "lost_lps", "risk_m3y", "hri_net", "hri_days", "cut_order")
Values = Mapping[str, Mapping[str, Array]]


@dataclass(frozen=True, eq=False)
class Result:
    """`values[layer][field]` has one value for each feature of `frames[layer]`; NaN or None is NULL."""

    analysis: str
    name: str
    settings: Settings
    frames: Mapping[str, Any]
    ids: Mapping[str, Array]
    values: Values
    numbers: Mapping[str, Any]
    tables: Mapping[str, Any] = field(default_factory=dict)
    notes: tuple[Note, ...] = ()

    def __post_init__(self) -> None:
        for fields in self.values.values():
            for column in fields.values():
                column.setflags(write=False)
        object.__setattr__(
            self, "numbers", MappingProxyType({name: _plain(value) for name, value in self.numbers.items()})
        )

    def frame(self, layer: str) -> Any:
        """The input features with their own attributes, and the result fields in place of any of the same name."""
        frame, fields = self.frames[layer], self.values.get(layer, {})
        frame = frame.drop(columns=[column for column in frame.columns if str(column).lower() in fields])
        return frame.assign(
            **{
                name: pd.array(column, "Int64") if FIELDS[name].type == "integer" else column.copy()
                for name, column in fields.items()
            }
        )

    @property
    def junctions(self) -> Any:
        return self.frame("junctions")

    @property
    def pipes(self) -> Any:
        return self.frame("pipes")

    @property
    def equipment(self) -> Any:
        """Pumps, control valves, reservoirs and tanks as points, each with its id, its kind and the result fields."""
        crs, layers = getattr(self.frames["pipes"], "crs", None), [layer for layer in EQUIPMENT if layer in self.frames]
        parts = [
            pd.DataFrame(
                {
                    "id": self.ids[layer],
                    "kind": layer[:-1],
                    **self.values.get(layer, {}),
                    "geometry": middles(shapes(self.frames[layer], crs)),
                }
            )
            for layer in layers
        ]
        table = pd.concat([part for part in parts if len(part)] or parts, ignore_index=True)
        return gpd.GeoDataFrame(table, geometry="geometry", crs=crs)


def _plain(value: Any) -> Any:
    value = value.item() if isinstance(value, np.generic) else value
    return None if isinstance(value, float) and np.isnan(value) else value


def _combined(rule: str, values: Array, rows: Array, length: Array, count: int) -> Array:
    """One value a feature from those of its pieces.

    An unknown piece makes a sum, a product or a worst value unknown.
    """
    result = np.full(count, None, object) if values.dtype == object else np.full(count, np.nan)
    if rule == "longest":  # the value that holds for most of the length
        totals = pd.Series(length).groupby([rows, values]).sum().sort_values(kind="stable")
        result[totals.index.get_level_values(0).to_numpy(int)] = totals.index.get_level_values(1).to_numpy()
    else:
        operation = {"sum": np.add, "product": np.multiply, "max": np.maximum, "min": np.fmin, "known": np.fmax}[rule]
        starts = np.flatnonzero(np.diff(rows, prepend=-1))
        result[rows[starts]] = operation.reduceat(values.astype(float), starts) if len(rows) else []
    return result


def by_feature(network: Network, layer: str, rule: str, values: Array) -> Array:
    """From a value for each link to one for each feature of a link layer, by a `Field.combine` rule.

    A link that is absent gives NULL.
    """
    links = network.links
    own = np.flatnonzero((links.kind == LINK_LAYERS.index(layer)) & network.present)
    own = own[np.argsort(links.row[own], kind="stable")]
    return _combined(rule, values[own], links.row[own], np.nan_to_num(links.length[own]), len(network.frames[layer]))


@dataclass
class Findings:
    """What a measure has found so far, on the network's own nodes and links."""

    junctions: dict[str, Array] = field(default_factory=dict)  # over the nodes
    components: dict[str, Array] = field(default_factory=dict)  # over the links, then the nodes (sources)
    pipes: dict[str, Array] = field(default_factory=dict)  # over the links; for pipes only
    features: dict[str, dict[str, Array]] = field(default_factory=dict)  # already by feature
    numbers: dict[str, Any] = field(default_factory=dict)
    tables: dict[str, Any] = field(default_factory=dict)

    def result(self, analysis: str, network: Network, settings: Settings, progress: Progress) -> Result:
        nodes, frames, ids = network.nodes, dict(network.frames), dict(network.ids)
        row = nodes.row
        if "junctions" not in frames:
            made = np.flatnonzero(nodes.kind == JUNCTION)
            points = np.where(
                np.isnan(nodes.x[made]),
                None,
                shapely.points(np.nan_to_num(nodes.x[made]), np.nan_to_num(nodes.y[made])),
            )
            frames["junctions"], ids["junctions"] = (
                gpd.GeoDataFrame({"id": nodes.id[made]}, geometry=list(points), crs=network.crs),
                nodes.id[made],
            )
            row = np.where(nodes.kind == JUNCTION, np.cumsum(nodes.kind == JUNCTION) - 1, row)
        values: dict[str, dict[str, Array]] = {}
        for layer in frames:
            if layer in LINK_LAYERS:
                found = {**self.components, **(self.pipes if layer == "pipes" else {})}
                values[layer] = {
                    name: by_feature(network, layer, FIELDS[name].combine, column) for name, column in found.items()
                }
            elif layer in NODE_LAYERS:
                own = np.flatnonzero((nodes.kind == NODE_LAYERS.index(layer)) & (row >= 0))
                found = (
                    self.junctions
                    if layer == "junctions"
                    else {name: column[len(network.links) :] for name, column in self.components.items()}
                )
                values[layer] = {
                    name: column[own] if column.dtype == object else column[own].astype(float)
                    for name, column in found.items()
                }
                if (
                    layer != "junctions"
                ):  # a tank's own field "capacity" is not replaced by one that means nothing there
                    values[layer] = {name: column for name, column in values[layer].items() if name in _OF_SOURCES}
            values[layer] = {**values.get(layer, {}), **self.features.get(layer, {})}
        notes = tuple(dict.fromkeys([*network.notes, *progress.notes]))
        return Result(analysis, network.name, settings, frames, ids, values, self.numbers, self.tables, notes)
