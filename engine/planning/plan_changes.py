"""The jobs that were added, dropped or moved between two renewal plans, and why."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

import geopandas as gpd
import numpy as np
import pandas as pd
import pyproj
import shapely

from ..arrays import mean_of, share
from ..catalogue.display import year_name
from ..catalogue.messages import renewal as words
from ..catalogue.messages.planning.plans import YEARS_NOT_ALIKE
from ..network.geometry import gathered, shapes, single_lines
from ..network.ground import Ground
from ..progress import Progress
from .plan_layers import is_job_list, numbers_in, pipes_named, texts_in, whole_sentences
from .renewal.business_case import FORESEEABLE
from .renewal.job_list import listed_pipes

ADDED, DROPPED, MOVED = "added", "dropped", "moved"
_LEAST_PART = 0.1  # of a job; a smaller change is not listed
_NOTICEABLE = 1.05  # the factor by which a figure must change to count as a reason
# Each figure, the sentence for its change, and whether a higher value makes a job more urgent
_FIGURES = (
    ("rate_used", words.RATE_CHANGED, True),
    ("cost_break", words.COST_OF_BREAK_CHANGED, True),
    ("price", words.PRICE_CHANGED, False),
)


class PlanPipes(NamedTuple):
    """A plan with a row for each pipe. From a list of jobs, each pipe has the figures of its whole job."""

    rows: pd.DataFrame  # by a key that is the same in both plans
    is_job_list: bool

    @property
    def years(self) -> pd.Series:
        return self.rows["plan_year"].dropna()

    @property
    def spent_a_year(self) -> float:
        return float(self.rows["plan_cost"].sum() / (np.ptp(self.years.to_numpy()) + 1)) if len(self.years) else 0.0


def plan_pipes(frame: pd.DataFrame, keys: Sequence[Hashable], crs: pyproj.CRS | None) -> PlanPipes:
    """Read the pipes or the jobs of a plan. `keys` identify the rows of a layer of pipes."""
    names = ("plan_job", "plan_year", "plan_cost", "rate_used", "cost_break", "due_year", "length_m")
    table = pd.DataFrame({name: numbers_in(frame, name) for name in names})
    table["geometry"] = geometry = shapes(frame, crs)
    if table["length_m"].isna().all() and not shapely.is_missing(geometry).all():
        table["length_m"] = shapely.length(Ground(crs, geometry).stretched(geometry))
    table["reason"] = list(map(whole_sentences, texts_in(frame, "reason"))) if is_job_list(frame) else ""
    if not is_job_list(frame):
        ids = [key if isinstance(key, str) else name for key, name in zip(keys, texts_in(frame, "id"))]
        table = table.assign(id=ids, price=numbers_in(frame, "price_new"), key=list(map(str, keys)))
        return PlanPipes(table.sort_values("plan_job", kind="stable").drop_duplicates("key").set_index("key"), False)
    table = table.assign(price=table["plan_cost"], id=pipes_named(frame))
    pipes = table["id"].map(len).clip(1)
    table = table.assign(plan_cost=table["plan_cost"] / pipes, length_m=table["length_m"] / pipes).explode("id")
    return PlanPipes(table.dropna(subset=["id"]).drop_duplicates("id").set_index("id", drop=False), True)


def _figures_changed(old: pd.DataFrame, new: pd.DataFrame, is_more_urgent: bool) -> list[str]:
    """Return a sentence for each figure of these pipes that has changed in the way that the job has."""
    weights = new["length_m"].fillna(1).to_numpy()
    sentences = []
    for name, text, raises_urgency in _FIGURES:
        before, after = (mean_of(own[name].to_numpy(float), weights) for own in (old, new))
        if before is None or after is None:
            continue
        low, high = (before, after) if is_more_urgent == raises_urgency else (after, before)
        if high > _NOTICEABLE * low:
            sentences.append(text(before=before, after=after, change=abs(float(share(after, before, 2)) - 1)))
    return sentences


class _Plans:
    def __init__(self, before: PlanPipes, after: PlanPipes) -> None:
        self.before = before
        self.after = after

    def _are_comparable(self, old: pd.DataFrame, new: pd.DataFrame) -> bool:
        """Return whether both plans give figures for exactly these pipes."""
        plans = ((self.before, old), (self.after, new))
        return all(
            part["rate_used"].notna().any()
            and (not plan.is_job_list or plan.rows["plan_job"].isin(part["plan_job"]).sum() == len(part))
            for plan, part in plans
        ) and (self.before.is_job_list == self.after.is_job_list)

    def _of_the_years(self, change: str, year_from: float, year_to: float) -> list[str]:
        """Return the reasons that lie in the years that the two plans cover."""
        if change != ADDED and year_from < self.after.years.min():
            text = words.YEAR_HAS_PASSED if change == DROPPED else words.NOT_DONE_IN_TIME
            return [text(year=year_name(year_from))]
        if change == ADDED and year_to > self.before.years.max():
            return [words.BEYOND_THE_EARLIER_PLAN(year=year_name(self.before.years.max()))]
        return []

    def _of_its_figures(self, old: pd.DataFrame, new: pd.DataFrame, is_more_urgent: bool) -> list[str]:
        """Return the changes in these pipes' own figures. Those that the layers lack still show in the due year."""
        if sentences := _figures_changed(old, new, is_more_urgent):
            return sentences
        start = self.after.years.min()
        before, after = (np.clip(own["due_year"].fillna(np.inf).min() - start, 0, FORESEEABLE) for own in (old, new))
        years_moved = before - after if is_more_urgent else after - before
        text = words.IS_DUE_SOONER if is_more_urgent else words.IS_DUE_LATER
        return [text()] if years_moved > 2 else []

    def _of_the_budget(self, is_more_urgent: bool) -> list[str]:
        before, after = self.before.spent_a_year, self.after.spent_a_year
        low, high = (before, after) if is_more_urgent else (after, before)
        return [words.SPENDING_CHANGED(before=before, after=after)] if high > _NOTICEABLE * low else []

    def _why(self, change: str, old: pd.DataFrame, new: pd.DataFrame) -> str:
        year_from, year_to = old["plan_year"].min(), new["plan_year"].min()
        is_more_urgent = change == ADDED or year_to < year_from
        other, of_other = (self.before, old) if change == ADDED else (self.after, new)
        if not other.is_job_list and not of_other.index.isin(other.rows.index).any():
            return words.PIPES_ARE_NEW() if change == ADDED else words.PIPES_ARE_GONE()
        is_comparable = self._are_comparable(old, new)
        sentences = [
            *self._of_the_years(change, year_from, year_to),
            *(self._of_its_figures(old, new, is_more_urgent) if is_comparable else []),
            *self._of_the_budget(is_more_urgent),
        ]
        if not sentences and is_comparable:
            sentences.append(words.OTHERS_MADE_ROOM() if is_more_urgent else words.OTHERS_COME_FIRST())
        elif not sentences:
            sentences.append(words.FIGURES_NOT_IN_LAYERS())
        if change == ADDED and new["reason"].iloc[0]:
            sentences.append(words.LATER_PLAN_SAYS(reason=new["reason"].iloc[0]))
        return " ".join(sentences)

    def changes(self, change: str) -> Iterator[dict[str, object]]:
        """Yield a row for each job that has this change, in all its pipes or in a part of them."""
        own, other = (self.before, self.after) if change == DROPPED else (self.after, self.before)
        for number, job in own.rows.dropna(subset=["plan_job"]).groupby("plan_job"):
            other_year = other.rows["plan_year"].reindex(job.index)
            is_moved = other_year.notna() & (other_year != job["plan_year"])
            part = job[is_moved if change == MOVED else other_year.isna()]
            weight = job["length_m"].fillna(1)
            if weight[part.index].sum() <= _LEAST_PART * weight.sum():
                continue
            old, new = (plan.rows.reindex(part.index) for plan in (self.before, self.after))
            is_whole = len(part) == len(job)
            lines, _ = single_lines(part["geometry"].to_numpy(object)[: 1 if own.is_job_list else None])
            of_part = "" if is_whole else words.ONLY_A_PART(len(part), total=len(job)) + " "
            yield {
                "change": change,
                "plan_job": number,
                "year_from": old["plan_year"].min(),
                "year_to": new["plan_year"].min(),
                "length_m": part["length_m"].sum(min_count=1) if is_whole or not own.is_job_list else np.nan,
                "pipes": listed_pipes(part["id"]),
                "reason": of_part + self._why(change, old, new),
                "geometry": gathered(lines, np.zeros(len(lines), int), 1)[0],
            }


