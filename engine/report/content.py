"""The parts of a report, as plain values. No text here is HTML: the templates lay it out and escape it.

A section is a list of blocks. The `macro` of a block names the macro in `templates/blocks.html` that shows it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, NamedTuple, Union

import pandas as pd
from matplotlib.figure import Figure

from ..catalogue.display import short_name
from ..catalogue.fields import FIELDS
from .columns import cell_text, figure_text, heading
from .headline import Tile
from .printing import png_of

# A table of result fields leaves these columns out.
_HIDDEN = (
    "reach_err",
    "fdd_se",
    "fdq_se",
    "is_broken",
    "nsr_m1",
    "ori_hi",
    "imp_conn",
    "avail",
    "risk_rank",
    "rate_after",
    "hri_days",
    "lost_lps",
)
_LONG_TEXT = 30  # characters


@dataclass(frozen=True)
class Paragraph:
    macro: ClassVar[str] = "paragraph"
    text: str


@dataclass(frozen=True)
class Bullets:
    macro: ClassVar[str] = "bullets"
    texts: list[str]
    are_warnings: bool = False


@dataclass(frozen=True)
class Tiles:
    macro: ClassVar[str] = "tiles"
    tiles: list[Tile]


class Cell(NamedTuple):
    text: str
    kind: str  # of its column: "number", "text", or "long" for text that needs room to wrap


@dataclass(frozen=True)
class Table:
    macro: ClassVar[str] = "table"
    headings: list[Cell]
    rows: list[list[Cell]]
    total_rows: int  # including those that are not shown
    meanings: Sequence[tuple[str, str]] = ()  # the name and the meaning of each column that is a result field


class Picture(NamedTuple):
    png: bytes
    title: str
    caption: str


@dataclass(frozen=True)
class Gallery:
    macro: ClassVar[str] = "gallery"
    pictures: list[Picture]


class GridCell(NamedTuple):
    colour: str
    pipes: int
    length: str  # of these pipes together, with its unit


class GridRow(NamedTuple):
    label: str
    cells: list[GridCell]


@dataclass(frozen=True)
class RiskGrid:
    """The pipes, with a row for each class of break rate and a column for each class of the harm of a break."""

    macro: ClassVar[str] = "risk_grid"
    row_title: str
    column_title: str
    column_labels: list[str]
    rows: list[GridRow]


Block = Union[Paragraph, Bullets, Tiles, Table, Gallery, RiskGrid]


class Section(NamedTuple):
    title: str
    blocks: list[Block]
    anchor: str = ""  # for a link to it


class Opening(NamedTuple):
    """The first screen of a report: the summary, and the picture beside it."""

    lead: str
    sentences: list[str]
    to_check: str  # a sentence that points to the messages under "Check this", if there are any
    picture: Picture | None


def picture(figure: Figure, title: str = "", caption: str = "") -> Picture:
    """Draw a figure for the page. The title is shown in bold, before the caption."""
    return Picture(png_of(figure), title, caption)


def class_labels(edges: Sequence[float]) -> list[str]:
    """Name the classes that these edges make, from the lowest to the highest.

    >>> class_labels([0.03, 7500])
    ['under 0.03', '0.03 to 7,500', '7,500 or more']
    """
    names = [f"{float(f'{edge:.4g}'):,.10g}" for edge in edges]
    return [f"under {names[0]}", *(f"{low} to {high}" for low, high in zip(names, names[1:])), f"{names[-1]} or more"]


def bullets(texts: list[str], are_warnings: bool = False) -> list[Block]:
    """Put the texts in one list. Without any, there is no block."""
    return [Bullets(texts, are_warnings)] if texts else []


def gallery(pictures: Iterable[Picture | None]) -> list[Block]:
    """Put the pictures that could be drawn side by side in one block. Without any, there is no block."""
    drawn = [each for each in pictures if each is not None]
    return [Gallery(drawn)] if drawn else []


def _kind(column: pd.Series) -> str:
    if pd.api.types.is_numeric_dtype(column):
        return "number"
    return "long" if any(len(str(value)) > _LONG_TEXT for value in column) else "text"


def _table(frame: pd.DataFrame, headings: dict[str, str], text_of: Callable[[str, Any], str], most: int) -> Table:
    """Turn the first `most` rows into text, for the columns that have a heading."""
    names = list(headings)
    first = frame[names].head(most)
    kinds = {name: _kind(first[name]) for name in names}
    rows = [
        [Cell(text_of(name, value), kinds[name]) for name, value in zip(names, row)]
        for row in first.itertuples(index=False)
    ]
    return Table([Cell(headings[name], kinds[name]) for name in names], rows, len(frame))


def field_table(frame: pd.DataFrame, units: int, most: int = 15, currency: str = "") -> Table:
    """Make a table of the first `most` rows of result fields, with readable headings and in the chosen units."""
    names = [name for name in frame.columns if name != "geometry" and name not in _HIDDEN]
    headings = {name: heading(name, units, currency=currency) for name in names}
    table = _table(frame, headings, lambda name, value: cell_text(name, value, units), most)
    return replace(table, meanings=[(short_name(name), FIELDS[name].meaning) for name in names if name in FIELDS])


def plain_table(frame: pd.DataFrame, most: int = 15) -> Table:
    """Make a table of the first `most` rows, with the columns under their own names and no units converted."""
    headings = {name: str(name) for name in frame.columns if name != "geometry"}
    return _table(frame, headings, lambda _, value: figure_text(value), most)
