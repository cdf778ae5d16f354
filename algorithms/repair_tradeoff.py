"""The algorithm that compares repair times."""

from __future__ import annotations

from .shared.base import NetworkAnalysis


class RepairTradeoff(NetworkAnalysis):
    """Shows how much more water customers would get on a day with a failure if repairs were faster.

    For each repair time that you enter, it gives the mean fraction of delivered volume (FDV), fraction of delivered
    demand (FDD) and fraction of delivered quality (FDQ). The report shows them in a chart.

    It needs a hydraulic model. Every repair time is tried on the same days and the same failures, so the differences
    are not due to chance. Ostfeld et al. (2002) call this the lower bound of reliability.
    """
