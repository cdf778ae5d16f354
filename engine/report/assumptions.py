"""The assumptions and the settings of a result, in words, for the report and the map sheets."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from ..assumptions.resolving import assumptions_of
from ..catalogue.analyses import ANALYSES, READING, RUNNING
from ..catalogue.display import PRESSURE, amount, counted, estimated, given_flow, money, shown
from ..catalogue.messages.hydraulics import OUTAGES_SIMULATED
from ..catalogue.messages.planning.rates import RATES_AGED
from ..catalogue.rounding import in_full, rounded
from ..catalogue.settings.days import QUALITY_LIMITS
from ..catalogue.settings.planning import RateSource
from ..catalogue.settings.values import Spec, pairs_in
from ..results import Result
from ..settings import DEFAULTS, SPECS, Settings
from .plans.remedies_summary import remedies_premises


def repair_times(settings: Settings) -> str:
    """Say how long a repair takes, in one sentence."""
    hours = sorted(set(pairs_in(settings.repair_by_size).values())) or [settings.repair_h]
    span = f"{in_full(hours[0])} to {in_full(hours[-1])} h by diameter" if len(hours) > 1 else f"{in_full(hours[0])} h"
    on_average = " on average" if settings.repair_spread else ""
    return f"A repair takes {span}{on_average}, unless the pipe has a repair time of its own."


def _rests_on_breaks(result: Result) -> bool:
    """Whether the result uses the assumptions about breaks. The fire flow does so only with outages."""
    return result.analysis != "fire_flow" or result.settings.with_outages


def _is_in_force(result: Result, name: str) -> bool:
    """Whether a setting of the analysis counts in this run. A target has no budget, unless the user has set one."""
    settings = result.settings
    has_target = result.analysis == "reinforce" and settings.target_minutes is not None
    return name != "budget" or not has_target or name in settings.given


def _of_fire_test(result: Result) -> str:
    settings = result.settings
    hour = in_full(result.numbers["LOAD_HOUR"] or 0)
    pressure = amount(settings.fire_pressure, PRESSURE, settings.units, 3)
    flow = given_flow(settings.fire_flow, settings.units)
    return (
        f"The test is at hour {hour} of the model. The hydrant and every customer must keep {pressure} of pressure. A "
        f"hydrant needs {flow}, unless it has a needed flow of its own."
    )


def premises(result: Result) -> list[str]:
    """Return the assumptions that the result's method and settings bring, each as a short paragraph."""
    settings = result.settings
    fields = {name for values in result.values.values() for name in values}
    used = ANALYSES[result.analysis].settings
    criteria = (
        "it is at most {} h old",
        "its concentration is at most {} mg/l",
        "its concentration is at least {} mg/l",
    )
    limit = settings.quality_limit if settings.quality_limit is not None else QUALITY_LIMITS[settings.quality]
    over_time = any(note.name == OUTAGES_SIMULATED.name for note in result.notes)
    own_starts = f"these hours of the model: {settings.start_hours}"
    starts = own_starts if settings.start_hours else "several hours, spread over the model's day or its longer cycle"
    digits = 3 if settings.units else 4  # the default is 40 psi, or 28.12 m
    off, required, minimum = (
        amount(pressure, PRESSURE, settings.units, digits)
        for pressure in (settings.off_pressure, settings.required_pressure, settings.minimum_pressure)
    )
    has_breaks = _rests_on_breaks(result)
    has_pumps = len(result.frames.get("pumps", ())) > 0
    of_pumps = (
        f" A pump works {settings.pump_availability:.2%} of the time, and takes {in_full(settings.pump_repair_h)} h to "
        "repair."
    )

    is_fire_test = result.analysis == "fire_flow"
    sentences = [
        (is_fire_test, _of_fire_test(result) if is_fire_test else ""),
        (
            "pump_availability" in used and bool(result.frames),
            f"Pipes and equipment fail independently of each other. {repair_times(settings)}"
            + (of_pumps if has_pumps else ""),
        ),
        (
            "repair_h" in used and bool(result.frames) and has_breaks,
            "A break shuts off every pipe up to the nearest valves that work."
            if "isolation_valves" in result.rows_in_service
            else "A break shuts off only its own pipe, as if every pipe had a valve at both ends. Real shut-offs are "
            "larger.",
        ),
        (
            over_time,
            f"Each outage is simulated for up to {in_full(settings.recovery_h)} h after its repair. The result is the "
            f"average for outages that start at {starts}.",
        ),
        (
            over_time and settings.repair_spread > 0,
            "The repair time varies from break to break. One long repair is simulated, and each hour counts by the "
            "chance that a repair lasts that long. In our benchmarks, the error in the risk was a few percent.",
        ),
        (
            ("off_min" in fields or result.analysis == "reinforce") and over_time,
            f"A customer is without water when the pressure is {off} or less. An interruption counts as long if it "
            f"lasts {in_full(settings.long_h)} h or more.",
        ),
        (
            "mission_years" in used and settings.mission_years is not None,
            "Each pipe counts by the chance that it does not break within "
            f"{estimated(settings.mission_years or 0, 'year', 6)}.",
        ),
        (
            bool(fields & {"nsr", "fdv", "ori"}) or over_time or bool({"tradeoff", "shortfall"} & {*result.tables}),
            f"A junction gets all of its demand at {required} of pressure, and nothing at {minimum}, unless it has "
            "limits of its own.",
        ),
        (
            "fdv" in fields and not settings.failures,
            f"FDV, FDD and FDQ do not use the break rates. They assume that {in_full(settings.p_failure * 100)}% of "
            f"days have one failure, which lasts up to {settings.max_repair_h} h. The random seed is {settings.seed}.",
        ),
        (
            "fdv" in fields and bool(settings.failures),
            "FDV, FDD and FDQ use the failure rate and the repair time of each pipe and each piece of equipment. The "
            f"random seed is {settings.seed}.",
        ),
        (
            "fdq" in fields or result.numbers.get("FDQ_BEFORE") is not None,
            f"FDQ counts water as good if {criteria[settings.quality].format(in_full(limit))}. It may miss that limit "
            f"by {settings.quality_factor:.0%}.",
        ),
    ]
    return [*(sentence for applies, sentence in sentences if applies), *_of_money(result)]


