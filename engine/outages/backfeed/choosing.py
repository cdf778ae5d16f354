"""Choose what the crew opens: the openings that restore the most supply, and as few as will do."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cache

from ...arrays import Floats
from ...structure.components import ShutOff
from .openable import Opened
from .routes import Routes

_ROUNDING = 1e-6  # of the loss with nothing opened
_WORTH_OPENING = 0.02  # the same: the least gain of an opening that only adds pressure


def choose(
    reconnecting: Callable[[Opened], Iterable[Opened]],
    lost: Callable[[Opened], float],
    strengthening: Callable[[Opened], Iterable[Opened]] = lambda opened: (),
    is_allowed: Callable[[Opened], bool] = lambda opened: True,
) -> dict[int, float]:
    """Return the places of the openings in the order in which they are chosen, each with its share of the gain.

    The best further opening is added until none helps. Any that the others have made needless is then dropped.
    `reconnecting` gives the openings that would reconnect customers, and `strengthening` those that may add pressure.
    `lost` is the supply that is still lost with some openings.
    """
    whole = lost(())
    if not 0 < whole < float("inf"):
        return {}

    @cache
    def left(opened: Opened) -> float:
        """Return the share of the loss that is left with these openings."""
        return round(lost(opened) / whole / _ROUNDING, 0) * _ROUNDING

    opened: Opened = ()
    gains: dict[int, float] = {}
    while (left_now := left(opened)) > 0:
        least_gain = dict.fromkeys(strengthening(opened), _WORTH_OPENING) | dict.fromkeys(reconnecting(opened), 0)
        left_after = {more: left(opened + more) for more in least_gain}
        helpful = [more for more, least in least_gain.items() if left_now - left_after[more] > least]
        helpful.sort(key=lambda more: (left_after[more], len(more), more))
        best = next((more for more in helpful if is_allowed(opened + more)), None)
        if best is None:
            break
        opened += best
        gain_of_each = (left_now - left_after[best]) / len(best)
        gains.update(dict.fromkeys(best, gain_of_each))
    for place in opened[:-1]:
        others = tuple(other for other in opened if other != place)
        if left(others) <= left(opened) and is_allowed(others):
            opened = others
    whole_gain = sum(gains[place] for place in opened)
    return {place: gains[place] / whole_gain for place in opened}


def choose_on_graph(routes: Routes, shut_off: ShutOff, demand: Floats) -> dict[int, float]:
    """Choose the openings without a hydraulic model. A node that is connected to a source gets all its `demand`."""
    cut_off = float(demand[sorted(shut_off.dry)].sum())

    def lost(opened: Opened) -> float:
        return cut_off - float(demand[routes.restored(shut_off, opened)].sum())

    return choose(lambda opened: routes.reconnecting(shut_off, opened), lost)
