"""Write a plain number for people: rounded, and with no exponent."""

from __future__ import annotations

import math
from decimal import Decimal


def in_full(value: float) -> str:
    """Write a number with all its digits, as a user would type it.

    >>> [in_full(value) for value in (6.48e-05, 24.0, 2.5e13)]
    ['0.0000648', '24', '25000000000000']
    """
    return format(Decimal(f"{value:.12g}"), "f")


def rounded(value: float, digits: int = 2) -> str:
    """Write a number to that many significant digits.

    >>> [rounded(value) for value in (19112.4, 254.4, 6.49, 0.000123, 0, 23_456_789, 4e15)]
    ['19,000', '250', '6.5', '0.00012', '0', '23 million', '4,000,000 billion']
    """
    near = float(f"{value:.{digits}g}")
    for size, word in ((1e9, "billion"), (1e6, "million")):
        if abs(near) >= size:
            return f"{Decimal(in_full(near / size)):,f} {word}"
    return f"{Decimal(in_full(near + 0.0)):,f}"


def percent(share: float, digits_missing: int = 1) -> str:
    """Write a share as a percentage. Close to 100%, it has enough digits to show so many of what is missing.

    >>> [percent(share) for share in (0.999943, 0.9032, 0.342, 0.004, 1)]
    ['99.994%', '90.3%', '34%', '0.4%', '100%']
    """
    missing = 1 - share
    if not 1e-10 < missing < 0.1:
        return f"{rounded(100 * share)}%"
    decimals = max(digits_missing - 1 - math.floor(math.log10(100 * missing)), 1)
    return f"{100 * share:.{decimals}f}%"
