"""The job sheets: one A4 page for each job, with its map, its quantities, its valves and its customers."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd
import shapely
from matplotlib.figure import Figure

from ...catalogue.display import amount, counted, diameter, year_name
from ...catalogue.messages.declaring import listed
from ...catalogue.messages.planning.renewal import JOBS_DIFFER, JOBS_NOT_IN_MODEL, ONLY_THE_GRAPH, WORKS_WITHOUT_VALVES
from ...catalogue.scales import (
    CLOSE_COLOUR,
    CLOSE_WORDS,
    CLOSED_COLOUR,
    CLOSED_WORDS,
    DOWNSTREAM,
    INSIDE,
    SHUT_STATES,
    SOURCE_WORDS,
    STUCK_COLOUR,
)
from ...files.drafts import replacing
from ...network.geometry import crs_of, shapes
from ...network.ground import Ground
from ...planning.job_sheets.measure import AT_ONCE, CHECK, CLOSE, SHUT
from ...progress import Progress
from ...results import Result
from .. import paper
from ..close_ups import View, begin_map, finish_map, label_features, view_around
from ..labels import in_labels
from ..maps import Sketch
from ..printing import pdf_of
from ..shut_off.crew_steps import checking, closing, naming_the_crs, shutting, to_tick_off
from ..text_flow import Passage, as_list

_MAP_INCHES = (paper.WIDTH, 3.7)
_LEAST_VIEW_M = 150
_LEGEND_HEIGHT = 0.5
_JOB_COLOUR = "#e6007e"
_OFF_COLOUR = SHUT_STATES[INSIDE][1]
_MOST_SIZES = 5
_LINES_FOR_CUSTOMERS = 4  # at least
_MOST_LABELS = 30
_MOST_HYDRANTS = 20


def _of_job(result: Result, table: str, job: pd.Series) -> pd.DataFrame:
    rows = result.tables[table]
    return rows[rows["plan_job"] == job["plan_job"]]


def _first_of(lines: list[str], most: int, rest: str) -> list[str]:
    """Return no more than `most` lines. If some are left out, the last line counts them and calls them `rest`."""
    if len(lines) <= most:
        return lines
    return [*lines[: most - 1], f"{len(lines) - most + 1:,} more {rest} are in the workbook."]


def _metres(length: float, units: int) -> str:
    if length >= 300:
        return amount(length, "m", units, digits=4)
    return amount(length, "m", units, digits=3 if length >= 10 else 2)


def _quantities(result: Result, job: pd.Series) -> list[Passage]:
    units = result.settings.units
    lines = []
    for own in _of_job(result, "quantities", job).itertuples():
        size = "unknown diameter" if np.isnan(own.diam_mm) else diameter(own.diam_mm, units)
        material = f", now {own.material}" if own.material else ""
        lines.append(f"{_metres(own.length_m, units)} of {size}{material}")
    return as_list("Quantities, by the diameter of the present pipe", _first_of(lines, _MOST_SIZES, "diameters"))


def _step(row: pd.Series, units: int) -> str:
    if row["action"] == CLOSE:
        return closing(row, units)
    return shutting(row) if row["action"] == SHUT else checking(row)


def _steps(result: Result, job: pd.Series, room: float) -> list[Passage]:
    """Return what the crew must close, with as many steps as fit into `room` lines."""
    crs = crs_of(result.frames["pipes"])
    valves = _of_job(result, "valves", job)
    lines = [to_tick_off(_step(own, result.settings.units), own.geometry, crs) for _, own in valves.iterrows()]
    if not lines:
        return as_list("Valves to close", ["They are not known." if pd.isna(job["n_valves"]) else "None."])
    most = max(int(room) - 2, 2)
    return as_list(naming_the_crs("Valves to close", crs), _first_of(lines, most, "steps"))


def _on_tanks(job: pd.Series) -> list[Passage]:
    if pd.isna(job["on_tanks"]) or not (job["tanks"] or job["on_tanks"]):
        return []
    tanks = listed(job["tanks"].split(", "), 6)
    text = (
        f"These tanks lose their feed: {tanks}. {counted(job['on_tanks'], 'customer')} can only be supplied from them, "
        "and the workbook lists those. Check how long the tanks last, or lay a bypass."
    )
    return as_list("Tanks", [text])


def _hydrants(result: Result, job: pd.Series) -> list[Passage]:
    if pd.isna(job["n_hydrants"]):
        return []
    names = _of_job(result, "hydrants", job)["id"]
    rest = " The workbook has them all." if len(names) > _MOST_HYDRANTS else ""
    text = f"Tell the fire service about {listed(names, _MOST_HYDRANTS)}.{rest}" if len(names) else "None."
    return as_list(f"Hydrants out of use: {len(names):,}" if len(names) else "Hydrants out of use", [text])


def _to_notify(result: Result, job: pd.Series, lines: float) -> list[Passage]:
    """Return the customers who lose water at once, with as many of their ids as fit into this many lines."""
    if pd.isna(job["customers"]):
        return as_list("Customers to notify", ["They are not known."])
    affected = _of_job(result, "customers", job)
    customers = affected[affected["loses_water"] == AT_ONCE]
    critical = job["critical"].split(", ") if job["critical"] else affected["id"][affected["is_critical"]].tolist()
    first = [Passage(f"Customers to notify: {job['customers']:,.0f}", is_heading=True, has_gap=False)]
    first += [Passage(f"Critical sites: {listed(critical, 8)}.", has_gap=False)] if critical else []
    if customers.empty:
        return [*first, Passage("Nobody is disconnected.")]
    lead = "Their ids are" if "customers" in result.frames else "They are at these junctions:"
    names = customers["id"].tolist()
    count = min(len(names), 600)
    while True:
        rest = " The workbook has them all." if count < len(names) else ""
        passages = [*first, Passage(f"{lead} {listed(names, count)}.{rest}")]
        if count == 1 or paper.COLUMN.height(*passages) <= lines:
            return passages
        count = count * 9 // 10


def _limits(result: Result) -> list[Passage]:
    of_sheets = [message.name for message in (WORKS_WITHOUT_VALVES, JOBS_DIFFER, JOBS_NOT_IN_MODEL, ONLY_THE_GRAPH)]
    return [Passage(" ".join(in_labels(note.text) for note in result.notes if note.name in of_sheets))]


def _lead(result: Result, job: pd.Series) -> list[Passage]:
    """Say what the job is, and why. The plan's price is left out, because the sheet goes to those who bid for it."""
    settings = result.settings
    pipes = _of_job(result, "job_pipes", job)["id"]
    what = f"Renew {_metres(job['length_m'], settings.units)} of main, in {counted(len(pipes), 'pipe')}"
    reason = paper.COLUMN.lines(job["reason"])
    cut = " ".join(reason[:7]) + ("…" if len(reason) > 7 else "")
    return [Passage(f"{what} ({listed(pipes, 8)})."), *([Passage(cut)] if cut else [])]


