"""Read a plan back from its layers: either its jobs, or its pipes."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..arrays import Floats, Texts
from ..catalogue.settings.values import id_list
from ..network.attributes import values
from ..network.attributes.cells import mapped
from ..network.attributes.names import find_field

_SHAPEFILE_BYTES = 254


def _number(value: object) -> float:
    try:
        return values.number(value)[0]
    except ValueError:
        return np.nan


def numbers_in(frame: pd.DataFrame, name: str) -> Floats:
    """Return the numbers in a field, with NaN where there is none. A text file may have turned them into text."""
    field = find_field(frame, name)
    return np.array(mapped(frame[field], _number), float) if field else np.full(len(frame), np.nan)


def texts_in(frame: pd.DataFrame, name: str) -> Texts:
    field = find_field(frame, name)
    return np.array(mapped(frame[field], values.text) if field else [""] * len(frame), object)


def is_plan(frame: pd.DataFrame) -> bool:
    return all(find_field(frame, name) for name in ("plan_job", "plan_year"))


def is_job_list(frame: pd.DataFrame) -> bool:
    """Return whether a row is a job, and not a pipe."""
    return is_plan(frame) and find_field(frame, "pipes") is not None and find_field(frame, "rate_after") is None


def is_cut_short(text: str) -> bool:
    """Return whether a text has just the length to which a shapefile cuts it. A space at its end may be lost too."""
    return len(text.encode()) in (_SHAPEFILE_BYTES - 1, _SHAPEFILE_BYTES)


def whole_sentences(text: str) -> str:
    """Return a text without a last sentence that a shapefile has cut short."""
    return text[: text.rfind(". ") + 1] if is_cut_short(text) and not text.endswith(".") else text


def pipes_named(frame: pd.DataFrame) -> list[list[str]]:
    """Return the ids that each row has in the field "pipes"."""
    return [id_list(text) for text in texts_in(frame, "pipes")]
