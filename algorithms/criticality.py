"""The algorithm that follows every outage through time."""

from __future__ import annotations

from .shared.base import NetworkAnalysis
from .shared.dialogs.parameters import Dialog


class Criticality(NetworkAnalysis):
    """Maps the risk of each pipe, and the minutes without water at each junction.

    Each pipe, pump, control valve and source is taken out of service in turn, until it is repaired. Meanwhile the tanks
    drain and the controls act. If you give isolation valves, a break shuts off all the pipes up to the nearest valves.
    Without a hydraulic model, a break affects only the customers that it disconnects.

    The results depend strongly on the repair times and the break rates. Give your break records, and check the
    assumptions under the advanced parameters. Once a tank runs empty, doubling the repair time can more than double
    the loss.
    """

    def define(self, dialog: Dialog) -> None:
        super().define(dialog)
        dialog.ranked_lists("pipes", "junctions")
