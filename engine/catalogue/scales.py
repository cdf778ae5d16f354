"""The classes of every map, with their names and colours. The QGIS canvas and the report use the same ones.

Classes run from the worst to the best, and the worse of two is the darker, so they read without colour vision. The
ramp of severity is steps of matplotlib's inferno. A legend's lines fit the Layers panel at its default width.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from .display import Shown, estimated, short_name, shown, time_a_year, year_name
from .fields import CHANGED, FIELDS
from .rounding import in_full, rounded

BASE_MAP_OPACITY = 0.55
NULL_COLOUR = "#bdbdbd"
NEVER_COLOUR = "#000000"
_SEVERITY = ("#42096a", "#8c2369", "#cf4446", "#f98e09", "#f0c040", "#b3d9ec")
_NEVER = 1e-12
_TIME = ("#2c0b57", "#2757c4", "#12968c", "#7ab929", "#f2b705", "#f3d77a")
_DISTINCT = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#332288", "#999933")
_DIVERGING = ("#42096a", "#a82e5f", "#e8602d", "#cfcfcf", "#a8dcf0", "#74cdf2", "#38bdf8")
_ROLE_COLOURS = ("#1b0c41", "#cf4446", "#781c6d", "#e69f00", "#0072b2", "#009e73", "#56b4e9")
_SHARES = (0.5, 0.8, 0.9, 0.95, 0.99)
_GRACES = (1, 4, 8, 16)
_LASTING = (4, 8, 16, 24)  # hours
# What a shut-off does, from the worst: the value of shut_state, with its words and its colour
INSIDE, DOWNSTREAM, DRAINED, LOW = "inside", "downstream", "drained", "low pressure"
SHUT_STATES = {
    INSIDE: ("inside the shut-off", _SEVERITY[0]),
    DOWNSTREAM: ("cut off downstream", _SEVERITY[2]),
    DRAINED: ("runs dry", _SEVERITY[3]),
    LOW: ("loses pressure", _SEVERITY[4]),
}
CLOSE_COLOUR = "#00794f"  # of a valve to close, or to add
UNSUPPLIED_COLOUR = "#666666"  # of one with no supply behind it
CLOSED_COLOUR = "#0057d9"  # of one that is closed already
OPEN_COLOUR = "#00b4d8"  # of one to open, for backfeed
STUCK_COLOUR = "#d40000"
FIRE_COLOUR = "#e6007e"
FIRE_WORDS = "fire"
AREA_COLOUR = "#0057d9"
AREA_WORDS = "area"
OUT_WORDS = "out of service"
CLOSE_WORDS = "valve to close"
CLOSED_WORDS = "closed already: check it"
OPEN_WORDS = "valve to open"
SOURCE_WORDS = "source or tank to shut"
UNSUPPLIED_WORDS = "valve that can stay open"
# The values of the field "role", with their words
_ROLES = {
    "island": "island (no source)",
    "bridge": "bridge (only link to loops)",
    "connection": "connection (where parts meet)",
    "tree": "tree (dead-end branch)",
    "block": "block (in a loop)",
    "path": "path (where loops meet)",
    "inner": "inner (along a loop)",
}
# The kinds of problem that the check finds, from the most serious. A kind that is missing here goes before them all.
_PROBLEMS = (
    *("bad row", "bad value", "no source", "unknown node", "no line", "unconnected point", "near miss", "island"),
    *(
        "two levels",
        "end disagrees",
        "orphan device",
        "orphan valve",
        "implausible value",
        "missing value",
        "duplicate",
    ),
    *("unknown status", "direction assumed", "duplicate id", "valve on a retired pipe", "valve at a branch"),
    *("zero length", "crossing", "doubtful match", "not in the model", "not in the register"),
)
_PROBLEM_NAMES = {
    "two levels": "joined at two levels",
    "orphan valve": "valve on no pipe",
    "orphan device": "equipment on no pipe",
}
# The first of the distinct colours comes late here, because it is the blue of the network's own pipes and sources.
_PROBLEM_COLOURS = ("#882255", *_DISTINCT[1:], "#000000", _DISTINCT[0], "#f0e442", "#8c564b", "#888888")
# The heading of a field's legend. Its unit, in the units that are shown, takes the place of {unit}.
_LEGEND_HEADINGS = {
    "reach": "Time cut off a year",
    "avail": "Time out of service a year",
    "imp_birn": "Share of demand cut off",
    "imp_conn": "Importance for connectivity",
    "nsr_m1": "NSR, one link out: time a year",
    "hours_out": "NSR, as hours lost a year",
    "imp_hyd": "Share of supply lost if out",
    "lost_lps": "Flow lost if out, {unit}",
    "risk_m3y": "Risk, {unit}",
    "lost_m3": "Not delivered per break, {unit}",
    "cust_off": "Customers cut off per break",
    "cust_min": "Customer minutes a year",
    "grace_h": "Time until others lose water",
    "off_min": "Minutes without water a year",
    "off_n": "Interruptions a year",
    "off_eq_min": "Minutes a year from equipment",
    "short_m3y": "Not delivered, {unit}",
    "low_m3y": "Normal shortfall, {unit}",
    "fdq": "Time with good water (FDQ)",
    "hri": "Days with enough water (HRI)",
    "ori": "Days with enough water (ORI)",
    "ori_hi": "ORI at best",
    "hri_net": "Good days (HRI) if this is out",
    "role": "Role in the network",
    "block_id": "Looped block",
    "path_id": "Unbranched run of pipes",
    "hang_lps": "Demand that relies on it, {unit}",
    "cut_order": "Failures that cut supply off",
    "p_supply": "Time undersupplied a year",
    "p_sup_hi": "Least time undersupplied",
    "essential": "Needed to meet all demand",
    "segment": "Shut-off segment",
    "n_valves": "Valves to close",
    "shut_lps": "Demand shut off, {unit}",
    "inside_lps": "Demand inside, {unit}",
    "below_lps": "Demand downstream, {unit}",
    "fail_lps": "Extra cut off if stuck, {unit}",
    "shut_state": "Effect of the shut-off",
    "last_h": "Water is lost after",
    "fire_ok": "Fire flow test",
    "fire_hours": "Time a year without fire flow",
    "must_close": "Valves around the shut-off",
    "cause_min": "Minutes caused a year",
    "cause_part": "Share of the minutes",
    "break_rate": "Breaks {unit}",
    "rate_after": "New rate {unit}",
    "n_breaks": "Breaks on record",
    "plan_year": "Year of renewal",
    "rate_used": "Breaks {unit}",
    "cost_break": "Cost of one break",
    "plan_cost": "Cost of renewal",
    "benefit": "Benefit of renewal",
    "save_m3y": "Exercising saves, {unit}",
    "stuck_m3y": "Added if stuck, {unit}",
    "save_min": "Customer minutes saved a year",
}


class Class(NamedTuple):
    """One class of a map. It holds the values with low <= value < high.

    If `equal` is set, it holds that value instead. With `modulo` as well, it holds the values with that remainder.
    """

    label: str
    colour: str
    weight: float  # 1 for the class to draw largest, 0 for the smallest
    low: float = -math.inf
    high: float = math.inf
    equal: Any = None
    modulo: int = 0

    def holds(self, value: Any) -> bool:
        if self.equal is None:
            return bool(self.low <= value < self.high)
        return bool((value % self.modulo if self.modulo else value) == self.equal)


class RemedyLook(NamedTuple):
    noun: str
    colour: str
    shape: str  # QGIS's name for its marker
    marker: str  # matplotlib's


REMEDY_LOOKS = {
    "link": RemedyLook("link main", "#d55e00", "circle", "o"),
    "twin": RemedyLook("twin main", "#a23b9c", "hexagon", "H"),
    "storage": RemedyLook("storage tank", "#0072b2", "square", "s"),
    "standby": RemedyLook("standby pump", "#00a3c4", "pentagon", "p"),
    "valve": RemedyLook("new valve", CLOSE_COLOUR, "diamond", "D"),
    "renewal": RemedyLook("renewal job", "#b8860b", "triangle", "^"),
}


class PlantMark(NamedTuple):
    label: str
    shape: str  # QGIS's name for it
    marker: str  # matplotlib's
    size: float  # mm


PLANT_COLOUR = "#0b6fa8"
# By the kind of equipment. The first is drawn on top.
PLANT = {
    "reservoir": PlantMark("source", "triangle", "^", 4.4),
    "tank": PlantMark("tank", "square", "s", 3.2),
    "pump": PlantMark("pump", "pentagon", "p", 3.4),
    "valve": PlantMark("control valve", "diamond", "D", 1.6),
}


def _graded(edges: Sequence[float], labels: Sequence[str], worst_is_low: bool) -> list[Class]:
    bounds = [-math.inf, *edges, math.inf]
    spans = list(zip(labels, bounds, bounds[1:]))[:: 1 if worst_is_low else -1]
    last = len(spans) - 1
    colours = [*_SEVERITY[5 - last : 5], _SEVERITY[5]]
    return [Class(label, colours[i], 1 - i / max(last, 1), low, high) for i, (label, low, high) in enumerate(spans)]


def _between(edges: Sequence[float], unit: str = "") -> list[str]:
    names = [rounded(edge, 3) for edge in edges]
    middle = [f"{low} to {high}{unit}" for low, high in zip(names, names[1:])]
    return [f"under {names[0]}{unit}", *middle, f"{names[-1]}{unit} or more"]


def _named(*names: Any, labels: Sequence[str] = (), colours: Sequence[str] = _DISTINCT) -> list[Class]:
    return [
        Class(labels[i] if labels else str(name), colours[i % len(colours)], 0.8 * (1 - i / len(names)), equal=name)
        for i, name in enumerate(names)
    ]


def _round_down(value: float, steps: Sequence[int] = (1, 2, 5)) -> float:
    """Round a value down to one of these multiples of a power of ten."""
    decade = 10.0 ** math.floor(math.log10(value) + 1e-12)
    digit = max(step for step in steps if step * decade <= value * (1 + 1e-9))
    return float(f"{digit * decade:.1g}")


def _edges(values: Sequence[float], floor: float, ceiling: float = math.inf) -> list[float]:
    """Return up to five round class edges. They lie near the quantiles that single out the few largest values."""
    sizes = sorted(min(value, ceiling) for value in values if value > floor)
    if not sizes:
        return [floor or 1.0]
    quantiles = [sizes[math.ceil(q * (len(sizes) - 1))] for q in (0.2, 0.5, 0.75, 0.92, 0.98)]
    edges = sorted(set(map(_round_down, quantiles)))
    if len(edges) < 4:  # the values lie close together
        edges = sorted({_round_down(size, range(1, 10)) for size in quantiles})
    lower = _round_down(edges[0] * 0.99)
    return [lower, *edges] if len(edges) < 5 and sizes[0] < lower else edges


def _nines(values: Sequence[float]) -> list[Class]:
    """Return the classes of a share that is close to 1. Each is named by what is missing, as a time in a year."""
    missing = _edges([1 - value for value in values if value > _NEVER], 1e-7, 0.5)[::-1]
    edges = [round(1 - share, 12) for share in missing]
    labels = [f"over {time_a_year(share)} (< {in_full(100 * edge)}%)" for edge, share in zip(edges, missing)]
    worst, *others = _graded(edges, [*labels, f"{time_a_year(missing[-1])} or less"], True)
    if min(values, default=1) > _NEVER:
        return [worst, *others]
    return [Class("never supplied", NEVER_COLOUR, 0.1, high=_NEVER), worst._replace(low=_NEVER), *others]


def _amounts(values: Sequence[float], floor: float, unit: Shown) -> list[Class]:
    """Return the classes of an amount. Their edges are round in the unit that is shown."""
    edges = _edges([value * unit.factor for value in values], floor * unit.factor)
    return _graded([edge / unit.factor for edge in edges], _between(edges, unit.unit), False)


def _in_words(field: str, units: int) -> tuple[float, Callable[[float], str]]:
    """Return the factor that converts a field's change to what is shown, and a function that words such a change."""
    scale = FIELDS[field].scale
    if scale == "nines":
        return 1, time_a_year
    if scale in ("share", "importance"):
        return 100, lambda points: estimated(points, "point")
    return shown(FIELDS[field].unit, units).factor, rounded


