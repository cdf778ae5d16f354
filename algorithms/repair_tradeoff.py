"""Reliability against the longest repair time."""

from __future__ import annotations

from .shared.base import NetworkAnalysis


class RepairTradeoff(NetworkAnalysis):
    """Shows what faster repairs would buy: mean FDV, FDD and FDQ on a day with a failure, for each longest repair
    time.

    This is the lower reliability bound of Ostfeld et al. (2002). Every repair time sees the same days and failures,
    so the differences are not noise. The chart is in the report.
    """
