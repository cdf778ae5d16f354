"""The algorithm that tests the fire flow of hydrants."""

from __future__ import annotations

from .shared.base import NetworkAnalysis
from .shared.dialogs.parameters import Dialog

_PIPES = (
    "Pipe results",
    "A copy of the pipes. If the hydrants are tested during pipe breaks, it has the number that depend on each pipe.",
)


class FireFlow(NetworkAnalysis):
    """Finds how much water each hydrant can give for a fire, and which hydrants fall short.

    The available flow is the most that can be drawn while the hydrant and every customer keep the required pressure.
    Each hydrant also gets the id of the junction that limits it. Customers who lack that pressure even without a fire
    are listed apart, and limit no other hydrant.

    Tick “Also test during pipe breaks” to get the hours a year in which breaks take each hydrant's fire flow away, and
    the hydrants that depend on each main.

    You need a hydraulic model. Without a layer of hydrants, every junction is tested.
    """

    def define_outputs(self, dialog: Dialog) -> None:
        dialog.results(self.analysis.sinks, self.analysis.tables, self.analysis.numbers, {"pipes": _PIPES})
        dialog.ranked_lists("hydrants")
