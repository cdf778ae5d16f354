"""Try one remedy: build it into the network, and follow again the outages that it may change."""

from __future__ import annotations

import dataclasses
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...arrays import Indices, Mask, share, sums
from ...hydraulics.baseline import BaselineRun
from ...hydraulics.tanks import EMPTY
from ...outages.all_outages import follow_outages
from ...progress import Progress
from .building import with_remedies
from .remedy import Remedy
from .today import Harm, Today, harm_of

_OF_THE_HARM = 0.99  # the outages that make this share of the minutes at stake are followed


class Trial(NamedTuple):
    """What today's outages do once one remedy is built."""

    followed: Mask  # over today's components. The others are taken to stay as they are
    harm: Harm  # over today's components and nodes


class Tried(NamedTuple):
    trial: Trial
    baseline: BaselineRun | None  # of the network with the remedy


def drained_by(today: Today, tank: int) -> Mask:
    """Return a mask of the units whose outage empties a tank, and leaves customers without water."""
    is_drained = np.zeros(today.graph.components.count, bool)
    if today.baseline and tank in today.baseline.tanks:
        table = today.outages.table
        lowest = table.lowest[:, today.baseline.tanks.tolist().index(tank)]
        is_drained[table.cases.unit[lowest < today.baseline.network.nodes.min_level[tank] + EMPTY]] = True
    return is_drained & (today.simulated_by_unit.getnnz(axis=1) > 0)


def units_at_stake(today: Today, remedy: Remedy) -> Indices:
    """Return the units whose outages a remedy may make milder, from the most harmful to the least."""
    network = today.network
    components = today.graph.components
    is_at_stake = np.zeros(components.count, bool)
    if main := remedy.main:
        ends = [today.units_that_harm(spot.node(network)) for spot in (main.start, main.end) if spot]
        is_at_stake |= ends[0] ^ ends[1] if main.end else ends[0]
    if remedy.enlargement:
        is_at_stake |= drained_by(today, remedy.enlargement.tank)
    cut_spots = [spot for spot in (main.start, main.end) if spot and 0 < spot.fraction < 1] if main else []
    on_pipes = components.link_unit[[spot.link for spot in (*remedy.valves, *cut_spots)]]
    is_at_stake[on_pipes[on_pipes >= 0]] = True
    units = np.flatnonzero(is_at_stake & (today.minutes_of_units > 0))
    return units[np.argsort(-today.minutes_of_units[units], kind="stable")]


def _to_follow(today: Today, remedy: Remedy) -> Mask:
    """Return a mask of the components to follow. Those that need a simulation are left out if they hardly count."""
    units = units_at_stake(today, remedy)
    simulated = np.asarray(today.simulated_by_unit[units].sum(axis=1)).ravel()
    minutes = today.minutes_of_units[units]
    is_minor = (minutes.cumsum() - minutes > _OF_THE_HARM * minutes.sum()) & (simulated > 0)
    return np.isin(today.graph.components.unit, units[~is_minor]) & (today.frequency > 0)


def try_remedy(today: Today, remedy: Remedy, progress: Progress) -> Tried | None:
    """Return the trial of a remedy, or None if there is no outage that it could change."""
    wanted = _to_follow(today, remedy)
    if not wanted.any():
        return None
    network, origin, _ = with_remedies(today.network, [remedy], today.study.failures.rates, today.settings)
    if network.valves is not None:
        network = dataclasses.replace(network, valves=network.valves.changed(p_close=1.0))
    study = today.study.of_copy(network, progress)
    link_count, node_count = len(today.network.links), len(today.network.nodes)
    # These three are over the copy's components that stand for today's.
    own = np.append(np.arange(len(origin)), len(network.links) + np.arange(node_count))
    todays = np.append(origin, link_count + np.arange(node_count))
    part = np.append(share(network.links.share[: len(origin)], today.network.links.share[origin], 1), [1] * node_count)
    among = np.zeros(len(network.links) + len(network.nodes), bool)
    among[own] = wanted[todays]
    outages = follow_outages(study.graph, study.failures, study.hydraulics, study.settings, progress, among=among)

    is_unsolved = outages.table.cases.of_components(outages.table.unsolved.astype(float))[own] > 0
    onto_todays = sparse.csr_matrix((part, (todays, own)), (len(wanted), len(among)))
    a_break, simulated = harm_of(outages)
    harm = Harm((onto_todays @ a_break.T).T, (onto_todays @ simulated)[:, :node_count])
    # An outage without a solution would look harmless, so it keeps today's harm.
    is_unknown = sums(todays, is_unsolved.astype(float), len(wanted)) > 0
    as_today = Harm(today.harm.a_break * is_unknown, sparse.diags(is_unknown * 1.0) @ today.harm.simulated)
    known = Harm(harm.a_break * ~is_unknown, sparse.diags(~is_unknown * 1.0) @ harm.simulated)
    whole = Harm(known.a_break + as_today.a_break, (known.simulated + as_today.simulated).tocsr())
    return Tried(Trial(wanted, whole), outages.baseline)
