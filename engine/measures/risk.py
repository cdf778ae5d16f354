"""Risk: the volume that each component's failures are expected to leave undelivered in a year."""

from __future__ import annotations

import dataclasses

import numpy as np
import pandas as pd

from ..arrays import Floats, share
from ..hydraulics.load_case import load_case
from ..network.demand import Schedule, demand_or_nominal
from ..network.model import PIPE
from ..network.units import YEAR_HOURS
from ..progress import Progress
from .features import by_feature
from .findings import Findings
from .study import Study
from .sweep import Losses, Sweep


def losses_at_mean_demand(study: Study, progress: Progress, at_load_case: Losses | None = None) -> Losses:
    """What each unit's outage leaves undelivered. Without a hydraulic model, that is the demand that it cuts off."""
    if not study.is_hydraulic:
        demand = demand_or_nominal(study.network, progress)
        progress.note("Without hydraulics, risk counts the demand that a break cuts off, and no shortage of pressure.")
        return Losses(study.isolation.total(demand), study.isolation.total(demand * study.network.weight))
    if at_load_case and not Schedule(study.network).varies and study.case.hour == 0:
        return dataclasses.replace(at_load_case, unsolved=None)  # those were counted at the load case
    case = load_case(study.hydraulic, study.settings, progress, at_mean=True)
    return Sweep(study, case, "mean demand", with_changes=False).run(progress)


def yearly_volume(study: Study, unavailability: Floats, losses: Losses) -> Floats:
    """Over the components, m³ a year: the time out of service times the flow lost meanwhile."""
    seconds_out = unavailability * YEAR_HOURS * 3600
    flow_lost = study.components.of_components(losses.lost).clip(0)
    return seconds_out * flow_lost + 0.0  # the sum turns -0.0 into 0.0


def exposure_table(study: Study, risk: Floats) -> pd.DataFrame:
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


def measure_risk(study: Study, progress: Progress, at_load_case: Losses | None = None) -> Findings:
    """`at_load_case` spares a second sweep where the demands are constant."""
    network = study.network
    losses = losses_at_mean_demand(study, progress, at_load_case)
    risk = yearly_volume(study, study.rates.unavailability, losses)
    # A pipe that no water reaches is not a safe pipe: nothing is known of its risk.
    wet = by_feature(network, "pipes", "max", ~network.island[network.links.start]) == 1
    by_pipe = np.where(wet, by_feature(network, "pipes", "sum", risk), np.nan)
    rank = pd.Series(by_pipe).rank(method="min", ascending=False).to_numpy()
    of_pipes = risk[: len(network.links)][network.links.kind == PIPE]
    return Findings(
        components={"risk_m3y": risk},
        features={"pipes": {"risk_m3y": by_pipe, "risk_rank": rank}},
        numbers={**losses.numbers, "RISK": float(np.nansum(of_pipes))},
        tables={"exposure": exposure_table(study, by_pipe)},
    )
