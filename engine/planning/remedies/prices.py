"""What the remedies cost: their prices, and those prices spread over their lives."""

from __future__ import annotations

import numpy as np

from ...arrays import Floats
from ...catalogue.settings.planning import STANDBY, STORAGE, VALVE, RemedySettings
from ...catalogue.settings.values import pairs_in
from ..renewal.pricing import cost_a_metre, unit_costs_of


def _sizes_and_prices(table: str) -> Floats:
    return np.array(sorted((float(key), price) for key, price in pairs_in(table).items())).T


def price_by_size(size: float, table: str) -> float:
    """Return a price from a table of prices by size. Beyond the largest size, it grows in proportion.

    >>> [price_by_size(size, "100: 1000, 200: 1500") for size in (50, 150, 400)]
    [1000.0, 1250.0, 3000.0]
    """
    sizes, prices = _sizes_and_prices(table)
    return float(np.interp(size, sizes, prices) * max(size / (sizes[-1] or size), 1))


def size_by_price(price: float, table: str) -> float:
    """Return the largest size that a price pays for, or 0 if it pays for none.

    >>> [size_by_price(price, "100: 1000, 200: 1500") for price in (900, 1250, 3000)]
    [0.0, 150.0, 400.0]
    """
    sizes, prices = _sizes_and_prices(table)
    return float(np.interp(price, prices, sizes, left=0) * max(price / (prices[-1] or 1e-9), 1))


def standard_diameters(settings: RemedySettings) -> list[float]:
    """Return the diameters in which a link main can be laid, in metres. They are those that have a price."""
    return sorted(size / 1000 for size in unit_costs_of(settings) if size > 0)


def price_of_main(length: Floats | float, diameter: Floats | float, valves: int, settings: RemedySettings) -> Floats:
    """Return the price of a new main, or of several, with the work site and the valves."""
    a_metre = cost_a_metre(diameter * 1000, unit_costs_of(settings))
    return length * a_metre + valves * settings.valve_cost + settings.site_cost


def life_of(kind: str, settings: RemedySettings) -> float:
    lives = {VALVE: settings.valve_life, STORAGE: settings.storage_life, STANDBY: settings.pump_life}
    return lives.get(kind, settings.pipe_life)


def yearly_cost(price: float, years: float, discount: float) -> float:
    """Return the equal payment at the end of each year that is worth the price. `discount` is in % a year.

    >>> round(yearly_cost(1000, 20, 3), 2), yearly_cost(1000, 20, 0)
    (67.22, 50.0)
    """
    interest = discount / 100
    return price * interest / (1 - (1 + interest) ** -years) if interest else price / years
