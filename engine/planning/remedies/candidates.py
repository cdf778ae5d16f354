"""Gather the remedies of all kinds, give them their ids, and try those that the graph cannot judge."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...catalogue.messages.planning.remedies import NO_VALVES_PROPOSED, REMEDIES_TRIED
from ...catalogue.settings.planning import LINK, REMEDIES, RENEWAL, STANDBY, STORAGE, TWIN, VALVE
from ...catalogue.settings.values import id_list
from ...network.editing import free_ids
from ...progress import Progress
from ..renewal.candidates import Candidates as Renewals
from ..valves.confirming import harms_beyond
from .estimates import Chosen
from .links import barriers_of, check_the_scale, propose_links
from .of_plans import beside_the_ends, propose_renewals, valve_at, valve_layouts
from .plant import propose_standbys, propose_storage
from .proposals import own_remedies
from .remedy import Remedy, Spot
from .side_effects import SideEffects, pressure_effects, pressures_in
from .today import Today
from .trials import Trial, try_remedies
from .twins import propose_twins

_MOST_VALVES_TRIED = 30  # the best ones. The others are judged on the graph alone


class Drawn(NamedTuple):
    """The user's layers."""

    proposals: Sequence[pd.DataFrame] = ()
    barriers: Sequence[pd.DataFrame] = ()


class Candidates(NamedTuple):
    remedies: list[Remedy]
    bundles: list[Chosen]  # the remedies that may help only together
    trials: dict[Remedy, Trial]
    effects: dict[Remedy, SideEffects]


def _hydraulic_loss(today: Today, progress: Progress) -> Floats:
    """Return, for each link, the m³/s that closing it alone loses through tanks and pressures."""
    if not today.harm.simulated.nnz:
        return np.zeros(len(today.network.links))
    return harms_beyond(today.study, progress.quiet(), today.outages if today.network.valves is None else None)[0]


def _named(today: Today, remedies: list[Remedy]) -> list[Remedy]:
    """Return the remedies with ids that nothing in the network has. The user's own are kept where they are free."""
    network = today.network
    taken = {*network.links.id, *network.nodes.id, *network.ids.get("isolation_valves", ())}
    ours = {kind: free_ids(taken | {remedy.name for remedy in remedies}, kind) for kind in REMEDIES}
    named = []
    for remedy in remedies:
        name = next(free_ids(taken, remedy.name)) if remedy.name in taken else remedy.name or next(ours[remedy.kind])
        taken.add(name)
        named.append(dataclasses.replace(remedy, name=name))
    return named


def _with_valves(
    today: Today, remedies: list[Remedy], layouts: list[frozenset[Spot]]
) -> tuple[list[Remedy], list[Chosen]]:
    """Add the valves of the layouts, and those at the ends of the new mains. Return all remedies, and the bundles."""
    beside = [
        (number, spots)
        for number, remedy in enumerate(remedies)
        if remedy.main and remedy.kind != TWIN
        for spots in beside_the_ends(today, filter(None, (remedy.main.start, remedy.main.end)))
    ]
    spots = dict.fromkeys(spot for own in (*layouts, *(own for _, own in beside)) for spot in sorted(own))
    number_of = {spot: number for number, spot in enumerate(spots, len(remedies))}
    bundles = [frozenset(map(number_of.__getitem__, layout)) for layout in layouts]
    bundles += [frozenset([main, *map(number_of.__getitem__, at_an_end)]) for main, at_an_end in beside]
    return [*remedies, *(valve_at(today, spot) for spot in spots)], bundles


def _try(
    today: Today, remedies: list[Remedy], progress: Progress
) -> tuple[dict[Remedy, Trial], dict[Remedy, SideEffects]]:
    before = pressures_in(today.baseline, today.settings) if today.baseline else None
    trials, effects = {}, {}
    for remedy, trial, baseline in try_remedies(today, remedies, progress):
        trials[remedy] = trial
        if before is not None and baseline and remedy.kind != VALVE:
            effects[remedy] = pressure_effects(before, pressures_in(baseline, today.settings), today.settings)
    if trials and today.baseline:
        progress.tell(REMEDIES_TRIED(len(trials)))
    return trials, effects


def candidates_for(today: Today, renewals: Renewals, drawn: Drawn, budget: float, progress: Progress) -> Candidates:
    """Return the user's remedies, and those of the kinds that the setting REMEDIES asks for."""
    kinds = id_list(today.settings.remedies) if today.minutes.any() else []
    if LINK in kinds or drawn.proposals:
        check_the_scale(today.network, progress)
    barriers = barriers_of(today.network, drawn.barriers, progress)
    remedies = own_remedies(today, drawn.proposals, barriers, progress)
    adds_valves = VALVE in kinds and today.network.valves is not None
    if VALVE in kinds and not adds_valves:
        progress.tell(NO_VALVES_PROPOSED())
    hydraulic_loss = _hydraulic_loss(today, progress.part(0, 0.1)) if TWIN in kinds or adds_valves else np.zeros(0)
    propose = {
        LINK: lambda: propose_links(today, barriers, progress),
        TWIN: lambda: propose_twins(today, hydraulic_loss, budget),
        STORAGE: lambda: propose_storage(today, budget),
        STANDBY: lambda: propose_standbys(today),
        RENEWAL: lambda: propose_renewals(today, renewals, budget),
    }
    remedies += [remedy for kind in kinds if kind != VALVE for remedy in propose[kind]()]
    layouts = valve_layouts(today, hydraulic_loss, budget, progress.part(0.15, 0.2)) if adds_valves else []
    remedies, bundles = _with_valves(today, remedies, layouts) if adds_valves else (remedies, [])
    remedies = _named(today, remedies)
    in_layouts = set(list(dict.fromkeys(spot for layout in layouts for spot in sorted(layout)))[:_MOST_VALVES_TRIED])

    def needs_a_trial(remedy: Remedy) -> bool:
        is_structural = bool(remedy.main or remedy.enlargement or in_layouts.intersection(remedy.valves))
        return not remedy.factors and (remedy.is_own or (is_structural and today.baseline is not None))

    return Candidates(remedies, bundles, *_try(today, list(filter(needs_a_trial, remedies)), progress.part(0.2, 1)))
