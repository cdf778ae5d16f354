"""Nodal supply reliability, hydraulic importance (Deuerlein et al. 2009, eqs. 7 to 9) and risk."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Array, mean_of, share
from ..errors import InputError, listed
from ..hydraulics.closures import PREDICTED, UNSOLVED, Closures, cut_off_in
from ..hydraulics.load_case import LoadCase, load_case
from ..hydraulics.running import Batch, in_batches
from ..network.demand import Schedule, demand_or_nominal
from ..network.model import JUNCTION, PIPE, TANK
from ..network.units import LITRE, YEAR_HOURS
from ..progress import Progress
from ..results import by_feature
from ..structure.programme import Programme
from .study import Study

M1_TOLERANCE = 5e-5
_MOST_REPLAYS = 512


@dataclass
class Losses:
    """By unit, in m³/s; NaN where there is no such unit, or no solution."""

    lost: Array
    weighted: Array


def _failing_units(study: Study) -> Array:
    unit, links = study.components.unit, study.components.link_count
    return np.unique(
        np.concatenate([unit[:links][unit[:links] >= 0], unit[links:][study.network.nodes.kind != JUNCTION]])
    )


class Sweep:
    """Every unit closed in turn at one load case."""

    def __init__(self, study: Study, case: LoadCase, name: str, with_changes: bool) -> None:
        self.study, self.name = study, name
        self.job = Closures(
            case,
            study.components,
            cut_off_in(case, study.components),
            study.network.weight,
            study.settings.shortcuts,
            study.isolation if with_changes else None,
        )
        self.losses = Losses(*np.full((2, study.components.count), np.nan))

    def batches(self, units: Array, progress: Progress) -> Iterator[tuple[Array, Batch]]:
        batches = in_batches(units, int(np.clip(len(units) // 16, 16, 256)))
        for index, result in enumerate(self.study.runner.map(self.name, self.job, batches, progress)):
            yield batches[index], result

    def run(self, progress: Progress) -> Iterator[tuple[Array, Batch]]:
        units, unsolved, predicted = _failing_units(self.study), [], 0
        for batch, result in self.batches(units, progress):
            self.losses.lost[batch], self.losses.weighted[batch] = result["lost"], result["weighted"]
            unsolved += batch[result["how"] == UNSOLVED].tolist()
            predicted += int((result["how"] == PREDICTED).sum())
            yield batch, result
        numbers = self.study.findings.numbers
        numbers["UNSOLVED"] = numbers.get("UNSOLVED", 0) + len(unsolved)
        progress.say(f"{len(units)} closures at {self.name}: {predicted} needed no solve.")
        if unsolved:
            progress.warn(
                f"EPANET found no solution at {self.name} for {len(unsolved)} closures "
                f"({listed(map(self.study.components.name, unsolved))}). Their results are NULL."
            )


def _mean_without_each_link(study: Study, sweep: Sweep, intact: Array, progress: Progress) -> Array:
    """Eq. 7b, the mean over links j of R_j × f_j, without finding every R_j.

    Reachability is linear in each availability, so the sum of the R_j is one directional derivative.
    A closure that changes a delivery needs its own R_j. That is taken as R, the error of doing so is
    bounded by a second derivative, and the closures that weigh most in it are replayed until it is small.
    """
    solver, outcome = study.reach(progress.part(0, 0.1))
    reach, up, components = 1 - outcome.unreachability, 1 - study.failure, study.components
    count = np.bincount(components.link_unit[components.link_unit >= 0], minlength=components.count).astype(float)
    shift, largest = np.zeros(len(reach)), np.zeros(components.count)
    for batch, result in sweep.run(progress.part(0.1, 0.95)):
        units = batch[result["which"]]
        shift += np.bincount(result["node"], result["change"] * count[units], len(reach))
        np.maximum.at(largest, units, np.abs(result["change"]))
    count[np.isnan(sweep.losses.lost)] = 0
    if not count.any():
        return np.full(len(reach), np.nan)
    total = intact * (count.sum() * reach - solver.loss_along(count * up)) + reach * shift
    doubt, replayed = count * largest, 0
    while True:
        bound = (
            (solver.loss_along(doubt * up) - reach * study.isolation.spread(doubt)).max() / count.sum()
            if doubt.any()
            else 0.0
        )
        small = count.sum() <= 60 and doubt.any()
        if (bound <= M1_TOLERANCE and not small) or replayed >= _MOST_REPLAYS or not isinstance(solver, Programme):
            break
        if not replayed:
            equal = np.ones(len(reach))
            beyond_cutting = (solver.solve(equal).importance * up - study.isolation.total(reach)).clip(1e-12)
        chosen = np.argsort(-doubt * beyond_cutting, kind="stable")[: min(max(replayed, 8), int((doubt > 0).sum()))]
        for batch, result in sweep.batches(np.sort(chosen), progress.part(0.95, 0.95)):
            for which, unit in enumerate(batch):
                progress.check()
                own = result["which"] == which
                without = 1 - solver.unreachability(np.where(np.arange(len(up)) == unit, 1, study.failure))
                total[result["node"][own]] += (
                    count[unit] * result["change"][own] * (without - reach)[result["node"][own]]
                )
        doubt[chosen], replayed = 0, replayed + len(chosen)
    if bound > 1e-4:
        progress.warn(f"nsr_m1 may be off by up to {bound:.1g}.")
    return (total / count.sum()).clip(0, 1)


def measure_supply(study: Study, progress: Progress) -> Losses:
    found, network, case = study.findings, study.network, study.case
    if case.delivered <= 0:
        raise InputError(
            f"The intact network delivers nothing at hour {case.hour:g}. Check the sources' heads, the elevations "
            "and the demands, or set HOUR."
        )
    intact, consumer = np.zeros(len(network.nodes)), np.zeros(len(network.nodes), bool)
    intact[case.model.drawing], consumer[case.model.drawing] = case.delivery, case.demand > 0
    short = consumer & (intact < 1 - 1e-6) & ~network.island
    progress.note(f"The load case is hour {case.hour:g}, with a demand of {case.demand.clip(0).sum() / LITRE:.4g} l/s.")
    if short.any():
        worst = np.flatnonzero(short)[np.argsort(intact[short], kind="stable")]
        progress.warn(
            f"{short.sum()} consumers are short of pressure with nothing out ({listed(network.nodes.id[worst])}). "
            "Their NSR counts that as lasting "
            "all year, and importance is relative to what the intact network delivers. Check REQUIRED_PRESSURE."
        )
    if (network.nodes.kind == TANK).any():
        progress.note(
            "In the steady analyses a tank keeps its level and a standby pump stays off, so a main that only fills "
            "a tank shows no hydraulic importance or risk. FDV and ORI let tanks drain."
        )

    sweep = Sweep(study, case, "the load case", with_changes=True)
    nsr_m1 = np.where(consumer, _mean_without_each_link(study, sweep, intact, progress), np.nan)
    outcome = study.reach(progress)[1]
    nsr = np.where(consumer, (1 - outcome.unreachability) * intact, np.nan)
    weights = (np.ones(len(nsr)), study.demand, network.weight)[study.settings.weighting]
    lost = study.by_component(sweep.losses.lost) + 0.0
    found.junctions.update(nsr=nsr, nsr_m1=nsr_m1, hours_out=(1 - nsr) * YEAR_HOURS)
    found.components.update(imp_hyd=lost / case.delivered, lost_lps=lost / LITRE)
    found.numbers.update(
        R_HS=mean_of(nsr, weights),
        R_HS_M1=mean_of(nsr_m1, weights),
        R_HS_FED=mean_of(nsr, weights * ~network.island),
        LOAD_HOUR=case.hour,
        SHORT_NODES=int(short.sum()),
    )
    found.numbers.setdefault("ERROR_BOUND", outcome.bound)
    return sweep.losses


def losses_at_mean_demand(study: Study, progress: Progress, at_load_case: Losses | None = None) -> Losses:
    """What each unit's outage leaves undelivered. Without a hydraulic model, that is the demand that it cuts off."""
    if not study.is_hydraulic:
        demand = demand_or_nominal(study.network, progress)
        progress.note("Without hydraulics, risk counts the demand that a break cuts off, and no shortage of pressure.")
        return Losses(study.isolation.total(demand), study.isolation.total(demand * study.network.weight))
    if at_load_case and not Schedule(study.network).varies and study.case.hour == 0:
        return at_load_case
    sweep = Sweep(
        study, load_case(study.hydraulic, study.settings, progress, at_mean=True), "mean demand", with_changes=False
    )
    for _ in sweep.run(progress):
        pass
    return sweep.losses


