"""The uncertainty of the outlook that comes from fitting break rates to a limited number of records."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, share
from ...network.model import Network
from ..renewal.candidates import recorded
from ..renewal.confidence import NINETY


@dataclass(frozen=True)
class Doubt:
    """The standard errors of the break rates, each as a share of the rate."""

    own: Floats  # over the pipe features, and independent between them
    level: float  # common to all
    ageing: Floats  # over the pipe features, for each year ahead; all are taken to err the same way

    def band(self, old: Floats) -> tuple[Floats, Floats]:
        """Return the 90% interval of each year's sum of `old`, which has the shape (pipes, years)."""
        total = old.sum(axis=0)
        of_pipes = np.linalg.norm(old * self.own[:, None], axis=0)
        of_ageing = self.ageing @ old * np.arange(old.shape[1])
        error = np.sqrt(of_pipes**2 + (self.level * total) ** 2 + of_ageing**2)
        factor = np.exp(NINETY * share(error, total, 0))
        return total / factor, total * factor


def doubt_of(network: Network, rate: Floats) -> Doubt | None:
    """Return the standard errors that the fields of a fit to break records give, or None without those fields."""
    width = recorded(network, "rate_hi") - recorded(network, "rate_lo")
    if np.isnan(width).all():
        return None
    breaks = np.nansum(recorded(network, "n_breaks"))
    return Doubt(
        own=np.nan_to_num(share(np.abs(width) / (2 * NINETY), rate, 0)),
        level=float(breaks**-0.5) if breaks > 0 else 0.0,
        ageing=np.nan_to_num(recorded(network, "ageing_se")) / 100,
    )
