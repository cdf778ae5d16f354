"""The public `Settings`, which joins the groups in `catalogue/settings`."""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar, Union

from .catalogue.default_tables import UNIT_COSTS
from .catalogue.messages.running import NO_SUCH_SETTING, NOT_SETTINGS, PRESSURE_SETTINGS_TOO_CLOSE
from .catalogue.presets import ASSUMPTIONS, Assumption
from .catalogue.settings.days import OF_THE_PAPER, DaySettings, Failures, RandomDemandSettings
from .catalogue.settings.declaring import Unset
from .catalogue.settings.general import PresetSettings, RunSettings, SurfaceSettings
from .catalogue.settings.hydraulics import CauseSettings, EventSettings, SupplySettings
from .catalogue.settings.planning import (
    BreakRecordSettings,
    CalibrationSettings,
    JobSheetSettings,
    OutlookSettings,
    RemedySettings,
)
from .catalogue.settings.reading import CheckSettings
from .catalogue.settings.structure import CapacitySettings, CutSettings, GraphSettings, TerminalSettings
from .catalogue.settings.values import Spec, check_table, checked, own_start_hours, pairs_text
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


_Class = TypeVar("_Class", bound=type)


def _noting_what_is_given(settings_class: _Class) -> _Class:
    """Make a class keep the names of the assumptions that it was given. A default that is given overrides a preset."""
    initialise: Callable[..., None] = vars(settings_class)["__init__"]

    @functools.wraps(initialise)
    def noting(self: Settings, *by_position: Any, **by_name: Any) -> None:
        named = (*_BY_POSITION.split()[: len(by_position)], *by_name)
        by_name.setdefault("given", tuple(name for name in ASSUMPTIONS if name in named))
        initialise(self, *by_position, **by_name)

    settings_class.__init__ = noting  # type: ignore[misc]
    return settings_class


@_noting_what_is_given
@dataclass(frozen=True)
class Settings(
    PresetSettings,
    CheckSettings,
    GraphSettings,
    TerminalSettings,
    CutSettings,
    CapacitySettings,
    SupplySettings,
    EventSettings,
    CauseSettings,
    DaySettings,
    RandomDemandSettings,
    BreakRecordSettings,
    CalibrationSettings,
    JobSheetSettings,
    OutlookSettings,
    RemedySettings,
    SurfaceSettings,
    RunSettings,
    _Positions,
):
    """The settings of every analysis; each reads those that concern it.

    A setting is the Processing parameter of the same name in lower case. A choice is given by its position.
    A flag also takes "true" and "false", and a setting of several ids or hours also takes a list.
    Keywords to an analysis change the `Settings` that it is given. The analysis takes each assumption that neither
    of them sets from the file `assumptions`, or else from the `preset`.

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

    # These two are no settings: the assumptions that the caller has set, and those of the preset and the file.
    given: tuple[str, ...] = dataclasses.field(default=(), repr=False, compare=False)
    basis: tuple[Assumption, ...] = dataclasses.field(default=(), repr=False, compare=False)

    def __post_init__(self) -> None:
        for name, spec in SPECS.items():
            value = getattr(self, name)
            is_left_out = isinstance(value, Unset) or (value is None and DEFAULTS[name] is None)
            if not is_left_out:
                object.__setattr__(self, name, checked(name, spec, value))
        own_start_hours(self.start_hours)
        if self.required_pressure - self.minimum_pressure < 0.1:
            raise InputError(PRESSURE_SETTINGS_TOO_CLOSE())


_FIELDS = [field for field in dataclasses.fields(Settings) if field.metadata]
SPECS: dict[str, Spec] = {field.name: field.metadata["spec"] for field in _FIELDS}
DEFAULTS: dict[str, Any] = {field.name: field.default for field in _FIELDS}


def settle(settings: Settings | None, changes: Mapping[str, Any]) -> Settings:
    """Return the settings for a call that takes a `Settings`, keywords, or both."""
    unknown = sorted(set(changes) - set(SPECS))
    if unknown:
        raise InputError(NO_SUCH_SETTING(name=unknown[0]))
    if settings and not isinstance(settings, Settings):
        raise InputError(NOT_SETTINGS())
    settings = settings or Settings()
    given = tuple(name for name in ASSUMPTIONS if name in settings.given or name in changes)
    return dataclasses.replace(settings, **changes, given=given)


def with_unit_costs(changes: Mapping[str, SettingValue], unit_costs: Mapping[float, float]) -> dict[str, SettingValue]:
    """Return the changes of a call, with its argument `unit_costs` among them unless that was left out."""
    if unit_costs is UNIT_COSTS:
        return dict(changes)
    check_table("UNIT_COSTS", unit_costs, by_size=True)
    return {**changes, "unit_costs": pairs_text(unit_costs)}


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
