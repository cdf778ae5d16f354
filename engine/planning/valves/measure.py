"""The valve plan: search on the graph, confirm with the full analysis, and compare the result with renewal."""

from __future__ import annotations

import dataclasses
from functools import partial
from itertools import islice

import geopandas as gpd
import numpy as np
import pandas as pd

from ...arrays import Floats, share
from ...catalogue.messages.planning.plans import (
    DEMAND_AT_JUNCTIONS,
    EVERY_VALVE_CLOSES,
    FEWER_VALVES,
    LAYOUT_BOUND,
    LAYOUT_FOUND,
    LAYOUT_PROVED,
    LAYOUT_SIMPLIFIED,
    PLAN_FROM_NO_VALVES,
    VALVES_USE_WEIGHTS,
)
from ...catalogue.settings.planning import Aim, ValvePlanSettings
from ...catalogue.settings.reading import ReadingSettings
from ...measures.findings import Findings, merged
from ...measures.risk.totals import Totals, totals_of
from ...measures.segments import on_valve_layers
from ...measures.study import Study
from ...network.editing import free_ids
from ...network.model import IsolationValves, Network
from ...network.rates import FailureData
from ...network.services import with_service_stops
from ...network.units import LITRE
from ...outages.all_outages import Outages
from ...progress import Progress
from ...settings import Settings
from ...structure.supply_graph import SupplyGraph
from ..renewal.candidates import Candidates, can_count_customers, check_prices, renewal_candidates
from .confirming import backfeeds_of, confirm, harms_beyond
from .exercising import worth_of_exercising
from .graph import Graph, Score
from .places import Places, at_branchings, at_points, points_of
from .search import Found, find_valves, scored_again


def with_a_valve_layer(network: Network, settings: Settings, progress: Progress) -> Network:
    """Return the network with an empty set of isolation valves, if it has no valves.

    Without known valves, the other analyses assume that every pipe has two. No new valve would then be worth adding.
    """
    if network.valves:
        return network
    progress.tell(PLAN_FROM_NO_VALVES())
    blank = gpd.GeoDataFrame({"id": pd.Series(dtype=object)}, geometry=gpd.GeoSeries([], crs=network.crs))
    without_valves = dataclasses.replace(
        network,
        valves=IsolationValves.of(0),
        frames={"isolation_valves": blank, **network.frames},
        ids={"isolation_valves": np.zeros(0, object), **network.ids},
    )
    return with_service_stops(without_valves)


def _saved_by_renewal(renewals: Candidates, money: Floats) -> Floats:
    return renewals.most_removed(renewals.pipes.risk - renewals.pipes.risk_new, money)


def _new_valves(network: Network, settings: ReadingSettings, places: Places, worth: list[float]) -> gpd.GeoDataFrame:
    """Return the new valves as points that can be added to the layer of isolation valves without change."""
    links = network.links.take(places.link)
    columns = {
        "id": np.array(list(islice(free_ids(network.ids["isolation_valves"], "new"), len(places))), object),
        "pipe_id": network.ids["pipes"][links.row],
        "near_node": network.nodes.id[np.where(places.fraction < 0.5, links.start, links.end)],
        "candidate": np.where(places.name == "", np.full(len(places), None), places.name),
        "diam_mm": links.diameter * 1000,
        "saved_m3y": np.array(worth, float),
    }
    return gpd.GeoDataFrame(columns, geometry=gpd.GeoSeries(points_of(network, places, settings), crs=network.crs))


def _describe(settings: ValvePlanSettings, found: Found, candidates: int, progress: Progress) -> None:
    reached = found.scores[-1].worst if settings.aim == Aim.WORST else found.scores[-1].risk
    better = float(1 - share(found.bound, reached, 1))
    limit = LAYOUT_BOUND(better=better) if found.bound > 0 and not found.is_proved else None
    message = LAYOUT_PROVED if found.is_proved else LAYOUT_FOUND
    progress.tell(message(candidates).plus(limit, LAYOUT_SIMPLIFIED()))
    if len(found.worth) < settings.new_valves:
        part = 1 - len(found.worth) / settings.new_valves
        progress.tell(FEWER_VALVES(len(found.worth), share=part, asked=settings.new_valves))


