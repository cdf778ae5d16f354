"""The algorithm for nodal supply reliability and hydraulic importance."""

from __future__ import annotations

from .shared.base import NetworkAnalysis


class SupplyReliability(NetworkAnalysis):
    """Closes each pipe, pump and valve in turn at the hour of peak demand, and maps who loses water.

    Each junction gets its nodal supply reliability (NSR). That is the probability that it is connected to a source,
    times the share of its demand that it gets. Each pipe gets its hydraulic importance, which is the share of the
    delivery that is lost without it. The method is that of Deuerlein et al. (2009).

    It needs a hydraulic model. A junction with too little pressure gets less than its demand. Only one moment is
    analysed, so tanks do not drain, and a pump that is off at that hour stays off.
    """
