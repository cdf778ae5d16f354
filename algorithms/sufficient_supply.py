"""The probability of sufficient supply."""

from __future__ import annotations

from .shared.base import NetworkAnalysis


class SufficientSupply(NetworkAnalysis):
    """The probability that the pipes in service can carry every demand, and each junction's own (Wagner et al.
    1988).

    It needs pipes with diameters or capacities, demands and a source. Every junction behind a bottleneck shares the
    shortage, and counts as not supplied. The result is exact on a small network; on a large one it is a pair of
    certified bounds that tighten with the time budget.
    """