def _of_money(result: Result) -> list[str]:
    settings = result.settings
    if result.analysis == "reinforce":
        return remedies_premises(result)
    if "discount" not in ANALYSES[result.analysis].settings:
        return []
    budget, water, repair, site = (
        money(value, settings.currency, 6)
        for value in (settings.budget, settings.water_value, settings.repair_cost, settings.site_cost)
    )
    by_gallons = money(1000 * settings.water_value / shown("m³", settings.units).factor, settings.currency)
    years = counted(settings.years, "year")
    of_plan = f"The budget is {budget} a year for {years}."
    of_outlook = (
        f"For the first {years}, each budget follows its renewal plan. Each later year renews the pipes that then "
        "give the most benefit for their cost, and no pipe is renewed twice. Prices, demands and the layout of the "
        "network do not change."
    )
    gallon_price = f" ({by_gallons} per 1,000 gal)" if settings.units else ""
    prices = (
        f"Water that is not delivered is valued at {water} per m³{gallon_price}, times the customer's weight. A repair "
        f"costs {repair}."
    )
    if result.numbers.get("LEAK_SAVED"):
        prices += f" Leaked water is valued at {money(settings.leak_value, settings.currency, 6)} per m³."
    if settings.site_cost:
        prices += f" Each work site costs {site}."
    new_rate = amount(settings.new_rate, "per km and year", settings.units, 3)
    not_aged = (
        "The pipes' break rates are used for the first year as they are. They are not adjusted to the start year."
    )
    benefit_years = counted(settings.years_of_benefit, "year")
    return [
        of_plan if result.analysis == "renewal_plan" else of_outlook,
        prices,
        *([] if any(note.name == RATES_AGED.name for note in result.notes) else [not_aged]),
        f"A pipe's break rate grows by {rounded(settings.ageing, 3)}% a year, unless the pipe has an ageing rate of "
        f"its own. A new pipe starts with a break rate of {new_rate}.",
        f"Benefits are counted for {benefit_years}. They are discounted to today's money at "
        f"{in_full(settings.discount)}% a year.",
    ]


def _value_text(spec: Spec, value: Any) -> str:
    if spec.kind == "table":
        return "; ".join(map(", ".join, value))
    if spec.kind == "choice":
        return f"{value}: {spec.options[value]}"
    if value in (None, ""):
        return "empty"
    if spec.kind == "file":
        return Path(value).name  # its folder may say more than the reader should know
    if isinstance(value, bool):
        return "yes" if value else "no"
    return in_full(value) if spec.kind == "number" else str(value)


def _in_units(result: Result, name: str, value: Any) -> tuple[str, str]:
    """Return the label and the value of an assumption. A pressure or a rate is in the units that are shown."""
    spec = SPECS[name]
    label, units = ANALYSES[result.analysis].label(name.upper(), spec.label), result.settings.units
    words, _, unit = label.removesuffix(")").partition(" (")
    if unit in ("m", "per km and year") and isinstance(value, float):
        return words, amount(value, PRESSURE if unit == "m" else unit, units, 3 if units else 4)
    return label if unit != "m" else words, _value_text(spec, value)


def assumptions_used(result: Result) -> list[tuple[str, str, str, str]]:
    """Return the label, the value and the source of each assumption that the analysis reads, and who set it."""
    used = ANALYSES[result.analysis].settings
    if not _rests_on_breaks(result):
        return []
    if "rate_source" in used and (result.settings.rate_source != RateSource.ASSUMPTIONS or "MATCHED" in result.numbers):
        return []
    return [
        (*_in_units(result, name, value), source, "you" if is_own else "preset")
        for name, value, source, is_own in assumptions_of(result.settings)
        if name in used and _is_in_force(result, name)
    ]


def settings_used(result: Result) -> list[tuple[str, str, str]]:
    """Return the label, the value and the parameter id of every setting that affects the numbers."""
    values = vars(result.settings)
    of_analysis = [name for name in ANALYSES[result.analysis].settings if name not in RUNNING]
    of_reading = [name for name in READING if name == "snap_m" or values[name] != DEFAULTS[name]]
    label = ANALYSES[result.analysis].label
    return [
        (label(name.upper(), SPECS[name].label), _value_text(SPECS[name], values[name]), name.upper())
        for name in of_analysis + of_reading
        if _is_in_force(result, name)
    ]
