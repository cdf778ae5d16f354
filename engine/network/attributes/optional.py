"""Read the optional fields that only one analysis needs, such as those of the surroundings."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...catalogue.messages.attributes import FEATURE_BY_NUMBER
from ...catalogue.settings.reading import ReadingSettings
from ...progress import Progress
from ..model import Use, refuse_faults
from . import values
from .cells import Cells, mapped
from .codes import codes_of
from .names import find_field
from .reading import Reading
from .schemas import Input


def texts_in(frame: pd.DataFrame, inputs: Mapping[str, Input]) -> dict[str, list[str]]:
    """Return the texts of each of the `inputs`. They are empty where a layer has no field, or only a placeholder."""
    found = {}
    for name, spec in inputs.items():
        field = next(filter(None, (find_field(frame, own) for own in (name, *spec.others.split()))), None)
        texts = mapped(frame[field], values.text) if field else [""] * len(frame)
        found[name] = ["" if values.is_placeholder(text) else text for text in texts]
    return found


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
