"""The record of a run through time."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Integers


class Steps(NamedTuple):
    """What happened in each of a run's uneven steps."""

    start: Integers  # over the steps, in seconds
    seconds: Integers  # over the steps
    delivery: Floats  # (steps, demand junctions)
    quality: Floats  # (steps, demand junctions); of no width where quality is not followed
    pressure: Floats  # (steps, observed nodes); minus infinity where no source reaches the node
    level: Floats  # (steps, tanks)
    flow: Floats  # (steps, metered links), in m³/s

    def at(self, times: Integers | Sequence[int]) -> Indices:
        """The step that each of these times lies in."""
        return np.searchsorted(self.start, times, "right") - 1

    def lowest_levels(self, until: int) -> Floats:
        """Return each tank's lowest level up to this time."""
        return self.level[self.start <= until].min(axis=0)


def joined(parts: list[Steps]) -> Steps:
    return parts[0] if len(parts) == 1 else Steps(*map(np.concatenate, zip(*parts)))


def carried_on(steps: Steps, until: int, grid: int) -> Steps:
    """Return the steps with the last one repeated up to the time `until`, in steps that end on the grid."""
    halt = int(steps.start[-1] + steps.seconds[-1])
    if halt >= until:
        return steps
    later = np.arange(halt - halt % grid, until + grid, grid).clip(halt, until)
    last = np.full(len(later) - 1, -1)
    return joined([steps, Steps(later[:-1], np.diff(later), *(values[last] for values in steps[2:]))])
