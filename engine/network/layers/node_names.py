"""Match the links' end-node fields with the nodes' ids.

This chooses the right id field, and makes sure that no placeholder is taken for a node.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely

from ...arrays import Shapes, Texts
from ...catalogue.messages.network import ID_FIELD_BY_ENDS, TWO_ID_FIELDS
from ..attributes import values
from ..attributes.table import Table
from ..geometry import end_points
from ..ground import Ground
from ..model import LINK_LAYERS, NODE_LAYERS

_COLUMNS = ("from_node", "to_node")
_NEAR_M = 1.0


class _Ends(NamedTuple):
    """The link ends that name a node. Each array is over those ends."""

    name: Texts
    tips: Shapes  # both ends of its line, which may be drawn the other way round; in metres


class _Fit(NamedTuple):
    """A score for how well a field serves as the nodes' id. A greater score is better."""

    near: int  # the ends that name a node, and lie at it
    named: int
    closeness: float


def _named_ends(tables: Mapping[str, Table], geometry: Mapping[str, Shapes], ground: Ground) -> _Ends:
    names = []
    tips = []
    for table in (tables[layer] for layer in LINK_LAYERS if layer in tables):
        for column in _COLUMNS:
            rows = table.live & (table[column] != "")
            names.append(table[column][rows])
            tips.append(ground.stretched(end_points(geometry[table.layer][rows])))
    return _Ends(np.concatenate(names), np.concatenate(tips))


def _fit(ids: Texts, places: Shapes, ends: _Ends) -> _Fit:
    first = ~pd.Index(ids).duplicated()
    node = pd.Index(ids[first]).get_indexer(ends.name)
    gap = shapely.distance(places[first][node[node >= 0]], ends.tips[node >= 0])
    known = gap[~np.isnan(gap)]
    return _Fit(int((known <= _NEAR_M).sum()), len(gap), -float(np.median(known)) if len(known) else 0.0)


def _could_be_ids(column: pd.Series) -> bool:
    """Return whether a column could hold ids: it has text or whole numbers that are nearly all different."""
    head = column.head(200).dropna()
    is_plain = all(isinstance(value, (str, int)) or isinstance(value, float) and value.is_integer() for value in head)
    return is_plain and len(set(head)) > 0.8 * len(head)


def _choose_id(table: Table, places: Shapes, ends: _Ends) -> None:
    """Choose the node layer's id field that best fits the names at the link ends.

    Any field of numbers may match the names by chance, so the nodes' positions decide. The names alone decide only if
    no position fits.
    """
    usual = [candidate.field for candidate in table.candidates("id")]
    present = table.found.get("id")
    if _fit(table["id"][table.live], places[table.live], ends).near == len(ends.name):
        return
    others = [field for field in table.frame if _could_be_ids(table.frame[field][table.live])]
    fields = list(dict.fromkeys([*usual, *others]))
    if not set(fields) - {present}:
        return
    ids = {field: table.cells(field).texts() for field in fields}
    fits = {field: _fit(ids[field][table.live], places[table.live], ends) for field in fields}
    if any(fit.near for fit in fits.values()):
        best = max(fields, key=lambda field: (fits[field].near, field == present))
    elif usual and (table.layer == "junctions" or shapely.is_missing(ends.tips).all()):
        best = max(usual, key=lambda field: (fits[field], "node" in field.lower() and fits[field].named > 0))
        rivals = [field for field in usual if fits[field] == fits[best] and (ids[field] != ids[best]).any()]
        if rivals and fits[best].named:
            table.reading.progress.tell(TWO_ID_FIELDS(layer=table.name, field=best, rival=rivals[0]))
    else:
        return
    if best != present and fits[best].named:
        table.take_id_from(best)
        table.reading.progress.tell(ID_FIELD_BY_ENDS(layer=table.name, field=best))


def _clear_placeholders(
    table: Table, geometry: Shapes, node_ids: set[str], has_junctions: bool, ground: Ground
) -> None:
    """Clear the placeholders in the end-node fields. Otherwise all ends called -1 or UNK would become one node.

    Without a layer of junctions, a 0 or a 9999 is kept as a real node if all its ends lie on one spot.
    """
    for column in (column for column in _COLUMNS if column in table.found):
        names = table[column]
        missing = np.zeros(len(table), bool)
        for name in set(names) - node_ids - {""}:
            if values.is_no_id(name):
                rows = table.live & ((table["from_node"] == name) | (table["to_node"] == name))
                tips = ground.stretched(end_points(geometry[rows]))
                apart = shapely.distance(tips[0] if len(tips) else None, tips) > _NEAR_M
                missing |= (names == name) & (has_junctions or not name.isdigit() or apart.any())
        table.cells(table.found[column]).note_placeholders(missing)
        table.columns[column] = np.where(missing, "", names)


def match_names(tables: Mapping[str, Table], geometry: Mapping[str, Shapes], ground: Ground) -> None:
    ends = _named_ends(tables, geometry, ground)
    if not len(ends.name):
        return
    node_tables = [tables[layer] for layer in NODE_LAYERS if layer in tables]
    for table in node_tables:
        is_stated = table.reading.of_model and table.found.get("id") == "id"
        if not (is_stated or table.chosen("id")):
            _choose_id(table, ground.stretched(geometry[table.layer]), ends)
    node_ids = {name for table in node_tables for name in table["id"]}
    for layer in (layer for layer in LINK_LAYERS if layer in tables):
        _clear_placeholders(tables[layer], geometry[layer], node_ids, "junctions" in tables, ground)
