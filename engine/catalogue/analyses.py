"""The entry of each analysis. To add one, see "Adding an analysis" in docs/architecture.md."""

from __future__ import annotations

from .entry import COMPONENTS, JUNCTIONS, LINKS, PIPES, TABLES_ONLY, Analysis, Written
from .settings.days import Failures
from .settings.declaring import names_in
from .settings.general import RunSettings
from .settings.reading import ReadingSettings

READING = names_in(ReadingSettings)
WITHOUT_A_REGISTER = tuple(name for name in READING if name != "match_m")
RUNNING = names_in(RunSettings)
# Lists of settings that several analyses read
_PRESET = ("preset", "assumptions")
_REPAIRS = ("repair_h", "repair_by_size")
_RATES = (*_PRESET, "break_rate", "rate_by_material", *_REPAIRS, "shut_off_share", "pump_availability", "pump_repair_h")
_BACKFEED = ("backfeed_h", "backfeed_rise_m")
_GRAPH = ("tanks_are_sources", "direction")
_PRESSURES = ("required_pressure", "minimum_pressure")
_LOAD_CASE = (*_PRESSURES, "hour")
_OUTAGE = ("repair_spread", *_BACKFEED, "start_hours", "recovery_h")
_INTERRUPTION = ("off_pressure", "long_h")
_CRITICALITY = (*_RATES, "valve_failure", *_GRAPH, *_PRESSURES, *_OUTAGE, *_INTERRUPTION, "shortcuts")
_BREAK_RECORDS = ("from_year", "to_year", "test_years", "break_snap_m", "start_year")
_QUALITY = ("quality", "quality_limit", "quality_factor", "source_quality", "warm_up_days")
_DAY = (
    *("share_pump", "share_pipe", "share_source", "demand_noise", "demand_factor", "quality", "quality_limit"),
    *("quality_factor", "source_quality", "source_low", "source_high", "warm_up_days"),
)
_STRUCTURE = (*_RATES, "mission_years", *_GRAPH, *_LOAD_CASE, "seed")
_SUPPLY = (*_STRUCTURE, "weighting", "shortcuts")
_FAILURE = ("failures", "p_failure", "max_repair_h")
_SIMULATE = (
    "runs",
    *_FAILURE,
    *_DAY,
    *_RATES,
    "valve_failure",
    *_PRESSURES,
    "seed",
    *_OUTAGE,
    "shortcuts",
    "precision",
)
_RISK = (*_RATES, "valve_failure", *_GRAPH, *_PRESSURES, *_OUTAGE, "off_pressure", "shortcuts")
_PLAN = (
    *("years", *_BREAK_RECORDS, "currency", "unit_costs", "site_cost", "water_value", "leak_value", "repair_cost"),
    *("ageing", "new_rate", "benefit_years", "discount", "job_length_m", "must_do", "excluded", "plan_services"),
    *("time_budget", "consequence", *_RISK),
)


def _once(*names: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(names))


