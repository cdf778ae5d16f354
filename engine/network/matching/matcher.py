"""Match a model's lines to a register's: by id, then by position, and then along the register's connections."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely
from scipy.spatial import cKDTree

from ...arrays import Floats, Indices, Mask, pair_keys, run_starts, share, sums
from ...catalogue.messages.matching import (
    IDS_AGREE,
    MODEL_IS_ELSEWHERE,
    MODEL_IS_OFFSET,
    NO_IDS_AGREE,
)
from ...errors import InputError
from ...progress import Progress
from ..geometry import coordinates, middles
from .by_id import same_ids
from .by_position import Pairs, assign, candidates, scores
from .by_route import Router, step_nodes
from .offset import moved_onto
from .sides import Side
from .steps import Steps, steps_of

_STEP_M = 4
_SHORT_M = 2 * _STEP_M  # a stretch of this length is within the error of the steps
_LEFT_OVER = 0.03  # of a model's line; with more than this, a route is looked for
_SLIVER = 0.3  # of each of two lines
_ELSEWHERE_M = 200
_LEAST_NEAR = 0.05  # of the lines of one side


class _Placed(NamedTuple):
    """For each step of the register, the model's line that it is on, or -1, and the score of that."""

    line: Indices
    score: Floats


def _refuse_if_elsewhere(model: Side, register: Side, steps: Steps) -> None:
    """Raise an InputError unless a part of either side lies near the other. One may cover only a district."""
    of_model = steps_of(model.geometry, _ELSEWHERE_M).middle
    of_register = coordinates(middles(register.geometry))
    to_register = cKDTree(steps.middle).query(of_model)[0]
    to_model = cKDTree(of_model).query(of_register[~np.isnan(of_register[:, 0])])[0]
    if max(np.mean(gaps <= _ELSEWHERE_M) for gaps in (to_register, to_model)) < _LEAST_NEAR:
        raise InputError(MODEL_IS_ELSEWHERE(km=float(np.median(to_register)) / 1000))


def _routed(
    placed: _Placed, model: Side, register: Side, steps: Steps, lines: Indices, namesake: Indices, reach: float
) -> None:
    """Put these lines of the model on routes. A line without a route keeps the steps that no route has taken."""
    if not len(lines):
        return
    router = Router(register, steps, (placed.line < 0) | np.isin(placed.line, lines), namesake, reach)
    routes = router.routes(model, lines)
    placed.line[np.isin(placed.line, list(routes))] = -1
    for line, (route, score) in routes.items():
        placed.line[route] = line
        placed.score[route] = score


def _drop_slivers(placed: _Placed, register: Side, steps: Steps, drawn: Floats) -> None:
    """Free the steps that touch a model's line only by chance, such as those of a branch or a service beside it."""
    own = np.flatnonzero(placed.line >= 0)
    line = placed.line[own]
    length = steps.length[own]
    row = register.row[steps.line]
    both = np.unique(pair_keys(row[own], line, len(drawn)), return_inverse=True)[1]
    overlap = sums(both, length)[both]
    shortest = np.minimum(sums(row, steps.length)[row[own]], drawn[line])
    is_main = register.is_main[steps.line[own]]
    is_beside_a_main = ~is_main & (sums(line, length * is_main)[line] > drawn[line] / 2)
    placed.line[own[is_beside_a_main | ((overlap < _SHORT_M) & (overlap < _SLIVER * shortest))]] = -1


def _fill_gaps(placed: _Placed, steps: Steps, reach: float) -> None:
    """Put each short stretch that is left over on the model's line of the step before or after it."""
    is_left = placed.line < 0
    stretch = (run_starts(is_left + 2 * steps.line)).cumsum()
    left_m = sums(stretch, steps.length)[stretch]
    is_gap = is_left & (left_m <= np.minimum(reach, sums(steps.line, steps.length * ~is_left)[steps.line]))
    by_line = pd.Series(np.where(is_left, np.nan, np.arange(len(is_left)))).groupby(steps.line)
    neighbour = by_line.ffill().fillna(by_line.bfill())[is_gap].to_numpy(int)
    placed.line[is_gap] = placed.line[neighbour]
    placed.score[is_gap] = placed.score[neighbour]


