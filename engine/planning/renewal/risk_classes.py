"""The classes of likelihood and consequence, from 1 to 5, and the risk matrix that they make."""

from __future__ import annotations

from itertools import product

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...catalogue.messages.planning.renewal import GIVE_BOUNDS
from ...catalogue.settings.planning import RenewalSettings
from ...catalogue.settings.values import number_list, refusal
from ...settings import DEFAULTS

CLASSES = range(1, 6)
_REPAIRS_AT_BOUNDS = (1.5, 3, 10, 30)


def _typed_bounds(name: str, text: str, are_large: bool) -> list[float]:
    bounds = number_list(name, text, GIVE_BOUNDS(), are_large)
    if len(bounds) != len(CLASSES) - 1 or bounds != sorted(set(bounds)):
        raise refusal(name, text, GIVE_BOUNDS())
    return bounds


def class_bounds(settings: RenewalSettings) -> tuple[list[float], list[float]]:
    """Return the break rates, and the costs of one break, at which the classes 2 to 5 begin."""
    of_rates = _typed_bounds("lof_bounds", settings.lof_bounds or DEFAULTS["lof_bounds"], are_large=False)
    if settings.cof_bounds:
        return of_rates, _typed_bounds("cof_bounds", settings.cof_bounds, are_large=True)
    repair_cost = settings.repair_cost or DEFAULTS["repair_cost"]
    return of_rates, [repairs * repair_cost for repairs in _REPAIRS_AT_BOUNDS]


def class_of(values: Floats, bounds: list[float]) -> Floats:
    """Return the class of each value, or NaN. A value that is on a bound, apart from rounding, is in the higher one.

    >>> class_of(np.array([0.01, 0.1, 7, np.nan]), [0.03, 0.1, 0.3, 1]).tolist()
    [1.0, 3.0, 5.0, nan]
    """
    return np.where(np.isnan(values), np.nan, np.digitize(values * (1 + 1e-9), bounds) + 1)


def risk_matrix(lof: Floats, cof: Floats, length: Floats) -> pd.DataFrame:
    """Return a row for each of the 25 cells, with the number of its pipes and their length."""
    cells = [(row, column, (lof == row) & (cof == column)) for row, column in product(CLASSES, CLASSES)]
    rows = [(row, column, int(is_in.sum()), length[is_in].sum()) for row, column, is_in in cells]
    return pd.DataFrame(rows, columns=["lof", "cof", "pipes", "length_m"])
