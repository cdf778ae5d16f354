"""The whole assessment in one run."""

from __future__ import annotations

from .reachability import Reachability
from .shared.base import NetworkAnalysis
from .shared.dialogs.parameters import Dialog
from .simulate import Simulate
from .supply_reliability import SupplyReliability


class Assess(NetworkAnalysis):
    """Maps where supply is fragile and which pipes matter: FDV, FDD, FDQ, NSR, importance and risk.

    Give an EPANET file, or layers. It runs reachability, supply reliability and the simulation of failures, and
    writes a report. Without hydraulic data it still gives reachability and risk, and the log names the fields that
    would unlock the rest.

    Each output has one named style for each measure: right-click it and choose Styles, or use Plugins > Mainstay >
    Show measure.
    """

    title = "Assess network reliability"
    topic = "reliability"
    basic = ("required_pressure", "break_rate", "repair_h", "runs")
    fields = tuple(
        dict.fromkeys(
            ("fdv", "risk_m3y", "risk_rank", *SupplyReliability.fields, *Reachability.fields, *Simulate.fields)
        )
    )
    tables = Simulate.tables
    numbers = tuple(dict.fromkeys((*Reachability.numbers, *SupplyReliability.numbers, *Simulate.numbers, "RISK")))

    def define(self, dialog: Dialog) -> None:
        super().define(dialog)
        dialog.ranked_lists("pipes", "junctions")
