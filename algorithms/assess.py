"""The whole assessment in one run."""

from __future__ import annotations

from .shared.base import NetworkAnalysis
from .shared.dialogs.parameters import Dialog


class Assess(NetworkAnalysis):
    """Maps where supply is fragile and which pipes matter: risk, minutes without water, FDV, FDD, FDQ, NSR and
    importance.

    Give an EPANET file, or layers. It runs criticality, reachability, supply reliability and the simulated days, and
    writes a report. Without hydraulic data it still gives reachability, and risk and minutes from what the breaks cut
    off; the log names the fields that would unlock the rest.

    Each output has one named style for each measure: right-click it and choose Styles, or use Plugins > Mainstay >
    Show measure.
    """

    def define(self, dialog: Dialog) -> None:
        super().define(dialog)
        dialog.ranked_lists("pipes", "junctions")
