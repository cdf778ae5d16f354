"""Every outage, followed through time."""

from __future__ import annotations

from .shared.base import NetworkAnalysis
from .shared.dialogs.parameters import Dialog


class Criticality(NetworkAnalysis):
    """Follows the outage of every pipe, pump, control valve and source through its repair, and maps risk, the
    customers off and the minutes without water.

    Tanks drain, controls start the standby, and the tanks fill again. With isolation valves, a break shuts its whole
    segment. Without hydraulic data, an outage takes what it cuts off.

    Set the repair time first: every figure rests on it, and grows faster than it does once a tank runs out.
    """

    def define(self, dialog: Dialog) -> None:
        super().define(dialog)
        dialog.ranked_lists("pipes", "junctions")
