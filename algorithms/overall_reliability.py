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