def _search(study: Study, outages: Outages, places: Places, progress: Progress) -> Found:
    """Search for the layouts, with the customers' weights. Their scores are in m³, without the weights."""
    settings = study.settings
    placed = outages.placed
    has_weights = not np.allclose(placed.weighted().at_nodes, placed.at_nodes, atol=0)
    harm, weighted_harm = harms_beyond(study, progress.part(0, 0.5).quiet())
    graph_with = partial(Graph, study.graph, study.failures, settings, places, outages.demand)
    backfeeds = backfeeds_of(study, outages)
    found = find_valves(graph_with(weighted_harm, backfeeds, has_weights), settings, progress.part(0.5, 1))
    _describe(settings, found, len(places), progress)
    if placed.points is None:
        progress.tell(DEMAND_AT_JUNCTIONS())
    if not has_weights:
        return found
    progress.tell(VALVES_USE_WEIGHTS())
    return scored_again(found, graph_with(harm, backfeeds, weighted=False))


def _of_existing(graph: SupplyGraph, failures: FailureData, outages: Outages, progress: Progress) -> Findings:
    network = graph.network
    if not network.valves or outages.stuck_valves is None:
        return Findings()
    frequency = outages.table.cases.total(outages.frequency)
    fields = worth_of_exercising(outages.stuck_valves, frequency, progress)
    if not failures.sticking.any():
        fields["save_m3y"][:] = np.nan
        progress.tell(EVERY_VALVE_CLOSES())
    is_supplied = graph.supplied[network.valves.link]
    where_supplied = {name: np.where(is_supplied, values, np.nan) for name, values in fields.items()}
    return Findings(
        features=on_valve_layers(network, network.valves, **where_supplied),
        numbers={"RISK_ALL_SURE": outages.stuck_valves.sure_risk(frequency) if graph.supplied.any() else None},
    )


def _steps(settings: ValvePlanSettings, renewals: Candidates, scores: list[Score], confirmed: Floats) -> pd.DataFrame:
    worst, risk = np.array(scores).T
    count = np.arange(len(scores))
    cost = count * settings.valve_cost
    return pd.DataFrame(
        {
            "valves": count,
            "cost": cost,
            "worst_lps": worst / LITRE,
            "saved_m3y": risk[0] - risk,
            "added_m3y": -np.diff(risk, prepend=risk[0]) + 0.0,
            "full_m3y": confirmed,
            "renew_m3y": _saved_by_renewal(renewals, cost),
        }
    )


def _figures(totals: Totals, when: str) -> Findings:
    """Return the totals as output numbers, whose names end in `when`."""
    worst = None if totals.worst_shut_off is None else totals.worst_shut_off / LITRE
    numbers = {f"RISK_{when}": totals.risk, f"WORST_{when}": worst, f"MINUTES_{when}": totals.minutes}
    caveats = (totals.unsolved_caveat or totals.demand_caveat, totals.demand_caveat, totals.unsolved_caveat)
    return Findings(numbers=numbers, caveats=dict(zip(numbers, caveats)))


def measure_valve_plan(study: Study, progress: Progress, candidates: pd.DataFrame | None) -> Findings:
    network = study.network
    settings = study.settings
    check_prices(network, settings)
    places = at_branchings(network) if candidates is None else at_points(network, candidates, settings, progress)
    outages = study.outages(progress.part(0, 0.35), can_count_customers(network, progress), every_pair=True)
    before = totals_of(study.graph, study.failures, outages)
    renewals = renewal_candidates(
        study.graph, study.failures, study.hydraulics, study.settings, progress, outages=outages
    )
    existing = _of_existing(study.graph, study.failures, outages, progress)

    found = Found([[]], [Score(np.nan, 0)], [], 0, True)
    if settings.new_valves:
        found = _search(study, outages, places, progress.part(0.35, 0.65))
    after, confirmed = confirm(study, before, places, found, progress.part(0.65, 1))
    chosen = places.take(np.array(found.layouts[-1], int))
    cost = len(chosen) * settings.valve_cost
    risk = before.risk
    renewed = risk - float(_saved_by_renewal(renewals, np.array([cost]))[0]) if risk is not None else None
    of_copy = Findings() if after is before else Findings(numbers={"UNSOLVED": after.unsolved})
    plan = Findings(
        numbers={
            **outages.numbers,
            "RISK_RENEWED": renewed,
            "VALVES_ADDED": len(chosen),
            "COST": cost,
            "PROVED": int(found.is_proved),
        },
        tables={
            "new_valves": _new_valves(study.network, study.settings, chosen, found.worth),
            "steps": _steps(study.settings, renewals, found.scores, confirmed),
        },
    )
    return merged(_figures(before, "BEFORE"), _figures(after, "AFTER"), of_copy, plan, existing)
