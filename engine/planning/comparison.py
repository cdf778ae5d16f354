"""The differences between two sets of results on the same features."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
import shapely

from ..errors import InputError
from ..fields import DIFFERENCES
from ..network.ground import shapes
from ..network.layers import values
from ..network.layers.attributes import find_field, mapped
from ..network.layers.schemas import INPUTS
from ..progress import Progress
from ..results import Result
from ..settings import Settings


def _keys(before: Any, after: Any) -> tuple[list[Any], list[Any], str]:
    """The first id field that is filled and unique in both; else the geometry.

    Ids that the builder made up may shift.
    """
    for name in ("id", *INPUTS["pipes"]["id"].others.split()):
        columns = [find_field(frame, name) for frame in (before, after)]
        if all(columns):
            old, new = (mapped(frame[column], values.text) for frame, column in zip((before, after), columns))
            if all(
                all(keys) and len(set(keys)) == len(keys) and not any(key.startswith("node_") for key in keys)
                for keys in (old, new)
            ):
                return old, new, f"the field '{columns[1]}'"
    crs = getattr(after, "crs", None)
    digits = 7 if crs is not None and crs.is_geographic else 2
    old, new = (
        shapely.to_wkt(shapely.normalize(shapes(frame, crs)), rounding_precision=digits).tolist()
        for frame in (before, after)
    )
    if not any(old) or not any(new):
        raise InputError("The two layers share no unique id field, and have no geometry to pair their features by.")
    # Features that lie on each other pair in their order.
    old, new = (
        list(zip(keys, pd.Series(keys).fillna("").groupby(pd.Series(keys).fillna("")).cumcount()))
        for keys in (old, new)
    )
    return old, new, "their geometry"


def compare(before: Any, after: Any, progress: Progress | None = None) -> Result:
    """After minus before, for each result field that both frames have. `result.frame("features")` holds them."""
    progress = progress or Progress()
    shared = [name for name in DIFFERENCES if find_field(before, name) and find_field(after, name)]
    if not shared:
        raise InputError(
            "The two layers have no result field in common. Choose two junction layers, or two pipe layers, from "
            "the same analysis."
        )
    old, new, how = _keys(before, after)
    place = {key: row for row, key in enumerate(old)}
    row = np.array([place.get(key, -1) for key in new], int)
    paired = int((row >= 0).sum())
    if not paired:
        raise InputError(
            f"No feature of the two layers can be paired by {how}. They must be results for the same network."
        )

    def numbers(frame: Any, name: str) -> Any:
        return pd.to_numeric(frame[find_field(frame, name)], errors="coerce").astype(float).to_numpy()

    differences = {
        DIFFERENCES[name]: numbers(after, name) - np.append(numbers(before, name), np.nan)[row] for name in shared
    }
    progress.note(f"{paired} features were paired by {how}.")
    if len(old) + len(new) > 2 * paired:
        progress.warn(
            f"{len(new) - paired} features are new, and their differences are NULL; {len(old) - paired} are gone."
        )
    numbers_returned = {"COMPARED": paired, "UNPAIRED": len(old) + len(new) - 2 * paired}
    return Result(
        "compare",
        after.attrs.get("name", "after"),
        Settings(),
        {"features": after},
        {},
        {"features": differences},
        numbers_returned,
        notes=tuple(progress.notes),
    )
