"""An A4 page for a crew, with a title and flowing text.

Lengths are in inches. A place on the page is measured from its left edge and from its top.
"""

from __future__ import annotations

import datetime
from collections.abc import Sequence
from functools import partial

from matplotlib.figure import Figure

from ..version import VERSION
from .maps import plain
from .printing import text_width
from .text_flow import Column, Passage

PAGE_WIDTH = 8.27
PAGE_HEIGHT = 11.69
MARGIN = 0.58
WIDTH = PAGE_WIDTH - 2 * MARGIN
TOP = 1.0
BOTTOM = PAGE_HEIGHT - 0.45
FONT_SIZE = 9  # points
LINE = 1.35 * FONT_SIZE / 72
COLUMN = Column(WIDTH * 72, partial(text_width, size=FONT_SIZE))
SMALL = 0.8  # the size of small print, as a share
_SOFT = "#566070"


def place(left: float, top: float, width: float, height: float) -> tuple[float, float, float, float]:
    """Return a box on the page, as matplotlib takes it."""
    return left / PAGE_WIDTH, 1 - (top + height) / PAGE_HEIGHT, width / PAGE_WIDTH, height / PAGE_HEIGHT


def write_line(page: Figure, text: str, left: float, top: float, **style: object) -> None:
    page.text(left / PAGE_WIDTH, 1 - top / PAGE_HEIGHT, plain(text), va="top", **style)


def new_page(title: str, network_name: str) -> Figure:
    page = Figure((PAGE_WIDTH, PAGE_HEIGHT))
    about = f"{network_name} · {datetime.date.today().isoformat()} · Mainstay {VERSION}"
    for text, top, size, style in (
        (title, 0.42, 18, {"weight": "bold", "color": "#0b4f79"}),
        (about, 0.74, 8.5, {"color": _SOFT}),
    ):
        fitting_size = min(size, 0.85 * COLUMN.width / text_width(text, 1))  # bold letters are wider
        write_line(page, text, MARGIN, top, fontsize=fitting_size, **style)
    return page


def write(page: Figure, passages: Sequence[Passage], top: float, small: bool = False) -> float:
    """Write the passages from `top` down, and return where they end."""
    scale = SMALL if small else 1
    column = COLUMN._replace(width=COLUMN.width / scale)
    for passage in passages:
        style = {"weight": "bold" if passage.is_heading else "normal", "color": _SOFT if small else "black"}
        for number, line in enumerate(column.lines(passage.text)):
            write_line(page, line, MARGIN, top + number * LINE * scale, fontsize=FONT_SIZE * scale, **style)
        top += column.height(passage) * LINE * scale
    return top