class _Maps:
    """The maps of the jobs. Each draws only the pipes that it shows, which keeps the file small."""

    def __init__(self, result: Result) -> None:
        self._result = result
        self._crs = crs_of(result.frames["pipes"])
        lines = shapes(result.frames["pipes"], self._crs)
        self._ground = Ground(self._crs, lines)
        self._pipes = shapely.STRtree(lines[result.rows_in_service["pipes"]])

    def view(self, job: pd.Series) -> View:
        """Return the view of a job and its valves."""
        valves = shapes(_of_job(self._result, "valves", job), self._crs)
        geometries = np.array([job.geometry, *valves], object)
        return view_around(geometries, self._ground, _MAP_INCHES, _LEAST_VIEW_M, close_up=True)

    def draw(self, page: Figure, job: pd.Series, top: float, base_map: bytes | None) -> float:
        """Draw the job's map and its legend, and return where they end."""
        result = self._result
        valves, customers = (_of_job(result, table, job) for table in ("valves", "customers"))
        line = np.array([job.geometry], object)
        view = self.view(job)
        axes = page.add_axes(paper.place(paper.MARGIN, top, *_MAP_INCHES))
        sketch = Sketch(result, axes, self._ground)
        shown = self._pipes.geometries[self._pipes.query(shapely.box(*view.bounds))]
        begin_map(sketch, view, self._ground.stretched(shown), base_map)
        sketch.draw_lines(self._ground.stretched(line), _JOB_COLOUR, 4, 40, "main to renew")
        sketch.draw_lines(sketch.places(_of_job(result, "pieces", job)), _OFF_COLOUR, 1.3, 30, "other pipe that is off")
        sketch.draw_points(
            sketch.points(customers[customers["loses_water"] == AT_ONCE]),
            SHUT_STATES[DOWNSTREAM][1],
            4.5,
            35,
            "customer to notify",
        )
        hydrants = sketch.points(_of_job(result, "hydrants", job))
        sketch.draw_points(hydrants, STUCK_COLOUR, 7, 60, "hydrant out of use", "v")
        xy, action = sketch.points(valves), valves["action"].to_numpy(object)
        sketch.draw_points(xy[action == SHUT], CLOSE_COLOUR, 13, 65, SOURCE_WORDS)
        sketch.draw_points(xy[action == CHECK], CLOSED_COLOUR, 8, 87, CLOSED_WORDS, "D")
        sketch.draw_points(xy[action == CLOSE], CLOSE_COLOUR, 8, 90, CLOSE_WORDS, "D")
        label_features(sketch, valves[:_MOST_LABELS], view)
        finish_map(sketch, view, result.settings.units)
        sketch.add_legend(columns=4)
        return top + _MAP_INCHES[1] + _LEGEND_HEIGHT