def yearly_volume(study: Study, lost: Array) -> Array:
    """By component, m³ a year: its hours out of service times the flow lost meanwhile."""
    return study.rates.unavailability * YEAR_HOURS * 3600 * study.by_component(lost).clip(0) + 0.0


def exposure_table(study: Study, risk: Array) -> pd.DataFrame:
    """By pipe, the two factors of its `risk`: how likely a break is, and the m³ that one leaves undelivered."""
    network = study.network
    length = by_feature(network, "pipes", "sum", network.links.length)
    rate = by_feature(network, "pipes", "max", study.rates.break_rate)
    return pd.DataFrame(
        {
            "id": network.ids["pipes"],
            "length_m": length,
            "break_rate": rate,
            "m3_a_break": share(risk, rate * length / 1000),
        }
    )


def measure_risk(study: Study, progress: Progress, at_load_case: Losses | None) -> None:
    found, links = study.findings, study.network.links
    risk = found.components["risk_m3y"] = yearly_volume(
        study, losses_at_mean_demand(study, progress, at_load_case).lost
    )
    # A pipe that no water reaches is not a safe pipe: nothing is known of its risk.
    wet = by_feature(study.network, "pipes", "max", ~study.network.island[links.start]) == 1
    by_pipe = pd.Series(by_feature(study.network, "pipes", "sum", risk)).where(wet)
    found.features["pipes"] = {
        "risk_m3y": by_pipe.to_numpy(),
        "risk_rank": by_pipe.rank(method="min", ascending=False).to_numpy(),
    }
    found.tables["exposure"] = exposure_table(study, by_pipe.to_numpy())
    found.numbers["RISK"] = np.nansum(risk[: len(links)][links.kind == PIPE])
