"""A recorded calculation of sums of products, replayed forward for values and backward for derivatives."""

from __future__ import annotations

from array import array

import numpy as np

from ...arrays import Column, Indices, groups


class Tape:
    """A list of steps, each `value[out] += value[a] * value[b]`. Steps of one level do not depend on each other."""

    def __init__(self, inputs: int) -> None:
        self.size = inputs
        self.steps = array("i")  # out, a, b, out, a, b, ...
        self._ends = array("q", [0])
        self._levels = array("i")
        self._batches: list[Indices] = []  # for each level: the outs, the as and the bs

    def new(self) -> int:
        self.size += 1
        return self.size - 1

    def mark(self, level: int) -> None:
        """Give this level to the steps that were added since the last mark."""
        self._ends.append(len(self.steps) // 3)
        self._levels.append(level)

    def seal(self) -> None:
        """End the recording, and group the steps by level."""
        steps = np.frombuffer(self.steps, np.int32).reshape(-1, 3)
        ends = np.array(self._ends)
        for marks in groups(np.array(self._levels)).values():
            counts = ends[marks + 1] - ends[marks]
            rows = np.repeat(ends[marks + 1] - counts.cumsum(), counts) + np.arange(counts.sum())
            self._batches.append(steps[rows].T.copy())
        del self.steps

    def forward(self, inputs: Column) -> Column:
        values = np.zeros(self.size, inputs.dtype)
        values[: len(inputs)] = inputs
        for out, a, b in self._batches:
            _add_at(values, out, values[a] * values[b])
        return values

    def backward(self, values: Column, result: int) -> Column:
        """The derivative of one value by every other."""
        slopes = np.zeros_like(values)
        slopes[result] = 1
        for out, a, b in reversed(self._batches):
            slope = slopes[out]
            _add_at(slopes, a, slope * values[b])
            _add_at(slopes, b, slope * values[a])
        return slopes


def _add_at(values: Column, where: Indices, amounts: Column) -> None:
    # Before numpy 1.25, add.at is several times slower than a count over the whole array.
    if values.dtype == float and len(where) * 40 > len(values):
        values += np.bincount(where, amounts, len(values))
    else:
        np.add.at(values, where, amounts)
