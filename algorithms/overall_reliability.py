"""HRI and ORI under random demand."""

from __future__ import annotations

from .shared.base import NetworkAnalysis


class OverallReliability(NetworkAnalysis):
    """The share of days on which each junction gets enough water under random demand, intact and with each
    component out (Gargano and Pianese 2000).

    It needs a hydraulic model. ORI is an interval: the conditions with several failures that were left out have the
    probability ORI_GAP. On a large network, failure conditions get fewer days; the log gives the expected time
    first.
    """

    title = "Overall reliability (HRI, ORI)"
    topic = "reliability"
    basic = ("days", "demand_cov", "required_pressure", "double_failures")
    fields = ("ori", "ori_hi", "ori_se", "hri", "hpi", "hri_net", "hri_days")
    tables = ("conditions",)
    numbers = ("HRI_NET", "ORI_NET", "A_TOTAL", "ORI_GAP", "ORI_SE", "UNSOLVED")
