"""The returned numbers as people read them, for the report and the panel."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from ..catalogue.display import amount, money, percent, shown
from ..catalogue.fields import NUMBERS

# The first six that a result has are its headline. Where there are words here, they stand for the number's meaning.
_LEADING = {
    "MINUTES_LOST": "minutes without water, a customer and year",
    "INTERRUPTIONS": "interruptions a year each",
    "RISK": "a year lost to pipe breaks",
    "FDV": "of the volume arrives (FDV)",
    "FDQ": "of the time it is good (FDQ)",
    "R_HS": "supply reliability (NSR)",
    "MINUTES_LOST_EQUIPMENT": "more minutes by equipment",
    "MEAN_REACH": "of the demand is connected",
    "RISK_BEFORE": "a year at risk today",
    "RISK_AFTER": "a year at risk after the plan",
    "WORST_BEFORE": "is cut off by the worst shut-off today",
    "WORST_AFTER": "is the worst with the new valves",
    "BREAKS_TODAY": "breaks a year today",
    "STEADY_BUDGET": "a year keeps the breaks steady",
    **dict.fromkeys(("FDD", "ORI_NET", "ORI_GAP", "HRI_NET"), ""),
    "COST": "is the cost of the plan",
    "BENEFIT": "is what it avoids, in present value",
    "MINUTES_BEFORE": "minutes off today, a customer and year",
    "MINUTES_AFTER": "minutes after the plan",
    **dict.fromkeys(("CONNECTIVITY", "EXACT"), ""),
    **dict.fromkeys(("LOWER", "UPPER", "PROBABILITY", "CAUGHT_10", "CAUGHT_10_PAST", "SEGMENTS"), ""),
    "PROBLEMS": "found by the check",
}
_SHARES = (
    *("FDV", "FDQ", "FDD", "R_HS", "MEAN_REACH", "ORI_NET", "ORI_GAP", "HRI_NET", "CONNECTIVITY", "EXACT"),
    *("LOWER", "UPPER", "PROBABILITY", "CAUGHT_10", "CAUGHT_10_PAST"),
)


class Tile(NamedTuple):
    figure: str
    meaning: str
    caveat: str


def meaning_and_unit(name: str) -> tuple[str, str]:
    """Of a returned number. The unit is metric, and "" where the meaning names none."""
    found = re.fullmatch(r"(.*) \(([^()]*)\)", NUMBERS[name])
    return (found[1], found[2]) if found else (NUMBERS[name], "")


def in_units(name: str, value: Any, units: int) -> tuple[str, Any]:
    """A returned number's meaning and its value, unrounded."""
    meaning, metric = meaning_and_unit(name)
    unit, factor = shown(metric, units)
    return (f"{meaning} ({unit})" if unit else meaning), (value if value is None or factor == 1 else value * factor)


def _figure(name: str, value: float, units: int, currency: str) -> str:
    if name in _SHARES:
        return percent(value)
    if name in ("SEGMENTS", "PROBLEMS"):
        return f"{value:,.0f}"
    if name in ("COST", "BENEFIT", "STEADY_BUDGET"):
        return money(value, currency, 2 if name == "STEADY_BUDGET" else 3)
    return amount(value, meaning_and_unit(name)[1].removesuffix(" a year"), units)


def headline(numbers: Mapping[str, Any], caveats: Mapping[str, str], units: int, currency: str = "") -> list[Tile]:
    names = [name for name in _LEADING if numbers.get(name) is not None]
    if "MINUTES_LOST" in names:
        names = [name for name in names if name != "CONNECTIVITY" and (numbers[name] or "EQUIPMENT" not in name)]
    if "WORST_AFTER" in names:
        left_out = ("COST",) if numbers["VALVES_ADDED"] else ("COST", "AFTER")
        names = [name for name in names if not name.endswith(left_out)]
    return [
        Tile(
            _figure(name, numbers[name], units, currency),
            _LEADING[name] or meaning_and_unit(name)[0],
            caveats.get(name, ""),
        )
        for name in names[:6]
    ]
