"""The table of the remedies, and the curve of minutes against money."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from ...arrays import Floats, share
from ...catalogue.messages.planning.remedies import (
    HELPS_MOST_IN_A_BREAK,
    HELPS_MOST_IN_A_FAILURE,
    HELPS_WITH_OTHERS,
    MAY_NEED_A_VALVE,
    NEEDS_BACKFEED,
    SAVES_NOTHING,
)
from ...catalogue.outputs import OUTPUTS
from ...catalogue.settings.planning import RENEWAL
from ...outages.impacts import INTERRUPTED
from ..renewal.candidates import Candidates as Renewals
from .estimates import NONE, Chosen, Estimates
from .prices import life_of, yearly_cost
from .remedy import Remedy
from .side_effects import SideEffects
from .today import MINUTES, VOLUME, Today

_MOST_OF_A_KIND = 50  # of the remedies that are not chosen
_LEAST_SAVING = 1e-5  # of today's minutes
Steps = list[tuple[Chosen, float]]  # as `Search.in_order` gives them


def _credits(remedies: list[Remedy], steps: Steps, saved: float) -> dict[int, float]:
    """Share the minutes that a set saves among its remedies, in the order of the steps.

    Each gets what it adds to those before it. Remedies that help only together share that by their prices.
    """
    scale = float(share(saved, sum(gain for _, gain in steps), 0))
    credits = {}
    for new, gain in steps:
        price = sum(remedies[number].price for number in new)
        for number in sorted(new):
            credits[number] = scale * gain * float(share(remedies[number].price, price, 1 / len(new)))
    return credits


def _where_it_helps(today: Today, estimates: Estimates, number: int, customers_off: Floats) -> str:
    """Return the sentence about the outage in which a remedy helps most."""
    alone = frozenset([number])
    unit = max(
        estimates.units_of[number], key=lambda own: estimates.a_year(own, NONE)[0] - estimates.a_year(own, alone)[0]
    )
    members = today.members[unit]
    worst = int(members[today.minutes[members].argmax()])
    text = HELPS_MOST_IN_A_BREAK if today.outages.is_pipe[worst] else HELPS_MOST_IN_A_FAILURE
    return text(max(customers_off[worst], 1), id=today.network.component_id(worst))


def _why_it_saves_nothing(today: Today, remedy: Remedy, is_chosen: bool) -> str:
    if remedy.main and remedy.main.is_closed and today.settings.backfeed_h is None:
        return NEEDS_BACKFEED()
    if is_chosen:
        return HELPS_WITH_OTHERS()
    return f"{SAVES_NOTHING()} {MAY_NEED_A_VALVE()}" if remedy.main and today.network.valves else SAVES_NOTHING()


def _described(today: Today, remedy: Remedy, effect: SideEffects) -> dict[str, Any]:
    """Return the fields of a remedy that do not depend on what it saves."""
    life = life_of(remedy.kind, today.settings)
    main, stored = remedy.main, remedy.tank or remedy.enlargement
    renewed_m = np.nansum(today.network.links.length[list(remedy.factors)]) if remedy.kind == RENEWAL else np.nan
    return {
        "id": remedy.name,
        "remedy": remedy.kind,
        "own": int(remedy.is_own),
        "cost": remedy.price,
        "life_y": life,
        "cost_year": yearly_cost(remedy.price, life, today.settings.discount),
        "length_m": main.length if main else renewed_m,
        "diam_mm": main.diameter * 1000 if main else np.nan,
        "closed": int(main.is_closed) if main else None,
        "volume_m3": stored.volume if stored else np.nan,
        "fall_m": effect.fall,
        "rise_m": effect.rise,
        "fdq_change": effect.fdq_change,
        "harm": effect.harm or None,
        "geometry": remedy.line and shapely.multilinestrings(shapely.get_parts(remedy.line)),
    }


def table_of(
    today: Today,
    remedies: list[Remedy],
    estimates: Estimates,
    effects: Mapping[Remedy, SideEffects],
    steps: Steps,
    saved: float,
) -> gpd.GeoDataFrame:
    """Return the chosen remedies in their order, and then the others from the lowest cost of a minute.

    `steps` are those of the chosen set, and `saved` is the minutes a customer and year that it was confirmed to save.
    """
    credits = _credits(remedies, steps, saved)
    step_of = {number: place for place, number in enumerate(credits, 1)}
    customers_off = np.nan_to_num(today.outages.a_break(today.outages.of_customers(INTERRUPTED, today.customers)))
    rows = []
    for number, remedy in enumerate(remedies):
        alone = estimates.saved(frozenset([number])).round(9)
        helps = alone[MINUTES] > _LEAST_SAVING * estimates.today[MINUTES]
        is_chosen = number in credits
        if not (helps or remedy.is_own or is_chosen):
            continue
        if helps:
            why = _where_it_helps(today, estimates, number, customers_off)
        else:
            why = _why_it_saves_nothing(today, remedy, is_chosen)
        row = _described(today, remedy, effects.get(remedy, SideEffects()))
        row |= {
            "chosen": int(is_chosen),
            "step": step_of.get(number),
            "min_saved": float(share(alone[MINUTES], today.customer_count, 0)),
            "saved_m3y": alone[VOLUME],
            "cost_min": row["cost_year"] / alone[MINUTES] if helps else np.nan,
            "min_in_set": credits.get(number, np.nan),
            "reason": f"{remedy.about} {why}",
        }
        rows.append(row)
    table = pd.DataFrame(rows, columns=[*OUTPUTS["remedies"].columns.split(), "geometry"], dtype=object)
    texts, whole = ("id", "remedy", "harm", "reason", "geometry"), ("chosen", "step", "own", "closed")
    table = table.astype({name: object if name in texts else "Int64" if name in whole else float for name in table})
    table = table.sort_values(["step", "cost_min"], kind="stable")
    is_listed = (table["chosen"] == 1) | (table["own"] == 1)
    is_listed |= table.groupby(["remedy", "chosen"]).cumcount() < _MOST_OF_A_KIND
    return gpd.GeoDataFrame(table[is_listed.to_numpy(bool)].reset_index(drop=True), crs=today.network.crs)


def by_renewal(today: Today, renewals: Renewals, money: Floats) -> Floats:
    """Return the most minutes a customer and year that renewal alone can save with each sum of money."""
    saved = renewals.most_removed(renewals.pipes.minutes - renewals.pipes.minutes_new, money)
    return share(saved, today.customer_count, 0)


def curve_of(
    today: Today, remedies: list[Remedy], renewals: Renewals, steps: Steps, chosen: Chosen, before: float
) -> pd.DataFrame:
    """Return the estimated minutes after each step, beside those that renewal alone leaves for the same money."""
    cost = np.cumsum([0.0, *(sum(remedies[number].price for number in new) for new, _ in steps)])
    saved = share(np.cumsum([0.0, *(gain for _, gain in steps)]), today.customer_count, 0)
    columns = {
        "cost": cost,
        "minutes": (before - saved).clip(0),
        "renew_min": before - by_renewal(today, renewals, cost),
        "works": np.array([None, *(", ".join(remedies[own].name for own in sorted(new)) for new, _ in steps)], object),
        "chosen": [1, *(int(new <= chosen) for new, _ in steps)],
    }
    return pd.DataFrame(columns)
