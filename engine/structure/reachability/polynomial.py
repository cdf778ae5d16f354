"""The reliability polynomial R(p) of one node, where every unit is up with probability p (Guzynin and Guzynin)."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

import numpy as np
from scipy.optimize import brentq

from ...progress import Progress
from ..system import System
from .programme import Programme, TooWide

POLYNOMIAL_UP_TO = 150  # units
GRID = np.linspace(0, 1, 51)  # the values of p at which it is drawn


def polynomial(system: System, target: int, progress: Progress) -> list[int] | None:
    """The exact coefficients of R(p), from the constant up; None if the network is too large.

    The programme is evaluated once in whole numbers at p = 2^bits, where the coefficients are the digits.
    """
    degree = len(np.unique(system.unit[system.unit >= 0]))
    if degree > POLYNOMIAL_UP_TO:
        return None
    try:
        programme = Programme(
            system, np.full(system.units, 0.5), np.array([target]), progress, weighted=False, exact=True
        )
    except TooWide:
        return None
    base = 1 << 2 * degree + 4
    value = int(programme.connectivity(np.full(system.units, 1 - base, object)))
    digits = []
    while value:
        digits.append((value + base // 2) % base - base // 2)
        value = (value - digits[-1]) // base
    return digits


def polynomial_text(coefficients: list[int]) -> str:
    """Return a polynomial as text, given its coefficients from the constant up.

    >>> polynomial_text([0, 0, 2, 0, -1])
    '2p^2 - p^4'
    """
    powers = ["", "p", *(f"p^{power}" for power in range(2, len(coefficients)))]
    terms = [
        f"{'-' if c < 0 else '+'} {abs(c) if abs(c) != 1 or not power else ''}{power}"
        for c, power in zip(coefficients, powers)
        if c
    ]
    return " ".join(terms).lstrip("+ ") or "0"


def polynomial_value(coefficients: list[int], p: float) -> float:
    total = Fraction(0)  # the coefficients are large and alternate, so floats would cancel to nothing
    for coefficient in reversed(coefficients):
        total = total * Fraction(p) + coefficient
    return float(total)


def borderline(curve: Callable[[float], float]) -> float | None:
    """Return the p between 0 and 1 at which R(p) = p, or None. Above it, the system is more reliable than one unit."""
    grid = np.concatenate([[1e-6], GRID[1:-1], 1 - np.logspace(-2, -6, 9)])
    excess = [curve(p) - p for p in grid]
    for i in range(len(grid) - 1):
        ends_below = excess[i] < -1e-14 <= excess[i + 1]
        if ends_below and max(excess[i + 1 :]) > 1e-14:
            if excess[i + 1] <= 0:
                return float(grid[i + 1])
            return float(brentq(lambda p: curve(p) - p, grid[i], grid[i + 1], xtol=1e-12))
    return None
