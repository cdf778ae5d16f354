"""Patterns, curves, controls, rules and options, and the table that stores them beside the layers.

The table has the text columns kind, id and value. Controls and rules are EPANET statements in
l/s and metres, with an id in double quotes where it holds a space.
"""

from __future__ import annotations

import dataclasses
import math
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..catalogue.messages.network import BAD_OPERATION, NEWER_OPERATIONS
from ..errors import InputError

FORMAT = 1
COLUMNS = ("kind", "id", "value")
# Times are in seconds, reaction coefficients per day (wall: m per day, or mass per m² and day at order 0).
OPTIONS: dict[str, Any] = {
    "headloss": "",
    "viscosity": 1.0,
    "diffusivity": 1.0,
    "demand_multiplier": 1.0,
    "emitter_exponent": 0.5,
    "emitter_backflow": 1.0,
    "duration": 0.0,
    "hydraulic_step": 3600.0,
    "quality_step": 300.0,
    "pattern_step": 3600.0,
    "pattern_start": 0.0,
    "rule_step": 360.0,
    "start_clock": 0.0,
    "quality": "NONE",
    "trace_node": "",
    "bulk": 0.0,
    "wall": 0.0,
    "bulk_order": 1.0,
    "wall_order": 1.0,
    "tank_order": 1.0,
    "limiting_potential": 0.0,
    "total_demand": 0.0,  # l/s. It is no option of EPANET's, and stands for the setting TOTAL_DEMAND
    # The analyses set the rest themselves; these are kept for the export.
    "report_step": 3600.0,
    "trials": 200.0,
    "accuracy": 0.001,
    "unbalanced": 10.0,
    "check_frequency": 2.0,
    "max_check": 10.0,
    "damp_limit": 0.0,
    "demand_model": "DDA",
    "minimum_pressure": 0.0,
    "required_pressure": 0.1,
    "pressure_exponent": 0.5,
}
_LINK_WORDS = ("LINK", "PIPE", "PUMP", "VALVE")
_NODE_WORDS = ("NODE", "JUNCTION", "RESERVOIR", "TANK")
_TOKEN = re.compile(r'"((?:[^"]|"")*)"|(\S+)')

Words = tuple[str, ...]


def split_words(text: str) -> Words:
    return tuple(bare or quoted.replace('""', '"') for quoted, bare in _TOKEN.findall(text))


def join_words(words: Iterable[str]) -> str:
    return " ".join(word if re.fullmatch(r'[^\s"]+', word) else '"' + word.replace('"', '""') + '"' for word in words)


def _references(words: Words) -> Iterator[tuple[int, str]]:
    """Yield the position of each id in a control or a rule's clause, and whether it names a link or a node."""
    if len(words) > 5 and words[0].upper() in _LINK_WORDS:
        yield 1, "link"
        if words[3].upper() == "IF":
            yield 5, "node"
    elif len(words) > 2 and words[0].upper() != "RULE":
        if words[1].upper() in _LINK_WORDS:
            yield 2, "link"
        elif words[1].upper() in _NODE_WORDS:
            yield 2, "node"


def renamed(words: Words, rename: Callable[[str, str], str]) -> Words:
    """Return a control or clause with `rename("link" or "node", id)` in place of each id."""
    result = list(words)
    for position, kind in _references(words):
        result[position] = rename(kind, words[position])
    return tuple(result)


def _rule_without(rule: tuple[Words, ...], names_one: Callable[[Words], bool]) -> tuple[Words, ...]:
    """Return a rule without the actions for which `names_one` is true.

    The result is empty if `names_one` is true for a condition, or if no THEN action is left.
    """
    kept: list[Words] = []
    branch = ""  # THEN or ELSE, once the actions have begun
    for words in rule:
        keyword = words[0].upper()
        branch = keyword if keyword in ("THEN", "ELSE") else branch
        if not names_one(words):
            leads = keyword == "AND" and branch and not any(other[0].upper() == branch for other in kept)
            kept.append((branch, *words[1:]) if leads else words)
        elif not branch:
            return ()
    return tuple(kept) if any(words[0].upper() == "THEN" for words in kept) else ()


