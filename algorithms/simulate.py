"""The algorithm that simulates days with failures (FDV, FDD and FDQ)."""

from __future__ import annotations

from .shared.base import NetworkAnalysis


class Simulate(NetworkAnalysis):
    """Simulates many days with random demands and failures, and maps how much of its water each junction gets.

    The fraction of delivered volume (FDV) is the share of the water that arrives. The fraction of delivered demand
    (FDD) is the share of the time with enough water. The fraction of delivered quality (FDQ) is the share of the time
    with good water. The method is that of Ostfeld et al. (2002), and it needs a hydraulic model.

    By default, one day in a hundred has a short failure, whatever the state of the pipes. To see what your customers
    can expect, set “Failure model” to use each pipe's break rate.

    If your sources have different water, give each reservoir the fields 'quality', q_low and q_high. A junction can
    have its own limit in the field q_limit.
    """
