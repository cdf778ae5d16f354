"""Add the labels of parameters to a message.

A message names a parameter by its id, as a script does. A person needs the label from the dialog.
"""

from __future__ import annotations

import re
from collections.abc import Mapping

from ..catalogue.display import QUOTED
from ..catalogue.messages.note import Rank
from ..catalogue.messages.running import ASSUMED, CHECK_THIS, DETAILS
from ..settings import SPECS

SETTING_LABELS = {name.upper(): spec.label for name, spec in SPECS.items()}
_ALSO_WORDS = ("CRS", "DEM")
# Not an id that has its label already, a section of an EPANET file, or a part of a file's name
_ID = re.compile(rf"{QUOTED}|(?<!” \()(?<![\w\[./\\-])([A-Z][A-Z_]+)(?![\w/\\-]|\.\w)")
_ID_AFTER_LABEL = re.compile(rf"{QUOTED}|” \(([A-Z][A-Z_]+)\)")


def with_labels(message: str, labels: Mapping[str, str] = SETTING_LABELS) -> str:
    """Put each parameter's label before its id. `labels` are by id.

    >>> with_labels("Layer 'RUNS' has no rates. Set BREAK_RATE.")
    "Layer 'RUNS' has no rates. Set “Break rate” (BREAK_RATE)."
    """

    def named(match: re.Match[str]) -> str:
        if match[1] not in labels or match[1] in _ALSO_WORDS:
            return match[0]
        without_unit = re.sub(r" \([^()]*\)$", "", labels[match[1]])
        return f"“{without_unit}” ({match[1]})"

    return _ID.sub(named, message)


def in_labels(message: str, labels: Mapping[str, str] = SETTING_LABELS) -> str:
    """Put each parameter's label in place of its id, for a reader who writes no scripts.

    >>> in_labels("Set BREAK_RATE.")
    'Set “Break rate”.'
    """
    return _ID_AFTER_LABEL.sub(lambda match: "”" if match[1] else match[0], with_labels(message, labels))


def heading(rank: Rank) -> str:
    """Return the heading of a rank, in the user's language."""
    return {Rank.CHECK: CHECK_THIS, Rank.ASSUMED: ASSUMED, Rank.DETAILS: DETAILS}[rank]()
