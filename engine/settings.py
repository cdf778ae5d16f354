"""Every setting, declared once: its default, range, label and help.

A Processing parameter is the setting's name in upper case. Dialogs, validation, the report
and the reference are all drawn from this table.
"""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, Union

from .catalogue.setting_values import Spec, checked, own_start_hours
from .errors import InputError

SettingValue = Union[float, str, None]  # a whole number or a flag passes as a float
LONGEST_REPAIR_H = 8760


def _setting(default: Any, spec: Spec) -> Any:
    return dataclasses.field(default=default, metadata={"spec": spec})


def _number(default: float | None, label: str, text: str, low: float = 0, high: float = math.inf) -> Any:
    return _setting(default, Spec("number", label, text, low, high))


def _integer(default: int | None, label: str, text: str, low: int = 0, high: int = 2**31 - 1) -> Any:
    return _setting(default, Spec("integer", label, text, low, high))


def _flag(default: bool, label: str, text: str) -> Any:
    return _setting(default, Spec("flag", label, text))


def _choice(label: str, text: str, *options: str, default: int = 0) -> Any:
    return _setting(default, Spec("choice", label, text, 0, len(options) - 1, options))


def _text(default: str, label: str, text: str, kind: str = "text") -> Any:
    return _setting(default, Spec(kind, label, text))


def _list(default: str, label: str, text: str) -> Any:
    return _setting(default, Spec("text", label, text, is_list=True))


class Direction(IntEnum):
    BY_DEVICE = 0
    TWO_WAY = 1
    AS_DIGITISED = 2
    AS_FLOWING = 3


class Quality(IntEnum):
    AGE = 0
    AT_MOST = 1
    AT_LEAST = 2


class Failures(IntEnum):
    PAPER = 0
    OWN_RATES = 1
    AUTOMATIC = 2


class Consequence(IntEnum):
    OVER_TIME = 0
    STEADY = 1


class ModelValves(IntEnum):
    NONE = 0
    TCVS = 1
    ALL = 2


class RateSource(IntEnum):
    BY_DIAMETER = 0
    OWN_TABLE = 1
    BARFUSS = 2


class Aim(IntEnum):
    RISK = 0
    WORST = 1


class Units(IntEnum):
    METRIC = 0
    US_CUSTOMARY = 1


class _Unset(int):
    """A default that nobody chose, so that an analysis may have another."""


OF_THE_PAPER = ("p_failure", "max_repair_h", "share_pump", "share_pipe", "share_source")
QUALITY_LIMITS = (72.0, 200.0, 0.2)
AUTOMATIC = "From the field names"
DIAMETER_UNITS = ("mm", "in", "m", "cm")
LENGTH_UNITS = ("m", "ft", "km")
FLOW_UNITS = ("LPS", "LPM", "MLD", "CMH", "CMD", "CMS", "GPM", "CFS", "MGD", "IMGD", "AFD")
HEADLOSS_FORMULAS = ("H-W", "D-W", "C-M")
_FLOW_LABELS = (
    "l/s",
    "l/min",
    "Ml/day",
    "m³/h",
    "m³/day",
    "m³/s",
    "US gal/min",
    "ft³/s",
    "million US gal/day",
    "million imperial gal/day",
    "acre-ft/day",
)


