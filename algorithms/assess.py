"""The whole assessment in one run."""

from __future__ import annotations

from ..engine.settings import Failures
from .criticality import Criticality
from .reachability import Reachability
from .shared.base import NetworkAnalysis
from .shared.dialogs.parameters import Dialog
from .simulate import Simulate
from .supply_reliability import SupplyReliability

_PARTS = (Criticality, SupplyReliability, Reachability, Simulate)


class Assess(NetworkAnalysis):
    """Maps where supply is fragile and which pipes matter: risk, minutes without water, FDV, FDD, FDQ, NSR and
    importance.

    Give an EPANET file, or layers. It runs criticality, reachability, supply reliability and the simulated days, and
    writes a report. Without hydraulic data it still gives reachability, and risk and minutes from what the breaks cut
    off; the log names the fields that would unlock the rest.

    Each output has one named style for each measure: right-click it and choose Styles, or use Plugins > Mainstay >
    Show measure.
    """

    title = "Assess network reliability"
    topic = "reliability"
    basic = ("repair_h", "break_rate", "required_pressure", "runs")
    own_defaults = (("failures", int(Failures.AUTOMATIC)),)
    takes_customers = True
    fields = tuple(dict.fromkeys(("fdv", *(field for part in _PARTS for field in part.fields))))
    tables = (*Simulate.tables, *Criticality.tables)
    numbers = tuple(dict.fromkeys(number for part in _PARTS for number in part.numbers))

    def define(self, dialog: Dialog) -> None:
        super().define(dialog)
        dialog.ranked_lists("pipes", "junctions")
