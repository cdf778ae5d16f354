"""The algorithm that finds the pipes behind one junction's minutes without water."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from .. import engine
from .shared.base import NetworkAnalysis
from .shared.dialogs.parameters import Dialog

if TYPE_CHECKING:
    from .shared.call import Call


class Causes(NetworkAnalysis):
    """Shows which pipes cause one junction's minutes without water, and the share of each.

    Enter the junction's id, or click on it in the map. You can also do this with one click in the Mainstay panel.

    It has to follow the outage of every pipe. If you have already run an assessment with the same settings, it reuses
    that work and takes only seconds.
    """

    def define_more(self, dialog: Dialog) -> None:
        dialog.point(
            "Place of the junction", "Click on the map near the junction. The point is used only if you enter no id."
        )

    def define_outputs(self, dialog: Dialog) -> None:
        dialog.sink(
            "pipes",
            words=(
                "Pipes that cause the interruptions",
                "The pipes whose breaks leave the junction without water, each with its share.",
            ),
        )
        dialog.report(self.analysis.numbers)

    def perform(self, call: Call) -> None:
        network = call.network()
        call.outputs.deliver(call.analyse(partial(engine.causes, point=call.point()), network), touched={"pipes": ""})
