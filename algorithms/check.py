"""The problems in a network's layers."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .. import engine
from .shared.base import NetworkAnalysis

if TYPE_CHECKING:
    from .shared.call import Call


class Check(NetworkAnalysis):
    """Marks what to fix: islands without a source, near misses, crossings, duplicates, zero lengths, orphan valves,
    and missing or implausible values.

    Each point has a sentence that says what is wrong. What would stop an analysis, be it a bad value or a row that
    EPANET refuses, is listed here with the rest.
    """

    def perform(self, call: Call) -> None:
        call.outputs.deliver(call.analyse(engine.check, call.network(tolerant=True)))
