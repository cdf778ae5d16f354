"""The settings that each job reads: what its dialog offers, and its report lists."""

from __future__ import annotations

READING = (
    "snap_m",
    "source_snap_m",
    "valve_snap_m",
    "model_valves",
    "diameter_unit",
    "length_unit",
    "flow_unit",
    "headloss",
    "encoding",
    "total_demand",
)
RATES = ("break_rate", "repair_h", "pump_availability")
GRAPH = ("tanks_are_sources", "direction")
PRESSURES = ("required_pressure", "minimum_pressure")
LOAD_CASE = (*PRESSURES, "hour")
RUNNING = ("workers", "scheduler", "checkpoint", "cache", "cache_mb")
_OUTAGE = ("start_hours", "recovery_h")
_INTERRUPTION = ("off_pressure", "long_h")
_CRITICALITY = (*RATES, "valve_failure", *GRAPH, *PRESSURES, *_OUTAGE, *_INTERRUPTION, "shortcuts")
_DAY = (
    "share_pump",
    "share_pipe",
    "share_source",
    "demand_noise",
    "demand_factor",
    "quality",
    "quality_limit",
    "quality_factor",
    "source_quality",
    "source_low",
    "source_high",
    "warm_up_days",
)
_STRUCTURE = (*RATES, "mission_years", *GRAPH, *LOAD_CASE, "seed")
_SUPPLY = (*_STRUCTURE, "weighting", "shortcuts")
_FAILURE = ("failures", "p_failure", "max_repair_h")
_SIMULATE = ("runs", *_FAILURE, *_DAY, *RATES, "valve_failure", *PRESSURES, "seed", *_OUTAGE, "shortcuts", "precision")
_RISK = (*RATES, "valve_failure", *GRAPH, *PRESSURES, *_OUTAGE, "off_pressure", "shortcuts")
_PLAN = (
    *("years", "start_year", "currency", "site_cost", "water_value", "repair_cost", "ageing", "new_rate"),
    *("benefit_years", "discount", "job_length_m", "must_do", "excluded", "time_budget", "consequence", *_RISK),
)
USED_BY: dict[str, tuple[str, ...]] = {
    "reachability": (*_STRUCTURE, "terminals", "all_nodes"),
    "supply_reliability": (*_SUPPLY, *RUNNING),
    "simulate": (*_SIMULATE, *RUNNING),
    "assess": tuple(
        dict.fromkeys((*_SUPPLY, "terminals", "all_nodes", *_SIMULATE, "consequence", *_CRITICALITY, *RUNNING))
    ),
    "criticality": (*_CRITICALITY, *RUNNING),
    "causes": ("junction", *_CRITICALITY, *RUNNING),
    "shut_off": (
        *("pipe", "failed_valves", "start_hour", "repair_h", "recovery_h", "off_pressure"),
        *PRESSURES,
        *GRAPH,
    ),
    "repair_tradeoff": ("repair_hours", "runs", *_DAY, *PRESSURES, "seed", *RUNNING),
    "overall_reliability": (
        "days",
        "steps",
        "demand_cov",
        "hpi_node",
        "hpi_network",
        "daily_curve",
        "double_failures",
        "shortcuts",
        "effort",
        *RATES,
        *PRESSURES,
        "seed",
        *RUNNING,
    ),
    "decompose": ("tanks_are_sources",),
    "cut_sets": ("target", "max_order", "time_budget", *_STRUCTURE),
    "sufficient_supply": ("capacity_factor", "gradient", "time_budget", *_STRUCTURE),
    "segments": (*GRAPH, *LOAD_CASE),
    "check": ("near_m",),
    "failure_rates": ("from_year", "to_year", "test_years", "break_snap_m", "rate_source", "rate_ageing"),
    "renewal_plan": ("budget", "only_paying", *_PLAN, *RUNNING),
    "budget_outlook": ("budgets", "horizon_years", *_PLAN, *RUNNING),
    "valve_plan": ("new_valves", "aim", "valve_cost", "currency", "new_rate", "time_budget", *_RISK, *RUNNING),
}
