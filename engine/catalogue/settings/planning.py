"""The settings of the decisions: break rates, renewal, the budget outlook and new valves."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

from .declaring import choice, flag, integer, number, text_list
from .general import DisplaySettings, SearchSettings, SeedSettings
from .hydraulics import OutageSettings
from .reading import ReadingSettings


class RateSource(IntEnum):
    BY_DIAMETER = 0
    OWN_TABLE = 1
    BARFUSS = 2


class Aim(IntEnum):
    RISK = 0
    WORST = 1


@dataclass(frozen=True)
class BreakRecordSettings(ReadingSettings):
    """How break rates are fitted to records, or assumed without them."""

    from_year: int | None = integer(
        None,
        "First year of complete records",
        "Breaks before this calendar year are left out. Empty: where the records look complete.",
        1800,
        2200,
    )
    to_year: int | None = integer(
        None,
        "Last year of records",
        "Breaks after this calendar year are left out. Empty: where the records end, without stray dates.",
        1800,
        2200,
    )
    test_years: int = integer(
        5,
        "Years held back for the back-test",
        "The model is also fitted without this many last years, and scored on them. 0: no back-test.",
        0,
        50,
    )
    break_snap_m: float = number(
        20.0,
        "Reach of a break point (m)",
        "A break without a pipe id belongs to the nearest pipe within this many metres.",
    )
    rate_source: int = choice(
        "Rates without records",
        "Where rates come from when there are no break records.",
        "By diameter (Gargano and Pianese 2000)",
        "From the table by material",
        "By material, as surveyed in North America (Barfuss 2023)",
    )
    rate_ageing: float = number(
        0.0,
        "Ageing without records (% a year)",
        "Without records, a rate grows by this percentage for each year that the pipe is older than the network's "
        "mean.",
        0,
        20,
    )


@dataclass(frozen=True)
class RenewalSettings(OutageSettings, SearchSettings, SeedSettings, DisplaySettings):
    """The budget, the prices and the rules of a renewal plan."""

    budget: float = number(
        1_000_000.0, "Budget a year (money)", "What may be spent on renewal in each year, in the currency of the costs."
    )
    years: int = integer(5, "Years of the plan", "The number of yearly budgets.", 1, 100)
    start_year: int | None = integer(
        None,
        "First year of the plan",
        "The calendar year that plan_year counts from. Empty: the years are numbered from 1.",
        1,
        2200,
    )
    water_value: float = number(
        200.0,
        "Cost of undelivered water (money per m³)",
        "What a cubic metre not delivered to a customer of weight 1 is worth avoiding. The default is an assumption.",
    )
    repair_cost: float = number(
        5000.0,
        "Cost of a repair (money)",
        "The cost of mending one break, for pipes without break_cost. The default is an assumption.",
    )
    ageing: float = number(
        2.0,
        "Ageing (% a year)",
        "The yearly growth of the break rate of new pipes, and of those without a field ageing. Fit break rates "
        "returns your own; the default is an assumption.",
        -20,
        20,
    )
    new_rate: float = number(
        0.02,
        "Break rate of a new pipe (per km and year)",
        "Fit break rates returns your own; the default is an assumption.",
    )
    benefit_years: int = integer(
        30,
        "Years over which benefits count",
        "Counted from the start of the plan, and at least as long as the plan.",
        1,
        200,
    )
    discount: float = number(
        3.0,
        "Discount rate (% a year)",
        "Later benefits count for less by this percentage a year. The default is an assumption.",
        0,
        100,
    )
    job_length_m: float = number(
        100.0,
        "Shortest job (m)",
        "Neighbouring pipes are grouped until a job is this many metres long, if they are worth it. 0: each pipe is a "
        "job.",
    )
    must_do: str = text_list(
        "", "Pipes that must be renewed (ids)", "Pipe ids separated by commas; or write must in the pipe's renew field."
    )
    excluded: str = text_list(
        "",
        "Pipes that must not be renewed (ids)",
        "Pipe ids separated by commas; or write never in the pipe's renew field.",
    )
    site_cost: float = number(
        0.0,
        "Cost of a site (money)",
        "Paid once for each connected stretch that is renewed in a year: permits, traffic, bringing the crew. It makes "
        "neighbours go together.",
    )
    only_paying: bool = flag(
        False,
        "Only jobs that pay",
        "Leave the rest of the budget unspent, rather than on jobs that avoid less than they cost.",
    )


@dataclass(frozen=True)
class OutlookSettings(RenewalSettings):
    """The budgets that are compared, and for how long."""

    budgets: str = text_list(
        "",
        "Yearly budgets to compare (money)",
        "Amounts separated by commas, without marks between the thousands. Doing nothing is always added. Empty: from "
        "half to four times the budget that holds the breaks steady.",
    )
    horizon_years: int = integer(30, "Years of the outlook", "How far each budget is followed.", 2, 100)


@dataclass(frozen=True)
class ValvePlanSettings(RenewalSettings, ReadingSettings):
    """How many isolation valves are added, and with which aim. Their worth is set beside that of renewal."""

    new_valves: int = integer(
        10, "New valves (count)", "The most isolation valves to add. 0: only rank the existing ones.", 0, 500
    )
    aim: int = choice(
        "Aim of the new valves",
        "What they are to make smallest. Those that cannot shrink the worst shut-off go where they cut risk.",
        "Risk",
        "The worst shut-off",
    )
    valve_cost: float = number(
        5000.0,
        "Cost of a new valve (money)",
        "Fitted. It sets the valves beside renewal for the same money. The default is an assumption.",
    )
