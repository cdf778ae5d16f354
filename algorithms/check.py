"""The algorithm that finds the problems in a network's data."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .. import engine
from .shared.base import NetworkAnalysis

if TYPE_CHECKING:
    from .shared.call import Call


class Check(NetworkAnalysis):
    """Finds the problems in your network data, and marks each one with a point and a sentence that explains it.

    It finds parts that no source reaches, pipe ends that almost meet, pipes that cross without joining, duplicate
    pipes, pipes of zero length, and valves that lie on no pipe. It also finds missing or unlikely values.

    Anything that would stop an analysis is listed too, such as a value that cannot be read or a row that EPANET
    refuses.
    """

    def perform(self, call: Call) -> None:
        call.outputs.deliver(call.analyse(engine.check, call.network(tolerant=True)))
