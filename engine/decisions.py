"""The public functions for three decisions: how much to spend on renewal, where to add valves, and what to build."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial

import pandas as pd

from .catalogue.default_tables import UNIT_COSTS
from .measures.findings import Findings
from .measures.study import Study, analyse
from .network.build import NetworkLike
from .planning.fitted_network import fitted_to
from .planning.outlook.measure import measure_outlook
from .planning.remedies.candidates import Drawn
from .planning.remedies.measure import measure_remedies
from .planning.valves.measure import measure_valve_plan, with_a_valve_layer
from .progress import Progress
from .results import Result
from .settings import Settings, SettingValue, with_unit_costs


def budget_outlook(
    network: NetworkLike,
    settings: Settings | None = None,
    progress: Progress | None = None,
    unit_costs: Mapping[float, float] = UNIT_COSTS,
    breaks: pd.DataFrame | None = None,
    surroundings: Sequence[pd.DataFrame] | Mapping[str, pd.DataFrame] = (),
    **changes: SettingValue,
) -> Result:
    """Compare yearly renewal budgets over the decades, and find the budget that keeps breaks from rising.

    Each budget is also compared with doing nothing. Its first `years` follow its `renewal_plan`. Each later year renews
    the pipes that then give the most benefit for their cost. No pipe is renewed twice.

    Parameters
    ----------
    network, settings, progress
        As for `assess`. Pipes from `failure_rates` carry their fitted ageing and its uncertainty, which gives the
        results a low and a high estimate.
    unit_costs : mapping, optional
        As for `renewal_plan`.
    breaks : DataFrame, optional
        As for `assess`.
    surroundings : list or mapping of GeoDataFrame, optional
        As for `renewal_plan`.
    **changes
        Settings by name: `budgets` (a list, or text), `horizon_years`, and those of `renewal_plan`.

    Returns
    -------
    Result
        The table "outlook", by `budget` and `year`: `breaks`, `minutes`, `risk_m3y`, `renewed_m`, `mean_age`, `cost`
        and others. The number "STEADY_BUDGET" is the smallest budget at which the last year has no more breaks than
        today.

    Notes
    -----
    It follows the outages of `criticality` once, and then makes a plan for each budget.

    Examples
    --------
    >>> from mainstay.engine import budget_outlook, example
    >>> result = budget_outlook(example("guzynin"), budgets=[400_000], horizon_years=10, years=1)
    >>> result.tables["outlook"].groupby("budget")["breaks"].last().round(1).to_dict()
    {0.0: 263.0, 400000.0: 122.0}
    """

    def measure(study: Study, progress: Progress) -> Findings:
        return measure_outlook(study.graph, study.failures, study.hydraulics, study.settings, progress, surroundings)

    changes = with_unit_costs(changes, unit_costs)
    return analyse("budget_outlook", measure, network, settings, progress, changes, fitted_to(breaks))


def valve_plan(
    network: NetworkLike,
    settings: Settings | None = None,
    progress: Progress | None = None,
    candidates: pd.DataFrame | None = None,
    unit_costs: Mapping[float, float] = UNIT_COSTS,
    breaks: pd.DataFrame | None = None,
    **changes: SettingValue,
) -> Result:
    """Choose where new isolation valves most reduce the risk or the worst shut-off, and rank the existing valves.

    Parameters
    ----------
    network, settings, progress
        As for `assess`. A network without isolation valves starts as one segment.
    candidates : GeoDataFrame, optional
        Points on the pipes where a valve may go, with the optional fields `id` and `pipe_id`. By default, the
        candidates are the pipe ends at every junction where the network branches.
    unit_costs : mapping, optional
        As for `renewal_plan`. They are used to compare the new valves with spending the same money on renewal.
    breaks : DataFrame, optional
        As for `assess`.
    **changes
        Settings by name: `new_valves`, `aim`, `valve_cost`, `valve_failure`, `time_budget` and those of `criticality`.

    Returns
    -------
    Result
        The tables "new_valves" (points) and "steps" (what each further valve buys); `save_m3y`, `stuck_m3y` and
        `save_rank` on the isolation valves; and the numbers "RISK_BEFORE", "RISK_AFTER", "WORST_BEFORE", "WORST_AFTER"
        and "PROVED", among others.

    Notes
    -----
    The search uses only the network's graph. Where a segment has few possible layouts, it tries them all. The numbers
    before and after are those that `criticality` and `segments` give. With hydraulic data, the plan takes as long as
    four to seven runs of `criticality`.

    References
    ----------
    Cattafi et al. (2011), for the worst shut-off as an aim.

    Examples
    --------
    >>> from mainstay.engine import example, valve_plan
    >>> numbers = valve_plan(example("guzynin"), new_valves=4).numbers
    >>> round(numbers["RISK_AFTER"] / numbers["RISK_BEFORE"], 2), numbers["PROVED"]
    (0.52, 1)
    """
    measure = partial(measure_valve_plan, candidates=candidates)
    changes = with_unit_costs(changes, unit_costs)
    return analyse("valve_plan", measure, network, settings, progress, changes, fitted_to(breaks), with_a_valve_layer)


def _as_list(layers: Sequence[pd.DataFrame] | pd.DataFrame | None) -> list[pd.DataFrame]:
    return [] if layers is None else [layers] if isinstance(layers, pd.DataFrame) else list(layers)


def reinforce(
    network: NetworkLike,
    settings: Settings | None = None,
    progress: Progress | None = None,
    proposals: Sequence[pd.DataFrame] | pd.DataFrame | None = None,
    barriers: Sequence[pd.DataFrame] | pd.DataFrame | None = None,
    unit_costs: Mapping[float, float] = UNIT_COSTS,
    breaks: pd.DataFrame | None = None,
    **changes: SettingValue,
) -> Result:
    """Find the works that cut the minutes without water most: link mains, twins, storage, standby, valves or renewal.

    It chooses the best set for the `budget`, or the cheapest set that reaches `target_minutes`. Its minutes are those
    from pipe breaks and from equipment failures together.

    Parameters
    ----------
    network, settings, progress
        As for `assess`. Without hydraulic data, capacity and side effects are not checked.
    proposals : GeoDataFrame or a list of them, optional
        Works of your own. A line is a link main. A point is a valve, or a tank if it has a `volume_m3`. The optional
        fields are `id`, `remedy`, `diam_mm`, `volume_m3` and `cost`.
    barriers : GeoDataFrame or a list of them, optional
        Lines and polygons that no proposed link main may cross.
    unit_costs : mapping, optional
        As for `renewal_plan`. They also price the new mains.
    breaks : DataFrame, optional
        As for `assess`.
    **changes
        Settings by name: `budget` (one sum), `target_minutes`, `remedies` (a list of kinds), `link_m`, the costs and
        the lives, and those of `criticality`.

    Returns
    -------
    Result
        The tables "remedies" and "curve", and the numbers "MINUTES_BEFORE", "MINUTES_AFTER" and "COST", among others.
        `changed` has the layers of the network with the chosen works.

    Examples
    --------
    >>> from mainstay.engine import criticality, example, reinforce
    >>> result = reinforce(example(), preset=1, budget=20_000, remedies=["valve"])
    >>> result.numbers["WORKS"], round(result.numbers["MINUTES_BEFORE"]), round(result.numbers["MINUTES_AFTER"])
    (4, 88, 73)
    >>> round(criticality(result.changed, preset=1).numbers["MINUTES_LOST"])
    73
    """
    measure = partial(measure_remedies, drawn=Drawn(_as_list(proposals), _as_list(barriers)))
    changes = with_unit_costs(changes, unit_costs)
    return analyse("reinforce", measure, network, settings, progress, changes, fitted_to(breaks))
