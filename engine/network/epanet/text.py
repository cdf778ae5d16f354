"""Make an EPANET file, as users save it, into plain text that either EPANET library parses."""

from __future__ import annotations

import codecs
import re
from dataclasses import dataclass, field
from pathlib import Path

from ...errors import InputError, listed
from ...progress import Progress

MAX_BYTES = 1 << 30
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
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")


def decode(data: bytes, encoding: str = "") -> tuple[str, str]:
    """The text, and the code page if one had to be guessed."""
    marks = (
        (codecs.BOM_UTF32_LE, "utf-32"),
        (codecs.BOM_UTF32_BE, "utf-32"),
        (codecs.BOM_UTF16_LE, "utf-16"),
        (codecs.BOM_UTF16_BE, "utf-16"),
        (codecs.BOM_UTF8, "utf-8-sig"),
    )
    for mark, name in marks:
        if data.startswith(mark):
            return data.decode(name, errors="replace"), ""
    if encoding:
        try:
            return data.decode(encoding), ""
        except (LookupError, UnicodeError):
            raise InputError(
                f"ENCODING: the file cannot be read as '{encoding}'. Name another, or leave it empty."
            ) from None
    even = data[:200:2].count(0)
    odd = data[1:200:2].count(0)
    if max(even, odd) > 20 > min(even, odd) * 4:
        return data.decode("utf-16-be" if even > odd else "utf-16-le", errors="replace"), ""
    # Chinese text is runs of high bytes; accents in Latin text mostly stand alone.
    runs = [len(run) for run in re.findall(rb"[\x80-\xff]+", data)]
    for name in ("utf-8", *(["gbk"] if sum(runs) > 2.5 * len(runs) else []), "cp1252"):
        try:
            return data.decode(name), "" if name == "utf-8" else name
        except UnicodeError:
            continue
    return data.decode("latin-1"), "latin-1"


@dataclass
class InpText:
    """A file's rows by section. An id that EPANET cannot hold is replaced by an alias."""

    sections: dict[str, list[list[str]]] = field(default_factory=dict)
    _aliases: dict[str, str] = field(default_factory=dict)
    _originals: dict[str, str] = field(default_factory=dict)

    def rows(self, section: str) -> list[list[str]]:
        return self.sections.get(section, [])

    def alias(self, word: str) -> str:
        if (
            word.isascii()
            and 0 < len(word) <= 31
            and " " not in word
            and "\t" not in word
            and not word.startswith("~~")
        ):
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


def _sections(text: str) -> InpText:
    inp = InpText()
    rows = None
    section = ""
    for line in re.split(r"\r\n|[\r\n]", re.sub("[\0\x1a\ufeff\u200b]", "", text)):
        body, _, comment = line.partition(";")
        words = [q or w for q, w in re.findall(r'"([^"]*)"|(\S+)', body)] if '"' in body else body.split()
        if not words:
            continue
        header = re.fullmatch(r"\s*\[\s*([A-Za-z_]+)\s*\]\s*", body) if words[0].startswith("[") else None
        if header:
            section = header.group(1).upper()
            if section == "END":
                break
            rows = inp.sections.setdefault(section, [])
        elif rows is not None:
            words = [inp.alias(word) for word in words if word]
            if section == "PATTERNS":  # EPANET drops what follows a line's 40th word
                rows += [[words[0], *words[i : i + 30]] for i in range(1, len(words), 30)]
            elif section == "DEMANDS" and comment.strip():
                rows.append([*words, ";" + inp.alias(comment.strip())])
            elif words and not (section == "OPTIONS" and words[0].upper().startswith(_FILE_OPTIONS)):
                rows.append(words)
    return inp


def _modernise_pumps(inp: InpText) -> None:
    """EPANET 1 gave a pump's power or curve as bare numbers."""
    for index, row in enumerate(inp.rows("PUMPS")):
        numbers = row[3:]
        if not numbers or not all(_NUMBER.fullmatch(word) for word in numbers):
            continue
        if len(numbers) == 1:
            row[3:] = ["POWER", numbers[0]]
        elif len(numbers) in (2, 5, 6):
            heads_flows = numbers if len(numbers) == 2 else [numbers[0], "0", *numbers[1:5]]
            name = f"pump_curve_{index + 1}"
            points = [[name, flow, head] for head, flow in zip(heads_flows[::2], heads_flows[1::2])]
            inp.sections.setdefault("CURVES", []).extend(points)
            row[3:] = ["HEAD", name]


def load(path: Path, encoding: str, progress: Progress) -> InpText:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise InputError(f"'{path.name}' is larger than the limit of 1 GB. Split the model into zones.")
        text, guessed = decode(path.read_bytes(), encoding)
    except OSError as error:
        raise InputError(f"The file '{path}' cannot be read: {error.strerror}.") from None
    inp = _sections(text)
    if any(section in inp.sections for section in _SWMM):
        raise InputError(f"'{path.name}' is a SWMM drainage model, not an EPANET file. Choose a water supply model.")
    if not inp.rows("JUNCTIONS") or not any(map(inp.rows, ("PIPES", "PUMPS", "VALVES"))):
        raise InputError(
            f"'{path.name}' is not an EPANET input file: it has no [JUNCTIONS] or no [PIPES]. "
            "In EPANET, write one with File > Export > Network."
        )
    unknown = [f"[{name}]" for name, rows in inp.sections.items() if rows and name not in _PARSED + _OTHERS]
    if unknown:
        progress.warn(f"EPANET has no section {listed(unknown)}; it was left out.")
    ids = (inp.original(row[0]) for name in ("JUNCTIONS", "RESERVOIRS", "TANKS", "PIPES") for row in inp.rows(name))
    if guessed and not all(name.isascii() for name in ids):
        progress.note(f"The file is not Unicode, and was read as {guessed}. If ids look wrong, set ENCODING.")
    _modernise_pumps(inp)
    return inp
