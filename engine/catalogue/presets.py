"""The assumptions about outages and costs that a preset or a file can set, and the values of the presets."""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple, Union

from .default_tables import OTHER, SURVEYED_RATES

Value = Union[float, str, None]


class Preset(IntEnum):
    PAPERS = 0
    TYPICAL = 1


class Assumption(NamedTuple):
    """The value of one setting, and where it comes from."""

    name: str
    value: Value
    source: str
    is_own: bool = False  # the user has set it, in the call or in an assumptions file


_OURS = "Mainstay's assumption"
# The assumptions, in the order in which they are shown, with the source of each default. The defaults are the preset
# "The papers' values".
_OF_OUTAGES = {
    "repair_by_size": "Not used in the papers",
    "repair_h": _OURS,
    "repair_spread": "The papers use a fixed time",
    "shut_off_share": "The papers shut off every break",
    "backfeed_h": "The papers open no valve",
    "backfeed_rise_m": _OURS,
    "rate_by_material": "Not used in the papers",
    "break_rate": "By diameter, from Gargano and Pianese (2000)",
    "valve_failure": _OURS,
    "pump_availability": "Wagner et al. (1988)",
    "pump_repair_h": "Wagner et al. (1988)",
    "required_pressure": "40 psi, from Ostfeld et al. (2002)",
    "minimum_pressure": _OURS,
    "off_pressure": _OURS,
    "long_h": "As reported in England and Wales",
    "recovery_h": _OURS,
}
COSTS = (
    *("budget", "years", "currency", "unit_costs", "site_cost", "repair_cost", "water_value", "leak_value"),
    *("valve_cost", "discount", "benefit_years", "ageing", "new_rate", "job_length_m", "lof_bounds", "cof_bounds"),
    *("storage_costs", "pump_costs", "pipe_life", "valve_life", "storage_life", "pump_life"),
)
SOURCES_OF_DEFAULTS = {**_OF_OUTAGES, **dict.fromkeys(COSTS, _OURS)}
ASSUMPTIONS = tuple(SOURCES_OF_DEFAULTS)
# A table has priority over the single value for the same quantity. So whoever sets only the value drops the table.
TABLE_OVER = {"repair_h": "repair_by_size", "break_rate": "rate_by_material"}

_BY_MATERIAL = ", ".join(f"{material}: {rate}" for material, rate in SURVEYED_RATES.items() if material != OTHER)
_PUMPS = "Schultz and Parr (1981), for pump, motor and controls together"
TYPICAL = (
    Assumption("repair_by_size", "0: 8, 300: 16, 401: 24", "CARE-W's reliability model"),
    Assumption("repair_h", 8.0, "CARE-W's reliability model, for pipes under 300 mm"),
    Assumption("repair_spread", 0.5, "The records of Los Angeles, which give 0.48"),
    Assumption("shut_off_share", 1.0, _OURS),
    Assumption("backfeed_h", 3.0, _OURS),
    Assumption("rate_by_material", _BY_MATERIAL, "Barfuss (2023), a survey of North America"),
    Assumption("break_rate", SURVEYED_RATES[OTHER], "Barfuss (2023), the mean of all materials"),
    Assumption("pump_availability", 0.9995, _PUMPS),
    Assumption("pump_repair_h", 6.9, _PUMPS),
    Assumption("required_pressure", 14.06, "20 psi, the usual minimum in an emergency"),
)
