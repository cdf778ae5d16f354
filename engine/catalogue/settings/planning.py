"""The settings of the decisions: break rates, renewal, the budget outlook, new valves and other works."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum
from typing import cast

from ..default_tables import PUMP_COSTS, STORAGE_COSTS, UNIT_COSTS
from .declaring import choice, flag, integer, number, price_list, several, text_list
from .general import DisplaySettings, SearchSettings, SeedSettings
from .hydraulics import OutageSettings
from .reading import ReadingSettings


class RateSource(IntEnum):
    BY_DIAMETER = 0
    OWN_TABLE = 1
    BARFUSS = 2
    ASSUMPTIONS = 3


# The kinds of remedy. Their order is that of the options of REMEDIES.
REMEDIES = LINK, TWIN, STORAGE, STANDBY, VALVE, RENEWAL = ("link", "twin", "storage", "standby", "valve", "renewal")


class Aim(IntEnum):
    RISK = 0
    WORST = 1


@dataclass(frozen=True)
class BreakRecordSettings(ReadingSettings):
    """The settings for fitting break rates to records, or for assuming them without records."""

    from_year: int | None = integer(
        None,
        "First year of complete records",
        "Breaks before this year are left out. If empty, the year is found from the dates of the records.",
        1800,
        2200,
    )
    to_year: int | None = integer(
        None,
        "Last year of records",
        "Breaks after this year are left out. If empty, the year is found from the dates of the records. A few dates "
        "that lie far after the others are ignored.",
        1800,
        2200,
    )
    test_years: int = integer(
        5,
        "Years held back for the back-test",
        "To test the rates, they are also fitted without this many of the latest years, and then compared with the "
        "breaks of those years. Enter 0 to skip this test.",
        0,
        50,
    )
    break_snap_m: float = number(
        20.0,
        "Snapping distance for breaks (m)",
        "A break record without a pipe id belongs to the nearest pipe within this distance.",
    )
    rate_source: int = choice(
        "Rates without records",
        "Where the break rates come from if you give no break records. Your own table is “Rates by material”.",
        "By diameter (Gargano and Pianese 2000)",
        "From the table by material",
        "By material, as surveyed in North America (Barfuss 2023)",
        "From the assumptions, as in the other analyses",
    )
    rate_ageing: float = number(
        0.0,
        "Ageing without records (% a year)",
        "This is used only without break records. A pipe's rate is raised by this percentage for each year by which "
        "it is older than the average pipe, and lowered if it is younger.",
        0,
        20,
    )


@dataclass(frozen=True)
class CalibrationSettings:
    """What is known of the recorded interruptions, beside their log."""

    recorded_minutes: float | None = number(
        None,
        "Recorded minutes a customer and year",
        "Your own figure for the minutes without water, if you have no log. It is compared with ours, and nothing is "
        "fitted to it.",
    )
    log_customers: float | None = number(
        None,
        "Customers that the log covers",
        "The number of customers in the whole area of the log. Enter it if that area is larger than the network, or if "
        "the network has no customers. If empty, the network's customers are used.",
        1,
    )


@dataclass(frozen=True)
class RenewalSettings(OutageSettings, SearchSettings, SeedSettings, DisplaySettings):
    """The budget, the prices and the rules of a renewal plan."""

    budget: float = number(
        1_000_000.0,
        "Budget a year (money)",
        "The money that can be spent on renewal in each year. Use the same currency as in “Renewal costs”.",
    )
    years: int = integer(
        5,
        "Years of the plan",
        "The number of years that the renewal plan covers. Each year has the same budget.",
        1,
        100,
    )
    start_year: int | None = integer(
        None,
        "Year to assess, or first year of the plan",
        "Break rates that are fitted to “Break records” are aged to this calendar year. If empty, they are those of "
        "the year after the records, and the years of a plan are numbered from 1.",
        1,
        2200,
    )
    unit_costs: str = price_list(
        UNIT_COSTS,
        "Renewal costs",
        "The cost of renewing one metre of pipe, for each diameter in mm. Diameters in between are interpolated. A "
        "pipe's own field renew_cost overrides this. The defaults are assumptions, so enter your own.",
        "Diameter (mm)",
        "Cost per metre",
    )
    water_value: float = number(
        200.0,
        "Cost of undelivered water (money per m³)",
        "What you would pay to avoid one cubic metre of undelivered water. It is multiplied by each customer's "
        "weight. The default is an assumption, so enter your own value.",
    )
    leak_value: float = number(
        0.5,
        "Cost of leaked water (money per m³)",
        "What it costs you to produce and pump one cubic metre. It is used for the pipes that have their yearly "
        "leakage in the field leak_m3y. The default is an assumption, so enter your own value.",
    )
    repair_cost: float = number(
        5000.0,
        "Cost of a repair (money)",
        "The cost of repairing one break. A pipe's own field break_cost overrides this. The default is an assumption, "
        "so enter your own value.",
    )
    ageing: float = number(
        2.0,
        "Ageing (% a year)",
        "How fast a break rate grows. It applies to new pipes, and to pipes that have no value in the field "
        "'ageing'. The default is an assumption. “Fit break rates” gives the value for your network.",
        -20,
        20,
    )
    new_rate: float = number(
        0.02,
        "Break rate of a new pipe (per km and year)",
        "The break rate of a pipe just after its renewal. The default is an assumption. “Fit break rates” gives the "
        "value for your network.",
    )
    benefit_years: int = integer(
        30,
        "Years over which benefits count",
        "The breaks that a renewal avoids are counted for this many years from the start of the plan. If the plan is "
        "longer, its length is used.",
        1,
        200,
    )
    discount: float = number(
        3.0,
        "Discount rate (% a year)",
        "A benefit counts this much less for each year that it lies in the future. The default is an assumption, so "
        "enter your own value.",
        0,
        100,
    )
    job_length_m: float = number(
        100.0,
        "Shortest job (m)",
        "Neighbouring pipes are joined into one job until it has this length. A job that is shorter says why. Enter 0 "
        "to make each pipe a job of its own.",
    )
    must_do: str = text_list(
        "",
        "Pipes that must be renewed (ids)",
        "The ids of pipes that the plan must include, separated by commas. You can also write the word 'must' in "
        "a pipe's field 'renew'.",
    )
    excluded: str = text_list(
        "",
        "Pipes that must not be renewed (ids)",
        "The ids of pipes that the plan must leave out, separated by commas. You can also write the word 'never' "
        "in a pipe's field 'renew'.",
    )
    site_cost: float = number(
        0.0,
        "Fixed cost of a work site (money)",
        "The fixed cost of one work site, such as permits, traffic control and bringing the crew. A site is a "
        "connected stretch of pipes that is renewed in one year. With this cost, the plan renews neighbouring pipes "
        "together.",
    )
    only_paying: bool = flag(
        False,
        "Only jobs that pay",
        "Plan only the jobs that save more than they cost, even if part of the budget is then not spent.",
    )
    only_due: bool = flag(
        False,
        "Only jobs that are due",
        "Plan no job before the year in which it is due, even if part of the budget is then not spent.",
    )
    lof_bounds: str = text_list(
        "0.03, 0.1, 0.3, 1",
        "Bounds of the likelihood classes (breaks per km and year)",
        "The four break rates at which the classes 2, 3, 4 and 5 begin, separated by commas.",
    )
    cof_bounds: str = text_list(
        "",
        "Bounds of the consequence classes (money)",
        "The four costs of one break at which the classes 2, 3, 4 and 5 begin, separated by commas. If empty, they "
        "are 1.5, 3, 10 and 30 times “Cost of a repair”.",
    )
    plan_services: bool = flag(
        False,
        "Also plan services",
        "Also renew services, hydrant leads and drains. Otherwise only mains are renewed, apart from the pipes that "
        "must be renewed.",
    )

    @property
    def first_year(self) -> int:
        """The name of the plan's first year, which is 1 without START_YEAR."""
        return self.start_year or 1

    @property
    def years_of_benefit(self) -> int:
        """The years over which benefits are counted. They cover at least the whole plan."""
        return max(self.benefit_years, self.years)


