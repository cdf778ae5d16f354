"""The remedies that the valve plan and the renewal plan propose."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable

import numpy as np
import shapely

from ...arrays import Floats, groups, share
from ...catalogue.messages.planning.remedies import A_RENEWAL, A_VALVE
from ...catalogue.settings.planning import RENEWAL, VALVE, Aim
from ...network.geometry import link_lines
from ...network.model import PIPE
from ...progress import Progress
from ..renewal.candidates import Candidates
from ..renewal.jobs import form_jobs
from ..renewal.pricing import unavailability_when_new
from ..valves.confirming import backfeeds_of
from ..valves.graph import Graph
from ..valves.places import Places, at_branchings, points_of
from ..valves.search import find_valves
from .plant import mark_at
from .remedy import Remedy, Spot
from .today import Today

_MOST_VALVES = 100
_OF_THE_TIME = 0.3  # of TIME_BUDGET, for the search of the valves


def valve_at(today: Today, spot: Spot) -> Remedy:
    network = today.network
    place = Places(np.array([spot.link]), np.array([spot.fraction]), np.array([""], object))
    (point,) = points_of(network, place, today.settings)
    line = mark_at(network, point.x, point.y) if point else None
    return Remedy(VALVE, today.settings.valve_cost, A_VALVE(id=network.feature_id(spot.link)), line, valves=(spot,))


def valve_layouts(today: Today, hydraulic_loss: Floats, budget: float, progress: Progress) -> list[frozenset[Spot]]:
    """Return the layouts that the valve plan finds for single segments. The valves of one may help only together."""
    study = today.study
    most = int(min(budget / (today.settings.valve_cost or 1e-9), _MOST_VALVES))
    seconds = max(_OF_THE_TIME * today.settings.time_budget, 0.001)
    settings = dataclasses.replace(today.settings, new_valves=max(most, 1), aim=Aim.RISK, time_budget=seconds)
    places = at_branchings(today.network)
    backfeeds = backfeeds_of(study, today.outages)
    graph = Graph(study.graph, study.failures, settings, places, today.outages.demand, hydraulic_loss, backfeeds, False)
    found = []
    for layout in find_valves(graph, settings, progress).layouts:
        own = places.take(np.array(layout, int))
        for in_segment in groups(np.array([graph.segment_of(place) for place in layout], int)).values():
            found.append(frozenset(map(Spot, own.link[in_segment].tolist(), own.fraction[in_segment].tolist())))
    return list(dict.fromkeys(found))


def beside_the_ends(today: Today, spots: Iterable[Spot]) -> list[frozenset[Spot]]:
    """Return, for each end of a new main, the places for a valve on the mains that it joins there."""
    network = today.network
    links = network.links
    may_get_one = ~today.graph.components.valved & (links.is_main & network.present)[:, None]
    ends = np.column_stack([links.start, links.end])
    at_ends = (np.argwhere(may_get_one & (ends == spot.node(network))).tolist() for spot in spots)
    return [frozenset(Spot(link, float(side)) for link, side in seats) for seats in at_ends]


def propose_renewals(today: Today, candidates: Candidates, budget: float) -> list[Remedy]:
    """Return the jobs of the renewal plan, formed by the minutes that they save. Those that save none are left out."""
    network = today.network
    links = network.links
    pipes = candidates.pipes
    settings = dataclasses.replace(today.settings, budget=budget, years=1)
    saved = np.nan_to_num(pipes.minutes - pipes.minutes_new) / today.customer_count
    jobs = form_jobs(candidates, settings, saved[:, None])
    when_new = unavailability_when_new(network, settings)
    factors = share(when_new, today.study.failures.rates.unavailability, 1)
    job_of_link = np.where((links.kind == PIPE) & network.present, jobs.of_pipe[links.row * (links.kind == PIPE)], -1)
    lines = link_lines(network, np.arange(len(links)))
    remedies = []
    for job, own in groups(job_of_link).items():
        if jobs.benefit[job, 0] > 0 and not jobs.is_fragment[job]:
            ids = dict.fromkeys(network.feature_id(link) for link in own.tolist())
            about = A_RENEWAL(len(ids), length=float(links.length[own].sum()), ids=ids)
            drawn = lines[own][~shapely.is_missing(lines[own])]
            line = shapely.multilinestrings(drawn) if len(drawn) else None
            price = float(jobs.cost[job]) + settings.site_cost
            remedies.append(Remedy(RENEWAL, price, about, line, factors=dict(zip(own.tolist(), factors[own].tolist()))))
    return remedies
