"""The headings and the cells of a table, in plain words and in the units that are shown."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import pandas as pd

from ..catalogue.display import NO_VALUE, PRESSURE, short_name, shown
from ..catalogue.fields import CHANGED, FIELDS
from ..catalogue.rounding import percent, rounded
from ..catalogue.scales import SHUT_STATES, problem_name

# The columns that are no result fields: (heading, metric unit)
_OTHERS = {
    "age": ("Age", "years"),
    "customers": ("Customers", ""),
    "breaks_sum": ("Breaks in all the years", ""),
    "year_from": ("Year before", ""),
    "year_to": ("Year after", ""),
    "demand_lps": ("Demand", "l/s"),
    "diam_mm": ("Diameter", "mm"),
    "length_m": ("Length", "m"),
    "gap_m": ("Gap", "m"),
    "repair_h": ("Longest repair time", "h"),
    "duplicate": ("Benefit of a second main", "money"),
    "renewal": ("Benefit of renewal", "money"),
    "chance": ("Probability", ""),
    "lowest_m": ("Lowest pressure", PRESSURE),
    "p_req_m": ("Required pressure", PRESSURE),
    "delivered": ("Share of the demand delivered", ""),
    "pipe_id": ("Pipe", ""),
    "near_node": ("Nearest node", ""),
    "members": ("Pipes and equipment in it", ""),
    "needed": ("Needed", ""),
    "may_be_out": ("May be out of service", ""),
    "worst_lps": ("Demand cut off by the worst shut-off", "l/s"),
    "saved_m3y": ("Estimated risk saved", "m³ a year"),
    "full_m3y": ("Risk saved in the full analysis", "m³ a year"),
    "added_m3y": ("Estimated saving of the last valve", "m³ a year"),
    "renew_m3y": ("Risk saved by renewal for the same money", "m³ a year"),
    "min_saved": ("Minutes saved in pipe breaks", ""),
    "eq_saved": ("Minutes saved in equipment failures", ""),
    "opened_n": ("Times opened in a year", ""),
    "until_h": ("Until", "h"),
    "gen_rank": ("Rank", ""),
    "gen_m3": ("Saved by a generator here alone", "m³"),
    "gen_cust": ("Customers who then keep their water", ""),
    "only_m3": ("Lost if only this station has none", "m³"),
    "start_hour": ("Start", "h"),
    "duration_h": ("Length", "h"),
    "n_off": ("Customers who lose water", ""),
    "n_at_once": ("Of those, at once", ""),
    "n_low": ("Customers who only lose pressure", ""),
    "others_h": ("The others lose water after", "h"),
    "missed_m3": ("Not delivered", "m³"),
    "drawn_lps": ("Least flow to a fire", "l/s"),
    "hydrants": ("Hydrants that fail", ""),
    "hours": ("Time without fire flow", "h a year"),
    "renewed_km": ("Length renewed", "km"),
    "breaks": ("Breaks a year", ""),
    "minutes": ("Minutes without water a year, per customer", ""),
    "mean_age": ("Average age of the pipes", "years"),
    "budget": ("Yearly budget", "money"),
    "cost": ("Cost", "money"),
    "is_chosen": ("Chosen", ""),
    "life_y": ("Life", "years"),
    "cost_year": ("Cost a year", "money"),
    "cost_min": ("Cost of a customer minute saved", "money"),
    "min_alone": ("Minutes saved alone", ""),
    "min_in_set": ("Minutes saved in the set", ""),
    "fall_m": ("Largest fall of pressure", PRESSURE),
    "rise_m": ("Largest rise of pressure", PRESSURE),
    "fdq_change": ("Change in FDQ", ""),
    "spent": ("Spent on renewal", "money"),
    "cost_pv": ("Total cost in today's money", "money"),
}
# The headings of the panel's narrow lists, on two lines. The unit that is shown takes the place of {unit}.
_SHORT = {
    "off_min": "Minutes\na year",
    "off_n": "Interruptions\na year",
    "cust_off": "Customers\nper break",
    "cust_min": "Customer\nminutes a year",
    "grace_h": "Hours until others\nlose water",
    "shut_state": "Effect",
    "from_h": "After\n(hours)",
    "cause_part": "Share of\nthe minutes",
    "cause_min": "Minutes\na year",
    "cause_n": "Interruptions\na year",
    "must_close": "Must be\nclosed",
    "imp_hyd": "Hydraulic\nimportance",
    "imp_birn": "Share\ncut off",
    "gen_m3": "A generator\nsaves ({unit})",
    "gen_cust": "Customers\nspared",
    "only_m3": "Lost if only this\none stops ({unit})",
    "fire_ok": "Passes",
    "min_in_set": "Minutes\nsaved",
    "fire_lps": "Available\n({unit})",
    "fire_need": "Needed\n({unit})",
    "fire_hours": "Hours a year\nwithout it",
    "fire_off": "Hydrants\nthat fail",
    "lost_m3": "Not delivered\nper break ({unit})",
}
_NO_UNIT = ("0 to 1", "0 or 1", "probability", "id", "rank", "year", "money", "breaks", "")
_AS_PERCENT = ("nines", "share", "importance")
_CUSTOMERS = ("cust_off", "customers", "gen_cust", "n_off", "n_at_once", "n_low")
_RATES = {"a year": "a year", "a break": "per break"}  # these units go on from the name, without brackets
_ALMOST_ZERO = 1e-12


def _meaning(name: str) -> tuple[str, str]:
    field = name if name in FIELDS else name.removesuffix("_se")
    if field in FIELDS:
        return short_name(field), FIELDS[field].unit
    return _OTHERS.get(name, (name.replace("_", " ").capitalize(), ""))


def heading(name: str, units: int, short: bool = False, currency: str = "") -> str:
    """Return the heading of a column, with its unit. A `short` one is for a narrow list, and has two lines."""
    words, metric = _meaning(name)
    unit = shown(metric, units).unit
    if short and name in _SHORT:
        return _SHORT[name].format(unit=unit)
    if metric == "money" and currency.strip():
        return f"{words} ({currency.strip()})"
    if metric in _NO_UNIT:
        return words
    gap = "\n" if short else " "
    return f"{words}{gap}{_RATES.get(unit, f'({unit})')}"


def figure_text(value: Any) -> str:
    """Write any value for a table. A number close to 1 gets enough digits to tell it from its neighbours.

    >>> [figure_text(v) for v in (0.99998763, 0.25, 6.48e-05, 1e-40, 1234567.8, 3, None)]
    ['0.999988', '0.25', '0.0000648', 'almost 0', '1,234,568', '3', '–']
    """
    if value is None or pd.isna(value):
        return NO_VALUE
    if not isinstance(value, (float, np.floating)):
        return str(value)
    value = float(value)
    if 0.9 < value < 1:
        return f"{value:.{min(max(3, 1 - math.floor(math.log10(1 - value))), 12)}f}"
    if 0 < abs(value) < _ALMOST_ZERO:
        return "almost 0"
    return f"{value:,.0f}" if abs(value) >= 100 else rounded(value, 3)


def cell_text(name: str, value: Any, units: int) -> str:
    """Write a value of this column. An estimate has three digits. A year, a count or a sum of money has all its own."""
    field = FIELDS.get(name)
    if name in ("must_close", "fire_ok") and not pd.isna(value):
        return "yes" if value else "no"
    if name == "shut_state" and value in SHUT_STATES:
        return SHUT_STATES[value][0]
    if name == "problem" and isinstance(value, str):
        return problem_name(value)
    if name == "due_year" and pd.isna(value):
        return "not due"
    if not isinstance(value, (float, np.floating)) or not math.isfinite(value):
        return figure_text(value)
    value = float(value)
    if name in ("year", "age", "year_from", "year_to", "gen_rank") or (field and field.type == "integer"):
        return f"{value:.0f}"
    if name in _CUSTOMERS and abs(value) >= 10:  # it is a mean, or an estimate from the demand
        return f"{value:,.0f}"
    if name in ("delivered", "confidence") or (field and field.scale in _AS_PERCENT):
        return percent(value if abs(value) >= 1e-6 else 0, digits_missing=2)
    if name in CHANGED and abs(value) < 1e-9:  # the rounding of two equal values
        return "0"
    if field and field.unit != "money" and abs(value) >= 1e-4:
        return rounded(value * shown(field.unit, units).factor, 3)
    return figure_text(value * shown(_meaning(name)[1], units).factor)