def _fill_short_lines(placed: _Placed, register: Side, steps: Steps, pairs: Pairs) -> None:
    """Put each very short main between two matched ones on its cheapest pair, although that place is taken."""
    is_matched_node = np.zeros(register.nodes.max() + 1 + len(steps.line), bool)
    is_matched_node[step_nodes(steps, register)[placed.line >= 0]] = True
    is_short = steps.line_lengths(len(register.row)) <= _SHORT_M
    is_wanted = (is_short & register.is_main & is_matched_node[register.nodes].all(axis=1))[steps.line]
    own = pairs.take((is_wanted & (placed.line < 0))[pairs.step])
    dearest_first = own.take(np.argsort(-own.cost, kind="stable"))
    placed.line[dearest_first.step] = dearest_first.line
    placed.score[dearest_first.step] = 0.5


def _by_place(model: Side, register: Side, steps: Steps, reach: float, progress: Progress) -> _Placed:
    _refuse_if_elsewhere(model, register, steps)
    moved, offset = moved_onto(model.geometry, register.geometry[register.is_main], reach)
    if offset >= 1:
        progress.tell(MODEL_IS_OFFSET(offset=offset))
    model = replace(model, geometry=moved)
    namesake, whole = same_ids(model, register, reach, is_drawn=True)
    if (namesake >= 0).any():
        progress.tell(IDS_AGREE(len(set(register.row[namesake >= 0]))))
    placed = _Placed(whole[steps.line], np.ones(len(steps.line)))
    progress.advance(0.2)

    pairs, drawn = candidates(model, register, steps, namesake, reach)
    pairs = pairs.take((placed.line[pairs.step] < 0) & ~np.isin(pairs.line, whole))
    is_taken, left_m = assign(pairs, steps, drawn)
    placed.line[pairs.step[is_taken]] = pairs.line[is_taken]
    placed.score[pairs.step[is_taken]] = scores(pairs, is_taken)
    progress.advance(0.6)

    needs_route = (left_m > np.maximum(_SHORT_M, _LEFT_OVER * drawn)) | (model.is_straightened & (drawn > reach))
    _routed(placed, model, register, steps, np.setdiff1d(np.flatnonzero(needs_route), whole), namesake, reach)
    _drop_slivers(placed, register, steps, drawn)
    _fill_gaps(placed, steps, reach)
    _fill_short_lines(placed, register, steps, pairs)
    return placed


def _table(model_row: Indices, asset_row: Indices, length: Floats, score: Floats) -> pd.DataFrame:
    rows = pd.DataFrame({"model": model_row, "asset": asset_row, "length_m": length, "score": score * length})
    table = rows[length > 0].groupby(["model", "asset"], as_index=False).sum()
    return table.assign(score=table["score"] / table["length_m"])


def match(model: Side, register: Side, is_drawn: bool, reach: float, progress: Progress) -> pd.DataFrame:
    """Return the matches, with the rows of the `model` and of the `asset`, the asset's `length_m` and a `score`.

    If the model is not drawn in its real place, only the ids can be used.
    """
    steps = steps_of(register.geometry, _STEP_M)
    if not (is_drawn and len(steps.line) and np.nansum(shapely.length(model.geometry))):
        line = same_ids(model, register, reach, is_drawn=False).whole
        own: Mask = line >= 0
        if not own.any():
            raise InputError(NO_IDS_AGREE())
        return _table(model.row[line[own]], register.row[own], register.length[own], np.ones(own.sum()))
    placed = _by_place(model, register, steps, reach, progress)
    own = placed.line >= 0
    stated_a_metre = share(register.length, steps.line_lengths(len(register.row)), 0)
    length = steps.length * stated_a_metre[steps.line]
    return _table(model.row[placed.line[own]], register.row[steps.line[own]], length[own], placed.score[own])
