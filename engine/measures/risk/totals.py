"""Risk and minutes of a whole network, without the fields. This is the cheap way to assess a changed copy."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...catalogue.messages.assumptions import ASSUMED_DEMAND
from ...network.model import Network
from ...network.rates import FailureData
from ...outages.all_outages import Outages
from ...outages.impacts import OFF
from ...progress import Progress
from ...structure.supply_graph import SupplyGraph
from ..study import Study
from .volume import flow_lost_over_time, total, yearly_volume


class Totals(NamedTuple):
    """The figures that `criticality` and `segments` give for the same network. Each is None where it is not known."""

    risk: float | None  # m³ a year, through pipe breaks
    equipment_risk: float | None  # the same, through pumps, control valves and sources
    minutes: float | None  # a customer and year, through pipe breaks
    equipment_minutes: float | None
    worst_shut_off: float | None  # m³/s: the most demand that one break cuts off
    unsolved: int  # outages
    unsolved_caveat: str  # what must be said beside the pipes' risk and minutes
    demand_caveat: str  # what must be said beside a volume or a flow


def totals_of(graph: SupplyGraph, failures: FailureData, outages: Outages) -> Totals:
    components = graph.components
    is_pipe = components.is_pipe
    risk = yearly_volume(failures.rates.unavailability, flow_lost_over_time(outages))
    cut_off = components.of_components(outages.placed.cut_off_by(components, graph.isolation))
    minutes = equipment_minutes = None
    if customers := outages.customers:
        minutes_a_break = outages.a_break(outages.of_customers(OFF, customers)) / 60
        minutes = outages.a_customer_and_year(minutes_a_break, is_pipe, customers)
        equipment_minutes = outages.a_customer_and_year(minutes_a_break, ~is_pipe, customers)
    return Totals(
        risk=total(graph, risk[is_pipe & graph.supplied]),
        equipment_risk=total(graph, risk[~is_pipe & graph.supplied]),
        minutes=minutes,
        equipment_minutes=equipment_minutes,
        worst_shut_off=float(np.nanmax(cut_off[is_pipe])) if graph.supplied.any() else None,
        unsolved=outages.unsolved,
        unsolved_caveat=outages.caveat(is_pipe),
        demand_caveat="" if graph.demand.any() else ASSUMED_DEMAND(),
    )


def assess_copy(study: Study, changed: Network, progress: Progress, with_customers: bool = True) -> Totals:
    """Return the totals of a changed copy of the study's network, such as `network/editing.py` makes.

    Only the copy's outages are followed. Its notes are dropped, as they would repeat those of the study.
    """
    quiet = progress.quiet()
    of_copy = study.of_copy(changed, quiet)
    return totals_of(of_copy.graph, of_copy.failures, of_copy.outages(quiet, with_customers))
