"""Nodal supply reliability and hydraulic importance."""

from __future__ import annotations

from .shared.base import NetworkAnalysis


class SupplyReliability(NetworkAnalysis):
    """Closes every pipe, pump and valve in turn at the peak demand, and maps who loses water (Deuerlein et al.
    2009).

    It needs a hydraulic model. Demands are pressure-driven. Tanks keep their levels, and links stand as in the
    baseline run at that hour.
    """
