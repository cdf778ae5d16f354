"""Open a file in EPANET. Leave out the bad rows that are not needed, and report the bad rows that are."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from ...catalogue.messages.declaring import Message, listed
from ...catalogue.messages.epanet import (
    AND_MORE_ROWS,
    BAD_QUALITY_ROW,
    CURVE_ROWS_CUT,
    DEMANDS_AS_COMMENTS,
    EPANET_CANNOT_READ,
    FILE_HAS_BAD_ROWS,
    FLAT_VOLUME_CURVE,
    NEEDS_EPANET_2_3,
    ONLY_AN_ID,
    OPTION_NOT_USED,
    PIPE_ROW_NEEDS,
    PUMP_ROW_NEEDS,
    QUOTED_LINE,
    REFUSED_EARLIER,
    RESERVOIR_ROW_NEEDS,
    ROW_LEFT_OUT,
    ROWS_SKIPPED,
    SEMICOLON_HINT,
    STOPS_EVERYTHING,
    STOPS_QUALITY,
    TANKS_AS_RESERVOIRS,
    VALUE_IS_NO_NUMBER,
    VALVE_ROW_NEEDS,
)
from ...catalogue.settings.reading import FLOW_UNITS, HEADLOSS_FORMULAS
from ...errors import InputError
from ...progress import Progress
from ..model import Problem, Use
from .text import LINK_SECTIONS, NODE_SECTIONS, PROP, InpText, Row
from .toolkit import EpanetError, Project, library

_MOST_ATTEMPTS = 50  # EPANET stops after ten errors
# EPANET 2.3 drops a shorter row without a word, or makes up what it lacks.
_FEWEST_WORDS = {
    "PIPES": (6, PIPE_ROW_NEEDS),
    "PUMPS": (5, PUMP_ROW_NEEDS),
    "VALVES": (6, VALVE_ROW_NEEDS),
    "RESERVOIRS": (2, RESERVOIR_ROW_NEEDS),
}
_SKIPPED_UNDER = {"QUALITY": 2, "SOURCES": 2, "MIXING": 2, "REACTIONS": 3, "LEAKAGE": 3, "PATTERNS": 2, "ROUGHNESS": 99}
_NUMBERS_AT = {
    "JUNCTIONS": slice(1, 3),
    "RESERVOIRS": slice(1, 2),
    "TANKS": slice(1, 7),
    "PIPES": slice(3, 7),
    "VALVES": slice(3, 7),
    "DEMANDS": slice(1, 2),
    "PATTERNS": slice(1, None),
    "CURVES": slice(1, 3),
}
_OF_QUALITY = ("QUALITY", "SOURCES", "REACTIONS", "MIXING")
# The options and times that bear on our figures. The analyses set the others themselves.
_USED = {
    "OPTIONS": re.compile(r"UNIT|HEADL|PRES\S* (?!EXP)|SPEC|VISC|PATT|DEMA\S* (?!MODEL)|EMIT|BACK"),
    "TIMES": re.compile(r"DURA|HYDR|PATT|RULE|STAR"),
}
_SECTION_OF_ERROR = {"225": "TANKS", "226": "PUMPS", "227": "PUMPS", "230": "CURVES"}


def _has_flat_curve(tank: Row, curves: list[Row]) -> bool:
    """Return whether the tank's volume curve ends at the volume that it starts with.

    EPANET makes a reservoir of such a tank as it opens the file, so `check_volume_curves` would never see it.
    """
    curve = tank[7] if len(tank) > 7 else None
    volumes = [point[2] for point in curves if point[0] == curve and len(point) > 2]
    try:
        return len(volumes) > 1 and float(volumes[0]) == float(volumes[-1])
    except ValueError:
        return False


def _has_no_size(tank: Row) -> bool:
    has_curve = len(tank) > 7 and tank[7] != "*"
    return len(tank) < 4 or (len(tank) > 5 and not has_curve and not tank[5].strip("0."))


class Refusal(NamedTuple):
    section: str
    row: Row
    why: str


@dataclass
class Mending:
    """The process of opening one file in EPANET, by leaving out the rows that it refuses.

    With `tolerant`, every row that is refused becomes a problem, and the file opens without it.
    """

    inp: InpText
    name: str
    progress: Progress
    tolerant: bool = False
    problems: list[Problem] = field(default_factory=list)
    faults: dict[Use, str] = field(default_factory=dict)

    def _quoted(self, section: str, row: Row) -> str:
        return f"[{section}], {QUOTED_LINE(line=row.line, row=self.inp.typed(row))}"

    def _misread_rows(self) -> list[Refusal]:
        """Return the rows that EPANET accepts but reads wrongly."""
        inp = self.inp
        cut = [
            Refusal("JUNCTIONS", row, ONLY_AN_ID() + hint)
            for row in inp.rows("JUNCTIONS")
            if len(row) == 1 and (hint := _semicolon_hint(inp.typed(row)))
        ]
        not_finite = [
            Refusal(section, row, VALUE_IS_NO_NUMBER())
            for section, numbers in _NUMBERS_AT.items()
            for row in inp.rows(section)
            if any(word.lower().lstrip("+-") in ("nan", "inf", "infinity") for word in row[numbers])
        ]
        short = [
            Refusal(section, row, needs() + _semicolon_hint(self.inp.typed(row)))
            for section, (fewest, needs) in _FEWEST_WORDS.items()
            for row in self.inp.rows(section)
            if len(row) < fewest
        ]
        flat = [
            Refusal("TANKS", row, FLAT_VOLUME_CURVE(curve=inp.original(row[7])))
            for row in inp.rows("TANKS")
            if _has_flat_curve(row, inp.rows("CURVES"))
        ]
        return [*cut, *not_finite, *short, *flat]

    def _warn_of_skipped_rows(self) -> None:
        inp = self.inp
        sources = {row[0] for section in NODE_SECTIONS[1:] for row in inp.rows(section)}
        skipped = [
            *((name, row) for name, fewest in _SKIPPED_UNDER.items() for row in inp.rows(name) if len(row) < fewest),
            *((name, row) for name in ("DEMANDS", "EMITTERS") for row in inp.rows(name) if row[0] in sources),
            *(("OPTIONS", row) for row in inp.rows("OPTIONS") if len(row) < 2),
        ]
        inp.sections["PATTERNS"] = [row for row in inp.rows("PATTERNS") if len(row) > 1]
        if skipped:
            quoted = listed((self._quoted(*found) for found in skipped), 3)
            self.progress.tell(ROWS_SKIPPED(len(skipped), rows=quoted))

    def _warn_of_doubtful_rows(self) -> None:
        inp = self.inp
        doubts: dict[str, tuple[Message, Callable[[Row], object]]] = {
            "CURVES": (CURVE_ROWS_CUT, lambda row: len(row) > 4),
            "TANKS": (TANKS_AS_RESERVOIRS, _has_no_size),
            "JUNCTIONS": (
                DEMANDS_AS_COMMENTS,
                lambda row: len(row) == 2 and re.search(r"\d;[\d.]+$", inp.typed(row)),
            ),
        }
        for section, (message, is_doubtful) in doubts.items():
            if rows := [self._quoted(section, row) for row in inp.rows(section) if is_doubtful(row)]:
                self.progress.tell(message(len(rows), rows=rows))

    def _refusals(self, error: EpanetError) -> list[Refusal]:
        """Return the rows that EPANET's error report names."""
        found = []
        pattern = (
            r"Error (?!200)(\d+): *(?:Error \d+: *)?(.*?)(?: +in (?:\[(\w+)\] section|following line .*):\s*\n(.*))?$"
        )
        for code, why, section, line in re.findall(pattern, error.report, re.M):
            section = section or ("RULES" if line else _SECTION_OF_ERROR.get(code, ""))
            rows = self.inp.rows(section)
            named = [row for row in rows if (row == line.split() if line else row[0] == why.split()[-1])]
            found += [Refusal(section, row, self.inp.original(why.strip())) for row in named[-1:]]
        return found

    def _is_needed(self, section: str, row: Row) -> bool:
        """Return whether a row is too important to leave out. For example, a misspelt UNITS changes every figure."""
        if section not in _USED:
            return section not in _OF_QUALITY
        return bool(_USED[section].match(" ".join(row).upper())) or row[-1].upper() in (*FLOW_UNITS, *HEADLOSS_FORMULAS)

    def _place(self, section: str, row: Row) -> tuple[float, float] | None:
        nodes = row[1:3] if section in LINK_SECTIONS else row[:1]
        placed = [self.inp.positions[node] for node in nodes if node in self.inp.positions]
        xs, ys = zip(*placed) if placed else ((), ())
        return (sum(xs) / len(xs), sum(ys) / len(ys)) if placed else None

    def _remove(self, section: str, row: Row) -> None:
        """Remove a row from the file. If it is part of a rule, remove the whole rule.

        A node or a link is replaced by a dummy. Otherwise everything that refers to it would be reported too.
        """
        rows = self.inp.rows(section)
        first = last = next((place for place, other in enumerate(rows) if other is row), -1)
        if first < 0:
            return
        while section == "RULES" and first > 0 and rows[first][0].upper() != "RULE":
            first -= 1
        while section == "RULES" and last + 1 < len(rows) and rows[last + 1][0].upper() != "RULE":
            last += 1
        del rows[first : last + 1]
        if row.line and section in NODE_SECTIONS:
            self.inp.add("JUNCTIONS" if section == "JUNCTIONS" else "RESERVOIRS", row[0], "0")
        elif row.line and section in LINK_SECTIONS and len(row) > 2:
            self.inp.add("PIPES", *row[:3], "100", "100", "100")

    def _settle(self, refusals: list[Refusal]) -> None:
        own = [refusal for refusal in refusals if refusal.row.line]
        needed = [f"{self._quoted(section, row)}: {why}" for section, row, why in own if self._is_needed(section, row)]
        if needed and not self.tolerant:
            more = AND_MORE_ROWS(len(needed) - 3) if len(needed) > 3 else ""
            raise InputError(FILE_HAS_BAD_ROWS(file=self.name, rows="; ".join(needed[:3]) + more))
        for section, row, why in own:
            text = f"'{self.name}', {self._quoted(section, row)}: {why}."
            if section in _OF_QUALITY:
                self.faults.setdefault(Use.QUALITY, BAD_QUALITY_ROW(row=text))
                text = STOPS_QUALITY(row=text)
            elif self._is_needed(section, row):
                text = STOPS_EVERYTHING(row=text)
            else:
                text = OPTION_NOT_USED(row=text)
            name = self.inp.original(row[0])
            self.problems.append(Problem("bad row", section.lower(), -1, text, self._place(section, row), id=name))
            if not self.tolerant:
                self.progress.tell(ROW_LEFT_OUT(problem=text))
        for section, row, _ in refusals:
            self._remove(section, row)

    def _add_props(self) -> None:
        """Add dummy elements, called props, so that EPANET opens the file. They are removed again after reading.

        EPANET refuses a junction without a link, and a file without a source.
        """
        inp = self.inp
        for section in ("RESERVOIRS", "PIPES"):
            inp.sections[section] = [row for row in inp.rows(section) if not row[0].startswith(PROP)]
        if not inp.rows("RESERVOIRS") and not inp.rows("TANKS"):
            inp.add("RESERVOIRS", PROP, "0")
        source = (inp.rows("RESERVOIRS") or inp.rows("TANKS"))[0][0]
        linked = {node for section in LINK_SECTIONS for row in inp.rows(section) for node in row[1:3]}
        for number, junction in enumerate(row[0] for row in inp.rows("JUNCTIONS") if row[0] not in linked):
            inp.add("PIPES", f"{PROP}{number}", source, junction, "1", "1", "1", "0", "CLOSED")

    def open(self) -> Project:
        inp = self.inp
        if not library().modern:
            if inp.rows("LEAKAGE") or any(row[4:5] in (["PCV"], ["pcv"]) for row in inp.rows("VALVES")):
                raise InputError(NEEDS_EPANET_2_3(file=self.name))
            inp.sections["OPTIONS"] = [row for row in inp.rows("OPTIONS") if not row[0].upper().startswith("BACK")]
        self._warn_of_skipped_rows()
        self._warn_of_doubtful_rows()
        self._settle(self._misread_rows())
        for _ in range(_MOST_ATTEMPTS):
            self._add_props()
            try:
                return Project(inp.text(), explain=True)
            except EpanetError as error:
                said = "; ".join(re.findall(r"Error (?!200)\d+: *(.*)", error.report)[:3]) or error.message
                refusals = self._refusals(error)
            if not refusals:
                break
            self._settle(refusals)
        earlier = REFUSED_EARLIER(len(self.problems), first=self.problems[0].message) if self.problems else ""
        raise InputError(EPANET_CANNOT_READ(file=self.name, reason=inp.original(said), earlier=earlier).strip())


def _semicolon_hint(typed: str) -> str:
    return f". {SEMICOLON_HINT()}" if re.search(r"\S;\S", typed) else ""
