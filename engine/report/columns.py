"""A table's columns under the headings, and in the units, that people read."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import pandas as pd

from ..catalogue.display import NO_VALUE, PRESSURE, percent, rounded, short_name, shown
from ..catalogue.fields import CHANGED, FIELDS

# The columns that are no result fields: (heading, metric unit)
_OTHERS = {
    "demand_lps": ("Demand", "l/s"),
    "diam_mm": ("Diameter", "mm"),
    "length_m": ("Length", "m"),
    "gap_m": ("Gap", "m"),
    "repair_h": ("Longest repair", "h"),
    "duplicate": ("Benefit of a second main", "money"),
    "renewal": ("Benefit of renewal", "money"),
    "chance": ("Probability", ""),
    "lowest_m": ("Lowest pressure", PRESSURE),
    "p_req_m": ("Required pressure", PRESSURE),
    "delivered": ("Demand delivered", ""),
    "pipe_id": ("Pipe", ""),
    "worst_lps": ("Worst shut-off", "l/s"),
    "saved_m3y": ("Risk saved, by the search", "m³ a year"),
    "full_m3y": ("By the full analysis", "m³ a year"),
    "added_m3y": ("Of that, by the last valve", "m³ a year"),
    "renew_m3y": ("Saved by renewal for that money", "m³ a year"),
    "renewed_km": ("Renewed", "km"),
    "breaks": ("Breaks", "a year"),
    "minutes": ("Minutes off", "a customer and year"),
    "mean_age": ("Mean age", "years"),
    "budget": ("Budget a year", "money"),
    "cost": ("Cost", "money"),
    "spent": ("Spent on renewal", "money"),
    "cost_pv": ("Total cost, in present value", "money"),
}
_SHORT = {
    **{"off_min": "Minutes", "off_n": "Times", "cust_off": "Customers", "grace_h": "Grace", "shut_state": "State"},
    **{"cause_part": "Share", "cause_min": "Minutes", "cause_n": "Times", "must_close": "To close"},
    **{"imp_hyd": "Importance", "imp_birn": "Birnbaum", "lost_m3": "Lost"},
}
_NO_UNIT = ("0 to 1", "0 or 1", "probability", "id", "rank", "year", "money", "")
_AS_PERCENT = ("nines", "share", "importance")


def _meaning(name: str) -> tuple[str, str]:
    field = name if name in FIELDS else name.removesuffix("_se")
    if field in FIELDS:
        return short_name(field), FIELDS[field].unit
    return _OTHERS.get(name, (name.replace("_", " ").capitalize(), ""))


def heading(name: str, units: int, short: bool = False, currency: str = "") -> str:
    """A `short` one is for a narrow list, and has its unit on a second line."""
    words, metric = _meaning(name)
    words = _SHORT.get(name, words) if short else words
    if metric == "money" and currency.strip():
        return f"{words} ({currency.strip()})"
    if metric in _NO_UNIT:
        return words
    return f"{words}\n{shown(metric, units).unit}" if short else f"{words} ({shown(metric, units).unit})"


def figure_text(value: Any) -> str:
    """Enough digits to tell values near 1 apart.

    >>> [figure_text(v) for v in (0.99998763, 0.25, 1234567.8, 3, None)]
    ['0.999988', '0.25', '1,234,568', '3', '–']
    """
    if value is None or pd.isna(value):
        return NO_VALUE
    if not isinstance(value, (float, np.floating)):
        return str(value)
    value = float(value)
    if 0.9 < value < 1:
        return f"{value:.{min(max(3, 1 - math.floor(math.log10(1 - value))), 12)}f}"
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def cell_text(name: str, value: Any, units: int) -> str:
    """An estimate has three digits; a year, a count or a sum of money has all of its own."""
    field = FIELDS.get(name)
    if name == "must_close" and value is not None:
        return "yes" if value else "no"
    if not isinstance(value, (float, np.floating)) or not math.isfinite(value):
        return figure_text(value)
    value = float(value)
    if name == "year" or (field and field.type == "integer"):
        return f"{value:.0f}"
    if name == "delivered" or (field and field.scale in _AS_PERCENT):
        return percent(value if abs(value) >= 1e-6 else 0)
    if name in CHANGED and abs(value) < 1e-9:  # the rounding of two equal values
        return "0"
    if field and field.unit != "money" and abs(value) >= 1e-4:
        return rounded(value * shown(field.unit, units).factor, 3)
    return figure_text(value * shown(_meaning(name)[1], units).factor)
