"""Explain the minutes without water: their causes, their range over the years, and the assumptions that move them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from ...arrays import Floats, Indices, pieces, share, sums
from ...catalogue.causes import CAUSES, DOWNSTREAM, EQUIPMENT, INSIDE, LOW_PRESSURE, STUCK_VALVES, TANKS_DRY
from ...hydraulics.tanks import EMPTY
from ...network.model import Network
from ...network.services import is_service
from ...outages.all_outages import Outages
from ...outages.backfeed.openable import as_features
from ...outages.customers import Customers
from ...outages.impacts import OFF
from ...structure.components import Components
from ..findings import Findings
from .years import BreakImpacts, break_impacts, summed_over

FACTOR = 1.5  # by which each assumption is divided and multiplied
_BAD_YEAR = 0.95
_SEED = 0  # the years are no part of the user's sample


def _segments_of_services(components: Components) -> Indices:
    """Return, for each link, the unit of the main that it is a service of, or -1."""
    network = components.network
    links = network.links
    services = is_service(network) & network.present
    if network.valves is None:
        return np.full(len(links), -1)
    piece = pieces(len(network.nodes), links.start[services], links.end[services])
    mains = network.present & ~services
    on_a_main = np.unique([links.start[mains], links.end[mains]])
    unit = np.full(len(piece), -1)
    unit[piece[on_a_main]] = components.first_segment + components.node_segment[on_a_main]
    return np.where(services, unit[piece[links.start]], -1)


def _inside(components: Components, customers: Customers) -> Floats:
    """Return the customers between each unit's closed valves, with those on the services from there."""
    points = customers.points
    if points is None:
        in_a_segment = components.node_segment >= 0
        unit = components.first_segment + components.node_segment[in_a_segment]
        return sums(unit, customers.at_node[in_a_segment], components.count)
    own, of_main = components.link_unit[points.link], _segments_of_services(components)[points.link]
    count = points.count * (customers.at_node[points.node] > 0)
    is_on_a_service = (of_main >= 0) & (of_main != own)
    on_its_services = sums(of_main[is_on_a_service], count[is_on_a_service], components.count)
    return sums(own, count, components.count) + on_its_services


def _seconds_by_cause(outages: Outages, customers: Customers) -> dict[str, float]:
    """Return the seconds without water in a year, summed over the customers."""
    closing = outages.with_valves_closing or outages
    table = closing.table
    of_closing = closing.customers or customers
    of_pipes, of_equipment = (table.cases.total(outages.frequency * own) for own in (outages.is_pipe, ~outages.is_pipe))
    whole = outages.of_customers(OFF, customers)
    if_valves_close = closing.of_customers(OFF, of_closing)
    simulated = summed_over(of_closing, closing, table.simulated, OFF)
    cut_off = (if_valves_close - simulated).clip(0)
    customers_inside = _inside(outages.components, of_closing)[table.cases.unit]
    inside = np.minimum(customers_inside * table.cases.repair, cut_off)
    empties_a_tank = np.zeros(len(simulated), bool)
    if baseline := outages.baseline:
        is_empty = table.lowest < baseline.network.nodes.min_level[baseline.tanks] + EMPTY
        is_always_empty = baseline.empty.all(axis=0)
        empties_a_tank = (is_empty & ~is_always_empty).sum(axis=1) > 0
    return {
        INSIDE: of_pipes @ inside,
        DOWNSTREAM: of_pipes @ (cut_off - inside),
        TANKS_DRY: of_pipes @ (simulated * empties_a_tank),
        LOW_PRESSURE: of_pipes @ (simulated * ~empties_a_tank),
        STUCK_VALVES: of_pipes @ (whole - if_valves_close),
        EQUIPMENT: of_equipment @ whole,
    }


