"""Find the features that a result's messages are about, in the input layers and in the result layers."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from ....engine.catalogue.messages.note import Note
from ....engine.report.messages import told
from ....engine.results import EQUIPMENT, Result
from ..maps.messages import Spans, StoredMessage, as_spans

# For a layer of the engine, the role of the result layer that copies it
_ROLES = {"isolation_valves": "valves", **dict.fromkeys(EQUIPMENT, "equipment")}


class Origin(NamedTuple):
    """The layer that an input was read from, and the id of each feature that was read, in order."""

    layer_id: str
    feature_ids: list[int]
    keeps_order: bool  # in a copy; a GeoPackage would sort the copy by a field "fid"


def _first_rows(result: Result) -> tuple[dict[str, int], dict[str, int]]:
    """Return where each layer starts within its result layer, and the number of rows of each result layer."""
    first_rows = {}
    sizes: dict[str, int] = {}
    for layer in dict.fromkeys((*EQUIPMENT, *result.frames)):
        if layer in result.frames:
            role = _ROLES.get(layer, layer)
            first_rows[layer] = sizes.get(role, 0)
            sizes[role] = first_rows[layer] + len(result.frames[layer])
    return first_rows, sizes


def row_counts(result: Result) -> dict[str, int]:
    """Return the number of features in each result layer that copies the network, by its role."""
    return _first_rows(result)[1]


def _result_rows(note: Note, first_rows: Mapping[str, int]) -> dict[str, Spans]:
    rows: dict[str, list[int]] = {}
    for layer, own in note.features.items():
        if layer in first_rows:
            rows.setdefault(_ROLES.get(layer, layer), []).extend(first_rows[layer] + row for row in own)
    return {role: as_spans(own) for role, own in rows.items()}


def _input_ids(note: Note, origins: Mapping[str, Origin]) -> dict[str, Spans]:
    ids: dict[str, list[int]] = {}
    for layer, rows in note.features.items():
        origin = origins.get(layer)
        if origin and rows[-1] < len(origin.feature_ids):  # the engine may have filled an empty layer itself
            ids.setdefault(origin.layer_id, []).extend(origin.feature_ids[row] for row in rows)
    return {layer_id: as_spans(own) for layer_id, own in ids.items()}


def stored_messages(
    result: Result, origins: Mapping[str, Origin], labels: Mapping[str, str] | None = None
) -> list[StoredMessage]:
    """Return the result's messages in the order of their ranks. The keys of `origins` are the engine's layer names."""
    if result.is_on_register:
        origins = {**origins, "pipes": origins["register"]}
    reordered = {layer for layer, origin in origins.items() if not origin.keeps_order and layer not in EQUIPMENT}
    first_rows = {layer: row for layer, row in _first_rows(result)[0].items() if layer not in reordered}
    return [
        StoredMessage(rank.name, note.text, _input_ids(note, origins), _result_rows(note, first_rows))
        for rank, notes in told(result, labels).items()
        for note in notes
    ]