@dataclass(frozen=True)
class JobSheetSettings:
    """The jobs that get a sheet."""

    year: int | None = integer(
        None, "Year of the jobs", "Only the jobs of this year get a sheet. If empty, all of them do.", 1, 2400
    )


@dataclass(frozen=True)
class OutlookSettings(RenewalSettings):
    """The budgets that are compared, and for how long."""

    budgets: str = text_list(
        "",
        "Yearly budgets to compare (money)",
        "Enter amounts separated by commas, without thousands separators, such as 250000, 500000. A budget of 0 is "
        "always added. If empty, they range from half to four times the budget that keeps the breaks at today's "
        "number.",
    )
    horizon_years: int = integer(
        30, "Years of the outlook", "The number of years for which each budget is followed.", 2, 100
    )


@dataclass(frozen=True)
class ValvePlanSettings(RenewalSettings, ReadingSettings):
    """The number and the aim of new isolation valves. The renewal settings serve to compare them with renewal."""

    new_valves: int = integer(
        10,
        "Number of new valves",
        "The largest number of isolation valves to add. Enter 0 if you only want to rank the existing valves.",
        0,
        500,
    )
    aim: int = choice(
        "Aim of the new valves",
        "What the new valves should reduce: the risk, which is the water lost in a year, or the demand that the worst "
        "shut-off cuts off. Valves that cannot reduce the worst shut-off are placed to reduce the risk.",
        "Risk",
        "The worst shut-off",
    )
    valve_cost: float = number(
        5000.0,
        "Cost of a new valve (money)",
        "The cost of one valve, including its installation. The default is an assumption, so enter your own value.",
    )


