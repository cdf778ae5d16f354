"""Put each step of the register on the model's pipe that runs along it.

A pair's cost grows with its distance, its angle and its difference in diameter. The cheapest pairs are taken first, and
each metre of the model takes only one of the register's lines. So of two mains in one street, each finds its own.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ...arrays import Floats, Indices, Mask, pair_keys, run_starts, share, sums
from ..model import Columns
from .sides import Side, size_difference
from .steps import Steps, steps_of

_MODEL_STEP_M = 30
_LEAST_COSINE = 0.7  # 45 degrees
_OVERSHOOT_M = 2  # beyond the end of the model's pipe
# The costs
_A_METRE = 0.25
_A_RIGHT_ANGLE = 4
_OTHER_SIZE = 1.2
_NO_MAIN = 1
_DRAWN_TOO_SHORT = 0.5  # a pipe whose bends were left out may lie along another main by chance
_SAME_ID = -3
_CLOSE_RIVAL = 0.25  # another pipe that costs only this much more makes a match doubtful
_COST_A_SCORE = 1.5  # the score falls to 37% with this cost


@dataclass(frozen=True, eq=False)
class Pairs(Columns):
    """The pairs of a step of the register and a model's line that may be the same pipe."""

    step: Indices
    line: Indices
    along: Floats  # the model's line, in metres
    half: Floats  # of the length that the step covers there
    cost: Floats


def _projected(steps: Steps, of_model: Steps, reach: float) -> Pairs:
    """Return the pairs that are near and parallel, each at its nearest place. The cost is that of the geometry."""
    radius = reach + _MODEL_STEP_M / 2
    near = cKDTree(steps.middle).sparse_distance_matrix(cKDTree(of_model.middle), radius, output_type="ndarray")
    step, other = near["i"], near["j"]
    from_start = steps.middle[step] - of_model.start[other]
    ahead = (from_start * of_model.direction[other]).sum(axis=1)
    within = ahead.clip(0, of_model.length[other])
    gap = np.linalg.norm(from_start - within[:, None] * of_model.direction[other], axis=1)
    cosine = np.abs((steps.direction[step] * of_model.direction[other]).sum(axis=1))
    overshoot = np.maximum((within - ahead) * of_model.is_first[other], (ahead - within) * of_model.is_last[other])
    cost = _A_METRE * gap + _A_RIGHT_ANGLE * (1 - cosine)
    pairs = Pairs(step, of_model.line[other], of_model.along[other] + within, steps.length[step] * cosine / 2, cost)
    pairs = pairs.take((gap <= reach) & (cosine >= _LEAST_COSINE) & (overshoot <= _OVERSHOOT_M))
    keys = pair_keys(pairs.step, pairs.line, of_model.line.max() + 1)
    order = np.lexsort((pairs.cost, keys))
    return pairs.take(order[run_starts(keys[order])])


def candidates(model: Side, register: Side, steps: Steps, namesake: Indices, reach: float) -> tuple[Pairs, Floats]:
    """Return the possible pairs, and the drawn length of each of the model's lines.

    A pair's cost is evened out with the mean over its two lines, so that a line does not hop between two neighbours.
    """
    of_model = steps_of(model.geometry, _MODEL_STEP_M)
    drawn = of_model.line_lengths(len(model.row))
    pairs = _projected(steps, of_model, reach)
    own = steps.line[pairs.step]
    cost = (
        pairs.cost
        + _OTHER_SIZE * size_difference(register.diameter[own], model.diameter[pairs.line])
        + _NO_MAIN * ~register.is_main[own]
        + _DRAWN_TOO_SHORT * model.is_straightened[pairs.line]
        + _SAME_ID * (namesake[own] == pairs.line)
    )
    both = np.unique(pair_keys(own, pairs.line, len(model.row)), return_inverse=True)[1]
    mean = share(sums(both, cost), sums(both, np.ones(len(both))))[both]
    return pairs.changed(cost=((cost + mean) / 2).round(6)), drawn


def assign(pairs: Pairs, steps: Steps, drawn: Floats) -> tuple[Mask, Floats]:
    """Take the cheapest pairs first. Return a mask of the pairs taken, and the metres left of each model's line."""
    metres = np.ceil(drawn).astype(int)
    first = metres.cumsum() - metres

    def metre_at(along: Floats) -> list[int]:
        return (first[pairs.line] + along.astype(int).clip(0, metres[pairs.line] - 1)).tolist()

    centre, low, high = (metre_at(pairs.along + side * (pairs.half - 0.5).clip(0)) for side in (0, -1, 1))
    step, own = pairs.step.tolist(), steps.line[pairs.step].tolist()
    owner = [-1] * int(metres.sum())
    is_placed = [False] * len(steps.line)
    taken = []
    for pair in np.lexsort((pairs.line, own, pairs.cost)).tolist():
        if not is_placed[step[pair]] and owner[centre[pair]] in (-1, own[pair]):
            is_placed[step[pair]] = True
            owner[low[pair] : high[pair] + 1] = [own[pair]] * (high[pair] + 1 - low[pair])
            taken.append(pair)
    is_taken = np.zeros(len(pairs), bool)
    is_taken[taken] = True
    return is_taken, drawn - sums(pairs.line[is_taken], 2 * pairs.half[is_taken], len(drawn))


def scores(pairs: Pairs, is_taken: Mask) -> Floats:
    """Return a score from 0 to 1 for each pair that was taken. It is halved if another pipe fits nearly as well."""
    rival = np.full(pairs.step.max(initial=0) + 1, np.inf)
    np.minimum.at(rival, pairs.step[~is_taken], pairs.cost[~is_taken])
    taken = pairs.take(is_taken)
    is_doubtful = rival[taken.step] < taken.cost + _CLOSE_RIVAL
    return np.exp(-taken.cost.clip(0) / _COST_A_SCORE) * np.where(is_doubtful, 0.45, 1)
