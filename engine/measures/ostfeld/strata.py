"""Choose the days to simulate.

Intact days and days with a failure are sampled separately. The failures are spread evenly over the components.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices, Integers, Mask, share
from ...catalogue.messages.days import NOTHING_CAN_FAIL, SHARES_SCALED
from ...catalogue.settings.days import DaySettings
from ...errors import InputError
from ...hydraulics.solving import Hydraulics
from ...network.model import JUNCTION, PIPE, PUMP, RESERVOIR, VALVE, Network
from ...network.rates import FailureData, rate_by_diameter
from ...outages.screening import Screening
from ...outages.timing import LONGEST_FOLLOWED
from ...progress import Progress
from ...structure.supply_graph import SupplyGraph

# The columns of a plan: the number of the run's random stream, the component out (or -1), from which hour to which,
# and for how many days the run goes on.
RUN, COMPONENT, START, END, DAYS = range(5)
_INTACT_BATCH = 4
_MOST_LIFT = 3.0  # as a root mean square


class Exposure(NamedTuple):
    """The time for which the components of a stratum are out, on average over its days."""

    chance: Floats  # over the components: that it is the one out, times the share of the day that it is out
    hours: Floats  # over the 24 hours: how that time falls on them; the mean is 1


@dataclass(frozen=True)
class Stratum:
    kind: str
    weight: float  # its runs a day
    plan: Integers  # over the stratum's runs, with the columns above
    lift: Floats  # over the runs: how much more often its outage happens than it is drawn; the same within a batch
    batch: int = 0  # the number of runs in a batch; 0 for as many as suit the network
    exposure: Exposure | None = None  # only for the failed days of the paper's model

    @property
    def is_intact(self) -> bool:
        return self.kind == "intact"


class _Group(NamedTuple):
    """A group of components that are sampled together."""

    kind: str
    weight: Floats  # over the components: outages a day
    claim: float  # its share of the runs, relative to the other groups


def _kinds(network: Network, sources: Mask) -> dict[str, Mask]:
    links = network.links
    none = np.zeros(len(network.nodes), bool)
    kinds = {
        name: np.concatenate([(links.kind == kind) & network.present, none])
        for name, kind in (("pump", PUMP), ("pipe", PIPE), ("valve", VALVE))
    }
    return {**kinds, "source": np.concatenate([np.zeros(len(links), bool), sources])}


def _coverage(longest: int) -> Floats:
    """Return the probability that an outage covers each hour of the day.

    The outage starts at any of the 24 hours, and lasts from 1 to `longest` hours.
    """
    return np.cumsum(np.clip(1 - np.arange(24) / longest, 0, 1)) / 24


def _paper_weights(network: Network, settings: DaySettings, progress: Progress) -> dict[str, Floats]:
    """Return the probability that each component fails on a day, by kind. Only reservoirs count as sources."""
    kinds = _kinds(network, network.nodes.kind == RESERVOIR)
    shares = {kind: getattr(settings, f"share_{kind}", 0) * members.any() for kind, members in kinds.items()}
    if settings.p_failure and not sum(shares.values()):
        raise InputError(NOTHING_CAN_FAIL())
    if abs(settings.share_pump + settings.share_pipe + settings.share_source - 1) > 1e-6:
        progress.tell(SHARES_SCALED())
    # A pipe that the builder split counts once, by the shares of its pieces.
    size = np.concatenate([network.links.share, np.ones(len(network.nodes))])
    chance = settings.p_failure * (settings.max_repair_h > 0) / (sum(shares.values()) or 1)
    return {
        kind: members * size / (members @ size) * shares[kind] * chance
        for kind, members in kinds.items()
        if shares[kind] and chance
    }


def _pipe_groups(graph: SupplyGraph, weight: Floats, screening: Screening, longest: int) -> list[_Group]:
    """Divide the pipes into groups by the harm that the screening expects.

    Few pipes do harm beyond the area that they cut off. So the pipes that the screening suspects get most of the pipes'
    days.
    """
    unit = graph.components.unit
    suspect = screening.suspect(unit, longest * 3600)
    shortfall = screening.shortfall[unit] * (weight > 0)
    is_worst = shortfall > 0.1 * shortfall.max()
    groups = [
        _Group("pipe", weight * is_worst, 3),
        _Group("pipe", weight * (suspect & ~is_worst), 2),
        _Group("pipe", weight * ~suspect, 1),
    ]
    groups = [group for group in groups if group.weight.any()]
    claims = sum(group.claim for group in groups)
    return [group._replace(claim=weight.sum() * group.claim / claims) for group in groups]


def _run_counts(claims: list[float], runs: float) -> list[int]:
    """Return the number of runs for each group. Each gets at least about a twentieth of them, and at least two."""
    portion = np.maximum(np.array(claims) / (sum(claims) or 1), 0.05)
    runs_so_far = np.round(np.cumsum(portion) / (portion.sum() or 1) * runs)
    return np.diff(runs_so_far, prepend=0).astype(int).clip(2).tolist()


def _spread_evenly(weight: Floats, count: int, rng: np.random.Generator) -> Indices:
    """Return a systematic sample of `count` components. Each is drawn as nearly as possible in proportion to weight."""
    members = rng.permutation(np.flatnonzero(weight))
    share_so_far = np.cumsum(weight[members]) / weight.sum()
    marks = (np.arange(count) + rng.random()) / count
    return members[np.searchsorted(share_so_far, marks).clip(0, len(members) - 1)]


def _intact_days(count: int, weight: float, batch: int = 0) -> Stratum:
    plan = np.zeros((count, 5), int)
    plan[:, RUN] = np.arange(count)
    plan[:, COMPONENT] = -1
    plan[:, DAYS] = 1
    return Stratum("intact", weight, plan, np.ones(count), batch)


def _failed_days(group: _Group, longest: int, runs: Integers, rng: np.random.Generator) -> Stratum:
    weight = group.weight
    component = _spread_evenly(weight, len(runs), rng)
    when, how_long = rng.random((2, len(runs)))
    start = np.floor(when * 24)
    end = np.minimum(start + 1 + np.floor(how_long * longest), 24)
    covered = _coverage(longest)
    exposure = Exposure(weight / weight.sum() * covered.mean(), covered / covered.mean())
    plan = np.column_stack([runs, component, start, end, np.ones(len(runs))]).astype(int)
    return Stratum(group.kind, float(weight.sum()), plan, np.ones(len(runs)), exposure=exposure)


def paper_strata(
    graph: SupplyGraph, settings: DaySettings, screening: Screening | None, progress: Progress
) -> list[Stratum]:
    """Return the strata for the paper's failure model.

    Half of the runs are intact days, which decide FDQ. The other half are days with a failure, which decide FDV and
    FDD.
    """
    groups = []
    for kind, weight in _paper_weights(graph.network, settings, progress).items():
        if kind == "pipe" and screening:
            groups += _pipe_groups(graph, weight, screening, settings.max_repair_h)
        else:
            groups.append(_Group(kind, weight, weight.sum()))
    intact_weight = 1 - sum(group.weight.sum() for group in groups)
    found = []
    taken = 0
    if abs(intact_weight) >= 1e-12:
        taken = max(2, settings.runs // 2 if groups else settings.runs)
        found.append(_intact_days(taken, intact_weight))
    counts = _run_counts([group.claim for group in groups], settings.runs - taken)
    for number, (group, count) in enumerate(zip(groups, counts)):
        rng = np.random.default_rng([settings.seed, 1, number])
        found.append(_failed_days(group, settings.max_repair_h, taken + np.arange(count), rng))
        taken += count
    return found


def _drawn_as(network: Network, hydraulics: Hydraulics, kind: str, weight: Floats) -> Floats:
    """Return the weight with which each component is sampled.

    Pipes are sampled by length and diameter, unless their break rates are far from what those suggest. An analysis with
    other break rates then finds the same runs in the cache.
    """
    if kind != "pipe":
        return weight
    links = hydraulics.network.links
    usual = np.zeros(len(weight))
    pipes = np.flatnonzero((links.kind == PIPE) & network.present)
    usual[pipes] = rate_by_diameter(links.diameter[pipes] * 1000) * links.length[pipes] / 1000 / 365
    mean_square_lift = share(weight**2, usual, np.inf)[weight > 0].sum() * usual.sum() / weight.sum() ** 2
    return usual if mean_square_lift <= _MOST_LIFT**2 else weight


def strata_by_rates(
    network: Network, failures: FailureData, hydraulics: Hydraulics, settings: DaySettings
) -> list[Stratum]:
    """Return the strata for an analysis that uses each pipe's break rate.

    Half of the days are intact. The rest are used for whole outages, and each of those is run with and without its
    failure. The runs of a stratum are in random order, so its first few are a fair sample too.
    """
    hours = np.ceil(failures.rates.repair_h).clip(1, LONGEST_FOLLOWED // 3600)
    a_day = failures.rates.unavailability * 24 / hours
    kinds = _kinds(network, network.nodes.kind != JUNCTION)
    weights = {kind: a_day * members for kind, members in kinds.items() if (a_day * members).any()}
    draws = {kind: _drawn_as(network, hydraulics, kind, weight) for kind, weight in weights.items()}
    taken = max(2, settings.runs // 2 if weights else settings.runs)
    found = [_intact_days(taken, 1.0, _INTACT_BATCH)]
    # By the square root, or a few pumps would take the runs from thousands of pipes.
    claims = [np.sqrt(drawn.sum() * (drawn > 0).sum()) for drawn in draws.values()]
    for number, (kind, days) in enumerate(zip(weights, _run_counts(claims, settings.runs - taken))):
        weight = weights[kind]
        drawn = draws[kind]
        days_a_pair = 2 * (np.average(hours, weights=drawn) + settings.recovery_h + 24) / 24
        count = max(2, round(days / days_a_pair))
        rng = np.random.default_rng([settings.seed, 1, number])
        component = _spread_evenly(drawn, count, rng)
        start = np.floor(rng.random(count) * 24)
        end = start + hours[component]
        length = np.ceil((end + settings.recovery_h) / 24)
        plan = rng.permutation(np.column_stack([taken + np.arange(count), component, start, end, length]).astype(int))
        lift = share(weight / weight.sum(), drawn / drawn.sum())[plan[:, COMPONENT]]
        found.append(Stratum(kind, float(weight.sum()), plan, lift, batch=1))
        taken += count
    return found
