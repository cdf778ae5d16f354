"""The public functions that analyse a network. Each passes its measure the inputs that it needs."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import pandas as pd

from .catalogue.default_tables import UNIT_COSTS
from .catalogue.settings.days import Failures
from .measures.assessment import assessment_of, criticality_of, simulation_of
from .measures.deuerlein.decomposition import measure_decomposition
from .measures.deuerlein.supply_reliability import measure_supply
from .measures.findings import Findings
from .measures.gargano.measure import measure_overall
from .measures.guzynin.cut_sets import measure_cuts
from .measures.ostfeld.measure import measure_tradeoff
from .measures.problems import measure_problems
from .measures.segments import measure_segments
from .measures.study import Study, analyse, begin, of_reading, studied
from .measures.wagner.reachability import measure_reachability
from .measures.wagner.sufficient_supply import measure_sufficiency
from .network.build import NetworkLike
from .planning.fitted_network import fit_of, fitted_to, with_rates_of
from .planning.renewal.measure import measure_renewal
from .progress import Progress
from .results import Result
from .settings import Settings, SettingValue, settle, with_failure_model, with_unit_costs


def assess(
    network: NetworkLike,
    settings: Settings | None = None,
    progress: Progress | None = None,
    breaks: pd.DataFrame | None = None,
    **changes: SettingValue,
) -> Result:
    """Find where supply is fragile and which pipes matter.

    This is `criticality`, `reachability`, `supply_reliability` and `simulate` in one run. Without hydraulic data, it
    still gives reachability. Risk and minutes without water then count only the junctions that each break cuts off, and
    a warning names the fields that the other results need.

    Parameters
    ----------
    network : Network, path, dict or WaterNetworkModel
        A `Network`, or an input of `read_inp`, `from_frames` or `from_wntr`. Settings for reading a network, such as
        `snap_m` and `model_valves`, have no effect on a `Network` that is already built.
    settings : Settings, optional
    progress : Progress, optional
        An object that receives the progress and the messages, and can cancel the run.
    breaks : DataFrame, optional
        Break records. The break rates are first fitted to them, as in `failure_rates`, and aged to `start_year`.
    **changes
        Settings by name, which override `settings`: `required_pressure`, `break_rate`, `repair_h`, `runs` and others.

    Returns
    -------
    Result
        The fields, numbers and tables of the four analyses.

    Raises
    ------
    InputError
        If the data or a setting cannot be used. The message says where, and what to do.
    Cancelled
        If `progress` asks to stop.

    Notes
    -----
    By default, FDV and FDD come from the same outages as risk, using each component's failure rate. To use the failure
    model of Ostfeld et al. (2002) instead, set ``failures=0``, `p_failure`, `max_repair_h` or one of the shares of
    failures. With ``consequence=1``, risk comes from a steady analysis. That misses the mains that fill a tank, and
    gives no minutes without water.

    Most of the time is spent on the outages and the simulated days. The days stop when FDQ has reached its `precision`,
    or after `runs` days. If `cache` names a folder, a second run with other break rates takes seconds. To be quick, the
    example simulates few days and skips the warm-up of water quality.

    Examples
    --------
    >>> from mainstay.engine import assess, example
    >>> result = assess(example(), runs=10, warm_up_days=0)
    >>> round(result.numbers["R_HS"], 4), round(result.numbers["RISK"])
    (0.9995, 797)
    >>> result.pipes.nsmallest(2, "risk_rank")["id"].tolist()
    ['P229', 'P37']
    """
    settings = with_failure_model(settle(settings, changes), changes, Failures.AUTOMATIC)
    return analyse("assess", assessment_of, network, settings, progress, of_reading(changes), fitted_to(breaks))


def criticality(
    network: NetworkLike,
    settings: Settings | None = None,
    progress: Progress | None = None,
    breaks: pd.DataFrame | None = None,
    **changes: SettingValue,
) -> Result:
    """Find each pipe's risk and each junction's minutes without water, by following every outage through time.

    Each pipe or segment, pump, control valve and source is taken out for its repair time, once from each start hour.
    Tanks drain, controls act, and the recovery is simulated too. The loss is the water that the intact network would
    have delivered, less what is delivered with the outage. Risk is that loss times the number of failures a year.
    Without hydraulic data, the loss is the demand of the junctions that are cut off.

    Parameters
    ----------
    network, settings, progress
        As for `assess`. Give customer points to the function that builds the network.
    breaks : DataFrame, optional
        As for `assess`.
    **changes
        Settings by name: `repair_h`, `break_rate`, `start_hours`, `recovery_h`, `off_pressure`, `shortcuts` and others.

    Returns
    -------
    Result
        `risk_m3y`, `risk_rank`, `lost_m3`, `cust_off`, `cust_min` and `grace_h` on the pipes and the equipment;
        `off_min`, `off_n`, `off_eq_min`, `short_m3y`, `low_m3y` and `main_cause` on the junctions; the numbers "RISK",
        "MINUTES_LOST" and "UNSOLVED", among others; and the tables "low_pressure" and "impacts". The table "impacts"
        lists what each outage does to each junction. It can be very large, so it is made when you first read it.

    Notes
    -----
    Each outage is first screened with about ten steady solves. It is simulated only if it strains a tank, lowers a
    pressure too far, or takes out a pump or a source. EPANET then runs up to two days for each start hour, in the
    pressure zones that the outage affects. ``shortcuts=False`` simulates every outage on the whole network.

    Examples
    --------
    A break on the main to the booster cuts off only the homes along it. Others lose water when the tower has drained.

    >>> from mainstay.engine import criticality, example
    >>> main = criticality(example()).pipes.set_index("to_node").loc["Suction"]
    >>> round(main["grace_h"]), round(main["lost_m3"]), round(main["cust_off"])
    (9, 321, 3486)
    """
    return analyse("criticality", criticality_of, network, settings, progress, changes, fitted_to(breaks))


def reachability(
    network: NetworkLike, settings: Settings | None = None, progress: Progress | None = None, **changes: SettingValue
) -> Result:
    """Find the probability that each junction is connected to a source, and how much each pipe matters to that.

    A component's Birnbaum importance is the mean reachability when it works, less the mean reachability when it has
    failed. The mean is weighted by demand. This analysis needs only pipes and a source.

    Parameters
    ----------
    network, settings, progress
        As for `assess`.
    **changes
        Settings by name: `break_rate`, `repair_h`, `mission_years`, `direction`, `terminals`, `all_nodes` and others.

    Returns
    -------
    Result
        `reach` and `reach_err` on the junctions; `avail`, `imp_birn` and `imp_conn` on the pipes and the equipment; and
        the numbers "CONNECTIVITY", "MEAN_REACH" and "ERROR_BOUND", among others.

    Notes
    -----
    One dynamic programme gives the results for all junctions, and both importances. Its time grows about linearly with
    the number of pipes, and steeply with how densely they are looped. The result is exact for a small network. For a
    large one, the error is proved to be at most "ERROR_BOUND". If that bound would exceed 0.001, the result is
    estimated from random samples, with a warning.

    References
    ----------
    Wagner et al. (1988); Deuerlein et al. (2009).

    Examples
    --------
    Two paths lead to the far corner of a rhombus. They work with the probabilities 0.9 × 0.7 and 0.8 × 0.6.

    >>> from mainstay.engine import example, reachability
    >>> reach = reachability(example("deuerlein_rhombus")).junctions.set_index("id")["reach"]
    >>> print(round(reach["d"], 4), round(1 - (1 - 0.63) * (1 - 0.48), 4))
    0.8076 0.8076
    """

    def measure(study: Study, progress: Progress) -> Findings:
        return measure_reachability(study.graph, study.failures, study.reach, study.settings, progress)

    return analyse("reachability", measure, network, settings, progress, changes)


def supply_reliability(
    network: NetworkLike, settings: Settings | None = None, progress: Progress | None = None, **changes: SettingValue
) -> Result:
    """Close every component in turn at one load case, and find who loses water.

    A junction's nodal supply reliability (NSR) is its reachability times the share of its demand that it gets. A
    component's hydraulic importance is the share of the intact delivery that is lost while it is out.

    Parameters
    ----------
    network, settings, progress
        As for `assess`. The network needs hydraulic data.
    **changes
        Settings by name: `required_pressure`, `hour`, `weighting`, `shortcuts` and others.

    Returns
    -------
    Result
        `nsr`, `nsr_m1` and `hours_out` on the junctions; `imp_hyd` and `lost_lps` on the pipes and the equipment; and
        the numbers "R_HS", "R_HS_M1" and "UNSOLVED", among others. A closure that EPANET cannot solve is NULL.

    Notes
    -----
    It takes at most one steady solve for each component. Without isolation valves, most components need none. Tanks
    keep their levels, and a standby pump stays off.

    References
    ----------
    Deuerlein et al. (2009).

    Examples
    --------
    >>> from mainstay.engine import example, supply_reliability
    >>> result = supply_reliability(example())
    >>> result.numbers["LOAD_HOUR"], result.numbers["UNSOLVED"]
    (7.0, 0)
    >>> print(round(result.junctions.set_index("id").loc["Hospital", "nsr"], 4))
    0.9998
    """

    def measure(study: Study, progress: Progress) -> Findings:
        findings, _ = measure_supply(study.graph, study.reach, study.hydraulics, study.settings, progress)
        return findings

    return analyse("supply_reliability", measure, network, settings, progress, changes)


def simulate(
    network: NetworkLike,
    settings: Settings | None = None,
    progress: Progress | None = None,
    breaks: pd.DataFrame | None = None,
    **changes: SettingValue,
) -> Result:
    """Simulate days with random demand, source quality and outages, and find how well each junction is supplied.

    FDV (fraction of delivered volume) is the share of the volume it needs that a junction gets. FDD (fraction of
    delivered demand) is the share of the time that it gets nearly all of its demand. FDQ (fraction of delivered
    quality) is the share of the time that its water meets the quality limit.

    Parameters
    ----------
    network, settings, progress
        As for `assess`. The network needs hydraulic data.
    breaks : DataFrame, optional
        As for `assess`.
    **changes
        Settings by name: `runs`, `failures`, `p_failure`, `quality`, `quality_limit`, `seed` and others.

    Returns
    -------
    Result
        `fdv`, `fdd` and `fdq` on the junctions, each with its standard error; their means as numbers; and the table
        "outages", which lists the simulated failures.

    Notes
    -----
    EPANET simulates one day for each of the `runs`, after a warm-up of water quality. By default one day in a hundred
    has a failure, whatever the break rates are. ``failures=1`` uses each component's failure rate instead. FDV and FDD
    then count every outage of `criticality`, which adds the time of that analysis. The days then stop when FDQ has
    reached its `precision`.

    References
    ----------
    Ostfeld et al. (2002).

    Examples
    --------
    >>> from mainstay.engine import example, simulate
    >>> result = simulate(example(), runs=20, warm_up_days=0)
    >>> round(result.numbers["FDV"], 4)
    0.9999
    >>> sorted(set(result.tables["outages"]["kind"]))
    ['pipe', 'pump', 'source']
    """
    settings = with_failure_model(settle(settings, changes), changes, Failures.PAPER)
    return analyse("simulate", simulation_of, network, settings, progress, of_reading(changes), fitted_to(breaks))


def repair_tradeoff(
    network: NetworkLike, settings: Settings | None = None, progress: Progress | None = None, **changes: SettingValue
) -> Result:
    """Find what faster repairs would gain: mean FDV, FDD and FDQ on a day with a failure, by longest repair time.

    Parameters
    ----------
    network, settings, progress
        As for `assess`. The network needs hydraulic data.
    **changes
        Settings by name: `repair_hours`, `runs` and others.

    Returns
    -------
    Result
        The table "tradeoff", with a row for each `repair_h` that holds the three means and their standard errors.

    Notes
    -----
    It simulates `runs` days for each repair time. Every repair time gets the same days, failed components and start
    times.

    References
    ----------
    Ostfeld et al. (2002), Fig. 4.

    Examples
    --------
    >>> from mainstay.engine import example, repair_tradeoff
    >>> table = repair_tradeoff(example(), repair_hours="2, 12", runs=10, warm_up_days=0).tables["tradeoff"]
    >>> table["repair_h"].tolist(), table["fdv"].round(3).tolist()
    ([2, 12], [0.999, 0.968])
    """

    def measure(study: Study, progress: Progress) -> Findings:
        return measure_tradeoff(study.graph, study.hydraulics, study.settings, progress)

    return analyse("repair_tradeoff", measure, network, settings, progress, changes)


def overall_reliability(
    network: NetworkLike, settings: Settings | None = None, progress: Progress | None = None, **changes: SettingValue
) -> Result:
    """Find the share of days on which each junction gets enough water under random demand.

    HPI is the share of a day's demand that is delivered. HRI is the share of days on which HPI is above a threshold.
    ORI combines the HRI of the intact network with the HRI of each condition in which a component is out. Each is
    weighted by its probability.

    Parameters
    ----------
    network, settings, progress
        As for `assess`. The network needs hydraulic data.
    **changes
        Settings by name: `days`, `steps`, `demand_cov`, `hpi_node`, `double_failures`, `effort` and others.

    Returns
    -------
    Result
        `hpi`, `hri`, `ori`, `ori_hi` and `ori_se` on the junctions; `hri_net` on the pipes and the equipment; the
        numbers "ORI_NET" and "ORI_GAP", among others; and the tables "conditions" and "curves".

    Notes
    -----
    A full analysis takes `days` × `steps` solves for each component. If that is more work than `effort` allows,
    conditions get fewer days. Conditions with several failures are left out, so the true ORI lies between `ori` and
    `ori_hi`.

    References
    ----------
    Gargano and Pianese (2000).

    Examples
    --------
    >>> from mainstay.engine import example, overall_reliability
    >>> numbers = overall_reliability(example(), days=5, steps=24, effort=0.002).numbers
    >>> numbers["HRI_NET"], round(numbers["ORI_GAP"], 3)
    (1.0, 0.006)
    """

    def measure(study: Study, progress: Progress) -> Findings:
        return measure_overall(study.graph, study.failures, study.hydraulics, study.settings, progress)

    return analyse("overall_reliability", measure, network, settings, progress, changes)


def decompose(
    network: NetworkLike, settings: Settings | None = None, progress: Progress | None = None, **changes: SettingValue
) -> Result:
    """Split the network into dead-end trees, bridges and looped blocks.

    The sources count as one node, so a main between two of them is part of a loop. This analysis needs only pipes and a
    source.

    Parameters
    ----------
    network, settings, progress
        As for `assess`.
    **changes
        Settings by name: `tanks_are_sources`.

    Returns
    -------
    Result
        `role` on the junctions; `role`, `block_id`, `path_id` and `hang_lps` on the pipes; and the counts as numbers.

    Notes
    -----
    The time is linear in the size of the network.

    References
    ----------
    Deuerlein et al. (2009), appendix I.

    Examples
    --------
    >>> from mainstay.engine import decompose, example
    >>> pipes = decompose(example("wagner_a")).pipes
    >>> pipes.loc[pipes["role"] == "bridge", "id"].tolist()
    ['1']
    """

    def measure(study: Study, progress: Progress) -> Findings:
        return measure_decomposition(study.graph, progress)

    return analyse("decompose", measure, network, settings, progress, changes)


def cut_sets(
    network: NetworkLike, settings: Settings | None = None, progress: Progress | None = None, **changes: SettingValue
) -> Result:
    """List one junction's minimal cuts and paths, or find each pipe's smallest cut.

    A minimal cut is a set of components that cuts a junction off if they all fail. A minimal path is a set that
    supplies the junction if they all work. "Minimal" means that this is no longer true if any one is left out of the
    set. This analysis needs only pipes and a source.

    Parameters
    ----------
    network, settings, progress
        As for `assess`.
    **changes
        Settings by name: `target` (a junction's id), `max_order`, `time_budget`, `direction` and others.

    Returns
    -------
    Result
        `cut_order` on the pipes and the equipment. With a `target`, also the tables "sets" and "polynomial", and the
        numbers "EXACT", "LOWER", "UPPER" and "POLYNOMIAL", among others.

    Notes
    -----
    The number of sets can grow exponentially with the number of loops. If the search reaches `time_budget`, it stops
    and "COMPLETE" is 0. An Esary-Proschan bound that would rest on an incomplete list is then None.

    References
    ----------
    Guzynin and Guzynin.

    Examples
    --------
    >>> from mainstay.engine import cut_sets, example
    >>> numbers = cut_sets(example("deuerlein_rhombus"), target="d").numbers
    >>> numbers["CUTS"], numbers["PATHS"], numbers["POLYNOMIAL"]
    (4, 2, '2p^2 - p^4')
    """

    def measure(study: Study, progress: Progress) -> Findings:
        return measure_cuts(study.graph, study.reach, study.settings, progress)

    return analyse("cut_sets", measure, network, settings, progress, changes)


def sufficient_supply(
    network: NetworkLike, settings: Settings | None = None, progress: Progress | None = None, **changes: SettingValue
) -> Result:
    """Find the probability that the working links can carry the demand, for the whole network and for each junction.

    Each link has a fixed capacity, and pressure plays no part. Every junction behind a bottleneck counts as not
    supplied. The network needs demands, and either diameters or capacities.

    Parameters
    ----------
    network, settings, progress
        As for `assess`.
    **changes
        Settings by name: `capacity_factor`, `gradient`, `time_budget` and others.

    Returns
    -------
    Result
        `p_supply` and `p_sup_hi` on the junctions; `capacity` and `essential` on the links; the number "PROBABILITY"
        with its bounds; and on a small network the table "configurations".

    Notes
    -----
    With up to about 20 components, every combination of failures is checked. With more, the likeliest combinations are
    checked by maximum flow until `time_budget` is used up. The result is then a proved lower and upper bound.

    References
    ----------
    Wagner et al. (1988).

    Examples
    --------
    >>> from mainstay.engine import example, sufficient_supply
    >>> numbers = sufficient_supply(example("wagner_a")).numbers
    >>> round(numbers["PROBABILITY"], 4), numbers["CONFIGURATIONS"]
    (0.9426, 3)
    """

    def measure(study: Study, progress: Progress) -> Findings:
        return measure_sufficiency(study.graph, study.reach, study.hydraulics, study.settings, progress)

    return analyse("sufficient_supply", measure, network, settings, progress, changes)


def segments(
    network: NetworkLike, settings: Settings | None = None, progress: Progress | None = None, **changes: SettingValue
) -> Result:
    """Find the shut-off segments between the isolation valves, and the demand that each cuts off.

    Parameters
    ----------
    network, settings, progress
        As for `assess`. The network needs isolation valves, or `model_valves`.
    **changes
        Settings by name: `tanks_are_sources`, `direction` and others.

    Returns
    -------
    Result
        `segment`, `n_valves` and `shut_lps` on the pipes; `cust_off` if the customers are known; and the table
        "segments". ``frame("isolation_valves")`` has `fail_lps`, the extra demand that is cut off if a valve fails to
        close.

    Notes
    -----
    One dominator tree gives what every segment cuts off. Each valve then takes one search around its two segments.

    Examples
    --------
    >>> from mainstay.engine import example, segments
    >>> table = segments(example()).tables["segments"]
    >>> len(table), int(table["n_valves"].max())
    (220, 10)
    """

    def measure(study: Study, progress: Progress) -> Findings:
        return measure_segments(study.graph, progress)

    return analyse("segments", measure, network, settings, progress, changes)


def check(
    network: NetworkLike, settings: Settings | None = None, progress: Progress | None = None, **changes: SettingValue
) -> Result:
    """List what to fix in a network's layers: islands, near misses, crossings, duplicates and implausible values.

    Parameters
    ----------
    network, settings, progress
        As for `assess`.
    **changes
        Settings by name: `near_m`.

    Returns
    -------
    Result
        The table "problems": points with the fields `problem`, `layer`, `id`, `gap_m` and `message`.

    Examples
    --------
    >>> from mainstay.engine import check, example
    >>> ring = example("guzynin")
    >>> ring["pipes"].loc[0, "diam_mm"] = 5000
    >>> check(ring).tables["problems"]["message"].tolist()
    ["Pipe '1' has 5000 in the field 'diam_mm'. A usual value is from 10 to 4000."]
    """

    def measure(study: Study, progress: Progress) -> Findings:
        return measure_problems(study.network, study.settings, progress)

    return analyse("check", measure, network, settings, progress, changes)


def renewal_plan(
    network: NetworkLike,
    settings: Settings | None = None,
    progress: Progress | None = None,
    unit_costs: Mapping[float, float] = UNIT_COSTS,
    breaks: pd.DataFrame | None = None,
    surroundings: Sequence[pd.DataFrame] | Mapping[str, pd.DataFrame] = (),
    **changes: SettingValue,
) -> Result:
    """Find when each main is due for renewal, and choose the jobs that a yearly budget should pay for.

    A main is due when one more year of keeping it costs more than one year of a new pipe. The plan takes the jobs that
    avoid the most repairs, undelivered water and leakage. A pipe may have its own `ageing`, `break_cost`, `renew_cost`
    and `leak_m3y`.

    Parameters
    ----------
    network, settings, progress
        As for `assess`.
    unit_costs : mapping, optional
        The cost of renewal per metre, by diameter in mm. Costs between two diameters are interpolated linearly. If it
        is left out, the assumptions give it.
    breaks : DataFrame, optional
        As for `assess`. Each job then lists its breaks with their dates.
    surroundings : list or mapping of GeoDataFrame, optional
        Layers such as railways and rivers, whose features may have `break_cost`, `cost_factor` and `reach_m`. A layer
        without them gets assumed values by its name, which is its key in a mapping, or else its ``attrs["name"]``.
    **changes
        Settings by name: `budget`, `years`, `site_cost`, `only_due`, `water_value`, `must_do` and others.

    Returns
    -------
    Result
        `plan_year`, `plan_job`, `due_year`, `cost_break`, `lof`, `cof` and more on the pipes; the numbers "BACKLOG",
        "COST", "BENEFIT", "WAIT_COST" and "GAP", among others; and the tables "jobs", "matrix", "spending" and
        "duplicates".

    Notes
    -----
    It follows the outages of `criticality`, and then solves a mixed-integer programme. With a `site_cost` it uses a
    search instead. No plan made of the same jobs is better by more than the fraction "GAP". To see whether the budget
    is large enough, use `budget_outlook`.

    References
    ----------
    Shamir and Howard (1979), for the year in which a main is due.

    Examples
    --------
    >>> from mainstay.engine import example, renewal_plan
    >>> plan = renewal_plan(example("guzynin"), budget=300_000, years=1, start_year=2030).pipes
    >>> plan.dropna(subset=["plan_year"])[["id", "plan_year", "plan_cost"]].values.tolist()
    [['9', 2030, 292500.0]]
    """
    changes = with_unit_costs(changes, unit_costs)
    built, settings, progress = begin("renewal_plan", network, settings, progress, changes)
    fit = fit_of(breaks, built, settings, progress)

    def measure(study: Study, progress: Progress) -> Findings:
        inputs = study.graph, study.failures, study.hydraulics, study.settings
        return measure_renewal(*inputs, progress, surroundings, fit)

    return studied("renewal_plan", measure, with_rates_of(fit, built, settings, progress), settings, progress)