@dataclass(frozen=True)
class Operations:
    patterns: Mapping[str, tuple[float, ...]] = field(default_factory=dict)
    curves: Mapping[str, tuple[tuple[float, float], ...]] = field(default_factory=dict)
    controls: tuple[Words, ...] = ()
    rules: tuple[tuple[Words, ...], ...] = ()  # each a tuple of clauses, the first "RULE id"
    options: Mapping[str, Any] = field(default_factory=dict)
    # (l/s, pattern, category) for each junction that has several demands, or a named one
    categories: Mapping[str, tuple[tuple[float, str, str], ...]] = field(default_factory=dict)
    about: Mapping[str, str] = field(default_factory=dict)

    def option(self, name: str) -> Any:
        return self.options.get(name, OPTIONS[name])

    def with_options(self, **options: float | str) -> Operations:
        return dataclasses.replace(self, options={**self.options, **options})

    def without(self, ids: Mapping[str, Collection[str]]) -> Operations:
        """Return a copy without the controls and the parts of rules that name these ids.

        `ids` has the keys "link" and "node".
        """

        def names_one(words: Words) -> bool:
            return any(words[place] in ids[kind] for place, kind in _references(words))

        controls = tuple(words for words in self.controls if not names_one(words))
        rules = (_rule_without(rule, names_one) if any(map(names_one, rule)) else rule for rule in self.rules)
        return dataclasses.replace(self, controls=controls, rules=tuple(filter(None, rules)))

    def are_of_a_file(self) -> bool:
        """Return whether the operations came from an EPANET file. Only the import writes every option."""
        return "max_check" in self.options

    def live_controls(self) -> list[Words]:
        return [words for words in self.controls if words[-1].upper() != "DISABLED"]

    def live_rules(self) -> list[tuple[Words, ...]]:
        return [rule for rule in self.rules if rule[-1][0].upper() != "DISABLED"]

    def actions(self) -> Iterator[tuple[str, str]]:
        """Yield (link id, status or setting) for each action of the controls and rules."""
        for words in self.live_controls():
            yield words[1], words[2].upper()
        for rule in self.live_rules():
            acting = False
            for words in rule:
                acting = acting or words[0].upper() == "THEN"
                if acting and len(words) > 5:
                    yield words[2], words[5].upper()

    def controlled(self) -> set[str]:
        return {link for link, _ in self.actions()}

    def timed(self) -> set[str]:
        """Return the ids of the links that a control or a rule switches by the time since the start."""

        def is_by_time(words: Words) -> bool:
            pairs = set(zip(map(str.upper, words), map(str.upper, words[1:])))
            return bool(pairs & {("AT", "TIME"), ("SYSTEM", "TIME")})

        controls = tuple(filter(is_by_time, self.controls))
        rules = tuple(rule for rule in self.rules if any(map(is_by_time, rule)))
        return Operations(controls=controls, rules=rules).controlled()

    def watched(self) -> set[str]:
        """Return the ids of the nodes whose state a control or a rule tests."""
        return {name for named in self.named_together() for kind, name in named if kind == "node"}

    def named_together(self) -> list[list[tuple[str, str]]]:
        """Return the elements that each control and each rule names, as pairs of "link" or "node" and an id."""
        statements = [*((words,) for words in self.live_controls()), *self.live_rules()]
        return [
            [(kind, words[place]) for words in clauses for place, kind in _references(words)] for clauses in statements
        ]

    def watches_total_demand(self) -> bool:
        clauses = (clause for rule in self.live_rules() for clause in rule)
        return any([word.upper() for word in words[1:3]] == ["SYSTEM", "DEMAND"] for words in clauses)

    def openable(self) -> set[str]:
        return {link for link, state in self.actions() if state != "CLOSED"}

    def rows(self) -> list[tuple[str, str, str]]:
        """Return the rows of the stored table."""
        rows = [("format", "version", str(FORMAT))]
        rows += [("about", name, text) for name, text in self.about.items()]
        rows += [
            ("option", name, number_text(value) if isinstance(value, float) else value)
            for name, value in self.options.items()
        ]
        rows += [("pattern", name, " ".join(map(number_text, values))) for name, values in self.patterns.items()]
        rows += [
            ("curve", name, "; ".join(f"{number_text(x)} {number_text(y)}" for x, y in points))
            for name, points in self.curves.items()
        ]
        rows += [("control", str(i + 1), join_words(words)) for i, words in enumerate(self.controls)]
        rows += [("rule", rule[0][1], "\n".join(map(join_words, rule[1:]))) for rule in self.rules]
        rows += [
            ("demand", junction, join_words((number_text(flow), pattern, category)))
            for junction, demands in self.categories.items()
            for flow, pattern, category in demands
        ]
        return rows


def number_text(value: float) -> str:
    """Return a number as text with twelve digits. That keeps all that was typed, but not the noise of a conversion."""
    return f"{value:.12g}"


def _number(text: str) -> float:
    value = float(text.replace(",", "."))
    if not math.isfinite(value):
        raise ValueError(text)
    return value


def parse_numbers(text: str) -> tuple[float, ...]:
    """Parse numbers that are separated by spaces, semicolons, or commas that are not decimal commas."""
    text = re.sub(r"[;()\[\]]|,\s|,$", " ", text.strip())
    if "." in text or text.count(",") > 1 and not re.search(r"\s", text.strip()):
        text = text.replace(",", " ")
    values = tuple(map(_number, text.split()))
    if not values:
        raise ValueError(text)
    return values


def parse_points(text: str) -> tuple[tuple[float, float], ...]:
    values = parse_numbers(text)
    if len(values) % 2:
        raise ValueError(text)
    return tuple(zip(values[::2], values[1::2]))


def _parse_option(name: str, text: str) -> Any:
    if isinstance(OPTIONS[name], str):
        return text
    if name.endswith("_step") and _number(text) < 1:
        raise ValueError(text)
    return _number(text)


def from_rows(rows: Iterable[tuple[str, str, str]]) -> Operations:
    """Read the stored table."""
    named: dict[str, dict[str, Any]] = {kind: {} for kind in ("pattern", "curve", "option", "demand", "about")}
    controls = []
    rules = []
    for kind, name, text in rows:
        kind = kind.lower()
        try:
            if kind == "format":
                newer = int(text) > FORMAT
            elif kind == "pattern":
                named[kind][name] = parse_numbers(text)
            elif kind == "curve":
                named[kind][name] = parse_points(text)
            elif kind == "option":
                named[kind][name.lower()] = _parse_option(name.lower(), text)
            elif kind == "demand":
                flow, pattern, category = (*split_words(text), "", "")[:3]
                named[kind][name] = (*named[kind].get(name, ()), (_number(flow), pattern, category))
            elif kind == "control":
                controls.append(split_words(text))
                next(_references(controls[-1]))
            elif kind == "rule":
                rules.append((("RULE", name), *(split_words(line) for line in text.splitlines() if line.strip())))
            elif kind or name or text:
                named[kind][name] = text
        except (ValueError, KeyError, StopIteration):
            raise InputError(BAD_OPERATION(kind=kind, id=name, value=text[:60])) from None
        if kind == "format" and newer:
            raise InputError(NEWER_OPERATIONS(format=text))
    return Operations(
        named["pattern"],
        named["curve"],
        tuple(controls),
        tuple(rules),
        named["option"],
        named["demand"],
        named["about"],
    )
