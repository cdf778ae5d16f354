"""Read the optional numbers of a layer that is no part of the network, such as the surroundings."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...catalogue.messages.attributes import FEATURE_BY_NUMBER
from ...catalogue.settings.reading import ReadingSettings
from ...progress import Progress
from ..model import Use, refuse_faults
from .cells import Cells
from .codes import codes_of
from .names import find_field
from .reading import Reading
from .schemas import Input


def numbers_in(
    frame: pd.DataFrame, layer: str, title: str, inputs: Mapping[str, Input], progress: Progress
) -> dict[str, Floats]:
    """Return the values of those of the `inputs` that a layer has filled, in SI. A bad value is refused."""
    reading = Reading(ReadingSettings(), progress)
    every = np.ones(len(frame), bool)

    def feature(row: int) -> str:
        return FEATURE_BY_NUMBER(layer=title, number=row + 1)

    found = {}
    for name, spec in inputs.items():
        if field := find_field(frame, name):
            codes = codes_of(frame, layer, field, reading.settings)
            cells = Cells(frame[field], every, layer, title, feature, reading, codes)
            found[name] = cells.numbers(spec, Use.RENEWAL, spec.unit)
    refuse_faults(reading.faults, Use.RENEWAL)
    return {name: own for name, own in found.items() if not np.isnan(own).all()}
