"""The back-test: fit the model without the last years, and see how many of their breaks it catches."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..arrays import Floats, Indices, Integers, filled
from ..measures.findings import Findings
from ..progress import Progress
from .count_model import CountModel, Register

FEWEST_BREAKS = 5


def caught(score: Floats, km: Floats, breaks: Indices, lengths: Floats) -> Floats:
    """The share of `breaks` in each share of the length, taken in order of `score`. Equal scores are mixed evenly."""
    _, rank = np.unique(-score, return_inverse=True)
    length, found = (np.append(0, np.bincount(rank, weights).cumsum()) for weights in (km, breaks))
    return np.interp(lengths, length / length[-1], found / found[-1])


def back_test(
    register: Register, years: Integers, pipe: Indices, year: Integers, held: int, progress: Progress
) -> Findings:
    """`pipe` and `year` are over the breaks. At most a third of the `years` are `held` back."""
    held = min(held, len(years) // 3)
    early = year <= years[-1] - held
    if not held or min(early.sum(), (~early).sum()) < FEWEST_BREAKS:
        progress.note(
            "There is no back-test: it needs three years of records, and five breaks on each side of the split."
        )
        return Findings()
    later = years[-held:]
    rates = CountModel(register, years[:-held], pipe[early], year[early]).rates(later)
    exposure = register.exposure(later)
    predicted = (rates * exposure).sum()
    breaks = np.bincount(pipe[~early], minlength=len(rates))
    km = register.km * (exposure.sum(axis=1) > 0)
    age_order = np.zeros(len(km)) if np.isnan(register.laid).all() else -filled(register.laid, np.inf)
    lengths = np.linspace(0, 1, 101)
    by_model = caught(rates.mean(axis=1), km, breaks, lengths)
    by_age = caught(age_order, km, breaks, lengths)
    progress.note(
        f"Back-test: fitted up to {later[0] - 1}, the worst tenth of the length held {by_model[10]:.0%} of "
        f"the {breaks.sum()} breaks of {later[0]} to {later[-1]}; the model expected {predicted:.0f} in all."
    )
    return Findings(
        numbers={
            "CAUGHT_10": by_model[10],
            "CAUGHT_10_OLDEST": by_age[10],
            "PREDICTED_BREAKS": predicted,
            "OBSERVED_BREAKS": int(breaks.sum()),
        },
        tables={"back_test": pd.DataFrame({"length": lengths, "model": by_model, "oldest": by_age})},
    )