def _sensitivity(impacts: BreakImpacts, outages: Outages, of_stuck_valves: float) -> dict[str, list[float]]:
    """Return the seconds in a year if each assumption is divided by FACTOR, and if it is multiplied."""
    today = impacts.seconds_a_year
    shut_off_share = outages.settings.shut_off_share
    factors = (1 / FACTOR, FACTOR)
    return {
        "repair_h": [replace(impacts, repair=impacts.repair * by).seconds_a_year for by in factors],
        "break_rate": [today * by for by in factors],
        "repair_spread": [replace(impacts, spread=impacts.spread * by).seconds_a_year for by in factors],
        "backfeed_h": [replace(impacts, delay=impacts.delay * by).seconds_a_year for by in factors],
        "valve_failure": [today + of_stuck_valves * (by - 1) for by in factors],
        "shut_off_share": [today * float(share(min(shut_off_share * by, 1), shut_off_share, 1)) for by in factors],
    }


def _valves_to_open(network: Network, outages: Outages, customers: Customers, per_second: float) -> Findings:
    """Rank the closed valves and pipes by the minutes that they save, if no valve sticks.

    The openings of one outage share its saving in proportion to the supply that each restores.
    """
    closing = outages.with_valves_closing or outages
    backfeed = closing.table.backfeed
    opened, of_pipes, of_equipment = np.zeros((3, len(outages.openable or ())))
    if backfeed:
        counted = closing.customers or customers
        without_backfeed = replace(closing, table=backfeed.without).of_customers(OFF, counted)
        saved = without_backfeed - closing.of_customers(OFF, counted)
        breaks = closing.table.cases.total(outages.frequency * outages.is_pipe)
        failures = closing.table.cases.total(outages.frequency * ~outages.is_pipe)
        still_shut = break_impacts(closing, counted).chance_of(backfeed.delay)
        for case, shares in backfeed.shares.items():
            places, parts = list(shares), np.array(list(shares.values()))
            opened[places] += (breaks[case] + failures[case]) * still_shut[case]
            of_pipes[places] += parts * saved[case] * breaks[case] * per_second
            of_equipment[places] += parts * saved[case] * failures[case] * per_second
    order = np.lexsort((-of_equipment, -of_pipes))
    table = as_features(network, outages.openable, order)
    for name, values in {"min_saved": of_pipes, "eq_saved": of_equipment, "opened_n": opened}.items():
        table.insert(len(table.columns) - 1, name, values[order])
    numbers = {"MINUTES_SAVED_BACKFEED": float(of_pipes.sum())} if outages.openable else {}
    return Findings(tables={"backfeed": table}, numbers=numbers)


def explain_minutes(network: Network, outages: Outages, customers: Customers) -> list[Findings]:
    """Return the findings that explain MINUTES_LOST. There are none if no customer has water."""
    everyone = customers.at_node.sum()
    if not everyone:
        return []
    per_second = 1 / 60 / everyone  # from the seconds of all customers to the minutes of the average one
    impacts = break_impacts(outages, customers)
    usual, bad = np.quantile(impacts.drawn(1, _SEED).seconds, [0.5, _BAD_YEAR]) * per_second
    by_cause = _seconds_by_cause(outages, customers)
    causes = pd.DataFrame({"cause": list(CAUSES), "minutes": [by_cause[cause] * per_second for cause in CAUSES]})
    moved = _sensitivity(impacts, outages, by_cause[STUCK_VALVES])
    sensitivity = pd.DataFrame(moved, index=["lower", "higher"]).T.mul(per_second).rename_axis("assumption")
    widest_first = (sensitivity["lower"] - sensitivity["higher"]).round(9).sort_values(kind="stable").index
    numbers = {"MINUTES_USUAL_YEAR": float(usual), "MINUTES_BAD_YEAR": float(bad)}
    of_minutes = Findings(
        numbers=numbers,
        tables={"minutes_by_cause": causes, "sensitivity": sensitivity.loc[widest_first].reset_index()},
        caveats=dict.fromkeys(numbers, outages.caveat(outages.is_pipe)),
    )
    return [of_minutes, _valves_to_open(network, outages, customers, per_second)]
