"""The reason for a job, in a few sentences: what it is, why it is renewed, and why it has its length and its year."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Indices, share
from ...catalogue.display import amount, diameter, how_often, money, year_name
from ...catalogue.messages import renewal as words
from ...catalogue.rounding import rounded
from ...catalogue.settings.planning import RenewalSettings
from ...network.attributes.materials import in_words
from .business_case import FORESEEABLE
from .candidates import Candidates
from .evidence import Evidence
from .jobs import NEAR_AS_GOOD, neighbouring
from .ledger import NEVER

_MOST_DATES = 5


@dataclass(frozen=True)
class PlannedJobs:
    """The jobs of a plan. Jobs and years count from 0."""

    of_pipe: Indices  # over the pipe features: its job, or -1
    year: Indices  # over the jobs, as are the rest
    cost: Floats  # with its site
    due: Indices  # or NEVER
    early_cost: Floats  # what it costs to do it before it is due


def _what_it_is(evidence: Evidence, units: int) -> list[str]:
    known = []
    if evidence.materials:
        known.append(words.MADE_OF(materials=list(map(in_words, evidence.materials))))
    if not np.isnan(evidence.diam_mm):
        known.append(words.WIDE(size=diameter(evidence.diam_mm, units)))
    if not np.isnan(evidence.age):
        known.append(words.OLD(evidence.age))
    sentences = [words.IT_IS(facts=known)] if known else []
    if evidence.break_dates:
        text = words.BROKE_LAST_ON if evidence.n_breaks > _MOST_DATES else words.BROKE_ON
        sentences.append(text(evidence.n_breaks, dates=evidence.break_dates[-_MOST_DATES:]))
    elif not np.isnan(evidence.n_breaks):
        sentences.append(words.BROKE(evidence.n_breaks) if evidence.n_breaks else words.NEVER_BROKE())
    return sentences


def _who_is_off(evidence: Evidence) -> list[str]:
    sentences = []
    if not np.isnan(evidence.customers):
        sentences.append(words.PUTS_OFF(evidence.customers) if round(evidence.customers) else words.PUTS_NOBODY_OFF())
    if evidence.on_tanks >= 0.5:
        sentences.append(words.LEAVES_ON_TANKS(evidence.on_tanks))
    if evidence.critical:
        sentences.append(words.PUTS_OFF_CRITICAL(len(evidence.critical), names=evidence.critical))
    return sentences


class Reasons:
    """The writer of the reasons for the jobs of one plan. `merit` is each pipe's benefit divided by its cost."""

    def __init__(self, candidates: Candidates, jobs: PlannedJobs, merit: Floats, settings: RenewalSettings) -> None:
        self._candidates = candidates
        self._jobs = jobs
        self._merit = merit
        self._settings = settings
        self._beside = neighbouring(jobs.of_pipe, candidates.joints.beside)
        self._onward = neighbouring(jobs.of_pipe, candidates.joints.onward)

    def _money(self, value: float) -> str:
        return money(value, self._settings.currency, 2)

    def _year(self, year: int) -> str:
        return year_name(year + self._settings.first_year)

    def _harm(self, members: Indices, evidence: Evidence) -> list[str]:
        """Say how often the job's pipes are expected to break, what that costs, and what leaks from them."""
        pipes = self._candidates.pipes
        rate = pipes.rate[members]
        breaks = float(rate @ pipes.length[members]) / 1000
        yearly, water, unweighted, damage = (
            float(rate @ np.nan_to_num(costs[members]))
            for costs in (pipes.break_costs, pipes.water, pipes.unweighted_water, pipes.damage)
        )
        sentences = []
        if breaks:
            sentences.append(words.BREAKS_SO_OFTEN(often=how_often(breaks), cost=self._money(yearly / breaks)))
        if water > 0.2 * yearly:
            sentences.append(words.OF_LOST_WATER(part=water / yearly))
        if water > 1.5 * unweighted > 0:
            sentences.append(words.WEIGHTED_WATER(times=rounded(water / unweighted)))
        if damage:
            sentences.append(words.OF_SURROUNDINGS(layers=evidence.surroundings, part=damage / yearly))
        if leakage := pipes.leakage[members].sum():
            sentences.append(words.LEAKS(cost=self._money(leakage)))
        return sentences

    def _timing(self, job: int) -> str:
        jobs = self._jobs
        due = int(jobs.due[job])
        early_cost = self._money(jobs.early_cost[job])
        if due == NEVER or due > jobs.year[job] + FORESEEABLE:
            return words.NOT_DUE(years=FORESEEABLE, cost=early_cost)
        if due > jobs.year[job]:
            return words.DUE_LATER(year=self._year(due), cost=early_cost)
        return words.DUE_IN(year=self._year(due)) if due else words.OVERDUE()

    def _why_short(self, members: Indices) -> str:
        candidates = self._candidates
        pipes = candidates.pipes
        if pipes.length[members].sum() >= self._settings.job_length_m * (1 - 1e-9):
            return ""
        touching = {other for pipe in members for other in candidates.joints.beside[pipe]} - set(members.tolist())
        left = [pipe for pipe in touching if candidates.free[pipe] and self._jobs.of_pipe[pipe] < 0]
        own_merit = share(self._merit[members] @ pipes.cost[members], pipes.cost[members].sum(), 0)
        if not left:
            cause = words.NEIGHBOURS_IN_OTHER_YEARS if candidates.free[list(touching)].any() else words.NO_NEIGHBOURS
        elif candidates.must[members].all():
            cause = words.ONLY_THIS_MUST
        else:
            is_as_good = self._merit[left].max() >= NEAR_AS_GOOD * own_merit
            cause = words.NO_ROOM_FOR_NEIGHBOURS if is_as_good else words.NEIGHBOURS_ARE_SOUND
        return words.IS_SHORT(least=amount(self._settings.job_length_m, "m", self._settings.units, 3), cause=cause())

    def _why_apart(self, job: int) -> list[str]:
        """Say why each job that touches this one is in another year."""
        jobs = self._jobs
        sentences = []
        for other in (other for other in self._beside[job] if jobs.year[other] != jobs.year[job]):
            together = jobs.cost[job] + jobs.cost[other] - self._settings.site_cost
            if other not in self._onward[job]:
                text = words.MEETS_ANOTHER_MAIN
            elif not self._settings.job_length_m:
                text = words.CONTINUES_BY_ITSELF
            else:
                text = words.CONTINUES_OVER_BUDGET if together > self._settings.budget else words.CONTINUES_WITHOUT_ROOM
            sentences.append(text(job=other + 1, year=self._year(int(jobs.year[other]))))
        return sentences

    def of(self, job: int, members: Indices, evidence: Evidence) -> str:
        sentences = [
            words.MUST_BE_RENEWED() if self._candidates.must[members].any() else "",
            *_what_it_is(evidence, self._settings.units),
            *self._harm(members, evidence),
            self._timing(job),
            *_who_is_off(evidence),
            self._why_short(members),
            *self._why_apart(job),
        ]
        return " ".join(filter(None, sentences))
