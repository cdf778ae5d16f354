"""The plan's jobs as a planner hands them on: where, when, for how much, and why."""

from __future__ import annotations

import geopandas as gpd
import numpy as np
import pandas as pd

from ...arrays import Floats, Indices, groups, share, with_blank
from ...catalogue.display import how_often
from ...catalogue.messages.plans import (
    BREAKS_SO_OFTEN,
    EARNS_BACK,
    JUST_PAYS,
    MOSTLY_LOST_WATER,
    MOSTLY_REPAIRS,
    MUST_BE_RENEWED,
    PAYS_OVER,
    WEIGHTED_WATER,
)
from ...catalogue.rounding import rounded
from ...catalogue.settings.planning import RenewalSettings
from ...network.geometry import gathered, link_lines
from ...network.model import PIPE, Network
from .candidates import Candidates
from .pricing import discounts

_COLUMNS = {
    **{"plan_job": int, "plan_year": int, "pipes": object, "length_m": float, "plan_cost": float},
    **{"benefit": float, "save_min": float, "returns": float, "reason": object},
}


def _payback(returns: float) -> str:
    if returns < 1:
        return EARNS_BACK(part=min(max(returns, 0), 0.99))
    return JUST_PAYS() if returns < 1.05 else PAYS_OVER(times=rounded(returns))


def _reason(candidates: Candidates, members: Indices, returns: float) -> str:
    pipes = candidates.pipes
    rate = pipes.rate[members]
    breaks = float(rate @ pipes.length[members]) / 1000
    of_water = float(share(rate @ np.nan_to_num(pipes.water[members]), rate @ pipes.break_costs[members], 0))
    harm = MOSTLY_LOST_WATER(part=of_water) if of_water >= 0.5 else MOSTLY_REPAIRS(part=1 - of_water)
    weight = share(rate @ np.nan_to_num(pipes.water[members]), rate @ np.nan_to_num(pipes.unweighted_water[members]), 1)
    sentences = [
        MUST_BE_RENEWED() if candidates.must[members].any() else "",
        BREAKS_SO_OFTEN(often=how_often(breaks), harm=harm) if breaks else "",
        WEIGHTED_WATER(times=rounded(float(weight))) if weight >= 1.5 else "",
        _payback(returns),
    ]
    return " ".join(filter(None, sentences))


def _quoted(name: str) -> str:
    """Return a pipe's id, in quotes if it has a comma, so that the setting MUST_DO can read it."""
    return '"' + name.replace('"', '""') + '"' if "," in name else name


def job_list(
    network: Network,
    candidates: Candidates,
    job: Indices,
    year: Indices,
    cost: Floats,
    benefit: Floats,
    settings: RenewalSettings,
) -> gpd.GeoDataFrame:
    """Return the table of jobs, with a row and a geometry for each.

    Each array is over the pipe features. `job` and `year` count from 0, and are -1 for a pipe that is not renewed.
    """
    pipes = candidates.pipes
    worth_today = discounts(settings, settings.years)
    rows = []
    for number, members in groups(job).items():
        done_in = int(year[members[0]])
        benefit_when_done = benefit[members].sum() / worth_today[done_in]
        returns = float(share(benefit_when_done, cost[members].sum(), 0))
        rows.append(
            {
                "plan_job": number + 1,
                "plan_year": done_in + (settings.start_year or 1),
                "pipes": ", ".join(map(_quoted, pipes.id[members])),
                "length_m": pipes.length[members].sum(),
                "plan_cost": cost[members].sum(),
                "benefit": benefit[members].sum(),
                "save_min": pd.Series((pipes.minutes - pipes.minutes_new)[members]).sum(min_count=1),
                "returns": returns,
                "reason": _reason(candidates, members, returns),
            }
        )
    links = network.links
    link_job = with_blank(job, -1)[np.where((links.kind == PIPE) & network.present, links.row, -1)]
    renewed = np.flatnonzero(link_job >= 0)
    geometry = gathered(link_lines(network, renewed), link_job[renewed], len(rows))
    table = pd.DataFrame(rows, columns=list(_COLUMNS)).astype(_COLUMNS)
    return gpd.GeoDataFrame(table, geometry=gpd.GeoSeries(geometry, crs=network.crs))
