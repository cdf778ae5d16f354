"""Keep a control valve with a setting of 0, such as a standby PRV, apart from one that is held open or closed.

EPANET reports a setting of 0 for both. So the solver's model replaces a true 0 with a number just above it. A valve
whose setting reads as 0 is then known to be held.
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
    """Return a control or a rule's action with a valve's setting of 0 replaced by NEARLY_ZERO.

    `link_at` and `setting_at` are the places of the link and the setting among its words.
    """
    if len(words) <= setting_at or words[link_at] not in valves or not _ZERO.fullmatch(words[setting_at]):
        return words
    return (*words[:setting_at], number_text(NEARLY_ZERO), *words[setting_at + 1 :])


def _rule_off_zero(rule: tuple[Words, ...], valves: set[str]) -> tuple[Words, ...]:
    then = next((place for place, words in enumerate(rule) if words[0].upper() == "THEN"), len(rule))
    return (*rule[:then], *(_off_zero(words, 2, 5, valves) for words in rule[then:]))


def with_settings_off_zero(network: Network) -> Network:
    """Return the network with NEARLY_ZERO for each setting of 0 of a PRV, PSV or FCV, in controls and rules too."""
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
