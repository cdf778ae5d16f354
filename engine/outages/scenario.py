"""A scenario: what is done to a network, and when. Every outage that is simulated through time is a scenario.

Times are in seconds from the start of the model. Links and nodes are given by their index in the `Network`.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple


class Closure(NamedTuple):
    """A closure of links, which then carry no water, whatever the controls say. A pump among them is stopped."""

    links: tuple[int, ...]
    start: int
    end: int


class Opening(NamedTuple):
    """An opening of closed links by a crew, who close them again at the end.

    A closure of the same link takes priority. An opened pump runs. An opened control valve works to its setting,
    unless it only throttles. No control may act on these links.
    """

    links: tuple[int, ...]
    start: int
    end: int


class Draw(NamedTuple):
    """An extra demand at a junction, such as for a fire. It depends on the pressure as the junction's own does."""

    node: int
    flow: float  # m³/s
    start: int
    end: int


class Actions(NamedTuple):
    """What a scenario does at one moment."""

    closed: tuple[int, ...] = ()
    opened: tuple[int, ...] = ()
    draws: tuple[Draw, ...] = ()


def _links_at(time: int, actions: Iterable[Closure | Opening]) -> tuple[int, ...]:
    return tuple(dict.fromkeys(link for links, start, end in actions if start <= time < end for link in links))


@dataclass(frozen=True)
class Scenario:
    """A set of closures, openings and draws, each with its own times. The run goes on until `until`.

    Here link 4 is shut from hour 6 to hour 30. The crew opens link 9 three hours after the shut-off.

    >>> hour = 3600
    >>> scenario = Scenario(48 * hour, (Closure((4,), 6 * hour, 30 * hour),), (Opening((9,), 9 * hour, 30 * hour),))
    >>> scenario.at(7 * hour), scenario.at(9 * hour).opened
    (Actions(closed=(4,), opened=(), draws=()), (9,))
    """

    until: int
    closures: tuple[Closure, ...] = ()
    openings: tuple[Opening, ...] = ()
    draws: tuple[Draw, ...] = ()

    def __post_init__(self) -> None:
        for start, end in self._periods:
            if not 0 <= start < end <= self.until:
                raise ValueError(f"An action from second {start} to {end} does not fit a run of {self.until} seconds.")

    @property
    def _periods(self) -> list[tuple[int, int]]:
        actions: tuple[Closure | Opening | Draw, ...] = (*self.closures, *self.openings, *self.draws)
        return [(action.start, action.end) for action in actions]

    @cached_property
    def changes(self) -> list[int]:
        """The times at which an action starts or ends, in order."""
        return sorted({time for period in self._periods for time in period})

    @property
    def start(self) -> int:
        """The time of the first action, or 0 if there is none."""
        return min(self.changes, default=0)

    @property
    def end(self) -> int:
        """The time at which the last action ends, and the recovery begins."""
        return max(self.changes, default=0)

    def next_change(self, time: int) -> int:
        """Return the time of the first change after `time`, or else the end of the run."""
        return next((change for change in self.changes if change > time), self.until)

    def at(self, time: int) -> Actions:
        draws = tuple(draw for draw in self.draws if draw.start <= time < draw.end)
        return Actions(_links_at(time, self.closures), _links_at(time, self.openings), draws)


def closing_links(links: Iterable[int], start: int, end: int, until: int) -> Scenario:
    """Return the most common scenario: some links are closed until their repair, and nothing else is done."""
    return Scenario(until, (Closure(tuple(map(int, links)), start, end),))
