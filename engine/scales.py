"""How values are classed and coloured, the same on the QGIS canvas and in the report.

Classes run from the worst to the best. The ramps vary in lightness (steps of matplotlib's
inferno and viridis, and ColorBrewer's orange to purple), so they read without colour vision.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from .fields import FIELDS

NULL_COLOUR = "#bdbdbd"
_SEVERITY = ("#1b0c41", "#781c6d", "#cf4446", "#fb9b06", "#f2d45c", "#a6d3e8")
_NEVER = 1e-12
_TIME = ("#440154", "#414487", "#2a788e", "#22a884", "#7ad151", "#d8c91c")
_DISTINCT = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#332288", "#999933")
_DIVERGING = ("#b35806", "#f1a340", "#fdd9a0", "#d9d9d9", "#c2bbe0", "#8073ac", "#542788")


class Class(NamedTuple):
    """The values with low <= value < high; or those equal to `equal`; or, with `modulo`, of that remainder."""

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


def _graded(edges: Sequence[float], labels: Sequence[str], worst_is_low: bool) -> list[Class]:
    bounds = [-math.inf, *edges, math.inf]
    spans = list(zip(labels, bounds, bounds[1:]))[:: 1 if worst_is_low else -1]
    last = len(spans) - 1
    colours = [*_SEVERITY[5 - last : 5], _SEVERITY[5]]
    return [Class(label, colours[i], 1 - i / max(last, 1), low, high) for i, (label, low, high) in enumerate(spans)]


def _figure(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:g}"


def _between(edges: Sequence[float], unit: str = "") -> list[str]:
    names = [_figure(edge) for edge in edges]
    middle = [f"{low} to {high}{unit}" for low, high in zip(names, names[1:])]
    return [f"under {names[0]}{unit}", *middle, f"{names[-1]}{unit} or more"]


def _named(*names: Any, labels: Sequence[str] = (), colours: Sequence[str] = _DISTINCT) -> list[Class]:
    return [
        Class(labels[i] if labels else str(name), colours[i % len(colours)], 0.8 * (1 - i / len(names)), equal=name)
        for i, name in enumerate(names)
    ]


def _round_down(value: float) -> float:
    """To 1, 2 or 5 of a power of ten."""
    decade = 10.0 ** math.floor(math.log10(value) + 1e-12)
    digit = max(step for step in (1, 2, 5) if step * decade <= value * (1 + 1e-9))
    return float(f"{digit * decade:.1g}")


def _edges(values: Sequence[float], floor: float, ceiling: float = math.inf) -> list[float]:
    """Up to five round numbers (1, 2 or 5 of a power of ten), near the quantiles that single out the few
    largest values.
    """
    sizes = sorted(min(value, ceiling) for value in values if value > floor)
    if not sizes:
        return [floor or 1.0]
    edges = sorted({_round_down(sizes[math.ceil(q * (len(sizes) - 1))]) for q in (0.2, 0.5, 0.75, 0.92, 0.98)})
    lower = _round_down(edges[0] * 0.99)
    return [lower, *edges] if len(edges) < 5 and sizes[0] < lower else edges


def _a_year(share: float) -> str:
    seconds = share * 365 * 86400
    fitting = [(unit, size) for unit, size in (("days", 86400), ("h", 3600), ("min", 60)) if seconds >= 2 * size]
    unit, size = fitting[0] if fitting else ("s", 1)
    two_digits = float(f"{seconds / size:.2g}")
    return f"{two_digits:g} {unit}"


def _nines(values: Sequence[float]) -> list[Class]:
    """Values crowd near 1, so the classes are of what is missing from it, given also as time without water."""
    missing = _edges([1 - value for value in values if value > _NEVER], 1e-7, 0.5)[::-1]
    edges = [round(1 - share, 12) for share in missing]
    labels = [f"under {edge} (over {_a_year(share)} a year)" for edge, share in zip(edges, missing)]
    worst, *others = _graded(edges, [*labels, f"{edges[-1]} or more"], True)
    if min(values, default=1) > _NEVER:
        return [worst, *others]
    return [Class("0: never supplied", "#009e73", 0.3, high=_NEVER), worst._replace(low=_NEVER), *others]


def _amounts(values: Sequence[float], floor: float, factor: float = 1, unit: str = "") -> list[Class]:
    edges = _edges(values, floor)
    return _graded(edges, _between([factor * edge for edge in edges], unit), False)


def _diverging(values: Sequence[float], sign: int) -> list[Class]:
    top = _round_down(max((abs(value) for value in values), default=0) / 2 or 1)
    steps = [float(f"{top / 10**power:.1g}") for power in (0, 1, 2)]
    edges = [-step for step in steps] + steps[::-1]
    bounds = [-math.inf, *edges, math.inf]
    spans = list(zip(_between(edges), bounds, bounds[1:]))[::sign]
    words = ("worse: ",) * 3 + ("little change: ",) + ("better: ",) * 3
    return [
        Class(words[i] + label, _DIVERGING[i], abs(i - 3) / 3, low, high) for i, (label, low, high) in enumerate(spans)
    ]


def _years(values: Sequence[float]) -> list[Class]:
    years = sorted({int(value) for value in values})
    return [
        Class(f"year {year}" if year < 1000 else str(year), _TIME[i * len(_TIME) // len(years)], 0.8, equal=year)
        for i, year in enumerate(years)
    ]


_SHARES = (0.5, 0.8, 0.9, 0.95, 0.99)
_GRACES = (1, 4, 8, 16)
_ROLE_COLOURS = ("#1b0c41", "#cf4446", "#781c6d", "#e69f00", "#0072b2", "#009e73", "#56b4e9")
_SCALES = {
    "nines": _nines,
    "amount": lambda values: _amounts(values, 1e-5 * max([0, *values])),
    "years": _years,
    "gain": lambda values: _diverging(values, 1),
    "loss": lambda values: _diverging(values, -1),
    "share": lambda values: _graded(_SHARES, _between(_SHARES), True),
    "hours": lambda values: _amounts(values, 0.001, unit=" h"),
    "grace": lambda values: _graded(_GRACES, _between(_GRACES, " h"), True),
    "importance": lambda values: _amounts(values, 1e-6, 100, "%"),
    "order": lambda values: _graded(
        (2, 3, 4), ("single point of failure", "one of a pair", "one of three", "one of four or more"), True
    ),
    "flag": lambda values: _named(1, 0, labels=("yes", "no"), colours=(_SEVERITY[2], _SEVERITY[5])),
    "role": lambda values: [
        c
        for c in _named("island", "bridge", "connection", "tree", "block", "path", "inner", colours=_ROLE_COLOURS)
        if c.equal in values
    ],
    "problem": lambda values: _named(*sorted(set(values))),
    "groups": lambda values: [
        Class(f"ids {i + 1}, {i + 9}, …", colour, 0.4, equal=(i + 1) % 8, modulo=8)
        for i, colour in enumerate(_DISTINCT)
    ],
}


def classes(field: str, values: Sequence[Any]) -> list[Class]:
    """The classes of a result field, given its values without the NULLs."""
    return _SCALES[FIELDS[field].scale](values)
