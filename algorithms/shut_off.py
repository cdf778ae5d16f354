"""The algorithm that shuts off one pipe."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from .. import engine
from .shared.dialogs.parameters import Dialog
from .shared.shut_offs import ShutOffAnalysis

if TYPE_CHECKING:
    from .shared.call import Call


class ShutOff(ShutOffAnalysis):
    """Shows what happens when one pipe breaks: which valves to close, and which customers lose water or pressure.

    Enter the pipe's id, or click on it in the map. You can also do this with one click in the Mainstay panel.

    With a hydraulic model, the tanks and the deliveries are followed through the repair, so you see when each customer
    is affected. If a valve cannot be closed, enter it in “Stuck valves” under the advanced parameters. The shut-off
    then extends to the next valves.

    If your isolation valves are in the EPANET file, set “Control valves that also isolate” under the advanced
    parameters.
    """

    def define_more(self, dialog: Dialog) -> None:
        dialog.point(
            "Place of the break",
            "Click on the map near the pipe that breaks. The point is used only if you enter no id.",
        )

    def perform(self, call: Call) -> None:
        network = call.network()
        self.deliver(call, network, call.analyse(partial(engine.shut_off, point=call.point()), network))
