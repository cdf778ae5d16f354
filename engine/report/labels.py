"""A message names a parameter by its id, as a script does. A person also needs the label that the dialog shows."""

from __future__ import annotations

import re
from collections.abc import Mapping

from ..catalogue.display import QUOTED
from ..settings import SPECS

SETTING_LABELS = {name.upper(): spec.label for name, spec in SPECS.items()}
_ALSO_WORDS = ("CRS", "DEM")
# Not an id that has its label already, a section of an EPANET file, or a part of a file's name
_ID = re.compile(rf"{QUOTED}|(?<!” \()(?<![\w\[./\\-])([A-Z][A-Z_]+)(?![\w/\\-]|\.\w)")


def with_labels(message: str, labels: Mapping[str, str] = SETTING_LABELS) -> str:
    """`labels` are by id.

    >>> with_labels("Layer 'RUNS' has no rates. Set BREAK_RATE.")
    "Layer 'RUNS' has no rates. Set “Break rate” (BREAK_RATE)."
    """

    def named(match: re.Match[str]) -> str:
        if match[1] not in labels or match[1] in _ALSO_WORDS:
            return match[0]
        without_unit = re.sub(r" \([^()]*\)$", "", labels[match[1]])
        return f"“{without_unit}” ({match[1]})"

    return _ID.sub(named, message)
