"""The back-test: fit the model without the last years, and see how many of their breaks it catches."""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy import stats

from ...arrays import Floats, filled, share, sums
from ...catalogue.messages.planning.rates import (
    BACK_TEST,
    BACK_TEST_FAILED,
    BACK_TEST_TOO_FEW,
    BACK_TEST_TOO_MANY,
    NO_BACK_TEST,
    NO_WEATHER,
)
from ...measures.findings import Findings
from ...progress import Progress
from .count_model import Breaks, CountModel, Register
from .span import Span

FEWEST_BREAKS = 5


def caught(score: Floats, km: Floats, breaks: Floats, lengths: Floats) -> Floats:
    """Return the share of `breaks` that lies in each share of the length, taking the highest `score` first.

    Pipes with equal scores are mixed evenly.
    """
    _, rank = np.unique(-score, return_inverse=True)
    length, found = (np.append(0, np.bincount(rank, weights).cumsum()) for weights in (km, breaks))
    return np.interp(lengths, length / length[-1], found / found[-1])


def back_test(register: Register, span: Span, recorded: Breaks, held: int, progress: Progress) -> Findings:
    """Fit the model without the last `held` years, and return how well it predicts their breaks.

    At most a third of the years are held back. A last year that has hardly begun does not count as one of them.
    """
    if not held:
        return Findings()
    full_years = span.years[span.years < span.next_year]
    held = min(held, len(full_years) // 3)
    split = full_years[-held] if held else 0
    early = recorded.take(recorded.year < split)
    late = recorded.take(recorded.year >= split)
    if min(len(set(early.record)), len(set(late.record))) < FEWEST_BREAKS:
        progress.tell(NO_BACK_TEST(breaks=FEWEST_BREAKS))
        return Findings()
    held_back = span.take(span.years >= split)
    later = held_back.years
    rates = CountModel(register, span.take(span.years < split), early).rates(later)
    exposure = register.exposure(held_back)
    predicted = (rates * exposure).sum()
    breaks = sums(late.pipe, late.share, len(rates))
    observed = len(set(late.record))
    km = register.km * (exposure.sum(axis=1) > 0)
    age_order = np.zeros(len(km)) if np.isnan(register.laid).all() else -filled(register.laid, np.inf)
    lengths = np.linspace(0, 1, 101)
    by_model = caught(rates.mean(axis=1), km, breaks, lengths)
    by_age = caught(age_order, km, breaks, lengths)
    past_per_km = share(sums(early.pipe, early.share, len(km)), km, 0)
    by_past = caught(past_per_km, km, breaks, lengths)
    error = predicted / observed - 1
    years = {"fitted": later[0] - 1, "first": later[0], "last": later[-1]}
    progress.tell(BACK_TEST(observed, model=by_model[10], past=by_past[10], **years))
    message = BACK_TEST_TOO_MANY if error > 0 else BACK_TEST_TOO_FEW
    progress.tell(message(predicted, error=abs(error)).plus(NO_WEATHER()))
    if stats.binom.sf(round(by_model[10] * observed) - 1, observed, 0.1) > 0.05:
        progress.tell(BACK_TEST_FAILED())
    return Findings(
        numbers={
            "CAUGHT_10": by_model[10],
            "CAUGHT_10_PAST": by_past[10],
            "CAUGHT_10_OLDEST": by_age[10],
            "PREDICTED_BREAKS": predicted,
            "OBSERVED_BREAKS": observed,
        },
        tables={"back_test": pd.DataFrame({"length": lengths, "model": by_model, "past": by_past, "oldest": by_age})},
    )
