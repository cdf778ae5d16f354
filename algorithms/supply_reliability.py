"""Nodal supply reliability and hydraulic importance."""

from __future__ import annotations

from .shared.base import NetworkAnalysis


class SupplyReliability(NetworkAnalysis):
    """Closes every pipe, pump and valve in turn at the peak demand, and maps who loses water (Deuerlein et al.
    2009).

    It needs a hydraulic model. Demands are pressure-driven. Tanks keep their levels, and links stand as in the
    baseline run at that hour.
    """

    title = "Supply reliability (NSR) and hydraulic importance"
    topic = "reliability"
    basic = ("required_pressure", "break_rate", "repair_h", "weighting")
    fields = ("nsr", "nsr_m1", "hours_out", "imp_hyd", "lost_lps")
    numbers = ("R_HS", "R_HS_M1", "UNSOLVED", "R_HS_FED", "LOAD_HOUR", "SHORT_NODES", "ERROR_BOUND")
