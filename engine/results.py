"""What an analysis returns."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from types import MappingProxyType
from typing import Any, Union

import geopandas as gpd
import numpy as np
import pandas as pd

from .arrays import Column, Indices, Texts
from .catalogue.fields import FIELDS
from .catalogue.messages.note import Note, with_each_cause_once
from .network.geometry import crs_of, middles, shapes
from .settings import Settings

EQUIPMENT = ("pumps", "valves", "reservoirs", "tanks")
Number = Union[float, str, None]  # None is NULL; a polynomial is text


class Tables(Mapping[str, pd.DataFrame]):
    """Tables by name. One that can be very large is given as a function, and made when it is first read."""

    def __init__(self, tables: Mapping[str, pd.DataFrame | Callable[[], pd.DataFrame]]) -> None:
        self._tables = dict(tables)

    def __getitem__(self, name: str) -> pd.DataFrame:
        table = self._tables[name]
        if callable(table):
            table = self._tables[name] = table()
        return table

    def __contains__(self, name: object) -> bool:
        return name in self._tables

    def __iter__(self) -> Iterator[str]:
        return iter(self._tables)

    def __len__(self) -> int:
        return len(self._tables)


@dataclass(frozen=True, eq=False)
class Result:
    """The outcome of an analysis: result fields on the input features, numbers, tables and notes.

    Attributes
    ----------
    junctions, pipes, equipment : GeoDataFrame
        The features with their result fields. `frame(layer)` gives any other layer. NaN or None is NULL.
    numbers : mapping
        The figures for the whole network, by name.
    tables : mapping
        Further DataFrames, by name.
    notes : tuple
        The messages of the run, each with its `text` and its `rank`. Read at least those that are a `warning`.
    caveats : mapping
        For a number that omits a case that could not be solved, or rests on a guess, the words to put beside it.
    rows_in_service : mapping
        The rows of the features that were analysed, by layer.
    changed : mapping
        The layers of the network with the works that `reinforce` has chosen. Every analysis takes them as its network.

    Examples
    --------
    >>> from mainstay.engine import example, reachability
    >>> result = reachability(example("deuerlein_rhombus"))
    >>> round(result.numbers["MEAN_REACH"], 4)
    0.8076
    >>> result.pipes["avail"].round(2).tolist()
    [0.9, 0.8, 0.7, 0.6]
    >>> result.notes[-1].text
    'Reachability is exact.'
    """

    analysis: str
    name: str
    settings: Settings
    frames: Mapping[str, pd.DataFrame]
    ids: Mapping[str, Texts]  # by layer, over its features
    values: Mapping[str, Mapping[str, Column]]  # by layer and field, over the layer's features
    numbers: Mapping[str, Any]
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    notes: tuple[Note, ...] = ()
    caveats: Mapping[str, str] = field(default_factory=dict)
    rows_in_service: Mapping[str, Indices] = field(default_factory=dict)
    as_read: Mapping[str, Mapping[str, Column]] = field(default_factory=dict)  # like `values`, for a few of the inputs
    changed: Mapping[str, pd.DataFrame] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for fields in self.values.values():
            for column in fields.values():
                column.setflags(write=False)
        numbers = {name: _plain(value) for name, value in self.numbers.items()}
        object.__setattr__(self, "numbers", MappingProxyType(numbers))
        object.__setattr__(self, "notes", with_each_cause_once(self.notes))

    def frame(self, layer: str) -> pd.DataFrame:
        """The input features with their own attributes, and the result fields in place of any of the same name."""
        frame = self.frames[layer]
        columns = result_columns(self, layer)
        replaced = [column for column in frame.columns if str(column).lower() in columns]
        return frame.drop(columns=replaced).assign(**columns)

    @property
    def is_on_register(self) -> bool:
        """Whether `pipes` are those of a register, and not those of the hydraulic model."""
        return "pipes" in self.frames and self.frames["pipes"].attrs.get("role") == "register"

    @property
    def junctions(self) -> gpd.GeoDataFrame:
        return self.frame("junctions")

    @property
    def pipes(self) -> gpd.GeoDataFrame:
        return self.frame("pipes")

    @property
    def equipment(self) -> gpd.GeoDataFrame:
        """Pumps, control valves, reservoirs and tanks as points, with id, kind, in_service and the result fields."""
        crs = crs_of(self.frames["pipes"])
        parts = []
        for layer in (layer for layer in EQUIPMENT if layer in self.frames):
            points = middles(shapes(self.frames[layer], crs))
            rows = np.arange(len(points))
            in_service = np.isin(rows, self.rows_in_service.get(layer, rows)).astype(int)
            about = {"id": self.ids[layer], "kind": layer[:-1], "in_service": in_service}
            columns = {**about, **self.values.get(layer, {}), "geometry": points}
            parts.append(pd.DataFrame(columns))
        table = pd.concat([part for part in parts if len(part)] or parts, ignore_index=True)
        return gpd.GeoDataFrame(table, geometry="geometry", crs=crs)


def with_units_shown(result: Result, units: int) -> Result:
    return replace(result, settings=replace(result.settings, units=units))


def result_columns(result: Result, layer: str) -> dict[str, Column | pd.arrays.IntegerArray]:
    """A copy of a layer's result fields, in which whole numbers stay whole beside a NULL."""
    return {
        name: pd.array(column, "Int64") if FIELDS[name].type == "integer" else column.copy()
        for name, column in result.values.get(layer, {}).items()
    }


def _plain(value: Any) -> Number:
    value = value.item() if isinstance(value, np.generic) else value
    return None if isinstance(value, float) and np.isnan(value) else value
