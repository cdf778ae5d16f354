"""The headline figures of a result and what they mean, for the report and the panel."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from ..catalogue.display import amount, money, shown
from ..catalogue.returned_numbers import NUMBERS
from ..catalogue.rounding import percent

# The first six that a result has are its headline. The words follow the figure.
_LEADING = {
    "MINUTES_LOST": "minutes a year without water for the average customer",
    "MINUTES_LOST_SERVICES": "of those minutes come from breaks on services",
    "INTERRUPTIONS": "interruptions a year for the average customer",
    "RISK": "a year is not delivered because of pipe breaks (risk)",
    "FDV": "of the water demanded is delivered (FDV)",
    "FDQ": "of the time the water quality is good (FDQ)",
    "R_HS": "average supply reliability (NSR)",
    "MINUTES_LOST_EQUIPMENT": "more minutes a year from failures of equipment",
    "MEAN_REACH": "average chance of being connected to a source, islands included",
    "BACKLOG": "is the price of all that is overdue",
    "RISK_BEFORE": "a year is not delivered today (risk)",
    "RISK_AFTER": "a year is not delivered after the plan (risk)",
    "WORST_BEFORE": "of demand is cut off by the worst shut-off today",
    "WORST_AFTER": "is cut off by the worst shut-off with the new valves",
    "BREAKS_TODAY": "breaks a year at today's break rates",
    "STEADY_BUDGET": "a year keeps the breaks at today's level",
    "FDD": "of the time enough water is delivered (FDD)",
    "ORI_NET": "of days have enough water, with failures (ORI)",
    "ORI_GAP": "is the most by which the true ORI can be higher",
    "HRI_NET": "of days have enough water, without failures (HRI)",
    "COST": "is the cost of the plan",
    "BENEFIT": "is the cost that the plan avoids, in today's money",
    "MINUTES_BEFORE": "minutes a year without water per customer today",
    "MINUTES_AFTER": "minutes a year without water after the plan",
    "MINUTES_RENEWED": "minutes a year would be left if the money went to renewal alone",
    "CONNECTIVITY": "chance that all demand junctions are connected at once",
    "EXACT": "chance that the junction is connected to a source",
    "LOWER": "lower bound of that chance, from the cuts",
    "UPPER": "upper bound of that chance, from the paths",
    "PROBABILITY": "chance that all demands are met",
    "CAUGHT_10": "of later breaks were on the tenth of the length with the highest fitted rates",
    "CAUGHT_10_PAST": "of later breaks were on the tenth with the most past breaks per km",
    "MATCHED_SHARE": "of the model's length has a match in the register",
    "REGISTER_SHARE": "of the length of the register's mains has a match in the model",
    "DOUBTFUL_SHARE": "of the matched length is doubtful",
    "FAILING": "hydrants cannot give the needed flow",
    "TESTED": "hydrants in the test",
    "FIRE_HOURS": "hours a year without fire flow for the average hydrant that passes",
    "SEGMENTS": "shut-off segments",
    "PROBLEMS": "problems found by the check",
}
_WIDEST_RANGE = 20  # the upper end of the steady budget, divided by its lower end
_PLURAL = re.compile(r"^((?:more |shut-off )?(?:minute|interruption|break|segment|problem|hydrant|hour))s")
_MINUTES = (
    "Minutes without water is the time that a customer can expect to have no water in an average year, because of "
    "pipe breaks."
)
_RISK = (
    "Risk is the volume of water that customers do not get in an average year because of pipe breaks. A pipe's risk is "
    "its breaks a year times the volume that one break leaves undelivered."
)
_EXPLANATIONS = {
    **dict.fromkeys(("MINUTES_LOST", "MINUTES_BEFORE"), _MINUTES),
    **dict.fromkeys(("RISK", "RISK_BEFORE"), _RISK),
    "FDV": "FDV (fraction of delivered volume) is the water that a junction gets, as a share of its demand. Both "
    "failures and low pressure reduce it.",
    "FDD": "FDD (fraction of delivered demand) is the share of the time in which a junction gets at least a set part "
    "of its demand, which is 90% unless you changed it.",
    "FDQ": "FDQ (fraction of delivered quality) is the share of the time in which the water at a junction meets the "
    "quality limit. The limit is stated under “Assumed”.",
    "R_HS": "NSR (nodal supply reliability) is the chance that a junction is connected to a source, times the share "
    "of its demand that it gets at one chosen hour when nothing has failed.",
    "HRI_NET": "HRI (hydraulic reliability index) is the share of days on which enough water is delivered, when "
    "demand varies at random and nothing fails.",
    "ORI_NET": "ORI (overall reliability index) is the share of days on which enough water is delivered, when demand "
    "varies at random and pipes and equipment can fail.",
}
_UNITS = {
    **dict.fromkeys(("RISK", "RISK_BEFORE", "RISK_AFTER"), "m³"),
    **dict.fromkeys(("WORST_BEFORE", "WORST_AFTER"), "l/s"),
}
_SHARES = (
    *("FDV", "FDQ", "FDD", "R_HS", "MEAN_REACH", "ORI_NET", "ORI_GAP", "HRI_NET", "CONNECTIVITY", "EXACT"),
    *("LOWER", "UPPER", "PROBABILITY", "CAUGHT_10", "CAUGHT_10_PAST"),
    *("MATCHED_SHARE", "REGISTER_SHARE", "DOUBTFUL_SHARE"),
)


class Tile(NamedTuple):
    figure: str
    meaning: str
    caveat: str
    explanation: str = ""  # a sentence or two that say what the measure is


def meaning_and_unit(name: str, label: str = "") -> tuple[str, str]:
    """Return the meaning of a returned number, and its metric unit. The unit is "" where the meaning names none."""
    label = label or NUMBERS[name]
    found = re.fullmatch(r"(.*) \(([^()]*)\)", label)
    return (found[1], found[2]) if found else (label, "")


def in_units(name: str, value: Any, units: int, label: str = "") -> tuple[str, Any]:
    """Return the meaning and the unrounded value of a returned number, in the units that are shown."""
    meaning, metric = meaning_and_unit(name, label)
    unit, factor = shown(metric, units)
    return (f"{meaning} ({unit})" if unit else meaning), (value if value is None or factor == 1 else value * factor)


def _figure(name: str, value: float, units: int, currency: str) -> str:
    if name in _SHARES:
        return percent(value)
    if name in ("SEGMENTS", "PROBLEMS", "FAILING", "TESTED"):
        return f"{value:,.0f}"
    if name in ("COST", "BENEFIT", "STEADY_BUDGET", "BACKLOG"):
        return money(value, currency, 2 if name == "STEADY_BUDGET" else 3)
    is_compared = name.endswith(("_BEFORE", "_AFTER", "_RENEWED"))
    digits = 3 if is_compared else 2  # as in the summary, so that a small change shows
    return amount(value, _UNITS.get(name, ""), units, digits)


def _tile(name: str, figure: str, caveat: str) -> Tile:
    words = _PLURAL.sub(r"\1", _LEADING[name]) if figure == "1" else _LEADING[name]
    return Tile(figure, words, caveat, _EXPLANATIONS.get(name, ""))


def is_steady_budget_unknown(numbers: Mapping[str, Any]) -> bool:
    """Return whether the range of the steady budget is too wide to say anything."""
    low, high = (numbers.get(f"STEADY_BUDGET_{end}") for end in ("LO", "HI"))
    return low is not None and (high is None or high > _WIDEST_RANGE * low)


def words_of_tiles() -> set[str]:
    """Return every text that a tile can have, for translators."""
    tiles = (_tile(name, figure, "") for name in _LEADING for figure in ("1", "2"))
    return {text for tile in tiles for text in (tile.meaning, tile.explanation) if text}


def headline(numbers: Mapping[str, Any], caveats: Mapping[str, str], units: int, currency: str = "") -> list[Tile]:
    """Return a tile for each of a result's most important numbers."""
    names = [name for name in _LEADING if numbers.get(name) is not None]
    if "MINUTES_LOST" in names:
        names = [name for name in names if name != "CONNECTIVITY" and (numbers[name] or "EQUIPMENT" not in name)]
    most = 6 + ("MINUTES_LOST_SERVICES" in names)  # that one only explains the first
    if "BACKLOG" in names:  # the benefit is no reason for or against a plan, and would be read as one beside its cost
        leading = ("BACKLOG", "COST", "MINUTES_BEFORE", "MINUTES_AFTER", "RISK_BEFORE", "RISK_AFTER")
        names = [name for name in leading if name in names]
    if "STEADY_BUDGET" in names and is_steady_budget_unknown(numbers):
        names.remove("STEADY_BUDGET")
    if "WORST_AFTER" in names:
        left_out = ("COST",) if numbers["VALVES_ADDED"] else ("COST", "AFTER")
        names = [name for name in names if not name.endswith(left_out)]
    if "WORKS" in numbers:
        leading = ("COST", "MINUTES_BEFORE", "MINUTES_AFTER", "MINUTES_RENEWED", "RISK_BEFORE", "RISK_AFTER")
        names = [name for name in leading if name in names and (numbers["WORKS"] or name.endswith("_BEFORE"))]
    tiles = [_tile(name, _figure(name, numbers[name], units, currency), caveats.get(name, "")) for name in names[:most]]
    # The explanations speak only of pipe breaks, but the figures of the remedies include the equipment.
    return [tile._replace(explanation="") for tile in tiles] if numbers.get("EQUIPMENT_BEFORE") else tiles
