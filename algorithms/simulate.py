"""FDV, FDD and FDQ from simulated days."""

from __future__ import annotations

from .shared.base import NetworkAnalysis


class Simulate(NetworkAnalysis):
    """Simulates days with random demand, source quality and outages, and maps the volume, time and quality
    delivered (Ostfeld et al. 2002).

    It needs a hydraulic model. For water of several qualities, give each reservoir its quality, q_low and q_high,
    and each junction its q_limit.

    By default one day in a hundred has a short failure, as in the paper. Using each pipe's break rate, FDV and FDD
    count every outage of the criticality analysis.
    """
