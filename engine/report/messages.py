"""A result's messages as a person reads them, in the panel, in the report and on a sheet."""

from __future__ import annotations

from collections.abc import Mapping

from ..catalogue.display import with_units
from ..catalogue.messages.note import Note, Rank, by_rank
from ..results import Result
from .labels import SETTING_LABELS, in_labels


def told(result: Result, labels: Mapping[str, str] | None = None) -> dict[Rank, list[Note]]:
    """Return the messages of each rank in order, with the labels of parameters and in the units that are shown.

    `labels` are those of the parameters that are not settings, by id.
    """
    units = result.settings.units
    all_labels = {**SETTING_LABELS, **(labels or {})}
    texts = (in_labels(with_units(note.text, units), all_labels) for note in result.notes)
    return by_rank(note.reworded(text) for note, text in zip(result.notes, texts))


def caveat_of(result: Result, number: str) -> str:
    """Return the sentence that must follow a figure, with a space before it, or "" if it needs none."""
    return f" This figure {result.caveats[number]}." if number in result.caveats else ""