@dataclass(frozen=True)
class Settings:
    """The settings of every analysis; each reads those that concern it.

    A setting is the Processing parameter of the same name in lower case. A choice is given by its position.
    A flag also takes "true" and "false", and a setting of several ids or hours also takes a list.
    Keywords to an analysis change the `Settings` that it is given.

    Raises
    ------
    InputError
        If a value is of the wrong kind, or out of its range.

    Examples
    --------
    >>> from mainstay.engine import Settings, example, reachability
    >>> settings = Settings(repair_h=8, break_rate=0.1)
    >>> used = reachability(example("guzynin"), settings, repair_h=12).settings
    >>> used.repair_h, used.break_rate
    (12.0, 0.1)
    """

    # A script may give these by position, so new ones go at the end.
    # Reading layers
    snap_m: float = _number(
        0.05,
        "Snapping distance (m)",
        "Pipe ends and points within this many metres of each other, or of a pipe, are joined.",
        0,
        1000,
    )
    source_snap_m: float = _number(
        0.0,
        "Reach of a source (m)",
        "A reservoir or a tank also takes the pipe ends within this many metres, for pipes that stop at its wall.",
        0,
        1000,
    )
    diameter_unit: int = _choice(
        "Unit of diameters",
        "For a diameter field whose name and values do not tell the unit. A unit typed in a value wins.",
        AUTOMATIC,
        *DIAMETER_UNITS,
    )
    length_unit: int = _choice(
        "Unit of lengths and elevations",
        "For length, elevation and level fields whose names do not tell the unit.",
        AUTOMATIC,
        *LENGTH_UNITS,
    )
    flow_unit: int = _choice(
        "Unit of demands", "For a demand field whose name does not tell the unit.", AUTOMATIC, *_FLOW_LABELS
    )
    headloss: int = _choice(
        "Meaning of roughness",
        "The head-loss formula that the roughness field belongs to.",
        "From the data",
        "Hazen-Williams C",
        "Darcy-Weisbach (mm)",
        "Chezy-Manning n",
    )
    encoding: str = _text(
        "",
        "Encoding of the EPANET file",
        "A code page such as cp1251, for ids in a file that is not Unicode. Empty: detected.",
    )
    total_demand: float | None = _number(
        None,
        "Total demand (l/s)",
        "The network's mean demand in l/s, spread by pipe length where no junction has a demand.",
    )
    near_m: float = _number(
        1.0, "Near miss (m)", "A loose pipe end within this many metres of another pipe is reported.", 0, 1000
    )

    # Failure of components
    break_rate: float | None = _number(
        None,
        "Break rate (per km and year)",
        "Breaks per km and year, for pipes that have none. Empty: by diameter (Gargano and Pianese 2000, eq. 13).",
    )
    repair_h: float = _number(
        24.0,
        "Repair time (h)",
        "Mean hours to repair a pipe that has no repair_h. Availability is MTTF / (MTTF + MTTR).",
        0,
        LONGEST_REPAIR_H,
    )
    mission_years: float | None = _number(
        None,
        "Mission time (years)",
        "If set, a pipe's probability is that of no break in this many years, not its availability.",
    )
    pump_availability: float = _number(
        0.9543,
        "Pump availability (0 to 1)",
        "The share of time that a pump without p_up can run. Control valves and sources default to 1.",
        0,
        1,
    )
    tanks_are_sources: bool = _flag(
        True, "Tanks are sources", "In the structural analyses, a junction connected to a tank counts as supplied."
    )
    direction: int = _choice(
        "Direction of links",
        "Which way water can pass in the structural analyses.",
        "Pumps, check valves, PRVs and PSVs are one-way",
        "All two-way",
        "All as digitised",
        "As the intact network flows",
    )
    terminals: str = _list(
        "",
        "Junctions to supply together (ids)",
        "Junction ids separated by commas. K_TERMINAL is the probability that all of them are supplied at once.",
    )
    all_nodes: bool = _flag(
        False,
        "Also connect all nodes to each other",
        "Return ALL_TERMINAL, the reading of Wagner et al. (1988): links are two-way, and sources are ordinary nodes.",
    )

    # Hydraulics
    required_pressure: float = _number(
        28.12, "Required pressure (m)", "Metres of water at which a junction without p_req_m gets its whole demand."
    )
    minimum_pressure: float = _number(
        0.0, "Minimum pressure (m)", "Metres of water below which a junction without p_min_m gets nothing."
    )
    hour: float | None = _number(
        None, "Load case (hour)", "Hours from the start of the model. Empty: the hour of peak demand.", 0, 8760
    )
    weighting: int = _choice(
        "Weighting of junctions",
        "How junctions count in the network reliability R_HS.",
        "Equal",
        "By demand",
        "By the weight field",
    )
    shortcuts: bool = _flag(
        True,
        "Use shortcuts",
        "Spend hydraulic solves only where they change the answer. Off: solve every case in full.",
    )

    # Simulated days
    runs: int = _integer(
        1000,
        "Simulated days",
        "The number of days to simulate. Using each pipe's break rate, it is the most. More days give smaller errors.",
        1,
    )
    p_failure: float = _number(
        0.01,
        "Probability of a failure in a day (0 to 1)",
        "The share of days on which one component fails, under the paper's failure model.",
        0,
        1,
    )
    share_pump: float = _number(
        0.6, "Share of pump failures (0 to 1)", "The share of failures that are of a pump.", 0, 1
    )
    share_pipe: float = _number(
        0.3, "Share of pipe failures (0 to 1)", "The share of failures that are of a pipe.", 0, 1
    )
    share_source: float = _number(
        0.1, "Share of source failures (0 to 1)", "The share of failures that are of a reservoir.", 0, 1
    )
    max_repair_h: int = _integer(
        8,
        "Longest repair (h)",
        "An outage lasts 1 to this many whole hours, and ends at midnight at the latest.",
        0,
        LONGEST_REPAIR_H,
    )
    failures: int = _choice(
        "Failure model",
        "What FDV, FDD and FDQ rest on.",
        "The paper's shares, components of a kind equally likely",
        "Each component by its own rate and repair time",
        "Automatic: own rates, unless P_FAILURE, MAX_REPAIR_H or a share is changed from its default",
        default=_Unset(Failures.PAPER),
    )
    demand_noise: float = _number(
        0.1,
        "Demand noise (0 to 1)",
        "Each demand varies uniformly by up to this fraction, for each junction and pattern step.",
        0,
        1,
    )
    demand_factor: float = _number(
        0.9,
        "Demand factor (0 to 1)",
        "FDD counts the time in which a junction gets at least this fraction of its demand.",
        0,
        1,
    )
    quality: int = _choice(
        "Quality criterion",
        "What FDQ counts as good water.",
        "Water age at most the limit",
        "Concentration at most the limit",
        "Concentration at least the limit",
    )
    quality_limit: float | None = _number(
        None,
        "Quality limit (h or mg/l)",
        "For junctions without q_limit. Empty: 72 h of age, at most 200 mg/l, or at least 0.2 mg/l.",
    )
    quality_factor: float = _number(
        0.1, "Quality tolerance (0 to 1)", "The fraction by which the limit may be missed.", 0, 1
    )
    source_quality: float | None = _number(
        None,
        "Source concentration (mg/l)",
        "The concentration at every reservoir, in mg/l. Empty: each source's own quality.",
    )
    source_low: float = _number(
        0.1,
        "Source concentration may fall by (0 to 1)",
        "The lower end of a day's draw, as a fraction below the concentration, for sources without q_low.",
        0,
        1,
    )
    source_high: float = _number(
        0.2,
        "Source concentration may rise by (fraction)",
        "The upper end of a day's draw, as a fraction above the concentration, for sources without q_high.",
    )
    warm_up_days: int | None = _integer(
        None,
        "Quality warm-up (days)",
        "Days run before the simulated day. Empty: until the ages have settled; 14 for a residual; none for a "
        "concentration limit.",
        0,
        365,
    )
    repair_hours: str = _list(
        "1, 2, 4, 8, 12, 16, 24", "Longest repair times to try (h)", "Whole hours, separated by commas."
    )

    # Random demand
    days: int = _integer(250, "Random days", "The number of days of random demand.", 1)
    steps: int = _integer(
        48, "Intervals in a day", "Demand is drawn anew in each. The count must divide 86,400 seconds.", 1, 1440
    )
    demand_cov: float = _number(
        0.3,
        "Variation of demand (fraction)",
        "The coefficient of variation of a junction's demand in one interval.",
        0,
        10,
    )
    hpi_node: float = _number(
        0.90,
        "Junction threshold (0 to 1)",
        "A junction has a good day when it gets more than this fraction of the day's demand.",
        0,
        1,
    )
    hpi_network: float = _number(
        0.95, "Network threshold (0 to 1)", "The network has a good day when it delivers more than this fraction.", 0, 1
    )
    daily_curve: bool = _flag(
        True,
        "Assume a daily curve",
        "Where the model has no demand patterns, use the documented curve, scaled by population. Off: constant mean "
        "demand.",
    )
    double_failures: int = _integer(
        0,
        "Double failures to add (count)",
        "Also simulate this many of the likeliest pairs of failures, which narrows ORI_GAP.",
        0,
        100_000,
    )
    effort: float = _number(
        1.0,
        "Effort (factor)",
        "Scales the solves spent on failure conditions when shortcuts are on. 2 takes about twice as long.",
        0.001,
    )

    # Cuts and capacity
    target: str = _text(
        "",
        "Target junction (id)",
        "The junction whose paths and cuts are listed. Empty: map the smallest cut of each pipe.",
    )
    max_order: int | None = _integer(
        None,
        "Largest cut (pipes)",
        "List cuts of up to this many components. Empty: all on a small network, else 3.",
        1,
        100,
    )
    capacity_factor: float = _number(1.0, "Capacity factor", "A factor on every link's capacity.")
    gradient: float = _number(
        0.01,
        "Hydraulic gradient (m/m)",
        "A pipe without cap_lps can carry the flow that loses this many metres of head per metre.",
        1e-9,
    )
    time_budget: float = _number(
        30.0, "Time budget (s)", "Seconds to search before stopping with what is proved so far.", 0.001
    )

    # Surfaces
    corridor_m: float | None = _number(
        None,
        "Corridor around the pipes (m)",
        "The surface reaches this many metres from a pipe. Empty: from the spacing of the junctions.",
        1e-6,
    )
    cell_m: float | None = _number(
        None, "Cell size (m)", "The raster's cell in metres. Empty: 600 cells along the longer side.", 1e-6
    )

    # Break rates
    from_year: int | None = _integer(
        None,
        "First year of complete records",
        "Breaks before this calendar year are left out. Empty: where the records look complete.",
        1800,
        2200,
    )
    to_year: int | None = _integer(
        None,
        "Last year of records",
        "Breaks after this calendar year are left out. Empty: where the records end, without stray dates.",
        1800,
        2200,
    )
    test_years: int = _integer(
        5,
        "Years held back for the back-test",
        "The model is also fitted without this many last years, and scored on them. 0: no back-test.",
        0,
        50,
    )
    break_snap_m: float = _number(
        20.0,
        "Reach of a break point (m)",
        "A break without a pipe id belongs to the nearest pipe within this many metres.",
    )
    rate_source: int = _choice(
        "Rates without records",
        "Where rates come from when there are no break records.",
        "By diameter (Gargano and Pianese 2000)",
        "From the table by material",
        "By material, as surveyed in North America (Barfuss 2023)",
    )
    rate_ageing: float = _number(
        0.0,
        "Ageing without records (% a year)",
        "Without records, a rate grows by this percentage for each year that the pipe is older than the network's "
        "mean.",
        0,
        20,
    )

    # Renewal
    budget: float = _number(
        1_000_000.0, "Budget a year (money)", "What may be spent on renewal in each year, in the currency of the costs."
    )
    years: int = _integer(5, "Years of the plan", "The number of yearly budgets.", 1, 100)
    start_year: int | None = _integer(
        None,
        "First year of the plan",
        "The calendar year that plan_year counts from. Empty: the years are numbered from 1.",
        1,
        2200,
    )
    water_value: float = _number(
        200.0,
        "Cost of undelivered water (money per m³)",
        "What a cubic metre not delivered to a customer of weight 1 is worth avoiding. The default is an assumption.",
    )
    repair_cost: float = _number(
        5000.0,
        "Cost of a repair (money)",
        "The cost of mending one break, for pipes without break_cost. The default is an assumption.",
    )
    ageing: float = _number(
        2.0,
        "Ageing (% a year)",
        "The yearly growth of the break rate of new pipes, and of those without a field ageing. Fit break rates "
        "returns your own; the default is an assumption.",
        -20,
        20,
    )
    new_rate: float = _number(
        0.02,
        "Break rate of a new pipe (per km and year)",
        "Fit break rates returns your own; the default is an assumption.",
    )
    benefit_years: int = _integer(
        30,
        "Years over which benefits count",
        "Counted from the start of the plan, and at least as long as the plan.",
        1,
        200,
    )
    discount: float = _number(
        3.0,
        "Discount rate (% a year)",
        "Later benefits count for less by this percentage a year. The default is an assumption.",
        0,
        100,
    )
    job_length_m: float = _number(
        100.0,
        "Shortest job (m)",
        "Neighbouring pipes are grouped until a job is this many metres long, if they are worth it. 0: each pipe is a "
        "job.",
    )
    must_do: str = _list(
        "", "Pipes that must be renewed (ids)", "Pipe ids separated by commas; or write must in the pipe's renew field."
    )
    excluded: str = _list(
        "",
        "Pipes that must not be renewed (ids)",
        "Pipe ids separated by commas; or write never in the pipe's renew field.",
    )

    # Running
    seed: int = _integer(1, "Random seed", "The same whole number gives the same result on any number of workers.")
    workers: int = _integer(0, "Workers (threads)", "The number of threads. 0: one for each core.", 0, 1024)
    scheduler: str = _text(
        "",
        "Dask scheduler (address)",
        "The address of a Dask scheduler, such as tcp://host:8786. Empty: this computer.",
    )
    checkpoint: str = _text(
        "",
        "Checkpoint folder",
        "A long run keeps its finished batches here, and resumes from them. Empty: in QGIS a folder of the profile, "
        "in Python none.",
        "folder",
    )

    # Outages over time
    consequence: int = _choice(
        "Consequence of a break",
        "What risk rests on. A steady analysis takes a tank to stay full, and misses the mains that fill it.",
        "Over time, with tanks, controls and recovery",
        "Steady, at mean demand",
    )
    start_hours: str = _list(
        "",
        "Hours at which a break starts (h)",
        "Hours from the start of the model, separated by commas. Each outage is the mean over these. Empty: 0, 6, 12 "
        "and 18, or hours spread over the whole cycle if the model's days differ.",
    )
    recovery_h: float = _number(
        24.0, "Recovery (h)", "How long an outage is followed after its repair, while the tanks fill again.", 0, 240
    )
    off_pressure: float = _number(
        3.0, "Pressure that counts as no water (m)", "At or under this many metres, a customer is without water."
    )
    long_h: float = _number(
        3.0, "Long interruption (h)", "An interruption of at least this many hours counts toward MINUTES_LOST_LONG."
    )

    # Isolation valves
    valve_snap_m: float = _number(
        1.0,
        "Reach of an isolation valve (m)",
        "A valve belongs to the nearest pipe within this many metres, or joins two pipes that stop this near it. "
        "SNAP_M counts if it is larger.",
        0,
        1000,
    )
    model_valves: int = _choice(
        "Model valves that bound segments",
        "Which control valves, of an EPANET file or a layer, are also isolation valves. Most models use TCVs.",
        "None",
        "Its TCVs",
        "All",
    )

    # Saving time
    precision: float = _number(
        0.01,
        "Precision of FDQ (0 to 1)",
        "Using each pipe's break rate, the days stop once the rest of RUNS would move no junction's FDQ or FDD by "
        "this much, nor its FDV by a tenth of it. 0: simulate them all.",
        0,
        1,
    )
    cache: str = _text(
        "",
        "Cache folder",
        "Hydraulic results are kept here, so that a run with other rates, costs or budgets takes seconds. Empty: in "
        "QGIS a folder of the profile, in Python none.",
        "folder",
    )
    cache_mb: int = _integer(
        500, "Size of the cache (MB)", "Beyond this, what was used longest ago is removed. 0: use no cache."
    )

    # One shut-off, or one junction
    pipe: str = _text("", "Broken pipe (id)", "The pipe that breaks. Of one that valves part, its longest part.")
    failed_valves: str = _list(
        "",
        "Stuck valves (ids)",
        "Isolation valves that cannot be closed, separated by commas. The shut-off grows. If several valves share an "
        "id, it means the one at the edge of the shut-off.",
    )
    start_hour: float = _number(
        6.0, "Hour of the break (h)", "Hours from the start of the model at which the pipe is shut off.", 0, 168
    )
    junction: str = _text("", "Junction (id)", "The junction whose minutes without water are traced to the pipes.")

    # Showing results
    units: int = _choice(
        "Units shown",
        "The units of reports, sheets and legends. Fields, parameters and returned numbers stay metric.",
        "Metric",
        "US customary",
    )
    currency: str = _text("", "Currency", "A code or a sign, such as EUR, for the report. It converts nothing.")

    # A plan that can be built, and its budget
    site_cost: float = _number(
        0.0,
        "Cost of a site (money)",
        "Paid once for each connected stretch that is renewed in a year: permits, traffic, bringing the crew. It makes "
        "neighbours go together.",
    )
    only_paying: bool = _flag(
        False,
        "Only jobs that pay",
        "Leave the rest of the budget unspent, rather than on jobs that avoid less than they cost.",
    )
    budgets: str = _list(
        "",
        "Yearly budgets to compare (money)",
        "Amounts separated by commas, without marks between the thousands. Doing nothing is always added. Empty: from "
        "half to four times the budget that holds the breaks steady.",
    )
    horizon_years: int = _integer(30, "Years of the outlook", "How far each budget is followed.", 2, 100)

    # Valves that fail, and valves to add
    valve_failure: float = _number(
        0.0,
        "Probability that a valve sticks (0 to 1)",
        "For isolation valves without p_close. Where one fails to close, the shut-off grows to the next segment.",
        0,
        1,
    )
    new_valves: int = _integer(
        10, "New valves (count)", "The most isolation valves to add. 0: only rank the existing ones.", 0, 500
    )
    aim: int = _choice(
        "Aim of the new valves",
        "What they are to make smallest. Those that cannot shrink the worst shut-off go where they cut risk.",
        "Risk",
        "The worst shut-off",
    )
    valve_cost: float = _number(
        5000.0,
        "Cost of a new valve (money)",
        "Fitted. It sets the valves beside renewal for the same money. The default is an assumption.",
    )

    def __post_init__(self) -> None:
        for name, spec in SPECS.items():
            value = getattr(self, name)
            is_left_out = isinstance(value, _Unset) or (value is None and DEFAULTS[name] is None)
            if not is_left_out:
                object.__setattr__(self, name, checked(name, spec, value))
        own_start_hours(self.start_hours)
        if self.required_pressure - self.minimum_pressure < 0.1:
            raise InputError("REQUIRED_PRESSURE must be at least 0.1 m above MINIMUM_PRESSURE.")


