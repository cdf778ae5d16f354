"""The model's cycle: the number of days after which its patterns and its timed controls repeat."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

import numpy as np

from .model import Network
from .operations import Operations, Words
from .units import DAY

_SINCE_THE_START = (("AT", "TIME"), ("SYSTEM", "TIME"))
_TIME = re.compile(r"(\d+(?:\.\d*)?)(?::(\d+))?(?::(\d+))?")


def _pattern_days(factors: Sequence[float], step: int) -> int:
    """The days after which a pattern repeats. Seven copies of one day are a pattern of one day.

    The length is rounded to whole days, as many daily patterns end with a spare value for hour 24.
    """
    values = np.array(factors)
    lengths = (length for length in range(1, len(values) + 1) if len(values) % length == 0)
    shortest = next(length for length in lengths if (values[length:] == values[:-length]).all())
    return max(int(shortest * step / DAY + 0.5), 1) if shortest > 1 else 1


def _timed_actions(statement: Words) -> Iterator[tuple[int, Words]]:
    """Yield each time since the start that a control or a rule names, in seconds, with the statement's other words."""
    upper = [word.upper() for word in statement]
    times = {}
    for place in range(1, len(upper)):
        if (upper[place - 1], upper[place]) in _SINCE_THE_START:
            time_at = place + (2 if upper[place - 1] == "SYSTEM" else 1)  # a rule has a relation before its time
            if time := _TIME.fullmatch("".join(upper[time_at : time_at + 1])):
                hours, minutes, seconds = (float(part or 0) for part in time.groups())
                times[time_at] = round(hours * 3600 + minutes * 60 + seconds)
    rest = tuple(word for place, word in enumerate(statement) if place not in times)
    return ((time, rest) for time in times.values())


def _all_timed_actions(operations: Operations) -> set[tuple[int, Words]]:
    """Return the timed actions of all controls and rules, without those at time 0."""
    rules = (sum(clauses, ()) for _, *clauses in operations.live_rules())
    statements = (*operations.live_controls(), *rules)
    return {(time, words) for statement in statements for time, words in _timed_actions(statement) if time > 0}


def last_timed_action(operations: Operations) -> int:
    """The latest time since the start that a control or a rule names, in seconds. It is 0 if none names one."""
    return max((time for time, _ in _all_timed_actions(operations)), default=0)


def _control_days(operations: Operations) -> int:
    """Return the days after which the timed controls and rules repeat.

    That is 1 if they do the same on every day, and otherwise the length of the model's run.
    """
    duration = int(operations.option("duration"))
    actions = {(time, words) for time, words in _all_timed_actions(operations) if time < duration}
    is_daily = all(
        (other, words) in actions
        for time, words in actions
        for other in (time - DAY, time + DAY)
        if 0 < other < duration
    )
    return 1 if is_daily else max(int(duration / DAY + 0.5), 1)


def cycle_days(network: Network) -> int:
    """The longest cycle of the demands, the reservoirs' heads, the pumps' speeds and the timed controls."""
    operations = network.operations
    step = int(operations.option("pattern_step"))
    used = {*network.demands.pattern, *network.nodes.pattern, *network.links.pattern} & set(operations.patterns)
    return max([_control_days(operations), *(_pattern_days(operations.patterns[name], step) for name in used)])
