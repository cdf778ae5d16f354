"""The parts of a result that the summary, the pictures and the panel pick out. None of this needs matplotlib."""

from __future__ import annotations

import pandas as pd

from ...network.geometry import middles
from ...results import Result

_NOTICEABLE = 0.03  # of a tank's depth


def event_parts(result: Result) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the equipment that an event takes out as points, and its fires. A shut-off has neither."""
    nothing = result.tables["to_open"][:0]
    out = result.tables.get("out", nothing)
    equipment = out[out["kind"] != "pipe"]
    points = equipment.assign(geometry=middles(equipment["geometry"].to_numpy(object)))
    return points, result.tables.get("fires", nothing)


def charted_tanks(levels: pd.DataFrame) -> list[pd.DataFrame]:
    """Return the levels of each tank, as shares of its depth. The tank that the shut-off affects most comes first.

    If it affects none, there are none.
    """
    depth = levels["max_lvl_m"] - levels["min_lvl_m"]
    shares = levels.assign(
        filled=((levels["level_m"] - levels["min_lvl_m"]) / depth).clip(0, 1).fillna(0),
        usual=((levels["intact_m"] - levels["min_lvl_m"]) / depth).clip(0, 1).fillna(0),
    )
    change = (shares["filled"] - shares["usual"]).abs().groupby(shares["tank"], sort=False).max()
    if not (change > _NOTICEABLE).any():
        return []
    return [shares[shares["tank"] == tank] for tank in change.sort_values(ascending=False, kind="stable").index]
