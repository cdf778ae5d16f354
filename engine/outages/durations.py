"""The length of an outage, which is fixed or lognormal."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from ..arrays import Floats


class Duration(NamedTuple):
    """The distribution of an outage's length, in seconds.

    `spread` is the standard deviation of the logarithm. With 0, the outage always lasts `mean`. Whatever its repair
    takes, it ends after `limit`.

    >>> hours = Duration(8.0, 0.5)
    >>> round(hours.quantile(0.5), 2), round(float(hours.chance_of(16.0)), 3), round(float(hours.mean_up_to(3.0)), 2)
    (7.06, 0.051, 2.98)
    """

    mean: float
    spread: float = 0.0
    limit: float = math.inf

    @property
    def varies(self) -> bool:
        return self.spread > 0 and self.mean > 0

    def _score(self, seconds: Floats | float) -> Floats:
        """Return the standard normal score of these lengths."""
        with np.errstate(divide="ignore"):
            return np.log(np.maximum(seconds, 0) / self.mean) / self.spread + self.spread / 2

    def quantile(self, chance: float) -> float:
        """Return the length that this share of the outages does not exceed."""
        return min(self.mean * math.exp(self.spread * ndtri(chance) - self.spread**2 / 2), self.limit)

    def chance_of(self, seconds: Floats | float) -> Floats:
        """Return the probability that the outage lasts at least this long."""
        lasts = ndtr(-self._score(seconds)) if self.varies else np.less_equal(seconds, self.mean) * 1.0
        return lasts * np.less_equal(seconds, self.limit)

    def mean_up_to(self, seconds: Floats | float) -> Floats:
        """Return the mean length if every outage is cut short after this long."""
        cut = np.clip(seconds, 0, min(self.limit, 1e18))
        if not self.varies:
            return np.minimum(cut, self.mean)
        score = self._score(cut)
        return self.mean * ndtr(score - self.spread) + cut * ndtr(-score)

    @property
    def expected(self) -> float:
        """The mean length, with the limit."""
        return float(self.mean_up_to(math.inf))

    def mean_beyond(self, seconds: Floats | float) -> Floats:
        """Return the mean time by which the outage outlasts these seconds. A shorter outage counts as 0."""
        return self.expected - self.mean_up_to(seconds)
