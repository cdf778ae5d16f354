"""The public `Settings`, which joins the groups in `catalogue/settings`."""

from __future__ import annotations

import dataclasses
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Union

from .catalogue.messages.running import NO_SUCH_SETTING, NOT_SETTINGS, PRESSURE_SETTINGS_TOO_CLOSE
from .catalogue.settings.days import OF_THE_PAPER, DaySettings, Failures, RandomDemandSettings
from .catalogue.settings.declaring import Unset
from .catalogue.settings.general import RunSettings, SurfaceSettings
from .catalogue.settings.hydraulics import CauseSettings, ShutOffSettings, SupplySettings
from .catalogue.settings.planning import BreakRecordSettings, OutlookSettings, ValvePlanSettings
from .catalogue.settings.reading import CheckSettings
from .catalogue.settings.structure import CapacitySettings, CutSettings, GraphSettings, TerminalSettings
from .catalogue.settings.values import Spec, checked, own_start_hours
from .errors import InputError

SettingValue = Union[float, str, Sequence[Any], None]  # a whole number or a flag passes as a float

# Releases 0.1 and 0.2 let a script give their settings by position, in this order. Later ones are given by name.
_BY_POSITION = """
    snap_m source_snap_m diameter_unit length_unit flow_unit headloss encoding total_demand near_m break_rate
    repair_h mission_years pump_availability tanks_are_sources direction terminals all_nodes required_pressure
    minimum_pressure hour weighting shortcuts runs p_failure share_pump share_pipe share_source max_repair_h
    failures demand_noise demand_factor quality quality_limit quality_factor source_quality source_low source_high
    warm_up_days repair_hours days steps demand_cov hpi_node hpi_network daily_curve double_failures effort target
    max_order capacity_factor gradient time_budget corridor_m cell_m from_year to_year test_years break_snap_m
    rate_source rate_ageing budget years start_year water_value repair_cost ageing new_rate benefit_years discount
    job_length_m must_do excluded seed workers scheduler checkpoint consequence start_hours recovery_h off_pressure
    long_h valve_snap_m model_valves precision cache cache_mb pipe failed_valves start_hour junction units currency
    site_cost only_paying budgets horizon_years valve_failure new_valves aim valve_cost
"""
if TYPE_CHECKING:
    _Positions = object
else:  # a dataclass takes the order of its fields from its last base
    _Positions = dataclasses.make_dataclass("_Positions", _BY_POSITION.split(), frozen=True)


@dataclass(frozen=True)
class Settings(
    CheckSettings,
    GraphSettings,
    TerminalSettings,
    CutSettings,
    CapacitySettings,
    SupplySettings,
    ShutOffSettings,
    CauseSettings,
    DaySettings,
    RandomDemandSettings,
    BreakRecordSettings,
    OutlookSettings,
    ValvePlanSettings,
    SurfaceSettings,
    RunSettings,
    _Positions,
):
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

    def __post_init__(self) -> None:
        for name, spec in SPECS.items():
            value = getattr(self, name)
            is_left_out = isinstance(value, Unset) or (value is None and DEFAULTS[name] is None)
            if not is_left_out:
                object.__setattr__(self, name, checked(name, spec, value))
        own_start_hours(self.start_hours)
        if self.required_pressure - self.minimum_pressure < 0.1:
            raise InputError(PRESSURE_SETTINGS_TOO_CLOSE())


SPECS: dict[str, Spec] = {field.name: field.metadata["spec"] for field in dataclasses.fields(Settings)}
DEFAULTS: dict[str, Any] = {field.name: field.default for field in dataclasses.fields(Settings)}


def settle(settings: Settings | None, changes: Mapping[str, Any]) -> Settings:
    """Return the settings for a call that takes a `Settings`, keywords, or both."""
    unknown = sorted(set(changes) - set(SPECS))
    if unknown:
        raise InputError(NO_SUCH_SETTING(name=unknown[0]))
    if settings and not isinstance(settings, Settings):
        raise InputError(NOT_SETTINGS())
    return dataclasses.replace(settings or Settings(), **changes)


def with_failure_model(settings: Settings, given: Collection[str], default: Failures) -> Settings:
    """Return the settings with FAILURES set to one of the two failure models.

    `given` are the names of the settings that the call set.
    """
    chosen: int = settings.failures
    if isinstance(chosen, Unset):
        chosen = Failures.PAPER if set(given) & set(OF_THE_PAPER) else default
    if chosen == Failures.AUTOMATIC:
        changed = any(getattr(settings, name) != DEFAULTS[name] for name in OF_THE_PAPER)
        chosen = Failures.PAPER if changed else Failures.OWN_RATES
    return dataclasses.replace(settings, failures=chosen)
