"""What the full analysis of outages tells the search, and what it says of the layouts that were found."""

from __future__ import annotations

import dataclasses

import numpy as np

from ...arrays import Floats
from ...catalogue.display import rounded
from ...measures.findings import Findings, merged
from ...measures.risk.volume import flow_lost_over_time, total, yearly_volume
from ...measures.study import Study
from ...network.demand import ASSUMED_DEMAND
from ...network.units import LITRE
from ...outages.all_outages import Outages, follow_outages
from ...outages.impacts import OFF
from ...progress import Progress
from ...results import Number
from ...settings import Aim
from .places import Places, with_valves_at
from .search import Found

_AGREED = 0.15  # of the saving: beyond this, the search's figures are no guide to the smaller layouts
_CHECKED_SHARES = (0.25, 0.5, 0.75)  # of the valves


def figures_of(study: Study, outages: Outages, when: str) -> Findings:
    """As `criticality` and `segments` give them. `when` ends their names."""
    components = study.components
    risk = yearly_volume(study.rates.unavailability, flow_lost_over_time(study, outages))
    cut_off = components.of_components(study.isolation.total(outages.demand))
    minutes = None
    if customers := outages.customers:
        seconds = outages.a_break(outages.of_customers(OFF, customers, study.settings))
        minutes = outages.a_customer_and_year(seconds / 60, outages.is_pipe, customers)
    unsolved = outages.caveat(outages.is_pipe)
    assumed = "" if study.demand.any() else ASSUMED_DEMAND
    numbers: dict[str, Number] = {
        f"RISK_{when}": total(study, risk[components.is_pipe & study.supplied]),
        f"WORST_{when}": float(np.nanmax(cut_off[components.is_pipe])) / LITRE if study.supplied.any() else None,
        f"MINUTES_{when}": minutes,
    }
    return Findings(numbers=numbers, caveats=dict(zip(numbers, (unsolved or assumed, assumed, unsolved))))


def harm_beyond(study: Study, progress: Progress) -> Floats:
    """Over the links: the m³/s that closing it alone loses through tanks and pressures, which no graph shows."""
    links = len(study.network.links)
    if not study.is_hydraulic:
        return np.zeros(links)
    alone = Study(dataclasses.replace(study.network, valves=None), study.settings, progress)
    with alone.runner:
        outages = follow_outages(alone, progress, with_customers=False)
    cut_off = alone.components.of_components(alone.isolation.total(outages.demand))
    beyond = np.nan_to_num(flow_lost_over_time(alone, outages).lost - cut_off)[:links]
    return np.where(beyond > 1e-9, beyond, 0)


def _with_valves(study: Study, places: Places, with_customers: bool, progress: Progress) -> Findings:
    quiet = progress.quiet()
    fitted = Study(with_valves_at(study.network, places, study.settings).network, study.settings, quiet)
    with fitted.runner:
        outages = follow_outages(fitted, quiet, with_customers)
    return merged(figures_of(fitted, outages, "AFTER"), Findings(numbers=outages.numbers))


def _fall(before: Findings, after: Findings, name: str) -> float:
    was, becomes = before.numbers[f"{name}_BEFORE"], after.numbers[f"{name}_AFTER"]
    if not isinstance(was, float) or not isinstance(becomes, float):
        return np.nan
    return was - becomes if abs(was - becomes) > 1e-9 * was else 0.0


def confirm(
    study: Study, outages: Outages, before: Findings, places: Places, found: Found, progress: Progress
) -> tuple[Findings, Floats]:
    """The figures with the last layout; and over the layouts, the risk saved by those that were analysed in full."""
    saved = np.full(len(found.layouts), np.nan)
    saved[0] = 0
    if not found.layouts[-1]:
        return figures_of(study, outages, "AFTER"), saved

    def analysed(count: int, part: Progress) -> Findings:
        chosen = places.take(np.array(found.layouts[count], int))
        after = _with_valves(study, chosen, outages.customers is not None, part)
        saved[count] = _fall(before, after, "RISK")
        return after

    most = len(saved) - 1
    after = analysed(most, progress.part(0, 0.4))
    if study.settings.aim == Aim.WORST and _fall(before, after, "WORST") <= 0:
        progress.warn(
            "These valves do not shrink the worst shut-off, and are placed to cut risk. A single feed cuts off all "
            "behind it, whatever the valves: that takes a second main."
        )
    searched = found.scores[0].risk - found.scores[-1].risk
    if abs(searched - saved[most]) > _AGREED * abs(saved[most]):
        counts = sorted({round(most * part) for part in _CHECKED_SHARES} - {0, most})
        for number, count in enumerate(counts):
            analysed(count, progress.part(0.4 + 0.2 * number, 0.6 + 0.2 * number))
        progress.warn(
            f"The search put the saving at {rounded(searched, 3)} m³ a year, and the full analysis finds "
            f"{rounded(saved[most], 3)} m³ a year. The search knows no stuck valves, and tanks and pressures only "
            "roughly. To choose the number of valves, go by the full analysis (full_m3y)."
        )
    return after, saved