def _life(years: float, of_what: str) -> float:
    label = f"Life of {of_what} (years)"
    text = f"The price of {of_what} is spread over this many years, with interest. The default is an assumption."
    return cast(float, number(years, label, text, 1, 500))


@dataclass(frozen=True)
class RemedySettings(ValvePlanSettings):
    """The aim, the kinds, the prices and the lives of the works that cut the minutes without water."""

    target_minutes: float | None = number(
        None,
        "Target (minutes a customer and year)",
        "The minutes without water that you want to get down to. The cheapest works that reach them are chosen. If "
        "empty, the works that save the most minutes for the budget are chosen.",
    )
    remedies: str = several(
        REMEDIES,
        "Kinds of work to propose",
        "The kinds of work that Mainstay proposes by itself. Your own proposals are always tried.",
        "Link mains",
        "Twins for single feeds",
        "More storage",
        "Standby pumps",
        "New valves",
        "Renewal",
    )
    link_m: float = number(
        200.0, "Longest link main (m)", "A link main is proposed only between mains that are at most this far apart."
    )
    storage_costs: str = price_list(
        STORAGE_COSTS,
        "Storage costs",
        "The price of new storage, for each volume in m³. Volumes in between are interpolated. The defaults are "
        "assumptions, so enter your own.",
        "Volume (m³)",
        "Price",
    )
    pump_costs: str = price_list(
        PUMP_COSTS,
        "Standby pump costs",
        "The price of an installed standby pump, for each flow in l/s. Flows in between are interpolated. The defaults "
        "are assumptions, so enter your own.",
        "Flow (l/s)",
        "Price",
    )
    pipe_life: float = _life(80.0, "a new main")
    valve_life: float = _life(40.0, "a new valve")
    storage_life: float = _life(60.0, "new storage")
    pump_life: float = _life(20.0, "a new pump")
