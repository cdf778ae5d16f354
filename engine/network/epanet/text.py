"""Turn an EPANET file, as users save it, into plain text that both EPANET libraries can parse."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from ...catalogue.messages.epanet import (
    ENCODING_GUESSED,
    FILE_TOO_LARGE,
    FILE_UNREADABLE,
    LINES_OUTSIDE,
    NOT_EPANET,
    SWMM_FILE,
    UNKNOWN_SECTIONS,
)
from ...errors import InputError
from ...progress import Progress
from ..encoding import decode

MAX_BYTES = 1 << 30
NODE_SECTIONS = ("JUNCTIONS", "RESERVOIRS", "TANKS")
LINK_SECTIONS = ("PIPES", "PUMPS", "VALVES")
PROP = "~~prop"  # begins the id of what we add to make EPANET open a file; no id of the user's keeps that start
# In the order that EPANET needs: an element before what refers to it.
_PARSED = (
    "PATTERNS",
    "CURVES",
    "JUNCTIONS",
    "RESERVOIRS",
    "TANKS",
    "PIPES",
    "PUMPS",
    "VALVES",
    "DEMANDS",
    "EMITTERS",
    "LEAKAGE",
    "STATUS",
    "ROUGHNESS",
    "CONTROLS",
    "RULES",
    "QUALITY",
    "SOURCES",
    "REACTIONS",
    "MIXING",
    "OPTIONS",
    "TIMES",
)
_OTHERS = ("TITLE", "COORDINATES", "VERTICES", "TAGS", "LABELS", "BACKDROP", "REPORT", "ENERGY")
_SWMM = ("CONDUITS", "SUBCATCHMENTS", "OUTFALLS", "XSECTIONS", "RAINGAGES")
# These name other files, which opening a model must neither read nor write.
_FILE_OPTIONS = ("HYDR", "MAP", "VERI")
_ALIAS = re.compile(r"~~\d+")
_AWKWARD = re.compile(r'[\s;"]|^~~|^\[|^(?i:mult)')  # EPANET 2.2 takes a junction "Multi" for MULTIPLY
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")


_WORD = re.compile(r'"([^"]*)"|([^\s;]+)|;(.*)')
_HEADER = re.compile(r"\[\s*([^\]]*?)\s*\]\s*(.*)")


class Row(list[str]):
    """The words of a row, and the number of its line in the file. The number is 0 for a row that we have added."""

    __slots__ = ("line",)

    def __init__(self, words: Iterable[str], line: int = 0) -> None:
        super().__init__(words)
        self.line = line


@dataclass
class InpText:
    """A file's rows by section. An id that EPANET cannot hold is replaced by an alias."""

    lines: list[str]
    sections: dict[str, list[Row]] = field(default_factory=dict)
    _aliases: dict[str, str] = field(default_factory=dict)
    _originals: dict[str, str] = field(default_factory=dict)

    def rows(self, section: str) -> list[Row]:
        return self.sections.get(section, [])

    def add(self, section: str, *words: str, line: int = 0) -> None:
        self.sections.setdefault(section, []).append(Row(words, line))

    def typed(self, row: Row) -> str:
        return " ".join(self.lines[row.line - 1].split())[:120]

    def points(self, section: str) -> list[tuple[str, tuple[float, float]]]:
        """Return the id and the coordinates from each row of a section that is an id with two numbers."""
        return [(row[0], (float(row[1]), float(row[2]))) for row in self.rows(section) if is_point(row)]

    @cached_property
    def positions(self) -> dict[str, tuple[float, float]]:
        return dict(self.points("COORDINATES"))

    def alias(self, word: str) -> str:
        if word.isascii() and 0 < len(word) <= 31 and not _AWKWARD.search(word):
            return word
        if _NUMBER.fullmatch(word) and "." in word:
            return repr(float(word))
        alias = self._aliases.setdefault(word, f"~~{len(self._aliases)}")
        self._originals[alias] = word
        return alias

    def original(self, text: str) -> str:
        return _ALIAS.sub(lambda match: self._originals.get(match.group(), ""), text) if "~~" in text else text

    def text(self) -> str:
        lines = []
        for section in _PARSED:
            if self.rows(section):
                lines += [f"[{section}]", *map(" ".join, self.rows(section))]
        return "\n".join([*lines, "[END]", ""])


def is_point(row: Row) -> bool:
    return len(row) > 2 and all(_NUMBER.fullmatch(word) for word in row[1:3])


def _words(line: str) -> tuple[list[str], str]:
    """Return the words of a line, and its comment. A semicolon between double quotes does not start a comment."""
    if '"' not in line:
        body, _, comment = line.partition(";")
        return body.split(), comment.strip()
    found = _WORD.findall(line)
    return [quoted or bare for quoted, bare, _ in found if quoted or bare], found[-1][2].strip()


