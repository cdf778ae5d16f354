"""Write figures with their units for people, in the units that UNITS asks for. Results stay in SI."""

from __future__ import annotations

import re
from typing import NamedTuple

from .fields import FIELDS, PRESSURE
from .rounding import rounded
from .settings.general import Units

NO_VALUE = "–"
_GALLONS = 1 / 3.785411784e-3  # in a m³
_MILE = 1.609344  # km
_SHORT_NAMES = {"fdv": "FDV", "fdd": "FDD", "fdq": "FDQ", "nsr": "NSR", "hpi": "HPI", "hri": "HRI", "ori": "ORI"}


class Shown(NamedTuple):
    unit: str
    factor: float = 1.0  # from the metric value


_CUSTOMARY = {
    "m³ a year": Shown("gal a year", _GALLONS),
    "m³": Shown("gal", _GALLONS),
    "l/s per km": Shown("gpm per mile", 0.06 * _GALLONS * _MILE),
    "l/s": Shown("gpm", 0.06 * _GALLONS),
    "litres": Shown("gal", _GALLONS / 1000),
    "per km and year": Shown("per mile and year", _MILE),
    "per km": Shown("per mile", _MILE),
    "km": Shown("mi", 1 / _MILE),
    "mm": Shown("in", 1 / 25.4),
    PRESSURE: Shown("psi", 0.4333 / 0.3048),  # by EPANET's constant
    "m": Shown("ft", 1 / 0.3048),
}
QUOTED = r"(?<!\w)'[^']*'(?!\w)"  # in a message, this is the user's own text
_METRIC = re.compile(rf"{QUOTED}|(?<![\w.,])(\d[\d,]*(?:\.\d+)?) ({'|'.join(_CUSTOMARY)})(?![\w/³])")


def shown(unit: str, units: int) -> Shown:
    """Return the unit that is shown in place of a metric one, with the factor that converts to it."""
    if units == Units.US_CUSTOMARY and unit in _CUSTOMARY:
        return _CUSTOMARY[unit]
    return Shown("m" if unit == PRESSURE else unit)


def short_name(field: str) -> str:
    return _SHORT_NAMES.get(field, FIELDS[field].alias)


def amount(value: float, unit: str, units: int, digits: int = 2) -> str:
    """Write a metric value in the units that are shown, with its unit.

    >>> amount(28.12, PRESSURE, Units.US_CUSTOMARY), amount(758, "m³", Units.METRIC)
    ('40 psi', '760 m³')
    """
    name, factor = shown(unit, units)
    return f"{rounded(value * factor, digits)} {name}".strip()


def given_flow(lps: float, units: int) -> str:
    """Write a flow that the user has given. It has a third digit only where two would change it.

    >>> given_flow(63, Units.US_CUSTOMARY), given_flow(20, Units.US_CUSTOMARY), given_flow(13.3, Units.METRIC)
    ('1,000 gpm', '317 gpm', '13.3 l/s')
    """
    value = lps * shown("l/s", units)[1]
    is_round = abs(float(f"{value:.2g}") - value) < 0.002 * value
    return amount(lps, "l/s", units, 2 if is_round else 3)


def diameter(mm: float, units: int) -> str:
    """Write the diameter of a pipe in the units that are shown.

    >>> diameter(1250, Units.METRIC), diameter(203.2, Units.US_CUSTOMARY)
    ('1,250 mm', '8 in')
    """
    return amount(mm, "mm", units, digits=4 if units == Units.METRIC else 3)


def money(value: float, currency: str, digits: int = 3) -> str:
    """Write a sum of money, after the code or the sign of its currency.

    >>> money(1_234_567, "EUR"), money(48_120, "$"), money(950, "")
    ('EUR 1.23 million', '$48,100', '950')
    """
    sign = currency.strip()
    gap = " " if sign[-1:].isalpha() else ""
    return f"{sign}{gap}{rounded(value, digits)}"


def estimated(value: float, noun: str, digits: int = 2) -> str:
    """Write a rounded number with its noun, in the singular or the plural.

    >>> estimated(1.02, "minute"), estimated(0.5, "hour"), estimated(3470.6, "customer")
    ('1 minute', '0.5 hours', '3,500 customers')
    """
    number = rounded(value, digits)
    return f"{number} {noun}" if number == "1" else f"{number} {noun}s"


def how_often(a_year: float) -> str:
    """Write how often something happens, from the number of times in a year.

    >>> how_often(0.1), how_often(1.02), how_often(2.5)
    ('once in 10 years', 'once a year', '2.5 times a year')
    """
    if a_year < 0.67:
        return f"once in {rounded(1 / a_year)} years"
    return "once a year" if rounded(a_year) == "1" else f"{rounded(a_year)} times a year"


def year_name(year: float) -> str:
    """Name a year of a plan, such as "2030" or "year 3". Without START_YEAR, the years are numbered from 1."""
    return f"year {year:.0f}" if year < 1000 else f"{year:.0f}"


def time_a_year(share: float) -> str:
    """Write a share of the year as a length of time.

    >>> time_a_year(0.001), time_a_year(0.0001)
    ('8.8 h', '53 min')
    """
    seconds = share * 365 * 86400
    fitting = [(unit, size) for unit, size in (("days", 86400), ("h", 3600), ("min", 60)) if seconds >= 2 * size]
    unit, size = fitting[0] if fitting else ("s", 1)
    return f"{rounded(seconds / size)} {unit}"


def counted(number: float, noun: str) -> str:
    """Write a whole number with its noun, in the singular or the plural.

    >>> counted(1.2, "valve"), counted(3470.6, "customer")
    ('1 valve', '3,471 customers')
    """
    return f"{number:,.0f} {noun}{'' if round(number) == 1 else 's'}"


def with_units(message: str, units: int) -> str:
    """Add the US customary value beside each metric amount in a message, if those units are shown.

    The metric amount stays, because it may quote a field or a parameter.

    >>> with_units("Pipe '5 m' is 100 m long.", Units.US_CUSTOMARY)
    "Pipe '5 m' is 100 m (330 ft) long."
    """

    def beside(match: re.Match[str]) -> str:
        if not match[1]:
            return match[0]
        return f"{match[0]} ({amount(float(match[1].replace(',', '')), match[2], units)})"

    return _METRIC.sub(beside, message) if units == Units.US_CUSTOMARY else message
