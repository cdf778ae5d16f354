"""Read the fields that give kinds, and tell the user what each value was taken for."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...arrays import Texts
from ...catalogue.kinds import CHOICES
from ...catalogue.messages.attributes import KINDS_READ, NO_KIND_KNOWN, NOT_KNOWN, UNKNOWN_KINDS, VALUE_AND_COUNT
from ...catalogue.messages.declaring import listed
from .cells import Cells
from .words import UNKNOWN

_MOST_VALUES = 30  # a field that has more, and none that we know, holds no kinds


def read_kinds(cells: Cells, vocabulary: str) -> Texts:
    """Return the kind that each value of one field names. It is "" for a blank, and UNKNOWN for an unknown word."""
    found = cells.meanings(vocabulary)
    if np.isin(found, ("", UNKNOWN)).all() and len(set(cells.texts())) > _MOST_VALUES:
        return np.full(len(found), "", object)
    by_kind: dict[str, list[str]] = {}
    for read in cells.record(found, vocabulary):
        by_kind.setdefault(read.meaning, []).append(VALUE_AND_COUNT(read.features, value=read.value))
    if by_kind:
        kinds = (f"{(kind or NOT_KNOWN()).capitalize()}: {listed(own, _MOST_VALUES)}." for kind, own in by_kind.items())
        cells.reading.progress.tell(KINDS_READ(where=cells.where, kinds=" ".join(kinds)))
    return found


def kinds_of_features(fields: Sequence[Cells], vocabulary: str, size: int) -> Texts:
    """Return each feature's kind, or "" if no field gives one.

    The first field that gives a special kind decides. So a "gate valve" whose function is "hydrant" is a hydrant valve.
    """
    usual = CHOICES[vocabulary][0]
    by_field = [read_kinds(cells, vocabulary) for cells in fields]
    kinds = np.full(size, "", object)
    for found in by_field:
        kinds = np.where(np.isin(kinds, ("", usual)) & ~np.isin(found, ("", UNKNOWN)), found, kinds)
    for cells, found in zip(fields, by_field):
        is_unexplained = (found == UNKNOWN) & (kinds == "") & cells.counts
        if is_unexplained.any():
            # If no value is known, the field may well be about something else, such as the material.
            message = NO_KIND_KNOWN if np.isin(found, ("", UNKNOWN)).all() else UNKNOWN_KINDS
            cells.tell(message, is_unexplained, examples=cells.examples(is_unexplained), usual=usual)
    return kinds
