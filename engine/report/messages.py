"""A result's messages as a person reads them, in the panel, in the report and on a sheet."""

from __future__ import annotations

from ..catalogue.display import with_units
from ..catalogue.messages.note import Note, Rank, by_rank
from ..results import Result
from .labels import with_labels


def told(result: Result) -> dict[Rank, list[Note]]:
    """Return the messages of each rank in order, with the labels of parameters and the units that are shown."""
    units = result.settings.units
    return by_rank(note.reworded(with_labels(with_units(note.text, units))) for note in result.notes)