SPECS: dict[str, Spec] = {field.name: field.metadata["spec"] for field in dataclasses.fields(Settings)}
DEFAULTS: dict[str, Any] = {field.name: field.default for field in dataclasses.fields(Settings)}


def settle(settings: Settings | None, changes: Mapping[str, Any]) -> Settings:
    """The settings of a call that takes a `Settings`, keywords, or both."""
    unknown = sorted(set(changes) - set(SPECS))
    if unknown:
        raise InputError(f"There is no setting named {unknown[0]!r}.")
    if settings and not isinstance(settings, Settings):
        raise InputError("`settings` must be a Settings. Give single settings as keywords.")
    return dataclasses.replace(settings or Settings(), **changes)


def only(settings: Settings, names: Collection[str]) -> Settings:
    """With all others at their defaults. A job that holds no more than it reads is found again in the cache."""
    return Settings(**{name: getattr(settings, name) for name in names})


def with_failure_model(settings: Settings, given: Collection[str], default: Failures) -> Settings:
    """The settings with FAILURES at one of the two failure models. `given` are the names that the call set."""
    chosen: int = settings.failures
    if isinstance(chosen, _Unset):
        chosen = Failures.PAPER if set(given) & set(OF_THE_PAPER) else default
    if chosen == Failures.AUTOMATIC:
        changed = any(getattr(settings, name) != DEFAULTS[name] for name in OF_THE_PAPER)
        chosen = Failures.PAPER if changed else Failures.OWN_RATES
    return dataclasses.replace(settings, failures=chosen)
