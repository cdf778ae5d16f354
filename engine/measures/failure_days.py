"""Which days to simulate: intact and failed days apart, with the failures spread evenly over the components."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Integers, Mask
from ..errors import InputError
from ..network.model import JUNCTION, PIPE, PUMP, RESERVOIR, VALVE
from ..progress import Progress
from ..settings import Settings
from .study import Study

# The columns of a plan: the number of the day's random stream, the component out (or -1), and from which hour to which.
RUN, COMPONENT, START, END = range(4)


class Exposure(NamedTuple):
    """When the components of a stratum are out, on average over its days."""

    chance: Floats  # over the components: that it is the one out, times the share of the day that it is out
    hours: Floats  # over the 24 hours: how that time falls on them; the mean is 1


@dataclass(frozen=True)
class Stratum:
    kind: str
    weight: float
    plan: Integers  # over the stratum's days, with the columns above
    exposure: Exposure | None = None  # None for the intact days


def _kinds(study: Study) -> dict[str, Mask]:
    network = study.network
    links = network.links
    nodes = network.nodes
    none = np.zeros(len(network.nodes), bool)
    kinds = {
        name: np.concatenate([(links.kind == kind) & network.present, none])
        for name, kind in (("pump", PUMP), ("pipe", PIPE), ("valve", VALVE))
    }
    # Under the paper's model a source is a reservoir; a tank fails only by its own p_up.
    failing = nodes.kind != JUNCTION if study.settings.failures else nodes.kind == RESERVOIR
    return {**kinds, "source": np.concatenate([np.zeros(len(links), bool), failing])}


def _coverage(longest: int) -> Floats:
    """The probability that an outage covers each hour: it starts at any of 24 and lasts 1 to `longest`."""
    return np.cumsum(np.clip(1 - np.arange(24) / longest, 0, 1)) / 24


def _weights(study: Study, settings: Settings, progress: Progress) -> dict[str, Floats]:
    """For each kind, by component: the expected number of its outages that touch a day."""
    kinds = _kinds(study)
    if settings.failures:
        # An outage of d hours touches a day if it starts in any of d + 23 hours, and covers each hour for d of those.
        hours = np.ceil(study.rates.repair_h).clip(1)
        return {kind: members * study.rates.unavailability * (hours + 23) / hours for kind, members in kinds.items()}
    shares = {kind: getattr(settings, f"share_{kind}", 0) * members.any() for kind, members in kinds.items()}
    if settings.p_failure and not sum(shares.values()):
        raise InputError(
            "SHARE_PUMP, SHARE_PIPE and SHARE_SOURCE leave nothing in this network to fail. Raise one, or set "
            "P_FAILURE to 0."
        )
    if abs(settings.share_pump + settings.share_pipe + settings.share_source - 1) > 1e-6:
        progress.warn("SHARE_PUMP, SHARE_PIPE and SHARE_SOURCE do not add up to 1, and were scaled so that they do.")
    # A pipe that the builder split counts once, by the shares of its pieces.
    size = np.concatenate([study.network.links.share, np.ones(len(study.network.nodes))])
    chance = settings.p_failure * (settings.max_repair_h > 0) / (sum(shares.values()) or 1)
    return {
        kind: members * size / (members @ size) * shares[kind] * chance
        for kind, members in kinds.items()
        if shares[kind]
    }


def _day_counts(weights: Collection[Floats], days: int, own_rates: bool) -> list[int]:
    """Share the failed days out among the kinds. Each gets about a twentieth at least, and two days."""
    portion = np.array([weight.sum() for weight in weights])
    if own_rates:  # or a few pumps would take the runs from thousands of pipes
        portion = np.sqrt(portion * [(weight > 0).sum() for weight in weights])
    portion = np.maximum(portion / (portion.sum() or 1), 0.05)
    days_so_far = np.round(np.cumsum(portion) / (portion.sum() or 1) * days)
    return np.diff(days_so_far, prepend=0).astype(int).clip(2).tolist()


def _spread_evenly(weight: Floats, count: int, random: np.random.Generator) -> Indices:
    """A systematic sample: each component is drawn as nearly in proportion to its weight as `count` allows."""
    members = random.permutation(np.flatnonzero(weight))
    share_so_far = np.cumsum(weight[members]) / weight.sum()
    marks = (np.arange(count) + random.random()) / count
    return members[np.searchsorted(share_so_far, marks).clip(0, len(members) - 1)]


def _failed_days(
    study: Study, settings: Settings, kind: str, weight: Floats, runs: Integers, random: np.random.Generator
) -> Stratum:
    component = _spread_evenly(weight, len(runs), random)
    when, how_long = random.random((2, len(runs)))
    if settings.failures:
        hours = np.ceil(study.rates.repair_h[component]).clip(1)
        start = np.floor(when * (hours + 23)) - hours + 1
        exposure = Exposure(study.rates.unavailability * (weight > 0) / weight.sum(), np.ones(24))
    else:
        hours = 1 + np.floor(how_long * settings.max_repair_h)
        start = np.floor(when * 24)
        covered = _coverage(settings.max_repair_h)
        exposure = Exposure(weight / weight.sum() * covered.mean(), covered / covered.mean())
    plan = np.column_stack([runs, component, start.clip(0), (start + hours).clip(0, 24)]).astype(int)
    return Stratum(kind, float(weight.sum()), plan, exposure)


def _intact_days(count: int, weight: float) -> Stratum:
    plan = np.zeros((count, 4), int)
    plan[:, RUN] = np.arange(count)
    plan[:, COMPONENT] = -1
    return Stratum("intact", weight, plan)


def strata(study: Study, settings: Settings, progress: Progress) -> list[Stratum]:
    """Half of the runs go to intact days, which decide FDQ; half to failed days, which decide FDV and FDD."""
    weights = {kind: weight for kind, weight in _weights(study, settings, progress).items() if weight.sum() > 0}
    intact_weight = 1 - sum(weight.sum() for weight in weights.values())
    found = []
    taken = 0
    if abs(intact_weight) >= 1e-12:
        taken = max(2, settings.runs // 2 if weights else settings.runs)
        found.append(_intact_days(taken, intact_weight))
    counts = _day_counts(weights.values(), settings.runs - taken, bool(settings.failures))
    for number, (kind, count) in enumerate(zip(weights, counts)):
        random = np.random.default_rng([settings.seed, 1, number])
        found.append(_failed_days(study, settings, kind, weights[kind], taken + np.arange(count), random))
        taken += count
    return found
