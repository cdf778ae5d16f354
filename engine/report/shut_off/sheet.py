"""The shut-off sheet that a crew takes along: an A4 page, and further pages for any text that does not fit on it."""

from __future__ import annotations

import os
from collections.abc import Sequence

from matplotlib.figure import Figure

from ...catalogue.messages.declaring import listed
from ...catalogue.messages.note import Rank
from ...catalogue.scales import DOWNSTREAM, INSIDE
from ...files.drafts import replacing
from ...results import Result
from ..close_ups import View
from ..messages import told
from ..paper import (
    BOTTOM,
    COLUMN,
    FONT_SIZE,
    LINE,
    MARGIN,
    PAGE_HEIGHT,
    PAGE_WIDTH,
    TOP,
    WIDTH,
    new_page,
    place,
    write,
    write_line,
)
from ..printing import pdf_of
from ..summary import summary
from ..text_flow import Passage, under_heading
from .crew_steps import crew_steps
from .event_summary import event_title
from .pictures import draw_map, draw_timeline, has_close_up, map_title, timeline_height, view_of

# Lengths are in inches.
_MAP_WIDTH = 3.48
_TITLE_HEIGHT = 0.22  # of a map
_LEGEND_HEIGHT = 0.7
_CHART_INDENT = 0.6  # for the names of the tanks
_MOST_CHART_HEIGHT = 2.9
_SUMMARY_LINES = 18
_MOST_CUSTOMERS = 20  # for more, the crew needs the exported list
_CONTINUED = Passage("This text continues on the next page.", is_heading=True)
_CHECKS = f"{Rank.CHECK.value} in the office, before the crew goes out"


def _map_inches(result: Result) -> tuple[float, float]:
    return _MAP_WIDTH if has_close_up(result) else WIDTH, 2.9 if "shortfall" in result.tables else 4.2


def sheet_views(result: Result) -> list[View]:
    """Return what the sheet's maps show: any close-up of the valves, then all that is affected. Both need shapes."""
    views = (view_of(result, close_up, _map_inches(result)) for close_up in (True, False))
    return [view for view in views if view is not None]


def _new_page(result: Result) -> Figure:
    about = result.tables["break"].iloc[0]
    return new_page(f"Shut-off of pipe {about['pipe']}" if "pipe" in about else event_title(result), result.name)


def _split(passages: list[Passage], lines: float, pointer: Passage) -> tuple[list[Passage], list[Passage]]:
    """Return what is written in a space of so many lines, and what is left. If any is left, the `pointer` says so."""
    if COLUMN.height(*passages) <= lines:
        return passages, []
    kept = COLUMN.fitting(passages, lines - COLUMN.height(pointer))
    return [*kept, pointer], passages[len(kept) :]


def _instructions(result: Result) -> list[Passage]:
    left_open = result.tables["valves_around"].query("must_close == 0")["id"]
    affected = result.tables["affected"]
    at_once = affected["id"][affected["shut_state"].isin([INSIDE, DOWNSTREAM])]
    lead, *paragraphs = summary(result)
    if "customers" in result.frames and 0 < len(at_once) <= _MOST_CUSTOMERS:
        paragraphs.append(f"Customers who lose water at once: {listed(at_once, len(at_once))}.")
    if len(left_open):
        paragraphs.append(f"Valves that can stay open: {listed(left_open, len(left_open))}.")
    return [Passage(lead), *crew_steps(result), *map(Passage, paragraphs)]


def _draw_maps(page: Figure, result: Result, base_maps: Sequence[bytes], top: float) -> float:
    """Draw the maps side by side over one legend, and return where that ends."""
    views = sheet_views(result)
    if not views:
        return top
    width, height = _map_inches(result)
    bottom = top + _TITLE_HEIGHT + height
    marks = {}
    for number, view in enumerate(views):
        left = MARGIN + number * (WIDTH - width)
        write_line(page, map_title(view.is_close_up), left, top + 0.04, fontsize=FONT_SIZE, weight="bold")
        axes = page.add_axes(place(left, top + _TITLE_HEIGHT, width, height))
        sketch = draw_map(axes, result, view, base_maps[number] if base_maps else None)
        marks.update({mark.get_label(): mark for mark in sketch.marks})
    beneath = (0.5, 1 - bottom / PAGE_HEIGHT)
    page.legend(
        handles=list(marks.values()), loc="upper center", bbox_to_anchor=beneath, ncol=4, frameon=False, fontsize=8
    )
    return bottom + _LEGEND_HEIGHT


def _draw_chart(page: Figure, result: Result, top: float) -> float:
    """Draw the tanks and the shortfall, if they are known, and return where the chart ends."""
    if "shortfall" not in result.tables:
        return top
    bottom = top + min(timeline_height(result), _MOST_CHART_HEIGHT)
    draw_timeline(
        page,
        result,
        left=(MARGIN + _CHART_INDENT) / PAGE_WIDTH,
        right=1 - MARGIN / PAGE_WIDTH,
        top=1 - (top + 0.32) / PAGE_HEIGHT,  # beneath its title
        bottom=1 - (bottom - 0.48) / PAGE_HEIGHT,  # above the hours
        hspace=0.3,
    )
    return bottom


def sheet_pages(result: Result, base_maps: Sequence[bytes] = ()) -> list[Figure]:
    """Draw the pages of the sheet. `base_maps` has a PNG picture for each of the `sheet_views`, or is empty."""
    first = _new_page(result)
    instructions, more_instructions = _split(_instructions(result), _SUMMARY_LINES, _CONTINUED)
    top = write(first, instructions, TOP)
    top = _draw_maps(first, result, base_maps, top)
    top = _draw_chart(first, result, top)
    checks = under_heading(_CHECKS, [note.text for note in told(result)[Rank.CHECK]])
    pointer = Passage("The next page has more to check.", is_heading=True)
    first_checks, more_checks = _split(checks, (BOTTOM - top) / LINE, pointer)
    write(first, first_checks, top)

    left_over = [
        *([Passage("Continued from the first page", is_heading=True)] if more_instructions else []),
        *more_instructions,
        *under_heading(_CHECKS, [passage.text for passage in more_checks if not passage.is_heading]),
    ]
    pages = [first]
    for passages in COLUMN.filled(left_over, (BOTTOM - TOP) / LINE):
        pages.append(_new_page(result))
        write(pages[-1], passages, TOP)
    return pages


def write_sheet(result: Result, path: str | os.PathLike[str], base_maps: Sequence[bytes] = ()) -> None:
    """Write the sheet of a shut-off as a PDF. `base_maps` is as in `sheet_pages`."""
    pdf = pdf_of(sheet_pages(result, base_maps))
    with replacing(path) as draft:
        draft.write_bytes(pdf)