def _diverging(change: str, values: Sequence[float], units: int) -> list[Class]:
    factor, words = _in_words(CHANGED[change], units)
    top = _round_down(max((abs(value) * factor for value in values), default=0) / 2 or 1)
    steps = [float(f"{top / 10**power:.1g}") for power in (0, 1, 2)]
    bounds = [-math.inf, *(-step / factor for step in steps), *(step / factor for step in steps[::-1]), math.inf]
    spans = list(zip(bounds, bounds[1:]))[:: 1 if FIELDS[change].scale == "gain" else -1]
    labels = [
        *(f"worse by over {words(step)}" for step in steps),
        "little change",
        *(f"better by over {words(step)}" for step in steps[::-1]),
    ]
    return [Class(labels[i], _DIVERGING[i], abs(i - 3) / 3, low, high) for i, (low, high) in enumerate(spans)]


def _years(values: Sequence[float]) -> list[Class]:
    years = sorted({int(value) for value in values})
    return [
        Class(f"year {year}" if year < 1000 else str(year), _TIME[i * len(_TIME) // len(years)], 0.8, equal=year)
        for i, year in enumerate(years)
    ]


def _due(values: Sequence[float]) -> list[Class]:
    """Return classes of the years, which start from the earliest and grow wider."""
    first = int(min(values, default=1))
    edges = [first + years for years in (1, 6, 11, 21, 51)]
    spans = [f"{year_name(low)} to {high - 1}" for low, high in zip(edges, edges[1:])]
    return _graded(edges, [f"by {year_name(first)}", *spans, f"{year_name(edges[-1])} or later"], True)


def _fire_flows(units: int) -> list[Class]:
    """Return the classes of a fire flow. Their edges are 250, 500, 1,000 and 1,500 gpm, or the nearest l/s."""
    unit = shown("l/s", units)
    edges = (250, 500, 1000, 1500) if units else (16, 32, 63, 95)
    return _graded([edge / unit.factor for edge in edges], _between(edges), True)


def _counts(values: Sequence[float]) -> list[Class]:
    edges = [1, *(edge for edge in (2, 5, 10, 50) if edge <= max(values, default=0))]
    spans = [str(low) if high == low + 1 else f"{low} to {high - 1}" for low, high in zip(edges, edges[1:])]
    return _graded(edges, ["none", *spans, f"{edges[-1]} or more"], False)


def _roles(values: Sequence[str]) -> list[Class]:
    roles = _named(*_ROLES, labels=list(_ROLES.values()), colours=_ROLE_COLOURS)
    return [role for role in roles if role.equal in values]


def problem_order(kind: str) -> int:
    """Return the place of a kind of problem, with the most serious first."""
    return _PROBLEMS.index(kind) if kind in _PROBLEMS else -1


def problem_name(kind: str) -> str:
    return _PROBLEM_NAMES.get(kind, kind)


def _problems(values: Sequence[str]) -> list[Class]:
    kinds = sorted(sorted(set(values)), key=problem_order)
    return _named(*kinds, labels=[problem_name(kind) for kind in kinds], colours=_PROBLEM_COLOURS)


_SCALES: dict[str, Callable[[Sequence[Any]], list[Class]]] = {
    "nines": _nines,
    "years": _years,
    "due": _due,
    "five": lambda values: _graded((2, 3, 4, 5), [f"class {number}" for number in range(1, 6)], False),
    "score": lambda values: _graded(
        (5, 10, 15), ("low (1 to 4)", "medium (5 to 9)", "high (10 to 12)", "very high (15 to 25)"), False
    ),
    "confidence": lambda values: _graded((0.5, 0.8), _between((50, 80), "%"), True),
    "share": lambda values: _graded(_SHARES, _between([100 * share for share in _SHARES], "%"), True),
    "hours": lambda values: _amounts(values, 0.001, Shown(" h")),
    "grace": lambda values: _graded(_GRACES, _between(_GRACES, " h"), True),
    "lasting": lambda values: _graded((1e-6, *_LASTING), ["at once", *_between(_LASTING, " h")], True),
    "pass": lambda values: [Class("fails", _SEVERITY[2], 1, equal=0), Class("passes", _DISTINCT[4], 0.3, equal=1)],
    "count": _counts,
    "importance": lambda values: _amounts(values, 1e-6, Shown("%", 100)),
    "order": lambda values: _graded(
        (2, 3, 4),
        ("this pipe alone", "this pipe and 1 other", "this pipe and 2 others", "this pipe and 3 or more"),
        True,
    ),
    "flag": lambda values: _named(1, 0, labels=("yes", "no"), colours=(_SEVERITY[2], _SEVERITY[5])),
    "close": lambda values: [
        Class(CLOSE_WORDS, CLOSE_COLOUR, 1, equal=1),
        Class(UNSUPPLIED_WORDS, UNSUPPLIED_COLOUR, 0, equal=0),
    ],
    "change": lambda values: _named("added", "dropped", "moved", colours=(_DISTINCT[2], _DISTINCT[5], _DISTINCT[0])),
    "role": _roles,
    "problem": _problems,
    "shut": lambda values: [
        Class(words, colour, 0.7, equal=state) for state, (words, colour) in SHUT_STATES.items() if state in values
    ],
    "groups": lambda values: [
        Class(f"ids {i + 1}, {i + 9}, …", colour, 0.4, equal=(i + 1) % 8, modulo=8)
        for i, colour in enumerate(_DISTINCT)
    ],
}


def classes(field: str, values: Sequence[Any], units: int = 0) -> list[Class]:
    """Return the classes of a result field, given its values without the NULLs. Their edges are in SI."""
    if field in CHANGED:
        return _diverging(field, values, units)
    if FIELDS[field].scale == "fire":
        return _fire_flows(units)
    if FIELDS[field].scale == "amount":
        return _amounts(values, 1e-5 * max([0, *values]), Shown("", shown(FIELDS[field].unit, units).factor))
    return _SCALES[FIELDS[field].scale](values)


def legend_heading(field: str, units: int = 0) -> str:
    """Return the heading of a field's legend, with the unit of its classes. A change has the heading of its field."""
    field = CHANGED.get(field, field)
    unit = shown(FIELDS[field].unit, units).unit.replace(" and year", " a year")
    if field in _LEGEND_HEADINGS:
        return _LEGEND_HEADINGS[field].format(unit=unit)
    if FIELDS[field].scale == "nines":
        return f"{short_name(field)}, as time lost a year"
    return f"{short_name(field)}, {unit}" if FIELDS[field].scale in ("amount", "fire") else short_name(field)
