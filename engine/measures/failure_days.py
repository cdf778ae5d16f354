"""Which days to simulate: intact and failed days apart, with the failures spread evenly over the components."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..network.model import JUNCTION, PIPE, PUMP, RESERVOIR, VALVE
from ..settings import Settings
from .study import Study

# The columns of a plan: the number of the day's random stream, the component out (or -1), and from which hour to which.
RUN, COMPONENT, START, END = range(4)


@dataclass(frozen=True)
class Stratum:
    kind: str
    weight: float
    plan: Array
    chance: Array = None  # by component: that it is the one out, times the share of the day that it is out
    hours: Array = None  # how that time falls on the 24 hours; the mean is 1


def _kinds(study: Study) -> dict[str, Array]:
    network = study.network
    links, nodes, none = network.links, network.nodes, np.zeros(len(network.nodes), bool)
    kinds = {
        name: np.concatenate([(links.kind == kind) & network.present, none])
        for name, kind in (("pump", PUMP), ("pipe", PIPE), ("valve", VALVE))
    }
    # Under the paper's model a source is a reservoir; a tank fails only by its own p_up.
    failing = nodes.kind != JUNCTION if study.settings.failures else nodes.kind == RESERVOIR
    return {**kinds, "source": np.concatenate([np.zeros(len(links), bool), failing])}


def _coverage(longest: int) -> Array:
    """The probability that an outage covers each hour: it starts at any of 24 and lasts 1 to `longest`."""
    return np.cumsum(np.clip(1 - np.arange(24) / longest, 0, 1)) / 24


def _weights(study: Study, settings: Settings) -> dict[str, Array]:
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
        study.progress.warn(
            "SHARE_PUMP, SHARE_PIPE and SHARE_SOURCE do not add up to 1, and were scaled so that they do."
        )
    # A pipe that the builder split counts once, by the shares of its pieces.
    size = np.concatenate([study.network.links.share, np.ones(len(study.network.nodes))])
    chance = settings.p_failure * (settings.max_repair_h > 0) / (sum(shares.values()) or 1)
    return {
        kind: members * size / (members @ size) * shares[kind] * chance
        for kind, members in kinds.items()
        if shares[kind]
    }


def strata(study: Study, settings: Settings) -> list[Stratum]:
    """Half of the runs go to intact days, which decide FDQ; half to failed days, which decide FDV and FDD."""
    weights = {kind: weight for kind, weight in _weights(study, settings).items() if weight.sum() > 0}
    failed = sum(weight.sum() for weight in weights.values())
    intact = 0 if abs(1 - failed) < 1e-12 else max(2, settings.runs // 2 if weights else settings.runs)
    # By their own rates, a few pumps would take the runs from thousands of pipes.
    portion = np.array(
        [
            np.sqrt(weight.sum() * (weight > 0).sum()) if settings.failures else weight.sum()
            for weight in weights.values()
        ]
    )
    portion = np.maximum(portion / (portion.sum() or 1), 0.05)
    counts = (
        np.diff(np.round(np.cumsum(portion) / (portion.sum() or 1) * (settings.runs - intact)), prepend=0)
        .astype(int)
        .clip(2)
    )
    found = (
        [
            Stratum(
                "intact",
                1 - failed,
                np.column_stack([np.arange(intact), np.full(intact, -1), np.zeros((intact, 2), int)]),
            )
        ]
        if intact
        else []
    )
    first = intact
    for number, ((kind, weight), count) in enumerate(zip(weights.items(), counts.tolist())):
        random = np.random.default_rng([settings.seed, 1, number])
        members = random.permutation(np.flatnonzero(weight))
        component = members[
            np.searchsorted(
                np.cumsum(weight[members]) / weight.sum(), (np.arange(count) + random.random()) / count
            ).clip(0, len(members) - 1)
        ]
        when, how_long = random.random((2, count))
        if settings.failures:
            hours = np.ceil(study.rates.repair_h[component]).clip(1)
            start = np.floor(when * (hours + 23)) - hours + 1
            chance, profile = study.rates.unavailability * (weight > 0) / weight.sum(), np.ones(24)
        else:
            start, hours = np.floor(when * 24), 1 + np.floor(how_long * settings.max_repair_h)
            covered = _coverage(settings.max_repair_h)
            chance, profile = weight / weight.sum() * covered.mean(), covered / covered.mean()
        plan = np.column_stack(
            [first + np.arange(count), component, start.clip(0), (start + hours).clip(0, 24)]
        ).astype(int)
        found.append(Stratum(kind, float(weight.sum()), plan, chance, profile))
        first += count
    return found
