"""Match the pipes whose ids agree. Two systems that number their pipes from 1 share many ids by chance."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely

from ...arrays import Indices, sums
from .sides import Side

_NEAR_REACHES = 3  # pipes of one id are near each other within this many times MATCH_M
_SAME_LENGTH = 0.1
_SAME_LENGTH_M = 3


class SameIds(NamedTuple):
    """For each of the register's lines, the model's line that has its id, or -1."""

    namesake: Indices
    whole: Indices  # only where the two pipes also have the same length and place, so that neither was split or merged


def same_ids(model: Side, register: Side, reach: float, is_drawn: bool) -> SameIds:
    """Return the pipes that have the same id. There are none unless most of them also lie in the same place.

    If the model is not drawn, most must have the same length instead.
    """
    ids = pd.Series(np.arange(len(model.id)), model.id)
    unique = ids[~ids.index.duplicated(keep=False) & (ids.index != "")]
    namesake = unique.reindex(register.id).fillna(-1).to_numpy(int)
    own = np.flatnonzero(namesake >= 0)
    line = namesake[own]
    drawn = np.nan_to_num(shapely.length(model.geometry[line]))
    length = sums(line, register.length[own])[line] if len(own) else drawn
    lengths = (model.length[line], drawn) if is_drawn else (model.length[line],)
    is_as_long = np.any([np.abs(length - other) <= _SAME_LENGTH * other + _SAME_LENGTH_M for other in lengths], axis=0)
    none = np.full(len(namesake), -1)
    if not is_drawn:
        return SameIds(namesake, namesake) if 2 * is_as_long.sum() > len(own) else SameIds(none, none)
    near_m = _NEAR_REACHES * reach
    tips = shapely.get_point(register.geometry[own, None], [0, -1])
    is_near = (shapely.distance(tips, model.geometry[line, None]) <= near_m).all(axis=1)
    touches = shapely.distance(register.geometry[own], model.geometry[line]) <= reach
    if 2 * ((is_near & is_as_long) | (is_near & touches)).sum() <= len(own):
        return SameIds(none, none)
    is_whole = is_as_long & ~np.isin(line, line[~is_near])
    whole = none.copy()
    whole[own[is_whole]] = line[is_whole]
    return SameIds(namesake, whole)
