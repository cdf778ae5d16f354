"""Choose the set: search by the estimates, and confirm with the full analysis of the changed network."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...catalogue.settings.planning import VALVE
from ...measures.risk.totals import Totals, totals_of
from ...measures.study import Study
from ...network.as_layers import as_layers
from ...network.editing import with_closed_valves_as_links
from ...network.layers.assembly import build
from ...outages.all_outages import Outages
from ...outages.backfeed.openable import openable_in
from ...progress import Progress
from .building import with_remedies
from .estimates import NONE, Chosen
from .remedy import Remedy
from .search import Aim, Search
from .today import Today

_AGREED = 0.01  # of the saving: an estimate that is this near is a safe guide, so no further set is confirmed
_LINKS_CONFIRMED = 600  # in all the further sets together. A small network can thus have several sets confirmed
_LINKS_FOR_A_TARGET = 1300
_MOST_SETS = 8
_SETS_FOR_A_TARGET = 3


class Confirmed(NamedTuple):
    """A set of remedies, with the full analysis of the network that has them."""

    chosen: Chosen
    price: float
    layers: dict[str, pd.DataFrame]
    study: Study
    outages: Outages
    totals: Totals

    @property
    def minutes(self) -> float:
        """The minutes a customer and year, from pipe breaks and from equipment failures."""
        return float(np.nansum([self.totals.minutes or 0, self.totals.equipment_minutes or 0]))


def changed_layers(today: Today, remedies: Sequence[Remedy]) -> dict[str, pd.DataFrame]:
    """Return the layers of the network with these remedies. The field remedy_id marks what each adds or changes."""
    network, _, links_of = with_remedies(today.network, remedies, today.study.failures.rates, today.settings)
    openable = openable_in(network)
    may_open = np.isin(with_closed_valves_as_links(network)[1], openable.links_of(tuple(range(len(openable)))))
    layers = as_layers(network, may_open)
    of_links = {network.links.id[link]: remedy.name for remedy, own in links_of.items() for link in own}
    of_tanks = {remedy.name: remedy.name for remedy in remedies if remedy.tank}
    of_tanks |= {network.nodes.id[own.enlargement.tank]: own.name for own in remedies if own.enlargement}
    of_valves = {remedy.name: remedy.name for remedy in remedies if remedy.kind == VALVE}
    for layer, marks in {
        "pipes": of_links,
        "pumps": of_links,
        "tanks": of_tanks,
        "isolation_valves": of_valves,
    }.items():
        if layer in layers and "id" in layers[layer]:
            layers[layer]["remedy_id"] = np.array([marks.get(name) for name in layers[layer]["id"]], object)
    return layers


def as_it_is(today: Today) -> Confirmed:
    totals = totals_of(today.graph, today.study.failures, today.in_full)
    return Confirmed(NONE, 0.0, {}, today.study, today.in_full, totals)


def confirm(today: Today, remedies: Sequence[Remedy], chosen: Chosen, progress: Progress) -> Confirmed:
    """Analyse a set in full. The network is read from its layers, so that `criticality` gives the same for them."""
    works = [remedies[number] for number in sorted(chosen)]
    layers = changed_layers(today, works)
    quiet = progress.quiet()
    study = today.study.of_copy(build(layers, today.settings, quiet.part(0, 0.02)), quiet)
    outages = study.outages(quiet.part(0.02, 1))
    price = sum(remedy.price for remedy in works)
    return Confirmed(chosen, price, layers, study, outages, totals_of(study.graph, study.failures, outages))


def _as_estimated(target: float, found: dict[Chosen, float], search: Search) -> float:
    """Return the estimate at which the full analysis should meet a target. `found` has its minutes for some sets."""
    in_full, estimated = np.array(sorted((own, search.minutes_with(chosen)) for chosen, own in found.items())).T
    return max(target - float(np.interp(target, in_full, in_full - estimated)), 0.0)


def choose(
    today: Today, remedies: Sequence[Remedy], search: Search, aim: Aim, progress: Progress
) -> tuple[Confirmed, bool]:
    """Return the best set that was confirmed, and whether the search could try every set.

    If the full analysis disagrees with the estimate, further sets are confirmed. For a target, the search then aims
    beside it by as much as the estimates were wrong near it.
    """
    links, fewest = (_LINKS_FOR_A_TARGET, _SETS_FOR_A_TARGET) if aim.target else (_LINKS_CONFIRMED, 1)
    most = int(np.clip(links // len(today.network.links), fewest, _MOST_SETS))
    confirmed = {NONE: as_it_is(today)}
    found: dict[Chosen, float] = {}  # the customer minutes in the full analysis
    sets, is_whole = search.best(aim)
    for attempt in range(most):
        chosen = next((own for own in sets if own not in confirmed), None)
        to_beat = min((search.price_of(own) for own in found if found[own] <= aim.target), default=np.inf)
        if chosen is None or not sets[0] or max(map(search.price_of, (sets[0], chosen))) >= to_beat:
            break
        part = progress.part(1 - 0.5**attempt, 1 - 0.5 ** (attempt + 1))
        confirmed[chosen] = confirm(today, remedies, chosen, part)
        found[chosen] = confirmed[chosen].minutes * today.customer_count
        estimated = search.minutes_with(chosen)
        is_agreed = abs(found[chosen] - estimated) <= _AGREED * (search.today - estimated)
        is_missed = estimated <= aim.target < found[chosen]
        if is_agreed and not is_missed and not (aim.target and attempt):
            break
        if aim.target:
            sets, _ = search.best(aim._replace(target=_as_estimated(aim.target, found, search)))

    def rank(own: Confirmed) -> tuple[int, float]:
        return aim.rank(own.minutes * today.customer_count, own.price, search.today)

    return min(confirmed.values(), key=rank), is_whole
