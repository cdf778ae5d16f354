"""How often each component fails, and for how long."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Indices, Texts, filled, with_blank
from ..catalogue.messages.assumptions import (
    LOW_CLOSING_PROBABILITIES,
    NARROW_PIPES,
    NO_DIAMETER_FOR_RATE,
    NO_RATE_OR_DIAMETER,
    RATES_BY_DIAMETER,
    RATES_BY_MATERIAL,
    RATES_FROM_SETTING,
    VALVE_FAILURE_UNUSED,
)
from ..catalogue.settings.structure import RateSettings
from ..catalogue.settings.values import pairs_in
from ..errors import InputError
from ..progress import Progress
from .attributes.materials import looked_up
from .model import JUNCTION, PIPE, PUMP, Network, Use
from .units import YEAR_HOURS

# Eq. 13 was fitted to mains, and grows without limit toward service pipes: 9 breaks per km and year at 20 mm.
SMALLEST_FITTED_MM = 100.0


def rate_by_diameter(diameter_mm: Floats) -> Floats:
    """Return the breaks per km and year for each diameter, by Gargano and Pianese (2000), eq. 13."""
    d = np.asarray(diameter_mm, float)
    return 16192.194 / d**3.26 + 118.015 / d**1.3131 + 183558.095 / d**3.5792 + 0.0261


def assumed_rates(diameter: Floats, rows: Indices, km: Floats, typical: float, progress: Progress) -> Floats:
    """Return break rates estimated from the diameters, which are in metres, and tell the user what that assumes.

    The arrays are over pipes or their pieces, and `rows` gives the feature of each. A pipe without a diameter takes the
    `typical` one. A message's share of the result is its share of these pipes' expected breaks.
    """
    unknown = np.isnan(diameter)
    millimetres = filled(diameter, typical) * 1000
    rate = rate_by_diameter(millimetres)
    breaks = rate * np.nan_to_num(km)
    is_narrow = millimetres < SMALLEST_FITTED_MM - 1e-9
    progress.tell(RATES_BY_DIAMETER(len(set(rows))))
    for message, which in ((NO_DIAMETER_FOR_RATE, unknown), (NARROW_PIPES, is_narrow)):
        if which.any():
            part = breaks[which].sum() / breaks.sum() if breaks.any() else which.mean()
            sizes = {"typical": typical * 1000, "limit": SMALLEST_FITTED_MM}
            progress.tell(message(len(set(rows[which])), share=part, features={"pipes": rows[which]}, **sizes))
    return rate


@dataclass(frozen=True)
class Rates:
    unavailability: Floats  # over the components: the long-run share of time out of service
    failure: Floats  # over the components, for the structural analyses: the same, or a break within the mission
    repair_h: Floats  # over the components
    break_rate: Floats  # over the links, per km and year; NaN but for pipes
    shut_off_share: Floats  # over the links: the share of its breaks that take it out of service


def rates_of_materials(materials: Texts, text: str) -> Floats:
    """Return the rate of each material from the text of RATE_BY_MATERIAL, or NaN if the material is not in it."""
    table = pairs_in(text)
    by_name = looked_up(materials, table)
    return np.array([by_name[name] for name in materials], float)


def _break_rates(network: Network, settings: RateSettings, progress: Progress) -> Floats:
    """Return each link's break rate.

    A pipe with neither a rate nor a `p_up` takes that of its material, or BREAK_RATE, or else a rate by diameter.
    """
    links = network.links
    pipe = links.kind == PIPE
    rate = links.break_rate.copy()
    has_none = pipe & network.present & np.isnan(rate) & np.isnan(links.p_up)
    rate[has_none] = rates_of_materials(links.material[has_none], settings.rate_by_material)
    lacking = has_none & np.isnan(rate)
    if count := links.feature_count(has_none & ~lacking):
        progress.tell(RATES_BY_MATERIAL(count))
    if not lacking.any():
        return rate
    if settings.break_rate is not None:
        progress.tell(RATES_FROM_SETTING(links.feature_count(lacking), rate=settings.break_rate))
        rate[lacking] = settings.break_rate
        return rate
    network.need(Use.DIAMETER)
    if np.isnan(links.diameter[pipe]).all():
        layer = network.frames["pipes"].attrs.get("name", "pipes") if network.frames else "pipes"
        raise InputError(NO_RATE_OR_DIAMETER(layer=layer, id=network.feature_id(np.flatnonzero(lacking)[0])))
    diameter = links.diameter[lacking]
    typical = float(np.nanmedian(links.diameter[pipe] if np.isnan(diameter).all() else diameter))
    rate[lacking] = assumed_rates(diameter, links.row[lacking], links.length[lacking] / 1000, typical, progress)
    return rate


def size_classes(diameter: Floats, smallest_mm: Floats) -> Indices:
    """Return the class of each diameter in metres, or -1 if it has none. Each class is given by its smallest size."""
    return np.asarray(np.digitize(np.nan_to_num(diameter * 1000 + 1e-6, nan=-1), smallest_mm)) - 1


def hours_by_size(diameter: Floats, text: str) -> Floats:
    """Return the hours for each diameter from the text of REPAIR_BY_SIZE, or NaN where that gives none.

    >>> hours_by_size(np.array([0.1, 0.3, np.nan]), "0: 8, 300: 16").tolist()
    [8.0, 16.0, nan]
    """
    sizes, hours = np.array(sorted((float(size), hours) for size, hours in pairs_in(text).items())).reshape(-1, 2).T
    return with_blank(hours, np.nan)[size_classes(diameter, sizes)]


def repair_hours(network: Network, settings: RateSettings) -> Floats:
    """Return the mean hours for which each link is out: its own, or else those of its diameter or its kind."""
    links = network.links
    if settings.repair_by_size:
        network.need(Use.DIAMETER)
    by_size = np.where(links.kind == PIPE, hours_by_size(links.diameter, settings.repair_by_size), np.nan)
    by_kind = np.where(links.kind == PUMP, settings.pump_repair_h, settings.repair_h)
    return filled(links.repair_h, filled(by_size, by_kind))


def component_rates(network: Network, settings: RateSettings, progress: Progress) -> Rates:
    """Return how often each component fails, and for how long. Of the nodes, only sources can fail."""
    network.need(Use.RATES, Use.LENGTH)
    links = network.links
    nodes = network.nodes
    pipe = links.kind == PIPE
    pump = links.kind == PUMP
    by_rate = pipe & np.isnan(links.p_up)
    rate = _break_rates(network, settings, progress)
    repair_h = repair_hours(network, settings)
    shut_off_share = np.where(by_rate, settings.shut_off_share, 1)
    shut_offs_a_year = np.where(pipe, np.nan_to_num(rate * links.length / 1000), 0) * shut_off_share

    # The pieces of a split pipe together have the availability of the whole (eq. 5).
    odds_of_whole = shut_offs_a_year / np.maximum(links.share, 1e-300) * repair_h / YEAR_HOURS
    under_repair = -np.expm1(-links.share * np.log1p(odds_of_whole))
    down = filled(1 - links.p_up, np.where(pump, 1 - settings.pump_availability, under_repair))
    failure = down
    if settings.mission_years is not None:
        failure = np.where(by_rate, -np.expm1(-shut_offs_a_year * settings.mission_years), down)
    with np.errstate(divide="ignore", invalid="ignore"):
        implied_rate = down / (1 - down) * YEAR_HOURS / repair_h / (links.length / 1000)
    source_down = np.where(nodes.kind == JUNCTION, 0, filled(1 - nodes.p_up, 0))
    return Rates(
        unavailability=np.concatenate([down * network.present, source_down]),
        failure=np.concatenate([failure * network.present, source_down]),
        repair_h=np.concatenate([repair_h, filled(nodes.repair_h, settings.repair_h)]),
        break_rate=np.select([by_rate, pipe], [rate, implied_rate], np.nan),
        shut_off_share=shut_off_share,
    )


class FailureData:
    """The failure probabilities of a network's parts, from the data or else from the settings.

    Each is computed when it is first asked for. So an analysis that needs no rates runs without them.
    """

    def __init__(self, network: Network, settings: RateSettings, progress: Progress) -> None:
        self._network = network
        self._settings = settings
        self._progress = progress

    @cached_property
    def rates(self) -> Rates:
        return component_rates(self._network, self._settings, self._progress)

    @cached_property
    def sticking(self) -> Floats:
        """The probability that each isolation valve fails to close."""
        valves = self._network.valves
        if valves is None:
            if self._settings.valve_failure:
                self._progress.tell(VALVE_FAILURE_UNUSED())
            return np.zeros(0)
        self._network.need(Use.CLOSING)
        given = valves.p_close[~np.isnan(valves.p_close) & ~valves.is_service_stop]
        if len(given) and 0 < given.max() < 0.5:
            self._progress.tell(LOW_CLOSING_PROBABILITIES(largest=given.max()))
        return filled(1 - valves.p_close, self._settings.valve_failure)
