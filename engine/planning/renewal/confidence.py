"""How often each job stays in the plan when the break rates vary within their uncertainty.

Making the whole plan again for each draw would take too long. So a draw ranks the plan's jobs and all the other
possible jobs by their benefit for cost. A job stays if the money reaches as far down that ranking as its own place.
"""

from __future__ import annotations

import dataclasses

import numpy as np
from scipy import stats
from scipy.special import exprel

from ...arrays import Floats, Indices, filled, share, significant, sums
from ...catalogue.messages.planning.renewal import CONFIDENCE_ASSUMED, CONFIDENCE_DRAWN
from ...catalogue.settings.planning import RenewalSettings
from ...network.model import Network
from ...progress import Progress
from .business_case import excess_of_keeping
from .candidates import Candidates, recorded
from .pricing import Pipes, new_growth
from .scheduling import Plan

_DRAWS = 400
_ASSUMED_FACTOR = 3  # a rate without bounds lies between a third and three times its value, with 90% probability
NINETY = 1.645  # standard errors to each side
_SHAPES = np.geomspace(1e8, 0.05, 300)


def gamma_shapes(network: Network, rate: Floats) -> Floats:
    """Return the shape of each rate's gamma distribution. Its 90% interval has the ratio of `rate_hi` to `rate_lo`."""
    low, high = (recorded(network, name) for name in ("rate_lo", "rate_hi"))
    log_ratios = np.log(stats.gamma.ppf(0.95, _SHAPES) / stats.gamma.ppf(0.05, _SHAPES))
    log_ratio = np.log(filled(share(high, low), _ASSUMED_FACTOR**2).clip(1))
    by_ratio = np.exp(np.interp(log_ratio, log_ratios, np.log(_SHAPES)))
    by_width = share(2 * NINETY * rate, high, _SHAPES[0]) ** 2  # a lower bound of 0 gives no ratio
    return significant(np.where(low <= 0, np.nan_to_num(by_width), by_ratio).clip(_SHAPES[-1], _SHAPES[0]), 4)


def _benefit(pipes: Pipes, year: Indices | int, settings: RenewalSettings) -> Floats:
    """Return what renewing each pipe in a year saves, as in `benefit_with_leakage`, but in the money of that year."""
    years = settings.years_of_benefit - year

    def stream(growth: Floats | float) -> Floats:
        net = np.log(growth / (1 + settings.discount / 100))
        return years * exprel(net * years) / exprel(net)  # the sum of a geometric series

    rate_avoided = pipes.rate * pipes.growth**year * stream(pipes.growth)
    rate_avoided -= settings.new_rate * stream(new_growth(settings))
    return np.nan_to_num(pipes.break_costs * rate_avoided + pipes.leakage * stream(1.0))


class _Ranking:
    """The plan's jobs, followed by the possible jobs that it left out."""

    def __init__(self, plan: Plan, job: Indices, cost: Floats, settings: RenewalSettings) -> None:
        """`job` and `cost` are over the pipe features, and say what the plan does with each."""
        jobs = plan.jobs
        self.settings = settings
        self.year = plan.year.clip(0)
        self.price = cost
        self.count = int(job.max()) + 1
        is_rival = ~jobs.is_fragment & (jobs.cost + settings.site_cost <= settings.budget)
        is_rival[jobs.of_pipe[job >= 0]] = False
        rival = jobs.by_pipe(np.where(is_rival, self.count + is_rival.cumsum() - 1, -1), -1)
        self.place = np.where(job >= 0, job, rival)
        self.cost = np.append(sums(job[job >= 0], cost[job >= 0]), jobs.cost[is_rival] + settings.site_cost)
        self.must = np.isin(np.arange(len(self.cost)), job[jobs.by_pipe(jobs.must, False)])

    def _of_jobs(self, amounts: Floats) -> Floats:
        listed = self.place >= 0
        return sums(self.place[listed], np.nan_to_num(amounts[listed]), len(self.cost))

    def money_ahead(self, pipes: Pipes) -> Floats:
        """Return the cost of the jobs that rank above each of the plan's. It is infinite for one that saves nothing."""
        merit = significant(share(self._of_jobs(_benefit(pipes, 0, self.settings)), self.cost, 0))
        order = np.lexsort((-merit, ~self.must))
        ahead = np.empty(len(order))
        ahead[order] = self.cost[order].cumsum() - self.cost[order]
        return np.where(merit > 0, ahead, np.inf)[: self.count]

    def qualifies(self, pipes: Pipes) -> Floats:
        """Return 1 for each of the plan's jobs that ONLY_DUE and ONLY_PAYING allow, and 0 for the others."""
        settings = self.settings
        allowed = np.ones(len(self.cost))
        if settings.only_due:
            allowed *= self._of_jobs(excess_of_keeping(pipes, self.price, self.year, settings)) > 0
        if settings.only_paying:
            allowed *= self._of_jobs(_benefit(pipes, self.year, settings)) >= self.cost * (1 - 1e-6)
        return allowed[: self.count]


def confidence_of(
    network: Network,
    candidates: Candidates,
    plan: Plan,
    job: Indices,
    cost: Floats,
    settings: RenewalSettings,
    progress: Progress,
) -> Floats:
    """Return the share of the draws in which each of the plan's jobs stays. `job` and `cost` are over the pipes.

    The pipes' rates vary independently. Their ageing varies too, but all of it in the same direction.
    """
    if not (job >= 0).any():
        return np.zeros(0)
    pipes = candidates.pipes
    ranking = _Ranking(plan, job, cost, settings)
    own_cost = ranking.cost[: ranking.count]
    # A job that only fills the rest of a year's budget ranks beyond the money. It stays as long as it does not fall.
    reach = np.maximum(settings.budget * settings.years - own_cost, ranking.money_ahead(pipes)) + 1e-6 * own_cost
    shapes = np.empty(len(job))
    shapes[candidates.rank] = gamma_shapes(network, pipes.rate)
    ageing_error = np.nan_to_num(recorded(network, "ageing_se")) / 100
    draws = np.random.RandomState(settings.seed)
    stays = np.zeros(ranking.count)
    for ageing_step in stats.norm.ppf((np.arange(_DRAWS) + 0.5) / _DRAWS):
        progress.check()
        factor = draws.gamma(shapes, 1 / shapes)
        growth = pipes.growth * np.exp(ageing_step * ageing_error)
        drawn = dataclasses.replace(pipes, rate=pipes.rate * factor[candidates.rank], growth=growth)
        stays += (ranking.money_ahead(drawn) <= reach) * ranking.qualifies(drawn)
    lacks_bounds = candidates.free & np.isnan(recorded(network, "rate_hi") - recorded(network, "rate_lo"))
    if lacks_bounds.any():
        progress.tell(CONFIDENCE_ASSUMED(lacks_bounds.sum(), factor=_ASSUMED_FACTOR))
    progress.tell(CONFIDENCE_DRAWN(draws=_DRAWS, error=_DRAWS**-0.5))
    return np.where(ranking.must[: ranking.count], 1.0, (stays / _DRAWS).round(2))
