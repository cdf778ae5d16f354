"""Try each remedy alone: build it into the network, and follow again the outages that it may change."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...arrays import Floats, Indices, Mask, share
from ...hydraulics.baseline import BaselineRun
from ...hydraulics.tanks import EMPTY
from ...measures.study import Study
from ...outages.all_outages import follow_outages
from ...outages.timing import timing_of
from ...progress import Progress
from ...settings import Settings
from .building import with_remedies
from .remedy import Remedy
from .today import MINUTES, Harm, Today, harm_of

_OF_THE_HARM = 0.99  # the outages that make this share of the minutes at stake are followed
_MANY_TRIALS = 10
_MANY_STARTS = 8


class Trial(NamedTuple):
    """What today's outages do once one remedy is built."""

    followed: Mask  # over today's components. The others are taken to stay as they are
    a_break: Floats  # as in `Harm`
    spared: sparse.csr_matrix  # (components, nodes): the share of today's minutes beyond the graph that it removes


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


def _follow(
    today: Today, remedies: list[Remedy], wanted: Mask, settings: Settings, progress: Progress
) -> tuple[Harm, Mask, BaselineRun | None]:
    """Follow some outages in a copy with these remedies. Return their harm, which are unsolved, and the baseline run.

    `wanted` and the results are over today's components.
    """
    network, origin, _ = with_remedies(today.network, remedies, today.study.failures.rates, settings)
    if network.valves is not None:
        network = dataclasses.replace(network, valves=network.valves.changed(p_close=1.0))
    study = Study.of(network, settings, today.study.hydraulics.runner, progress)
    link_count, node_count = len(today.network.links), len(today.network.nodes)
    # These three are over the copy's components that stand for today's.
    own = np.append(np.arange(len(origin)), len(network.links) + np.arange(node_count))
    todays = np.append(origin, link_count + np.arange(node_count))
    part = np.append(share(network.links.share[: len(origin)], today.network.links.share[origin], 1), [1] * node_count)
    among = np.zeros(len(network.links) + len(network.nodes), bool)
    among[own] = wanted[todays]
    outages = follow_outages(study.graph, study.failures, study.hydraulics, settings, progress, among=among)

    onto_todays = sparse.csr_matrix((part, (todays, own)), (len(wanted), len(among)))
    a_break, simulated = harm_of(outages)
    unsolved = np.nan_to_num(outages.table.cases.of_components(outages.table.unsolved.astype(float)))
    harm = Harm((onto_todays @ a_break.T).T, (onto_todays @ simulated)[:, :node_count])
    return harm, onto_todays @ unsolved > 0, outages.baseline


def _with_fewer_starts(today: Today, progress: Progress) -> Settings:
    """Return the settings with every second start hour, if there are many. That halves the time of a trial."""
    starts = timing_of(today.baseline.network, today.settings, progress).starts if today.baseline else ()
    if len(starts) < _MANY_STARTS:
        return today.settings
    return dataclasses.replace(today.settings, start_hours=", ".join(str(start / 3600) for start in starts[::2]))


def try_remedies(
    today: Today, remedies: Sequence[Remedy], progress: Progress
) -> Iterator[tuple[Remedy, Trial, BaselineRun | None]]:
    """Yield the trial of each remedy that may change an outage, and the baseline run of the network with it.

    Many remedies are tried from fewer start hours. Each trial is then set against today's outages from the same hours.
    """
    progress = progress.quiet()
    wanted = {remedy: own for remedy in remedies if (own := _to_follow(today, remedy)).any()}
    settings = _with_fewer_starts(today, progress) if len(wanted) >= _MANY_TRIALS else today.settings
    without = today.harm
    if settings is not today.settings:
        without, _, _ = _follow(today, [], np.any(list(wanted.values()), axis=0), settings, progress.part(0, 0.05))
    for number, (remedy, followed) in enumerate(wanted.items()):
        part = progress.part(0.05, 1).part(number / len(wanted), (number + 1) / len(wanted))
        harm, is_unsolved, baseline = _follow(today, [remedy], followed, settings, part)
        # An outage without a solution would look harmless, so it keeps today's harm.
        is_known = ~is_unsolved & (without.a_break[MINUTES] > 0)
        share_left = np.where(is_known, share(harm.a_break, without.a_break, 1), 1)
        spared = without.simulated - without.simulated.minimum(harm.simulated)
        share_spared = sparse.diags(is_known * 1.0) @ spared.multiply(without.simulated.power(-1))
        yield remedy, Trial(followed, today.harm.a_break * share_left, share_spared.tocsr()), baseline
        part.advance(1)
