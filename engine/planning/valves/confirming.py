"""Use the full analysis of outages to prepare the valve search, and to confirm the layouts that it finds."""

from __future__ import annotations

import dataclasses

import numpy as np

from ...arrays import Floats, share, sums
from ...catalogue.messages.planning.plans import SAVINGS_DIFFER, WORST_NOT_SHRUNK
from ...catalogue.settings.planning import Aim
from ...measures.risk.totals import Totals, assess_copy
from ...measures.study import Study
from ...network.editing import with_isolation_valves
from ...outages.all_outages import Outages
from ...outages.durations import Duration
from ...outages.impacts import LOST
from ...outages.placed_demand import PlacedDemand
from ...progress import Progress
from .graph import Backfeeds
from .places import Places
from .search import Found

_AGREED = 0.15  # of the saving: beyond this, the search's figures are no guide to the smaller layouts
_CHECKED_SHARES = (0.25, 0.5, 0.75)  # of the valves


def harms_beyond(study: Study, progress: Progress, without_valves: Outages | None = None) -> tuple[Floats, Floats]:
    """Return, for each link, the m³/s that closing it alone loses through tanks and pressures.

    The graph alone cannot show this loss. The second array has it with the customers' weights. Pass the outages of the
    network `without_valves` if they have already been simulated.
    """
    links = len(study.network.links)
    if not study.graph.is_hydraulic:
        return np.zeros(links), np.zeros(links)
    alone = study.of_copy(dataclasses.replace(study.network, valves=None), progress)
    outages = without_valves or alone.outages(progress, with_customers=False)
    table, components = outages.table, alone.graph.components

    def harm(demand: PlacedDemand) -> Floats:
        weights = share(demand.at_nodes, outages.placed.at_nodes, 1)
        volume = sums(
            table.simulated.case, table.simulated.impact[LOST] * weights[table.simulated.node], len(table.cases.unit)
        )
        flow = table.cases.of_components(share(volume, table.cases.repair.astype(float), 0))
        # The search's own graph may cut off more, or less, than the table's does.
        on_graph = demand.cut_off_by(components, alone.graph.isolation) - demand.cut_off_by(components, table.cut_off)
        beyond = np.nan_to_num(flow - components.of_components(on_graph))[:links]
        return np.where(beyond > 1e-9, beyond, 0)

    return harm(outages.placed), harm(outages.placed.weighted())


def backfeeds_of(study: Study, outages: Outages) -> Backfeeds:
    """Return the openings that the search counts on. With hydraulics, they are those that today's outages use."""
    openable = outages.openable
    repair_h = study.failures.rates.repair_h[: len(study.network.links)]
    if not openable:
        return Backfeeds(np.zeros(0, int), np.zeros(0, int), np.zeros(len(repair_h)))
    backfeed = (outages.with_valves_closing or outages).table.backfeed
    in_use = {place for shares in backfeed.shares.values() for place in shares} if backfeed else set()
    places = tuple(sorted(in_use) if study.graph.is_hydraulic else range(len(openable)))
    link = np.array(openable.links_of(places), int)
    links = openable.network.links
    two_way = link[~openable.network.one_way[link]]
    hours, row = np.unique(repair_h, return_inverse=True)
    delay = study.settings.backfeed_h or 0
    later = np.array([Duration(mean, study.settings.repair_spread).mean_beyond(delay) for mean in hours.tolist()])
    return Backfeeds(
        tail=np.append(links.start[link], links.end[two_way]),
        head=np.append(links.end[link], links.start[two_way]),
        share=share(later, hours, 0)[row],
    )


def _fall(was: float | None, becomes: float | None) -> float:
    if was is None or becomes is None:
        return np.nan
    return was - becomes if abs(was - becomes) > 1e-9 * was else 0.0


def confirm(study: Study, before: Totals, places: Places, found: Found, progress: Progress) -> tuple[Totals, Floats]:
    """Return the totals with the last layout, and the risk that each layout saves.

    The saving is NaN for a layout that was not analysed in full.
    """
    saved = np.full(len(found.layouts), np.nan)
    saved[0] = 0
    if not found.layouts[-1]:
        return before, saved

    def analysed(count: int, part: Progress) -> Totals:
        chosen = places.take(np.array(found.layouts[count], int))
        fitted = with_isolation_valves(study.network, chosen.link, chosen.fraction).network
        after = assess_copy(study, fitted, part, with_customers=before.minutes is not None)
        saved[count] = _fall(before.risk, after.risk)
        return after

    most = len(saved) - 1
    after = analysed(most, progress.part(0, 0.4))
    if study.settings.aim == Aim.WORST and _fall(before.worst_shut_off, after.worst_shut_off) <= 0:
        progress.tell(WORST_NOT_SHRUNK())
    searched = found.scores[0].risk - found.scores[-1].risk
    if abs(searched - saved[most]) > _AGREED * abs(saved[most]):
        counts = sorted({round(most * part) for part in _CHECKED_SHARES} - {0, most})
        for number, count in enumerate(counts):
            analysed(count, progress.part(0.4 + 0.2 * number, 0.6 + 0.2 * number))
        progress.tell(SAVINGS_DIFFER(searched=float(searched), full=float(saved[most])))
    return after, saved
