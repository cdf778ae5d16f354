"""Read the jobs, and find their pipes in the network."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely

from ...arrays import Indices, Shapes, groups, share, sums
from ...catalogue.messages.planning.renewal import (
    JOBS_DIFFER,
    JOBS_NOT_FOUND,
    NO_JOB_FOUND,
    NO_JOBS,
    NO_JOBS_IN_YEAR,
    NO_YEARS,
)
from ...errors import InputError
from ...measures.features import pipe_attributes
from ...network.attributes import values
from ...network.geometry import link_lines, shapes
from ...network.ground import Ground
from ...network.model import PIPE, Network
from ...progress import Progress
from ..plan_layers import is_job_list, is_plan, numbers_in, pipes_named, texts_in, whole_sentences

_EXACTLY_M = 0.02  # a line of the plan lies on its pipes, where another pipe may share the trench
_ROUGHLY_M = 1.0  # for a line that was drawn by hand
_SAME_LENGTH = 0.02  # as a share


class Job(NamedTuple):
    """One job as the plan gives it. A number is NaN if the layer does not have it."""

    number: int
    year: float
    cost: float
    reason: str
    critical: str
    rows: Indices  # its pipe features in the network


class _Finder:
    """The search for a job's pipes: by their ids, or along its line if the ids do not give its length."""

    def __init__(self, network: Network) -> None:
        links = network.links
        self.ground = Ground(network.crs, network.lines)
        self.length = np.nan_to_num(pipe_attributes(network)["length_m"])
        pipes = np.flatnonzero((links.kind == PIPE) & network.present & (links.row >= 0))
        self._rows = links.row[pipes]
        self._ids = network.ids["pipes"][self._rows]
        self._link_length = links.length[pipes]
        self._lines = shapely.STRtree(self.ground.stretched(link_lines(network, pipes)))

    def _by_id(self, names: list[str]) -> Indices:
        spelt = values.as_spelt(np.array(names, object), self._ids)
        return np.unique(self._rows[pd.Series(self._ids).isin(set(spelt)).to_numpy()])

    def _along(self, lines: Shapes, reach_m: float) -> Indices:
        """Return the pipes of which most lies on these lines. A stub that only starts there is not one of them."""
        whole = shapely.union_all(lines)
        near = self._lines.query(shapely.buffer(whole, reach_m), "contains")
        middles = shapely.line_interpolate_point(self._lines.geometries[near], 0.5, normalized=True)
        on_it = near[shapely.distance(middles, whole) <= self._link_length[near] / 4]
        covered = sums(self._rows[on_it], self._link_length[on_it], len(self.length))
        return np.flatnonzero(share(covered, self.length, 0) > 0.5)

    def agrees(self, rows: Indices, length: float) -> bool:
        return bool(len(rows)) and not abs(self.length[rows].sum() - length) > _SAME_LENGTH * length

    def pipes_of(self, names: list[str], lines: Shapes, length: float) -> Indices:
        by_id = self._by_id(names)
        if shapely.is_missing(lines).all():
            return by_id
        exactly, roughly = (self._along(lines, reach_m) for reach_m in (_EXACTLY_M, _ROUGHLY_M))
        # A shapefile cuts a long list of ids short, and ids that Mainstay made up change with the order of the rows.
        choices = [np.intersect1d(by_id, roughly), exactly, roughly] if len(roughly) else [by_id]
        return next((rows for rows in choices if self.agrees(rows, length)), choices[-1])


def _of_year(frame: pd.DataFrame, year: int | None, layer: str) -> Indices:
    """Return the rows that are jobs, or pipes of jobs, in this year or in any."""
    rows = np.flatnonzero(~np.isnan(numbers_in(frame, "plan_job"))) if is_plan(frame) else np.arange(len(frame))
    if not len(rows):
        raise InputError(NO_JOBS(layer=layer))
    years = numbers_in(frame, "plan_year")[rows]
    if year is not None and year not in years:
        known = [f"{own:.0f}" for own in np.unique(years[~np.isnan(years)])]
        raise InputError(NO_JOBS_IN_YEAR(year=str(year), years=known) if known else NO_YEARS(layer=layer))
    return rows if year is None else rows[years == year]


def read_jobs(frame: pd.DataFrame, network: Network, year: int | None, progress: Progress) -> list[Job]:
    """Return the jobs in the order of their years. The layer has the jobs of a plan, its pipes, or any lines."""
    layer = frame.attrs.get("name", "jobs")
    frame = frame.iloc[_of_year(frame, year, layer)]
    finder = _Finder(network)
    given = numbers_in(frame, "plan_job")
    numbers = given.astype(int) if (given >= 0).all() else np.arange(len(frame)) + 1
    is_by_pipe = is_plan(frame) and not is_job_list(frame)
    names = [[name] for name in texts_in(frame, "id")] if is_by_pipe else pipes_named(frame)
    lines = finder.ground.stretched(shapes(frame, network.crs))
    years, costs, lengths = (numbers_in(frame, name) for name in ("plan_year", "plan_cost", "length_m"))
    reasons, critical = (texts_in(frame, name) for name in ("reason", "critical"))
    jobs, lost, changed = [], [], []
    for number, own in groups(numbers).items():
        progress.check()
        length = lengths[own].sum()
        if np.isnan(length) and not is_plan(frame):
            length = shapely.length(lines[own]).sum()
        rows = finder.pipes_of([name for row in own for name in names[row]], lines[own], length)
        if not len(rows):
            lost.append(number)
            continue
        if not finder.agrees(rows, length):
            changed.append(number)
        jobs.append(
            Job(number, years[own[0]], costs[own].sum(), whole_sentences(reasons[own[0]]), critical[own[0]], rows)
        )
    if not jobs:
        raise InputError(NO_JOB_FOUND(layer=layer))
    for message, which in ((JOBS_NOT_FOUND, lost), (JOBS_DIFFER, changed)):
        if which:
            progress.tell(message(len(which), jobs=which))
    return sorted(jobs, key=lambda job: (np.nan_to_num(job.year), job.number))
