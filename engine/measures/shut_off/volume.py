"""The demand and the volume that one shut-off loses, counted where the demand lies."""

from __future__ import annotations

import numpy as np

from ...arrays import Floats, Mask, share
from ...outages.placed_demand import PlacedDemand
from ...structure.components import Components
from .extent import Extent, customers_off


def demand_off(components: Components, extent: Extent, demand: PlacedDemand) -> float:
    """Return the mean demand that loses its water at once, in m³/s."""
    at_junctions = demand.at_junctions[extent.dry_nodes].sum()
    if demand.points is None:
        return float(at_junctions)
    inside, downstream, _ = customers_off(components, extent, demand.points)
    return float(at_junctions + demand.points.count[inside | downstream].sum())


def volume_lost(
    components: Components,
    extent: Extent,
    restored: Mask,
    demand: PlacedDemand,
    repair: float,
    volumes: tuple[Floats, Floats, Floats],
) -> float:
    """Return the m³ that the shut-off loses. `repair` is in seconds, and the arrays are over the nodes.

    `volumes` are what each junction would lose if it were cut off until the repair, what it would lose if it were cut
    off until backfeed, and what it does lose beyond that.
    """
    stays_dry = extent.dry_nodes & ~restored
    until_repair, until_backfeed, beyond = volumes
    if not demand.is_moved:
        return float(until_repair @ stays_dry + until_backfeed @ restored + beyond.sum())

    def where_it_lies(of_junctions: Floats) -> Floats:
        return demand.from_junctions.T @ of_junctions

    # A node that stays dry has lost all its demand already. Only the recovery of its junction can add to that.
    when_dry = where_it_lies(until_repair + beyond * stays_dry)
    at_nodes = np.where(stays_dry, when_dry, where_it_lies(until_backfeed) * restored + where_it_lies(beyond))
    seconds = share(at_nodes, demand.at_nodes, 0)
    volume = demand.at_junctions @ seconds
    if (points := demand.points) is not None:
        inside, downstream, is_supplied = customers_off(components, extent, points)
        is_shut_in = inside & ~stays_dry[points.node]
        volume += points.count @ np.where(
            is_shut_in, repair, seconds[points.node] * (inside | downstream | is_supplied)
        )
    return float(volume)