def _in_like_years(before: PlanPipes, after: PlanPipes, progress: Progress) -> PlanPipes:
    """Return the earlier plan. If only one of the two has calendar years, both are taken to start in the same year."""
    if not (len(before.years) and len(after.years)) or (before.years.min() < 1000) == (after.years.min() < 1000):
        return before
    progress.tell(YEARS_NOT_ALIKE())
    shift = after.years.min() - before.years.min()
    return before._replace(
        rows=before.rows.assign(plan_year=before.rows["plan_year"] + shift, due_year=before.rows["due_year"] + shift)
    )


def plan_changes(before: PlanPipes, after: PlanPipes, crs: pyproj.CRS | None, progress: Progress) -> gpd.GeoDataFrame:
    """Return a row for each job that was added, dropped or moved. A dropped job has its number in the earlier plan."""
    plans = _Plans(_in_like_years(before, after, progress), after)
    rows = [row for change in (ADDED, DROPPED, MOVED) for row in plans.changes(change)]
    kinds = {"change": object, "plan_job": int, "year_from": "Int64", "year_to": "Int64", "length_m": float}
    table = pd.DataFrame(rows, columns=[*kinds, "pipes", "reason", "geometry"]).astype(kinds)
    return gpd.GeoDataFrame(table, geometry=gpd.GeoSeries(table["geometry"].to_numpy(object), crs=crs))
