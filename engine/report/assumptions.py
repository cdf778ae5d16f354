"""What a result assumes, in words, for the report and the map sheets."""

from __future__ import annotations

from typing import Any

from ..catalogue.analyses import ANALYSES, READING, RUNNING
from ..catalogue.display import PRESSURE, amount, money, shown
from ..catalogue.messages.hydraulics import OUTAGES_SIMULATED
from ..catalogue.settings.days import QUALITY_LIMITS
from ..catalogue.settings.values import Spec
from ..results import Result
from ..settings import DEFAULTS, SPECS


def premises(result: Result) -> list[str]:
    settings = result.settings
    fields = {name for values in result.values.values() for name in values}
    used = ANALYSES[result.analysis].settings
    criteria = (
        "water age of at most {} h",
        "a concentration of at most {} mg/l",
        "a concentration of at least {} mg/l",
    )
    limit = settings.quality_limit if settings.quality_limit is not None else QUALITY_LIMITS[settings.quality]
    over_time = any(note.name == OUTAGES_SIMULATED.name for note in result.notes)
    own_starts = f"hour {settings.start_hours} of the model"
    starts = own_starts if settings.start_hours else "hours that are spread over the model's day, or its longer cycle"
    digits = 3 if settings.units else 4  # the default is 40 psi, or 28.12 m
    off, required, minimum = (
        amount(pressure, PRESSURE, settings.units, digits)
        for pressure in (settings.off_pressure, settings.required_pressure, settings.minimum_pressure)
    )

    sentences = [
        (
            "pump_availability" in used,
            "Components fail independently. Where the data give no value, a pipe is repaired in "
            f"{settings.repair_h:g} h and a pump is available {settings.pump_availability:.2%} of the time.",
        ),
        (
            "repair_h" in used,
            "A break shuts every pipe up to the nearest working valves."
            if "isolation_valves" in result.frames
            else "A break takes out its own pipe only, as if each had a valve at both ends. Real shut-offs are larger.",
        ),
        (
            over_time,
            f"Each outage starts in turn at {starts}, and is followed for {settings.recovery_h:g} h after its repair.",
        ),
        (
            "off_min" in fields and over_time,
            f"A customer is without water at or under {off} of pressure. An interruption is "
            f"long from {settings.long_h:g} h.",
        ),
        (
            "mission_years" in used and settings.mission_years is not None,
            f"Probabilities are of no break within {settings.mission_years} years.",
        ),
        (
            bool(fields & {"nsr", "fdv", "ori"}) or over_time or bool({"tradeoff", "shortfall"} & {*result.tables}),
            f"A junction gets its whole demand at {required} of pressure and none at {minimum}, unless it has limits "
            "of its own.",
        ),
        (
            "fdv" in fields and not settings.failures,
            f"For FDV, FDD and FDQ, {settings.p_failure * 100:g}% of days have one failure of up to "
            f"{settings.max_repair_h} h, whatever the break rates. Seed {settings.seed}.",
        ),
        (
            "fdv" in fields and bool(settings.failures),
            f"For FDV, FDD and FDQ, each component fails by its own rate and repair time. Seed {settings.seed}.",
        ),
        (
            "fdq" in fields,
            f"FDQ asks for {criteria[settings.quality].format(f'{limit:g}')}, with a tolerance of "
            f"{settings.quality_factor:.0%}.",
        ),
    ]
    return [*(sentence for applies, sentence in sentences if applies), *_of_money(result)]


def _of_money(result: Result) -> list[str]:
    settings = result.settings
    if "discount" not in ANALYSES[result.analysis].settings:
        return []
    budget, water, repair, site = (
        money(value, settings.currency, 6)
        for value in (settings.budget, settings.water_value, settings.repair_cost, settings.site_cost)
    )
    by_gallons = money(1000 * settings.water_value / shown("m³", settings.units).factor, settings.currency)
    of_plan = f"The budget is {budget} a year for {settings.years} years."
    of_outlook = (
        f"The first {settings.years} years of a budget are its renewal plan. Each later year renews what then brings "
        "the most for its cost, and no pipe twice. Prices, demands and the network's layout stay as they are."
    )
    gallon_price = f" ({by_gallons} for 1,000 gal)" if settings.units else ""
    prices = f"Undelivered water counts {water} a m³{gallon_price}, times the customer's weight, and a repair {repair}."
    if settings.site_cost:
        prices += f" Each site costs {site}."
    return [
        of_plan if result.analysis == "renewal_plan" else of_outlook,
        prices,
        "The pipes' break rates are taken as those of the first year, whatever year they were fitted for.",
        f"Break rates without an ageing of their own grow by {settings.ageing:.3g}% a year, from "
        f"{amount(settings.new_rate, 'per km', settings.units, 3)} for a new pipe. Benefits count for "
        f"{max(settings.benefit_years, settings.years)} years, discounted at {settings.discount:g}%.",
    ]


def _value_text(spec: Spec, value: Any) -> str:
    if spec.options:
        return f"{value}: {spec.options[value]}"
    if value in (None, ""):
        return "empty"
    return f"{value:.12g}" if spec.kind == "number" else str(value)


def settings_used(result: Result) -> list[tuple[str, str, str]]:
    """(label, value, parameter) for every setting that bears on the numbers."""
    values = vars(result.settings)
    of_analysis = [name for name in ANALYSES[result.analysis].settings if name not in RUNNING]
    of_reading = [name for name in READING if name == "snap_m" or values[name] != DEFAULTS[name]]
    return [
        (SPECS[name].label, _value_text(SPECS[name], values[name]), name.upper()) for name in of_analysis + of_reading
    ]
