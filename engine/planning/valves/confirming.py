"""Use the full analysis of outages to prepare the valve search, and to confirm the layouts that it finds."""

from __future__ import annotations

import dataclasses

import numpy as np

from ...arrays import Floats
from ...catalogue.messages.plans import SAVINGS_DIFFER, WORST_NOT_SHRUNK
from ...catalogue.settings.planning import Aim
from ...measures.risk.totals import Totals, assess_copy
from ...measures.risk.volume import flow_lost_over_time
from ...measures.study import Study
from ...network.editing import with_isolation_valves
from ...progress import Progress
from .places import Places
from .search import Found

_AGREED = 0.15  # of the saving: beyond this, the search's figures are no guide to the smaller layouts
_CHECKED_SHARES = (0.25, 0.5, 0.75)  # of the valves


def harm_beyond(study: Study, progress: Progress) -> Floats:
    """Return, for each link, the m³/s that closing it alone loses through tanks and pressures.

    The graph alone cannot show this loss.
    """
    links = len(study.network.links)
    if not study.graph.is_hydraulic:
        return np.zeros(links)
    alone = study.of_copy(dataclasses.replace(study.network, valves=None), progress)
    outages = alone.outages(progress, with_customers=False)
    cut_off = alone.graph.components.of_components(alone.graph.isolation.total(outages.demand))
    beyond = np.nan_to_num(flow_lost_over_time(alone.graph.network, outages).lost - cut_off)[:links]
    return np.where(beyond > 1e-9, beyond, 0)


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
        fitted = with_isolation_valves(study.network, chosen.link, chosen.fraction, study.settings).network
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
