"""The benchmarks of the remedies: their time, their saving beside renewal, and the errors of their estimates."""

from __future__ import annotations

import os
from functools import partial
from typing import Any
from unittest import mock

import numpy as np
from bench_common import SCRATCH, kitchener_with, peak, qwat, read, timed

from mainstay import engine
from mainstay.engine.planning.remedies import confirming, measure

BUDGETS = (100_000, 400_000)
CHECKED = 12  # of the works that save most, alone


def _network(name: str) -> engine.Network:
    if name == "qwat":
        return engine.from_frames(**qwat())
    return kitchener_with("customers") if name == "KitchenerZone" else read(name)


def remedies(name: str) -> str:
    """Find the best set for two budgets, and the cheapest that halves the minutes. No run uses a cache."""
    run = partial(engine.reinforce, _network(name), preset=1)
    parts = []
    before = 0.0
    for budget in (*BUDGETS, None):
        result, seconds = timed(partial(run, budget=budget) if budget else partial(run, target_minutes=before / 2))
        found = result.numbers
        before = found["MINUTES_BEFORE"]
        saved, estimated, renewed = (before - found[f"MINUTES_{own}"] for own in ("AFTER", "ESTIMATED", "RENEWED"))
        kinds = result.tables["remedies"].query("chosen == 1")["remedy"].value_counts().to_dict()
        parts.append(
            f"{budget or 'half'}: {seconds:.0f} s, {found['COST']:,.0f} for {kinds}, {before:.1f} to "
            f"{before - saved:.1f} minutes (renewal {before - renewed:.1f}), {saved / renewed:.1f} times renewal, "
            f"estimate off by {estimated / saved - 1:.1%}"
        )
    return f"{'; '.join(parts)}; {peak()}"


def remedy_estimates(name: str) -> str:
    """Compare the estimated saving of single works with a full analysis of each."""
    errors = []

    def choose(today: Any, works: Any, search: Any, aim: Any, progress: engine.Progress) -> Any:
        alone = [search.estimates.saved(frozenset([number]))[0] / today.customer_count for number in range(len(works))]
        built = [number for number in np.argsort(alone)[::-1].tolist() if works[number].kind != "renewal"]
        before = confirming.as_it_is(today).minutes
        for number in built[:CHECKED]:
            saved = before - confirming.confirm(today, works, frozenset([number]), progress).minutes
            errors.append(abs(alone[number] / saved - 1))
        return confirming.as_it_is(today), False

    with mock.patch.object(measure, "choose", choose):
        engine.reinforce(_network(name), preset=1, budget=BUDGETS[-1], cache=os.environ[SCRATCH])
    return f"{len(errors)} works, median error {np.median(errors):.1%}, worst {max(errors):.1%}"
