"""The operating conditions of Gargano and Pianese (2000): their probabilities, and how many days each is given."""

from __future__ import annotations

import heapq
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Indices
from ...structure.components import Components

FEWEST_DAYS = 5


def condition_weights(unavailability: Floats) -> tuple[float, Floats]:
    """Return the probability that no unit is out, and each unit's probability of being the only one out.

    These are A_tot and the weights of eqs. 7 and 8.
    """
    log_up = np.log(np.maximum(1 - unavailability, 1e-150))
    return float(np.prod(1 - unavailability)), unavailability * np.exp(log_up.sum() - log_up)


def overall_index(total: float, intact: Floats, weights: Floats, failed: Floats) -> Floats:
    """Return ORI: the HRI of each condition, weighted by its probability (eqs.

    10 and 12). `failed` has one HRI for each of `weights` along its first axis.
    """
    return total * intact + weights @ failed


def likeliest_pairs(unavailability: Floats, count: int) -> tuple[Indices, Floats]:
    """The `count` likeliest pairs of units, and each pair's probability of being the only two out."""
    odds = unavailability / np.maximum(1 - unavailability, 1e-150)
    order = np.argsort(-odds, kind="stable")[: int((odds > 0).sum())]
    ranked = odds[order].tolist()
    pairs = list[tuple[int, int]]()
    heap = [(-ranked[i] * ranked[i + 1], i, i + 1) for i in range(len(ranked) - 1)]
    heapq.heapify(heap)
    while heap and len(pairs) < count:
        _, first, second = heapq.heappop(heap)
        pairs.append((first, second))
        if second + 1 < len(ranked):
            heapq.heappush(heap, (-ranked[first] * ranked[second + 1], first, second + 1))
    units = order[np.array(pairs, int).reshape(-1, 2)]
    return units, condition_weights(unavailability)[1][units[:, 0]] * odds[units[:, 1]]


@dataclass(frozen=True)
class Conditions:
    """The failure conditions that are studied: each unit alone, then the likeliest pairs."""

    intact: float  # the probability that no unit is out (A_tot)
    alone: Floats  # over the units: the probability of being the only one out
    units: Indices  # over the conditions: two units, the second -1 where one is out alone
    weights: Floats  # over the conditions: the probability

    def __len__(self) -> int:
        return len(self.weights)


def failure_conditions(components: Components, unavailability: Floats, pair_count: int) -> Conditions:
    """Return the conditions to study, given the `unavailability` of each component.

    A link that never fails gets a condition too, so that it has a value of hri_net.
    """
    down = components.failure(unavailability)
    intact, alone = condition_weights(down)
    singles = np.union1d(components.link_unit[components.link_unit >= 0], np.flatnonzero(down > 0))
    pairs, together = likeliest_pairs(down, pair_count)
    units = np.concatenate([np.column_stack([singles, np.full(len(singles), -1)]), pairs])
    return Conditions(intact, alone, units, np.concatenate([alone[singles], together]))


def fill_to(total: float, score: Floats, low: float, high: float) -> Floats:
    """Amounts in proportion to `score`, each held between `low` and `high`, that add up to `total` if they can."""
    score = np.maximum(score, score.max() * 1e-9 or 1)
    below = -80.0
    above = 800.0
    for _ in range(80):
        middle = (below + above) / 2
        amounts = np.exp(np.minimum(middle + np.log(score), 700)).clip(low, high)
        below, above = (middle, above) if amounts.sum() < total else (below, middle)
    return amounts


def sample_conditions(weights: Floats, count: float, seed: int) -> Floats:
    """Draw about `count` conditions, with chances in proportion to their weights.

    Returns the chance of each condition that was drawn, and 0 for the others.
    """
    chance = fill_to(count, weights, 0, 1)
    rng = np.random.default_rng([seed, 3])
    order = rng.permutation(len(weights))
    drawn = np.diff(np.floor(np.cumsum(chance[order]) + rng.random()), prepend=0) > 0
    chance[order[~drawn]] = 0
    return chance
