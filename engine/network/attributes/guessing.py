"""Guess what part of a network a layer is, from its geometry, its fields and the words in its name."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from .names import candidates, find_name
from .schemas import BREAK_DATE_FIELDS, INPUTS

LINES, POINTS, AREAS = "lines", "points", "areas"
_SOURCE_WORDS = "reservoir source well spring borehole plant works treatment captage quelle"
_TANK_WORDS = "tank tower behälter"
_VALVE_WORDS = "valve vanne schieber válvula"


class _Signs(NamedTuple):
    """The signs by which a kind of layer is recognised."""

    shapes: tuple[str, ...]
    telling: str  # our fields, of which one is enough
    usual: str  # our fields that only add weight
    words: str  # in the name, of which one is enough; they may be plurals
    needs_field: bool = False  # the name alone is not enough


# On a tie, the earlier one is taken.
_SIGNS = {
    "pumps": _Signs((LINES, POINTS), "power_kw speed pump_type", "curve", "pump pompe pumpe bomba"),
    "valves": _Signs((LINES, POINTS), "setting", "type", _VALVE_WORDS, needs_field=True),
    "pipes": _Signs((LINES,), "diam_mm roughness", "material year length_m", "pipe pipeline main conduite leitung"),
    "tanks": _Signs((POINTS, AREAS), "level_m max_lvl_m", "min_lvl_m", _TANK_WORDS),
    "junctions": _Signs((POINTS,), "demand_lps", "elev_m pattern", "junction"),
    "reservoirs": _Signs((POINTS, AREAS), "head_m", "", _SOURCE_WORDS),
    "isolation_valves": _Signs((POINTS,), "closed open operable norm_pos", "pipe_id", _VALVE_WORDS),
    "customers": _Signs((POINTS,), "customers", "", "customer subscriber consumer meter abonné kunde"),
    "hydrants": _Signs((POINTS,), "need_lps", "", "hydrant hydrante hydranten hidrante firehydrant"),
}
_BREAK_WORDS = "break leak burst failure fuite schaden"
_OTHER_VALVES = "air washout blowoff hydrant control prv"


class Guess(NamedTuple):
    """What a layer probably is. The higher the `weight`, the more signs there are for it."""

    layer: str  # one of ours, or "breaks"
    weight: int


def _has_word(text: str, words: str) -> bool:
    own = re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).lower())
    return any(word in (usual, f"{usual}s", f"{usual}n") for word in own for usual in words.split())


def _weight(layer: str, name: str, fields: list[str]) -> int:
    signs = _SIGNS[layer]
    telling, usual = (
        sum(bool(candidates(tuple(fields), ours, INPUTS[layer][ours])) for ours in names.split())
        for names in (signs.telling, signs.usual)
    )
    is_named = _has_word(name, signs.words)
    if layer == "isolation_valves" and _has_word(name, _OTHER_VALVES):
        return 0
    return 3 * telling + usual + 3 * is_named if telling or (is_named and not signs.needs_field) else 0


def guess(name: str, shape: str, fields: Iterable[str]) -> Guess | None:
    """Guess what a layer is, or return None. `shape` is LINES, POINTS, AREAS, or "" for a table.

    >>> guess("valves", POINTS, ["id", "type", "closed"]).layer, guess("valves", POINTS, ["type", "setting"]).layer
    ('isolation_valves', 'valves')
    """
    fields = list(fields)
    if (
        shape in (POINTS, "")
        and _has_word(name, _BREAK_WORDS)
        and any(find_name(fields, date) for date in BREAK_DATE_FIELDS)
    ):
        return Guess("breaks", 6)
    guesses = [Guess(layer, _weight(layer, name, fields)) for layer, signs in _SIGNS.items() if shape in signs.shapes]
    best = max(guesses, key=lambda each: each.weight, default=None)
    return best if best and best.weight else None


def source_kinds(kinds: Iterable[object]) -> list[str]:
    """Return the kinds that supply water, among the kinds in a layer of mixed installations."""
    return sorted(
        kind
        for kind in kinds
        if isinstance(kind, str) and _has_word(kind, f"reservoir source well spring borehole {_TANK_WORDS}")
    )
