"""The algorithm for reliability under random demand (HRI and ORI)."""

from __future__ import annotations

from .shared.base import NetworkAnalysis


class OverallReliability(NetworkAnalysis):
    """Maps the share of days on which each junction gets enough water when the demand varies at random.

    The hydraulic reliability (HRI) is that share when nothing has failed. The overall reliability (ORI) also counts the
    days on which a pipe or equipment is out of service. The method is that of Gargano and Pianese (2000), and it needs
    a hydraulic model.

    The overall reliability is a range, because most combinations of several failures are not simulated. On a large
    network, each failure is simulated on fewer days to save time.
    """