def _section_named(words: list[str]) -> str:
    """Return the section that these words are the header of, or "" if they are no header.

    A row can also start with a bracket, as a pipe may be called [12].
    """
    header = _HEADER.fullmatch(" ".join(words)) if words[0].startswith("[") else None
    name = header[1].upper() if header else ""
    return name if header and (not header[2] or name in (*_PARSED, *_OTHERS) and len(words) < 3) else ""


def _sections(text: str) -> tuple[InpText, list[int]]:
    """Return a file's rows by section, and the numbers of the lines before the first section or after [END]."""
    inp = InpText(re.split(r"\r\n|[\r\n]", re.sub("[\0\x1a\ufeff\u200b]", "", text)))
    outside = []
    section = ""
    has_ended = False
    for number, line in enumerate(inp.lines, 1):
        words, comment = _words(line)
        if not words:
            continue
        if header := _section_named(words):
            section = header
            has_ended |= section == "END"
            if not has_ended:
                inp.sections.setdefault(section, [])
        elif has_ended or not section:
            outside.append(number)
        else:
            keywords = 2 if section == "OPTIONS" and words[0].upper().startswith("DEMA") else 0  # DEMAND MULTIPLIER
            words = [*words[:keywords], *map(inp.alias, words[keywords:])]
            if section == "PATTERNS":  # EPANET drops what follows a line's 40th word
                for first in range(1, max(len(words), 2), 30):
                    inp.add(section, words[0], *words[first : first + 30], line=number)
            elif section == "DEMANDS" and comment:
                inp.add(section, *words, ";" + inp.alias(comment), line=number)
            elif not (section == "OPTIONS" and words[0].upper().startswith(_FILE_OPTIONS)):
                inp.add(section, *words, line=number)
    return inp, outside


def _modernise_multiplier(inp: InpText) -> None:
    """Turn a MULTIPLY row among the demands into the option DEMAND MULTIPLIER.

    Up to EPANET 2.2, such a row set the option. If a file has both, the later one counts.
    """
    junctions = {row[0] for row in inp.rows("JUNCTIONS")}
    demands = []
    for row in inp.rows("DEMANDS"):
        if inp.original(row[0]).upper().startswith("MULT") and row[0] not in junctions and len(row) > 1:
            inp.add("OPTIONS", "DEMAND", "MULTIPLIER", row[1], line=row.line)
        else:
            demands.append(row)
    inp.sections["DEMANDS"] = demands
    inp.rows("OPTIONS").sort(key=lambda row: row.line)


def _modernise_pumps(inp: InpText) -> None:
    """Rewrite the pump rows of EPANET 1, which gave a pump's power or curve as bare numbers."""
    for index, row in enumerate(inp.rows("PUMPS")):
        numbers = row[3:]
        if not numbers or not all(_NUMBER.fullmatch(word) for word in numbers):
            continue
        if len(numbers) == 1:
            row[3:] = ["POWER", numbers[0]]
        elif len(numbers) in (2, 5, 6):
            heads_flows = numbers if len(numbers) == 2 else [numbers[0], "0", *numbers[1:5]]
            name = f"pump_curve_{index + 1}"
            for head, flow in zip(heads_flows[::2], heads_flows[1::2]):
                inp.add("CURVES", name, flow, head, line=row.line)
            row[3:] = ["HEAD", name]


def load(path: Path, encoding: str, progress: Progress) -> InpText:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise InputError(FILE_TOO_LARGE(file=path.name))
        text, guessed = decode(path.read_bytes(), encoding)
    except OSError as error:
        raise InputError(FILE_UNREADABLE(file=path, reason=error.strerror)) from None
    inp, outside = _sections(text)
    if any(section in inp.sections for section in _SWMM):
        raise InputError(SWMM_FILE(file=path.name))
    if not inp.rows("JUNCTIONS") or not any(map(inp.rows, LINK_SECTIONS)):
        raise InputError(NOT_EPANET(file=path.name))
    unknown = [f"[{name}]" for name, rows in inp.sections.items() if rows and name not in _PARSED + _OTHERS]
    if unknown:
        progress.tell(UNKNOWN_SECTIONS(len(unknown), sections=unknown))
    if outside:
        progress.tell(LINES_OUTSIDE(len(outside), lines=outside))
    ids = (inp.original(row[0]) for name in (*NODE_SECTIONS, "PIPES") for row in inp.rows(name))
    if guessed and not all(name.isascii() for name in ids):
        progress.tell(ENCODING_GUESSED(encoding=guessed))
    _modernise_pumps(inp)
    _modernise_multiplier(inp)
    return inp
