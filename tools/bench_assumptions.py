"""The benchmark rows of the preset: its minutes and its time, and the error of the spread of the repair time."""

from __future__ import annotations

from functools import partial

import numpy as np
import pandas as pd
from bench_common import DATA, kitchener_with, qwat, read, timed
from scipy import stats

from mainstay import engine

_FIXED_HOURS = (1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 18, 20, 23, 26, 30, 35, 40, 48, 60, 80, 110, 160)
_SPREAD = 0.5


def _network(name: str) -> engine.Network:
    if name == "town":
        return engine.from_frames(**{layer: frame for layer, frame in engine.example().items() if layer != "breaks"})
    if name == "qwat":
        return engine.from_frames(**qwat())
    return kitchener_with("customers") if name == "KitchenerZone" else read(name)


def preset(name: str) -> str:
    """Compare the preset with the papers' values. Each time is the shortest of up to three runs, taken in turn."""
    network = _network(name)
    seconds: list[list[float]] = []
    while len(seconds) < 3 and np.sum(seconds) < 100:
        runs = [timed(partial(engine.criticality, network, preset=choice)) for choice in (0, 1)]
        seconds.append([taken for _, taken in runs])
    (papers, _), (typical, _) = runs
    before, after = np.min(seconds, axis=0)
    numbers = typical.numbers
    causes = ", ".join(f"{row.cause} {row.minutes:.1f}" for row in typical.tables["minutes_by_cause"].itertuples())
    worst = typical.pipes["cust_min"].nlargest(10).sum() / typical.pipes["cust_min"].sum()
    return (
        f"{papers.numbers['MINUTES_LOST']:.1f} minutes in {before:.1f} s; "
        f"with the preset {numbers['MINUTES_LOST']:.1f} in {after:.1f} s ({after / before:.2f} times); "
        f"usual year {numbers['MINUTES_USUAL_YEAR']:.1f}, bad year {numbers['MINUTES_BAD_YEAR']:.1f}; {causes}; "
        f"worst ten pipes {worst:.0%}; backfeed saves {numbers.get('MINUTES_SAVED_BACKFEED') or 0:.1f}"
    )


def spread(name: str, means: tuple[int, ...]) -> str:
    """Compare the one long run with the mean over many runs, each with a fixed repair time."""
    run = partial(engine.criticality, read(name), break_rate=0.1, pump_availability=1, pump_repair_h=1)
    longest = stats.lognorm(_SPREAD, scale=max(means)).ppf(0.9999)
    hours = [fixed for fixed in _FIXED_HOURS if fixed < 1.3 * longest]
    fixed = pd.DataFrame([dict(run(repair_h=length).numbers) for length in hours])
    parts = []
    for mean in means:
        lengths = stats.lognorm(_SPREAD, scale=mean * np.exp(-(_SPREAD**2) / 2)).ppf(np.arange(0.5, 1e5) / 1e5)
        ours = run(repair_h=mean, repair_spread=_SPREAD).numbers
        risk, minutes = (
            ours[key] / np.interp(lengths, hours, fixed[key]).mean() - 1 for key in ("RISK", "MINUTES_LOST")
        )
        parts.append(f"mean {mean} h: risk {risk:+.1%}, minutes {minutes:+.1%}")
    return "; ".join(parts)


def kitchener_log() -> str:
    """Compare the zone with the whole city's log. The city's number of customers is our assumption."""
    log = pd.read_csv(DATA / "breaks/kitchener-interruptions.csv")
    result = engine.calibrate(_network("KitchenerZone"), log, preset=1, log_customers=68_000)
    figures = result.tables["recorded"].join(result.tables["modelled"]).round(2)
    return f"mean {result.numbers['MEAN_HOURS']:.1f} h, spread {result.numbers['SPREAD']:.2f}\n{figures.to_string()}"
