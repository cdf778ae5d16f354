"""What remedies do to the pressures and to the water's quality while nothing has failed."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd

from ...arrays import filled
from ...catalogue.messages.planning.remedies import FDQ_FALLS, FDQ_NOT_CHECKED, PRESSURE_FALLS, PRESSURE_RISES
from ...errors import Cancelled, MainstayError
from ...hydraulics.baseline import BaselineRun, run_baseline
from ...measures.ostfeld.job import days_job
from ...measures.study import Study
from ...network.model import Use
from ...network.units import DAY
from ...progress import Progress
from ...settings import Settings

_NOTICED_FALL = 3.0  # m. A smaller one comes about whenever the pumps' cycles shift
_HIGH = 56.0  # m, or 80 psi: above this, a house usually needs a pressure reducer
_NOTICED_FDQ = 0.01


def pressures_in(baseline: BaselineRun, settings: Settings) -> pd.DataFrame:
    """Return each demand junction's `lowest`, `highest` and `required` pressure over the model's cycle, by id."""
    nodes = baseline.network.nodes.take(baseline.model.demand_junctions)
    pressure = baseline.steps.pressure[baseline.seconds_within(baseline.cycle_days) > 0, : len(nodes)]
    table = {
        "lowest": pressure.min(axis=0).clip(0),
        "highest": pressure.max(axis=0),
        "required": filled(nodes.required_pressure, settings.required_pressure),
    }
    is_served = np.isfinite(table["highest"]) & (baseline.demand.max(axis=0) > 0)
    return pd.DataFrame(table, index=nodes.id)[is_served]


def usual_fdq(study: Study, progress: Progress) -> float:
    """Return the mean FDQ of a day without a failure, or NaN if it cannot be had."""
    try:
        study.network.need(Use.QUALITY)
        quiet = progress.quiet()
        baseline = run_baseline(study.hydraulics.network, study.settings, DAY, quiet.part(0, 0))
        days = days_job(study.graph, study.hydraulics, study.settings, baseline, quiet)
    except Cancelled:
        raise
    except MainstayError as error:
        progress.tell(FDQ_NOT_CHECKED(reason=error))
        return np.nan
    weights = days.means[2, 0]
    return float(1 - weights @ days.usual[2]) if weights.any() else np.nan


class SideEffects(NamedTuple):
    """How remedies change the intact network. A value is NaN if it was not checked."""

    fall: float = np.nan  # m: the largest fall of a junction's lowest pressure
    rise: float = np.nan  # m: the largest rise of a junction's highest pressure
    of_pressure: str = ""  # the harm that those do, if any
    fdq_change: float = np.nan

    @property
    def harm(self) -> str:
        of_quality = FDQ_FALLS(fall=-self.fdq_change) if self.fdq_change < -_NOTICED_FDQ else ""
        return f"{self.of_pressure} {of_quality}".strip()


def pressure_effects(before: pd.DataFrame, after: pd.DataFrame, settings: Settings) -> SideEffects:
    """Compare two tables of `pressures_in`.

    A fall does harm if it ends below the required pressure. A rise does harm if it is more than backfeed may cause,
    and ends at a high pressure.
    """
    before, after = before.align(after, join="inner", axis=0)
    if before.empty:
        return SideEffects()
    fall = before["lowest"] - after["lowest"]
    rise = after["highest"] - before["highest"]
    harms = []
    if len(short := fall[(fall > _NOTICED_FALL) & (after["lowest"] < before["required"])]):
        worst = short.idxmax()
        harms.append(PRESSURE_FALLS(len(short), id=worst, fall=short[worst], lowest=after["lowest"][worst]))
    if len(high := rise[(rise > settings.backfeed_rise_m) & (after["highest"] > _HIGH)]):
        harms.append(PRESSURE_RISES(len(high), id=high.idxmax(), rise=high.max()))
    return SideEffects(max(fall.max(), 0.0), max(rise.max(), 0.0), " ".join(harms))
