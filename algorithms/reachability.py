"""Reachability, connectivity and Birnbaum importance."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .. import engine
from .shared.base import NetworkAnalysis
from .shared.dialogs.catalogue import POINTS
from .shared.dialogs.parameters import Dialog
from .shared.dialogs.picking import with_junctions_at

if TYPE_CHECKING:
    from .shared.call import Call


class Reachability(NetworkAnalysis):
    """The probability that each junction is connected to a source, and how much each pipe matters to that.

    It needs only pipes and a source. The result is exact on a small network, and within a certified bound on a
    large one. Choose junctions, such as the hospitals, to get the probability that all of them are supplied
    together.
    """

    def define_more(self, dialog: Dialog) -> None:
        dialog.source(
            "TERMINAL_POINTS",
            "Junctions to supply together",
            "Points, or a selection of the junctions. Each stands for its nearest junction in K_TERMINAL.",
            [POINTS],
        )

    def perform(self, call: Call) -> None:
        network = call.network()
        points = call.inputs.read("TERMINAL_POINTS")
        if points:
            call.settings = call.work.run(
                lambda: with_junctions_at(network, call.settings, "terminals", points.shapes, call.progress)
            )
        call.outputs.deliver(call.analyse(engine.reachability, network))
