"""Control valves with a setting of 0, such as a standby PRV.

EPANET reports a setting of 0 for a valve that is held open or closed, too. So the solver's model gives a true 0 as
a number just above it, and a valve whose setting reads as 0 is then known to be held.
"""

from __future__ import annotations

import dataclasses
import re

import numpy as np

from ..network.model import Network
from ..network.operations import Words, number_text

NEARLY_ZERO = 1e-9
_ZERO = re.compile(r"[-+]?0*\.?0+\.?")


def _off_zero(words: Words, link_at: int, setting_at: int, valves: set[str]) -> Words:
    """A control or a rule's action, whose link and setting are at these places."""
    if len(words) <= setting_at or words[link_at] not in valves or not _ZERO.fullmatch(words[setting_at]):
        return words
    return (*words[:setting_at], number_text(NEARLY_ZERO), *words[setting_at + 1 :])


def _rule_off_zero(rule: tuple[Words, ...], valves: set[str]) -> tuple[Words, ...]:
    then = next((place for place, words in enumerate(rule) if words[0].upper() == "THEN"), len(rule))
    return (*rule[:then], *(_off_zero(words, 2, 5, valves) for words in rule[then:]))


def with_settings_off_zero(network: Network) -> Network:
    """No PRV, PSV or FCV has a setting of exactly 0, or gets one from a control or a rule."""
    links = network.links
    operations = network.operations
    regulates = np.isin(links.valve_type, ("PRV", "PSV", "FCV"))
    valves = set(links.id[regulates])
    controls = tuple(_off_zero(words, 1, 2, valves) for words in operations.controls)
    rules = tuple(_rule_off_zero(rule, valves) for rule in operations.rules)
    return dataclasses.replace(
        network,
        links=links.changed(regulates & (links.setting == 0), setting=NEARLY_ZERO),
        operations=dataclasses.replace(operations, controls=controls, rules=rules),
    )
