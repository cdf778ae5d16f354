"""Add guards to the links that EPANET would not keep closed.

A guard is a connector in series with such a link. To take the link out, we close its guard.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping, Sequence

import numpy as np

from ..arrays import Indices
from ..network.connectors import with_connectors
from ..network.model import JUNCTION, TANK, Network
from ..network.operations import Words


def _or_groups(premises: Sequence[Words]) -> list[list[Words]]:
    """Split a rule's premises as EPANET does: into groups of ORs, joined by AND.

    The words IF, AND and OR are dropped.
    """
    groups: list[list[Words]] = []
    for words in premises:
        if words[0].upper() != "OR" or not groups:
            groups.append([])
        groups[-1].append(words[1:])
    return groups


def _with_guard_tests(group: list[Words], guards: Mapping[str, str]) -> list[list[Words]]:
    """Return the groups that replace this one, so that each test of a link's status also tests its guard.

    A link is closed if it or its guard is closed, which adds an OR. It is open if both are open, which repeats the
    group.
    """
    variants: list[list[Words]] = [[]]
    for test in group:
        guard = guards.get(test[1]) if len(test) == 5 and test[2].upper() == "STATUS" else None
        if guard is None:
            endings = [[test]]
        elif (test[4].upper() == "CLOSED") == (test[3].upper() in ("IS", "=")):
            endings = [[test, ("LINK", guard, "STATUS", "IS", "CLOSED")]]
        else:
            endings = [[test], [("LINK", guard, "STATUS", "IS", "OPEN")]]
        variants = [variant + ending for variant in variants for ending in endings]
    return variants


def _seeing_outages(rule: tuple[Words, ...], guards: Mapping[str, str]) -> tuple[Words, ...]:
    """Rewrite a rule so that its tests of a link's status also see that link's outage. A standby pump then starts."""
    then = next((i for i, words in enumerate(rule) if words[0].upper() == "THEN"), 1)
    premises: list[Words] = []
    for group in _or_groups(rule[1:then]):
        for first, *others in _with_guard_tests(group, guards):
            premises.append(("AND" if premises else "IF", *first))
            premises += [("OR", *test) for test in others]
    return (rule[0], *premises, *rule[then:])


def _apart_from_sources(network: Network) -> Network:
    """Put a connector between each regulating valve and a source that it touches, as EPANET refuses a direct join."""
    for at_start in (True, False):
        links = network.links
        on_source = network.nodes.kind[links.start if at_start else links.end] != JUNCTION
        direct = np.flatnonzero(np.isin(links.valve_type, ("PRV", "PSV", "FCV")) & on_source)
        network = with_connectors(network, direct, np.full(len(direct), at_start))
    return network


def with_guards(network: Network) -> tuple[Network, Indices]:
    """The network with guards, and for each of its own links the link to close to take it out.

    A check valve cannot be closed, and a control would reopen its link. The controls keep acting on a link while its
    guard is closed. After the repair, the link has the status that they last gave it.
    """
    links = network.links
    steered = links.named(network.operations.controlled()) | (links.pattern != "")
    guarded = np.flatnonzero(steered | (links.status == "cv") | (links.start == links.end))
    tank = network.nodes.kind == TANK
    leaves_tank = tank[links.start[guarded]] & ~tank[links.end[guarded]]
    network = with_connectors(network, guarded, at_start=(links.valve_type[guarded] != "PRV") & ~leaves_tank)
    switch = np.arange(len(links))
    switch[guarded] = len(links) + np.arange(len(guarded))
    guards = dict(zip(links.id[guarded], network.links.id[switch[guarded]]))
    rules = tuple(_seeing_outages(rule, guards) for rule in network.operations.live_rules())
    operations = dataclasses.replace(network.operations, rules=rules)
    return dataclasses.replace(_apart_from_sources(network), operations=operations), switch
