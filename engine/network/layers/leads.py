"""Find the leads, which are the pipes to a customer, a hydrant or a drain. Their valves can shut nothing else."""

from __future__ import annotations

import numpy as np

from ...arrays import Indices, Mask, Texts, pieces, sums
from ...catalogue.kinds import DRAIN, DRAIN_VALVE, HYDRANT_LEAD, HYDRANT_VALVE, SERVICE, SERVICE_VALVE
from .snapping import Snapper

LONGEST_STUB_M = 30
_OWN_LEAD = {SERVICE_VALVE: SERVICE, HYDRANT_VALVE: HYDRANT_LEAD, DRAIN_VALVE: DRAIN}


def stubs(snapper: Snapper, source_items: Indices) -> Mask:
    """Return a mask of the lines that lie on a short dead end, which branches off and has no branch of its own."""
    trial = snapper.copy()
    parts = trial.finish()
    node_of = trial.labels()
    ends = node_of[parts.items]
    meeting = np.bincount(ends.ravel(), minlength=node_of.max() + 1)
    is_source = np.isin(np.arange(len(meeting)), node_of[source_items])
    part, side = np.nonzero((meeting == 2)[ends] & ~is_source[ends])
    chain = pieces(len(ends) + len(meeting), part, len(ends) + ends[part, side])[: len(ends)]

    def chain_has(at_node: Mask) -> Mask:
        return sums(chain, at_node[ends].any(axis=1).astype(float))[chain] > 0

    length = np.diff(parts.span).ravel() * snapper.length[parts.line]
    is_short = sums(chain, length)[chain] <= LONGEST_STUB_M
    is_stub = is_short & chain_has(meeting == 1) & chain_has(meeting > 2) & ~chain_has(is_source)
    return np.bincount(parts.line, ~is_stub, len(snapper.length)) == 0


def is_own_lead(valve_kind: Texts, pipe_kind: Texts, is_stub: Mask) -> Mask:
    """Return, for each pair of a valve and a pipe, whether the pipe is a lead for that kind of valve.

    A pipe without a kind counts as a lead if it is a stub.
    """
    is_of_its_kind = np.array([_OWN_LEAD.get(valve) == pipe for valve, pipe in zip(valve_kind, pipe_kind)], bool)
    return is_of_its_kind | ((pipe_kind == "") & is_stub)
