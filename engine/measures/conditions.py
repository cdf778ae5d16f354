"""The operating conditions of Gargano and Pianese (2000): their probabilities, and how many days each is given."""

from __future__ import annotations

import heapq

import numpy as np

from ..arrays import Array

FEWEST_DAYS = 5


def condition_weights(unavailability: Array) -> tuple[float, Array]:
    """A_tot (eq. 7), and each unit's probability of being the only one out (eq. 8)."""
    log_up = np.log(np.maximum(1 - unavailability, 1e-150))
    return float(np.prod(1 - unavailability)), unavailability * np.exp(log_up.sum() - log_up)


def overall_index(total: float, intact: Array, weights: Array, failed: Array) -> Array:
    """Eqs. 10 and 12. `failed` has one HRI for each of `weights` along its first axis."""
    return total * intact + weights @ failed


def likeliest_pairs(unavailability: Array, count: int) -> tuple[Array, Array]:
    """The `count` likeliest pairs of units, and each pair's probability of being the only two out."""
    odds = unavailability / np.maximum(1 - unavailability, 1e-150)
    order = np.argsort(-odds, kind="stable")[: int((odds > 0).sum())]
    ranked, pairs = odds[order].tolist(), list[tuple[int, int]]()
    heap = [(-ranked[i] * ranked[i + 1], i, i + 1) for i in range(len(ranked) - 1)]
    heapq.heapify(heap)
    while heap and len(pairs) < count:
        _, first, second = heapq.heappop(heap)
        pairs.append((first, second))
        if second + 1 < len(ranked):
            heapq.heappush(heap, (-ranked[first] * ranked[second + 1], first, second + 1))
    units = order[np.array(pairs, int).reshape(-1, 2)]
    return units, condition_weights(unavailability)[1][units[:, 0]] * odds[units[:, 1]]


def fill_to(total: float, score: Array, low: float, high: float) -> Array:
    """Amounts in proportion to `score`, each held between `low` and `high`, that add up to `total` if they can."""
    score, below, above = np.maximum(score, score.max() * 1e-9 or 1), -80.0, 800.0
    for _ in range(80):
        middle = (below + above) / 2
        amounts = np.exp(np.minimum(middle + np.log(score), 700)).clip(low, high)
        below, above = (middle, above) if amounts.sum() < total else (below, middle)
    return amounts


def sample_conditions(weights: Array, count: float, seed: int) -> Array:
    """Each condition's probability of being drawn, in proportion to its weight; 0 for those that were not."""
    chance, random = fill_to(count, weights, 0, 1), np.random.default_rng([seed, 3])
    order = random.permutation(len(weights))
    drawn = np.diff(np.floor(np.cumsum(chance[order]) + random.random()), prepend=0) > 0
    chance[order[~drawn]] = 0
    return chance
