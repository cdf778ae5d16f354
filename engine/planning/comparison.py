"""The differences between two sets of results on the same features."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

import numpy as np
import pandas as pd
import pyproj
import shapely

from ..arrays import with_blank
from ..catalogue.fields import DIFFERENCES
from ..catalogue.messages.planning.plans import (
    BY_FIELD,
    BY_GEOMETRY,
    NO_COMMON_RESULT,
    NOTHING_PAIRED,
    NOTHING_TO_PAIR_BY,
    PAIRED,
    PIPE_LISTS_CUT,
    UNPAIRED,
)
from ..errors import InputError
from ..measures.findings import Findings, merged
from ..network.attributes import values
from ..network.attributes.cells import as_numbers, mapped
from ..network.attributes.names import find_field
from ..network.attributes.schemas import INPUTS
from ..network.geometry import crs_of, shapes
from ..progress import Progress
from ..results import Result
from ..settings import Settings
from .plan_changes import ADDED, DROPPED, MOVED, plan_changes, plan_pipes
from .plan_layers import is_cut_short, is_job_list, is_plan, texts_in


def _are_ids(keys: list[str]) -> bool:
    """Filled and unique, and none that the builder made up, as those may shift."""
    return all(keys) and len(set(keys)) == len(keys) and not any(key.startswith("node_") for key in keys)


def _places(frame: pd.DataFrame, crs: pyproj.CRS | None) -> list[Hashable]:
    """A key for each geometry. Features that lie on each other pair in their order."""
    digits = 7 if crs is not None and crs.is_geographic else 2
    texts = pd.Series(shapely.to_wkt(shapely.normalize(shapes(frame, crs)), rounding_precision=digits)).fillna("")
    if not any(texts):
        raise InputError(NOTHING_TO_PAIR_BY())
    return list(zip(texts, texts.groupby(texts).cumcount()))


def _keys(before: pd.DataFrame, after: pd.DataFrame) -> tuple[Sequence[Hashable], Sequence[Hashable], str]:
    """The first id field that serves in both; else the geometry."""
    for name in ("id", *INPUTS["pipes"]["id"].others.split()):
        old_field = find_field(before, name)
        new_field = find_field(after, name)
        if old_field and new_field:
            old = mapped(before[old_field], values.text)
            new = mapped(after[new_field], values.text)
            if _are_ids(old) and _are_ids(new):
                return old, new, BY_FIELD(field=new_field)
    return _places(before, crs_of(after)), _places(after, crs_of(after)), BY_GEOMETRY()


def _differences(before: pd.DataFrame, after: pd.DataFrame, progress: Progress) -> Findings:
    shared = [name for name in DIFFERENCES if find_field(before, name) and find_field(after, name)]
    if not shared:
        raise InputError(NO_COMMON_RESULT())
    old, new, how = _keys(before, after)
    row_of = {key: row for row, key in enumerate(old)}
    old_row = np.array([row_of.get(key, -1) for key in new], int)
    paired = int((old_row >= 0).sum())
    if not paired:
        raise InputError(NOTHING_PAIRED(how=how))
    differences = {}
    for name in shared:
        was = with_blank(as_numbers(before[find_field(before, name)]), np.nan)[old_row]
        differences[DIFFERENCES[name]] = as_numbers(after[find_field(after, name)]) - was
    progress.tell(PAIRED(paired, how=how))
    unpaired = len(old) + len(new) - 2 * paired
    if unpaired:
        counts = {"new": len(new) - paired, "gone": len(old) - paired}
        features = {"features": np.flatnonzero(old_row < 0)}
        progress.tell(UNPAIRED(unpaired, share=unpaired / (unpaired + paired), features=features, **counts))
    return Findings(features={"features": differences}, numbers={"COMPARED": paired, "UNPAIRED": unpaired})


def _with_whole_lists(frame: pd.DataFrame, other: pd.DataFrame, progress: Progress) -> pd.DataFrame:
    """Return the jobs, with each list of pipes that a shapefile has cut short completed from the other plan."""
    lists = texts_in(frame, "pipes")
    if not is_job_list(frame) or not is_cut_short(max(lists, key=len, default="")):
        return frame
    others = texts_in(other, "pipes")
    cut = np.flatnonzero([is_cut_short(text) for text in lists])
    for row in cut:
        lists[row] = next((text for text in others if text.startswith(lists[row])), lists[row].rpartition(",")[0])
    progress.tell(PIPE_LISTS_CUT(len(cut), layer=frame.attrs.get("name", "jobs")))
    return frame.assign(**{str(find_field(frame, "pipes")): lists})


def _of_plans(before: pd.DataFrame, after: pd.DataFrame, progress: Progress) -> Findings:
    """Return the jobs that differ between two plans. A list of jobs knows its pipes only by their ids."""
    old: Sequence[Hashable]
    new: Sequence[Hashable]
    if is_job_list(before) or is_job_list(after):
        before, after = _with_whole_lists(before, after, progress), _with_whole_lists(after, before, progress)
        old, new = (texts_in(frame, "id").tolist() for frame in (before, after))
    else:
        old, new, _ = _keys(before, after)
    crs = crs_of(after)
    changes = plan_changes(plan_pipes(before, old, crs), plan_pipes(after, new, crs), crs, progress)
    counts = {f"JOBS_{kind.upper()}": int((changes["change"] == kind).sum()) for kind in (ADDED, DROPPED, MOVED)}
    return Findings(numbers=counts, tables={"changes": changes})


def compare(before: pd.DataFrame, after: pd.DataFrame, progress: Progress | None = None) -> Result:
    """Find what changed between two results on the same features.

    Features are paired by the first id field that is filled and unique in both, or else by their geometry.

    Parameters
    ----------
    before, after : DataFrame
        The junctions of two results, or their pipes. Or the jobs of two renewal plans.
    progress : Progress, optional

    Returns
    -------
    Result
        ``frame("features")`` is `after`, with after minus before for each result field that both have, as `d_nsr`,
        `d_risk_m3y` and so on. A feature that is new has NULL. For two renewal plans, the table "changes" lists the
        jobs that were added, dropped or moved, and why. Their pipes give fuller reasons than their jobs do.

    Raises
    ------
    InputError
        If the two share no result field, or no feature.

    Examples
    --------
    A link across the rhombus makes its far corner easier to reach.

    >>> from mainstay.engine import compare, example, reachability
    >>> before = reachability(example("deuerlein_rhombus")).junctions
    >>> after = reachability(example("deuerlein_bridge")).junctions
    >>> changes = compare(before, after).frame("features").set_index("id")
    >>> print(round(changes.loc["d", "d_reach"], 4))
    0.0466
    """
    progress = (progress or Progress()).begin()
    if not (is_plan(before) and is_plan(after)):
        found = _differences(before, after, progress)
    elif is_job_list(before) or is_job_list(after):
        found = _of_plans(before, after, progress)
    else:
        found = merged(_differences(before, after, progress), _of_plans(before, after, progress))
    return Result(
        analysis="compare",
        name=after.attrs.get("network") or after.attrs.get("name", "after"),
        settings=Settings(),
        frames={"features": after},
        ids={},
        values={"features": found.features.get("features", {})},
        numbers=found.numbers,
        tables=found.tables,
        notes=tuple(progress.notes),
    )