def job_views(result: Result) -> list[View]:
    """Return what the map of each job shows, for the jobs that have a line."""
    maps = _Maps(result)
    return [maps.view(job) for _, job in result.tables["schedule"].iterrows() if job.geometry is not None]


def _pages(result: Result, base_maps: Sequence[bytes], progress: Progress) -> Iterator[Figure]:
    maps = _Maps(result)
    pictures = iter(base_maps)
    schedule = result.tables["schedule"]
    limits = _limits(result)
    limits_top = paper.BOTTOM - paper.COLUMN.height(*limits) * paper.LINE * paper.SMALL
    for place, job in schedule.iterrows():
        progress.advance(place / len(schedule))
        when = "" if pd.isna(job["plan_year"]) else f", in {year_name(job['plan_year'])}"
        page = paper.new_page(f"Job {job['plan_job']}{when}", result.name)
        top = paper.write(page, _lead(result, job), paper.TOP)
        if job.geometry is not None:
            top = maps.draw(page, job, top, next(pictures, None))
        top = paper.write(page, _quantities(result, job), top)
        others = [*_hydrants(result, job), *_on_tanks(job)]
        room = (limits_top - top) / paper.LINE - paper.COLUMN.height(*others) - _LINES_FOR_CUSTOMERS
        top = paper.write(page, [*_steps(result, job, room), *others], top)
        paper.write(page, _to_notify(result, job, (limits_top - top) / paper.LINE), top)
        paper.write(page, limits, limits_top + 0.1, small=True)
        yield page


def write_job_sheets(
    result: Result, path: str | os.PathLike[str], base_maps: Sequence[bytes] = (), progress: Progress | None = None
) -> None:
    """Write a PDF with one page for each job.

    Parameters
    ----------
    result : Result
        Of `job_sheets`.
    path : str or path
        An existing file is replaced.
    base_maps : list of bytes, optional
        A PNG picture to draw under each map. `job_views` in this module gives their bounds.
    progress : Progress, optional

    Raises
    ------
    InputError
        If the file cannot be written.

    Examples
    --------
    >>> from pathlib import Path
    >>> from mainstay.engine import example, job_sheets, renewal_plan, write_job_sheets
    >>> ring = example("guzynin")
    >>> jobs = renewal_plan(ring, budget=300_000, years=1).tables["jobs"]
    >>> write_job_sheets(job_sheets(ring, jobs), "jobs.pdf")
    >>> Path("jobs.pdf").read_bytes()[:4]
    b'%PDF'
    """
    pdf = pdf_of(_pages(result, base_maps, progress or Progress()))
    with replacing(path) as draft:
        draft.write_bytes(pdf)
