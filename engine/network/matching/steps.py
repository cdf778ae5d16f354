"""Divide lines into short straight steps. All coordinates are in metres."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ...arrays import Floats, Indices, Mask, Shapes, run_starts, sums


@dataclass(frozen=True)
class Steps:
    """The steps of some lines, in order along each line. Each array is over the steps."""

    line: Indices
    start: Floats  # (steps, 2)
    end: Floats

    @cached_property
    def length(self) -> Floats:
        return np.linalg.norm(self.end - self.start, axis=1)

    @cached_property
    def middle(self) -> Floats:
        return (self.start + self.end) / 2

    @cached_property
    def direction(self) -> Floats:
        return (self.end - self.start) / self.length[:, None]

    @cached_property
    def is_first(self) -> Mask:
        return run_starts(self.line)

    @cached_property
    def is_last(self) -> Mask:
        return np.roll(self.is_first, -1)

    @cached_property
    def along(self) -> Floats:
        """How far along its line each step starts."""
        before = self.length.cumsum() - self.length
        return before - before[np.searchsorted(self.line, self.line)]

    def line_lengths(self, count: int) -> Floats:
        return sums(self.line, self.length, count)


def steps_of(lines: Shapes, longest: float) -> Steps:
    """Divide single lines into steps of at most this length. A line that is missing or has no length gets none."""
    xy, owner = shapely.get_coordinates(lines, return_index=True)
    extent = np.diff(xy, axis=0)
    counts = np.ceil(np.linalg.norm(extent, axis=1).round(6) / longest).astype(int) * (np.diff(owner) == 0)
    vertex = np.repeat(np.arange(len(counts)), counts)
    place = np.arange(len(vertex)) - (counts.cumsum() - counts)[vertex]
    stride = extent[vertex] / counts[vertex, None]
    start = xy[vertex] + place[:, None] * stride
    return Steps(owner[vertex], start, start + stride)
