"""The risk that each existing valve adds by sticking. It ranks the valves for the crew that exercises them."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...arrays import Floats, sums
from ...outages.stuck_valves.impacts import ValveFailureImpacts
from ...progress import Progress
from ...structure.valve_failure import Shut, without

# A valve, the breaks a year that find it stuck, their shut-off, and their shut-off if that valve had closed
_Step = tuple[int, float, Shut, Shut]


def _as_they_stick(stuck_valves: ValveFailureImpacts, breaks: list[float], progress: Progress) -> Iterator[_Step]:
    sides = stuck_valves.wider.sides.tolist()
    for outcome in stuck_valves.wider.outcomes:
        progress.check()
        for valve, smaller in without(outcome, sides) if breaks[outcome.start] else ():
            yield valve, breaks[outcome.start] * outcome.chance, outcome.shut, smaller


def _each_stuck_alone(stuck_valves: ValveFailureImpacts, breaks: list[float]) -> Iterator[_Step]:
    for valve, pair in enumerate(stuck_valves.wider.sides.tolist()):
        for segment in pair:
            if breaks[segment]:
                yield valve, breaks[segment], frozenset(pair), frozenset([segment])


def _added(stuck_valves: ValveFailureImpacts, steps: list[_Step], repair: int) -> Floats:
    """Return the m³ a year that each valve adds by sticking, in these steps."""
    count = len(stuck_valves.wider.sides)
    if not steps:
        return np.zeros(count)
    valve, frequency, wider, smaller = zip(*steps)
    place: dict[Shut, int] = {}
    with_it, without_it = ([place.setdefault(shut, len(place)) for shut in shut_offs] for shut_offs in (wider, smaller))
    volume = stuck_valves.volumes(list(place), repair)
    return sums(np.array(valve), np.array(frequency) * (volume[with_it] - volume[without_it]), count)


def worth_of_exercising(stuck_valves: ValveFailureImpacts, frequency: Floats, progress: Progress) -> dict[str, Floats]:
    """The result fields, over the valves. `frequency` is over the cases."""
    wider = stuck_valves.wider
    saved, stuck = np.zeros((2, len(wider.sides)))
    for repair, cases in stuck_valves.by_repair.items():
        breaks = sums(stuck_valves.segment[cases], frequency[cases], wider.segment_count).tolist()
        saved += _added(stuck_valves, list(_as_they_stick(stuck_valves, breaks, progress)), repair)
        stuck += _added(stuck_valves, list(_each_stuck_alone(stuck_valves, breaks)), repair)
    saved, stuck = (np.where(volume > 1e-9, volume, 0) for volume in (saved, stuck))
    place = np.unique(-np.column_stack([saved, stuck]).round(9), axis=0, return_inverse=True)[1].ravel()
    return {"save_m3y": saved, "stuck_m3y": stuck, "save_rank": pd.Series(place).rank(method="min").to_numpy()}