_OUTAGES = Analysis(
    id="criticality",
    title="Criticality: risk and customer minutes",
    heading="Criticality",
    topic="reliability",
    module="analyses",
    settings=(*_CRITICALITY, *_BREAK_RECORDS, *RUNNING),
    basic=_PRESET,
    takes_customers=True,
    takes_register=True,
    takes_breaks=True,
    writes=(
        Written(JUNCTIONS, "off_min"),
        Written(COMPONENTS, "risk_m3y risk_rank lost_m3 cust_off cust_min grace_h"),
        Written(JUNCTIONS, "off_n off_eq_min short_m3y low_m3y main_cause"),
    ),
    tables=("impacts", "backfeed"),
    numbers=(
        *("RISK", "RISK_EQUIPMENT", "MINUTES_LOST", "MINUTES_LOST_LONG", "MINUTES_LOST_EQUIPMENT", "INTERRUPTIONS"),
        *("CUSTOMER_COUNT", "UNSOLVED", "MINUTES_LOST_SERVICES", "MINUTES_USUAL_YEAR", "MINUTES_BAD_YEAR"),
        "MINUTES_SAVED_BACKFEED",
    ),
)
_SUPPLY_RELIABILITY = Analysis(
    id="supply_reliability",
    title="Supply reliability (NSR) and hydraulic importance",
    heading="Supply reliability",
    topic="reliability",
    module="analyses",
    settings=(*_SUPPLY, *RUNNING),
    basic=_PRESET,
    writes=(Written(JUNCTIONS, "nsr nsr_m1 hours_out"), Written(COMPONENTS, "imp_hyd lost_lps")),
    numbers=("R_HS", "R_HS_M1", "UNSOLVED", "R_HS_FED", "LOAD_HOUR", "SHORT_NODES", "ERROR_BOUND"),
)
_REACHABILITY = Analysis(
    id="reachability",
    title="Reachability and importance",
    heading="Reachability",
    topic="structure",
    module="analyses",
    settings=(*_STRUCTURE, "terminals", "all_nodes"),
    basic=_PRESET,
    writes=(Written(JUNCTIONS, "reach reach_err"), Written(COMPONENTS, "imp_birn imp_conn avail")),
    numbers=(
        *("CONNECTIVITY", "MEAN_REACH", "ERROR_BOUND", "CONNECTIVITY_FED", "MEAN_REACH_FED", "K_TERMINAL"),
        "ALL_TERMINAL",
    ),
)
_SIMULATION = Analysis(
    id="simulate",
    title="Simulate failures (FDV, FDD, FDQ)",
    heading="Simulated reliability",
    topic="reliability",
    module="analyses",
    settings=(*_SIMULATE, *_BREAK_RECORDS, *RUNNING),
    takes_breaks=True,
    basic=("preset", "runs", "failures", "quality"),
    writes=(Written(JUNCTIONS, "fdv fdd fdq fdv_se fdd_se fdq_se"),),
    sinks=("junctions",),
    tables=("outages",),
    numbers=("FDV", "FDD", "FDQ", "UNSOLVED", "FDV_SE", "FDD_SE", "FDQ_SE", "FDV_FED", "FDD_FED"),
)
_OF_A_SHUT_OFF = (*_BACKFEED, "recovery_h", "off_pressure", *_PRESSURES, *_GRAPH)
_SHUT_OFF = Analysis(
    id="shut_off",
    title="Shut off a pipe",
    heading="Shut-off",
    topic="reliability",
    module="questions",
    settings=("pipe", "failed_valves", "start_hour", *_PRESET, *_REPAIRS, *_OF_A_SHUT_OFF),
    basic=("pipe", "preset"),
    takes_customers=True,
    writes=(
        Written(("pipes", "junctions", "customers"), "shut_state"),
        Written(("isolation_valves",), "must_close"),
        Written(("junctions", "customers"), "from_h low_from_h dry_min"),
    ),
    sinks=("valves", "pipes", "junctions", "customers"),
    tables=("to_open",),
    numbers=(
        *("VALVES_TO_CLOSE", "CUSTOMERS_INSIDE", "CUSTOMERS_DOWNSTREAM", "CUSTOMERS_DRAINED", "CUSTOMERS_LOW"),
        *("GRACE_H", "LENGTH_OFF", "DEMAND_OFF", "LOST_M3", "UNSOLVED", "VALVES_TO_OPEN", "CUSTOMERS_RESTORED"),
    ),
)
_EVENT = ("start_hour", "duration_h", "only_plant", "backup", "fire_flow", "fire_h", *_PRESET, *_OF_A_SHUT_OFF)
_PARTS = (_OUTAGES, _SUPPLY_RELIABILITY, _REACHABILITY, _SIMULATION)  # of the assessment

