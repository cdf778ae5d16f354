"""Reachability by sampling, for a network too wide or too unreliable for the dynamic programme."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from statistics import NormalDist

import numpy as np

from ...arrays import Floats, Indices, Mask, share
from ...catalogue.messages.measures import REACHABILITY_SAMPLED
from ...progress import Progress
from ..isolation import Isolation
from ..system import System
from .programme import Outcome, Programme, TooWide

_Z = NormalDist().inv_cdf(0.975)
_AT_ONCE = 100_000  # the arcs and vertices of the states that are traced together


def wilson(fraction: Floats | float, count: int) -> Floats:
    """Return the distance from an observed fraction to the farther end of its 95% Wilson interval."""
    pull = _Z**2 / count
    half = np.sqrt(pull * fraction * (1 - fraction) + pull**2 / 4) / (1 + pull)
    return half + np.abs((fraction + pull / 2) / (1 + pull) - fraction)


class Sampler:
    """A solver that estimates by sampling what `Programme` computes.

    A unit's importance comes from the sampled states in which it works, and its failure alone would cut nodes off.
    """

    certified = False

    def __init__(self, system: System, failure: Floats, terminals: Indices, progress: Progress, seed: int) -> None:
        self.system = system
        self.failure = failure
        self._terminals = terminals
        self._progress = progress
        self._seed = seed
        self.count = int(np.clip(1e8 / len(system.tail), 1000, 20_000))
        self.importance_count = int(np.clip(5e6 / len(system.tail), 50, 5000))

    def _states(self, failure: Floats, count: int) -> Iterator[Mask]:
        rng = np.random.default_rng(self._seed)
        for _ in range(count):
            self._progress.check()
            yield rng.random(len(failure)) >= failure

    def _isolations(self) -> Iterator[tuple[Mask, Isolation]]:
        for up in self._states(self.failure, self.importance_count):
            yield up, Isolation(self.system.keeping(np.append(up, True)[self.system.unit]))

    def _frequencies(self, failure: Floats, count: int) -> tuple[Floats, float]:
        lost = np.zeros(len(self.system.vertex))
        connected = 0
        states = self._states(failure, count)
        while some := list(islice(states, 1 + _AT_ONCE // (len(self.system.tail) + self.system.size))):
            supplied = self.system.reached_in_each(np.array(some))[:, self.system.vertex]
            lost += (~supplied).sum(axis=0)
            connected += int(supplied[:, self._terminals].all(axis=1).sum())
        return lost / count, connected / count

    def connectivity(self, failure: Floats, count: int = 0) -> float:
        return self._frequencies(failure, count or self.count)[1]

    def loss_along(self, direction: Floats) -> Floats:
        scaled = share(direction, 1 - self.failure, 0)
        total = np.zeros(len(self.system.vertex))
        for _, isolation in self._isolations():
            total += isolation.onto_nodes(scaled)
        return total / self.importance_count

    def solve(self, weights: Floats) -> Outcome:
        lost, connectivity = self._frequencies(self.failure, self.count)
        terminal = np.bincount(self._terminals, minlength=len(weights)).astype(float)
        ups, importance, decisive = np.zeros((3, len(self.failure)))
        for done, (up, isolation) in enumerate(self._isolations()):
            self._progress.advance(done / self.importance_count)
            ups += up
            importance += isolation.total(weights)
            decisive += isolation.supplied[self._terminals].all() & (isolation.total(terminal) > 0)
        error = wilson(lost, self.count) * self.system.supplied_nodes()
        bound = max(error.max(), wilson(connectivity, self.count))
        return Outcome(lost, error, share(importance, ups), connectivity, share(decisive, ups), float(bound))


def solver_for(
    system: System, failure: Floats, terminals: Indices, progress: Progress, seed: int, weighted: bool = True
) -> Programme | Sampler:
    try:
        return Programme(system, failure, terminals, progress, weighted)
    except TooWide:
        sampler = Sampler(system, failure, terminals, progress, seed)
        error = 0.5 / sampler.importance_count**0.5
        progress.tell(REACHABILITY_SAMPLED(sampler.count, importance_count=sampler.importance_count, error=error))
        return sampler
