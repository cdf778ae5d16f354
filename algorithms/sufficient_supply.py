"""The algorithm for the probability of sufficient supply."""

from __future__ import annotations

from .shared.base import NetworkAnalysis


class SufficientSupply(NetworkAnalysis):
    """Gives the probability that the pipes in service have enough capacity for the demand, at each junction and for the
    whole network.

    You need a source, demands, and pipes with a diameter or a capacity. Pressure is ignored. If a bottleneck cannot
    carry enough water, all the junctions behind it count as not supplied. The method is that of Wagner et al. (1988).

    The result is exact on a small network. On a large one you get a lower and an upper bound. Raise “Time limit for the
    search” to bring them closer together.
    """