_ENTRIES = (
    Analysis(
        id="assess",
        title="Assess network reliability",
        heading="Network reliability",
        topic="reliability",
        module="analyses",
        settings=_once(
            *_SUPPLY, "terminals", "all_nodes", *_SIMULATE, "consequence", *_CRITICALITY, *_BREAK_RECORDS, *RUNNING
        ),
        basic=_PRESET,
        own_defaults=(("failures", int(Failures.AUTOMATIC)),),
        takes_customers=True,
        takes_register=True,
        takes_breaks=True,
        writes=(Written(JUNCTIONS, "fdv"), *(written for part in _PARTS for written in part.writes)),
        tables=(*_SIMULATION.tables, *_OUTAGES.tables),
        numbers=_once(*(number for part in _PARTS for number in part.numbers)),
    ),
    _OUTAGES,
    _SHUT_OFF,
    Analysis(
        id="what_if",
        title="What if",
        heading="What if",
        topic="reliability",
        module="scenarios",
        settings=("out", "power_cut", "fire_at", "failed_valves", *_EVENT),
        basic=("out", "power_cut", "fire_at", "duration_h"),
        takes_customers=True,
        takes_hydrants=True,
        advanced_layers=("HYDRANTS",),
        writes=(Written(("junctions", "customers"), "last_h"), *_SHUT_OFF.writes, Written(JUNCTIONS, "least_m")),
        sinks=_SHUT_OFF.sinks,
        tables=("stations", "to_open", "replay"),
        numbers=("CUSTOMERS_OFF", *_SHUT_OFF.numbers, "FIRE_LPS"),
    ),
    Analysis(
        id="compare_events",
        title="Compare events from a table",
        heading="Events",
        topic="reliability",
        module="scenarios",
        settings=_EVENT,
        basic=("start_hour", "duration_h", "preset"),
        takes_customers=True,
        takes_hydrants=True,
        sinks=(),
        tables=("events",),
        numbers=("EVENTS_RUN", "UNSOLVED"),
    ),
    Analysis(
        id="fire_flow",
        title="Fire flow at hydrants",
        heading="Fire flow",
        topic="reliability",
        module="scenarios",
        settings=(
            *("fire_flow", "fire_pressure", "hour", "with_outages", *_PRESET, "break_rate", "rate_by_material"),
            *(*_REPAIRS, "shut_off_share", *_BREAK_RECORDS, "shortcuts", *RUNNING),
        ),
        basic=("fire_flow", "fire_pressure", "hour", "with_outages"),
        takes_customers=True,
        takes_hydrants=True,
        takes_register=True,
        takes_breaks=True,
        advanced_layers=("REGISTER", "BREAKS"),
        writes=(
            Written(("hydrants", "junctions"), "fire_ok fire_lps fire_need fire_limit fire_neck static_m resid_m"),
            Written(("hydrants", "junctions"), "fire_hours"),
            Written(PIPES, "fire_off"),
        ),
        sinks=("hydrants", "pipes"),
        tables=("low_already", "dependence"),
        numbers=("FAILING", "TESTED", "FAILING_ELSEWHERE", "LOW_ALREADY", "FIRE_HOURS", "LOAD_HOUR", "UNSOLVED"),
    ),
    Analysis(
        id="causes",
        title="Why a junction loses water",
        heading="Why a junction loses water",
        topic="reliability",
        module="questions",
        settings=("junction", *_CRITICALITY, *_BREAK_RECORDS, *RUNNING),
        basic=("junction", "preset"),
        takes_customers=True,
        takes_register=True,
        takes_breaks=True,
        writes=(Written(PIPES, "cause_part cause_min cause_n"),),
        sinks=("pipes",),
        numbers=("OFF_MIN", "OFF_N", "OFF_EQ_MIN", "UNSOLVED"),
    ),
    _REACHABILITY,
    _SUPPLY_RELIABILITY,
    _SIMULATION,
    Analysis(
        id="repair_tradeoff",
        title="Repair-time trade-off",
        heading="Repair time and reliability",
        topic="reliability",
        module="analyses",
        settings=(*_PRESET, "repair_hours", "runs", *_DAY, *_PRESSURES, "seed", *RUNNING),
        basic=("preset", "repair_hours", "runs"),
        sinks=(),
        tables=("tradeoff",),
        numbers=("UNSOLVED",),
    ),
    Analysis(
        id="overall_reliability",
        title="Overall reliability (HRI, ORI)",
        heading="Reliability under random demand",
        topic="reliability",
        module="analyses",
        settings=(
            *("days", "steps", "demand_cov", "hpi_node", "hpi_network", "daily_curve", "double_failures"),
            *("shortcuts", "effort", *_RATES, *_PRESSURES, "seed", *RUNNING),
        ),
        basic=(*_PRESET, "demand_cov"),
        writes=(Written(JUNCTIONS, "ori ori_hi ori_se hri hpi"), Written(COMPONENTS, "hri_net hri_days")),
        tables=("conditions",),
        numbers=("HRI_NET", "ORI_NET", "A_TOTAL", "ORI_GAP", "ORI_SE", "UNSOLVED"),
    ),
    Analysis(
        id="decompose",
        title="Decompose into trees, bridges and blocks",
        heading="Network decomposition",
        topic="structure",
        module="analyses",
        settings=("tanks_are_sources",),
        writes=(Written((*JUNCTIONS, *LINKS), "role"), Written(LINKS, "block_id path_id hang_lps")),
        numbers=("TREE_PIPES", "BRIDGES", "BLOCKS", "PATH_ELEMENTS", "CONNECTION_NODES"),
    ),
    Analysis(
        id="cut_sets",
        title="Minimal cuts and paths",
        heading="Minimal cuts and paths",
        topic="structure",
        module="analyses",
        settings=("target", "max_order", "time_budget", *_STRUCTURE),
        basic=("target", "max_order"),
        writes=(Written(COMPONENTS, "cut_order"),),
        sinks=("pipes", "equipment"),
        tables=("sets",),
        numbers=(
            *("EXACT", "LOWER", "UPPER", "PATHS", "CUTS", "BORDERLINE", "BORDERLINE_UPPER", "POLYNOMIAL"),
            *("ERROR_BOUND", "COMPLETE", "SINGLE_POINTS"),
        ),
    ),
    Analysis(
        id="sufficient_supply",
        title="Probability of sufficient supply",
        heading="Probability of sufficient supply",
        topic="structure",
        module="analyses",
        settings=("capacity_factor", "gradient", "time_budget", *_STRUCTURE),
        basic=("preset", "gradient", "capacity_factor"),
        writes=(Written(JUNCTIONS, "p_supply p_sup_hi"), Written(LINKS, "essential capacity")),
        tables=("configurations",),
        numbers=(
            *("PROBABILITY", "ERROR_BOUND", "PROBABILITY_LOWER", "PROBABILITY_UPPER", "PROBABILITY_FED", "COMPLETE"),
            "CONFIGURATIONS",
        ),
    ),
    Analysis(
        id="segments",
        title="Shut-off segments",
        heading="Shut-off segments",
        topic="structure",
        module="analyses",
        settings=(*_GRAPH, *_LOAD_CASE),
        basic=("model_valves", "valve_snap_m"),
        takes_customers=True,
        writes=(
            Written((*JUNCTIONS, *LINKS), "segment"),
            Written(LINKS, "shut_lps n_valves"),
            Written(TABLES_ONLY, "inside_lps below_lps"),
            Written(("isolation_valves", "valves"), "fail_lps"),
            Written(COMPONENTS, "cust_off"),
        ),
        sinks=("junctions", "pipes", "valves", "equipment"),
        tables=("segments",),
        numbers=("SEGMENTS",),
    ),
    Analysis(
        id="check",
        title="Check the network",
        heading="Network check",
        topic="data",
        module="analyses",
        settings=("near_m",),
        basic=("snap_m", "near_m"),
        writes=(Written(TABLES_ONLY, "problem"),),
        sinks=(),
        tables=("problems", "values"),
        numbers=("PROBLEMS",),
    ),
    Analysis(
        id="match_model",
        title="Match a model to a register",
        heading="Model and register",
        topic="data",
        module="measures.matching",
        settings=("match_m",),
        basic=("match_m",),
        writes=(Written(TABLES_ONLY, "problem"),),
        sinks=(),
        tables=("matches", "to_review"),
        numbers=("MATCHED_SHARE", "REGISTER_SHARE", "DOUBTFUL_SHARE"),
    ),
    Analysis(
        id="failure_rates",
        title="Fit break rates",
        heading="Break rates",
        topic="planning",
        module="planning.break_rates",
        settings=(
            *("from_year", "to_year", "test_years", "break_snap_m", "rate_source", "rate_ageing"),
            *(*_PRESET, "break_rate", "rate_by_material"),
        ),
        basic=("from_year", "to_year", "rate_source"),
        writes=(Written(PIPES, "break_rate rate_lo rate_hi n_breaks ageing ageing_se"),),
        sinks=("pipes",),
        tables=("unmatched",),
        numbers=(
            *("MATCHED", "UNMATCHED", "PREDATING", "CAUGHT_10", "CAUGHT_10_PAST", "CAUGHT_10_OLDEST"),
            *("PREDICTED_BREAKS", "OBSERVED_BREAKS", "FITTED_AGEING", "FITTED_NEW_RATE", "RATES_YEAR"),
        ),
    ),
    Analysis(
        id="calibrate",
        title="Calibrate to recorded interruptions",
        heading="Calibration",
        topic="reliability",
        module="planning.calibration.measure",
        settings=("recorded_minutes", "log_customers", *_CRITICALITY, *_BREAK_RECORDS, *RUNNING),
        basic=("recorded_minutes", "preset"),
        takes_customers=True,
        takes_register=True,
        takes_breaks=True,
        sinks=(),
        numbers=("MEAN_HOURS", "SPREAD", "FITTED_SHUT_OFF_SHARE", "MINUTES_RECORDED", "MINUTES_MODELLED", "UNSOLVED"),
    ),
    Analysis(
        id="renewal_plan",
        title="Plan renewals",
        heading="Renewal plan",
        topic="planning",
        module="analyses",
        settings=("budget", "only_due", "only_paying", "lof_bounds", "cof_bounds", *_PLAN, "seed", *RUNNING),
        basic=("budget", "unit_costs", "preset"),
        takes_customers=True,
        takes_register=True,
        takes_breaks=True,
        writes=(
            Written(PIPES, "plan_year plan_job plan_cost benefit rate_after risk_m3y"),
            Written(PIPES, "due_year risk_score lof cof cost_break rate_used price_new"),
        ),
        sinks=("pipes", "equipment"),
        tables=("jobs", "duplicates"),
        numbers=(
            *("RISK_BEFORE", "RISK_AFTER", "MINUTES_BEFORE", "MINUTES_AFTER", "COST", "SITES", "BENEFIT"),
            *("BENEFIT_OLDEST", "BENEFIT_MOST_BREAKS", "GAP", "UNSOLVED"),
            *("BACKLOG", "BACKLOG_M", "BACKLOG_YEAR", "WAIT_COST", "EARLY_COST", "LEAK_SAVED"),
        ),
    ),
    Analysis(
        id="job_sheets",
        title="Job sheets (PDF)",
        heading="Job sheets",
        topic="planning",
        module="planning.job_sheets.measure",
        settings=("year", "currency", *_GRAPH),
        basic=("year",),
        takes_customers=True,
        takes_hydrants=True,
        takes_register=True,
        sinks=(),
        numbers=("SHEETS",),
    ),
    Analysis(
        id="budget_outlook",
        title="Compare budgets",
        heading="Budget outlook",
        topic="planning",
        module="decisions",
        settings=("budgets", "horizon_years", *_PLAN, *RUNNING),
        basic=("budgets", "unit_costs", "preset"),
        takes_customers=True,
        takes_register=True,
        takes_breaks=True,
        sinks=(),
        tables=("outlook",),
        numbers=("STEADY_BUDGET", "STEADY_BUDGET_LO", "STEADY_BUDGET_HI", "BREAKS_TODAY", "UNSOLVED"),
    ),
    Analysis(
        id="valve_plan",
        title="Plan valves",
        heading="Valve plan",
        topic="planning",
        module="decisions",
        settings=(
            "new_valves",
            "aim",
            "valve_cost",
            "unit_costs",
            "currency",
            "new_rate",
            "time_budget",
            *_RISK,
            *_BREAK_RECORDS,
            *RUNNING,
        ),
        takes_breaks=True,
        basic=("new_valves", "aim", "preset"),
        takes_customers=True,
        writes=(Written(("isolation_valves", "valves"), "save_m3y stuck_m3y save_rank"),),
        sinks=("valves",),
        tables=("new_valves", "steps"),
        numbers=(
            *("RISK_BEFORE", "RISK_AFTER", "WORST_BEFORE", "WORST_AFTER", "MINUTES_BEFORE", "MINUTES_AFTER"),
            *("VALVES_ADDED", "COST", "RISK_RENEWED", "RISK_ALL_SURE", "PROVED", "UNSOLVED"),
        ),
    ),
    Analysis(
        id="reinforce",
        title="Find the cheapest remedies",
        heading="Remedies",
        topic="planning",
        module="decisions",
        settings=(
            *("budget", "target_minutes", "remedies", "link_m", "currency", "unit_costs", "site_cost", "valve_cost"),
            *("storage_costs", "pump_costs", "pipe_life", "valve_life", "storage_life", "pump_life", "discount"),
            *("new_rate", "job_length_m", "excluded", "time_budget", *_RISK, *_QUALITY, *_BREAK_RECORDS, *RUNNING),
        ),
        basic=("budget", "target_minutes", "preset"),
        own_labels=(
            ("BUDGET", "Budget, as one sum (money)"),
            ("MINUTES_BEFORE", "Minutes without water from pipes and equipment today, per customer and year"),
            ("MINUTES_AFTER", "Minutes without water from pipes and equipment after the works, per customer and year"),
        ),
        takes_customers=True,
        takes_breaks=True,
        advanced_layers=("BREAKS",),
        sinks=(),
        tables=("remedies", "curve"),
        numbers=(
            *("MINUTES_BEFORE", "MINUTES_AFTER", "COST", "YEARLY_COST", "WORKS", "TARGET_MET", "MINUTES_RENEWED"),
            *("MINUTES_ESTIMATED", "EQUIPMENT_BEFORE", "EQUIPMENT_AFTER", "RISK_BEFORE", "RISK_AFTER", "FDQ_BEFORE"),
            *("FDQ_AFTER", "LOWEST_BEFORE", "LOWEST_AFTER", "HIGHEST_BEFORE", "HIGHEST_AFTER", "LARGEST_FALL"),
            *("LARGEST_RISE", "CUSTOMER_COUNT", "UNSOLVED"),
        ),
    ),
    Analysis(
        id="compare",
        title="Compare two results",
        heading="Comparison",
        topic="planning",
        module="planning.comparison",
        writes=(Written(TABLES_ONLY, "change"),),
        sinks=(),
        tables=("changes",),
        numbers=("COMPARED", "UNPAIRED", "JOBS_ADDED", "JOBS_DROPPED", "JOBS_MOVED"),
    ),
)
ANALYSES = {analysis.id: analysis for analysis in _ENTRIES}
