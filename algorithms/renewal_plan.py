"""The renewal plan."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from .. import engine
from ..engine.tables import UNIT_COSTS
from .shared.base import NetworkAnalysis
from .shared.dialogs.parameters import Dialog

if TYPE_CHECKING:
    from .shared.call import Call


class RenewalPlan(NetworkAnalysis):
    """Chooses which pipes to renew in which year, to avoid the most undelivered water and repairs within a yearly
    budget.

    Each break is followed through time, as in the criticality analysis, and its undelivered water counts by each
    customer's weight. The report sets the plan beside oldest-first and most-breaks-first, and gives the optimiser's
    gap. The default costs are assumptions: enter your own.
    """

    title = "Plan renewals"
    topic = "planning"
    basic = ("budget", "years", "start_year", "water_value", "repair_cost")
    fields = ("plan_year", "plan_job", "plan_cost", "benefit", "rate_after", "risk_m3y")
    takes_customers = True
    sinks = ("pipes", "equipment")
    tables = ("duplicates",)
    numbers = (
        "RISK_BEFORE",
        "RISK_AFTER",
        "COST",
        "BENEFIT",
        "BENEFIT_OLDEST",
        "BENEFIT_MOST_BREAKS",
        "GAP",
        "UNSOLVED",
    )

    def define_more(self, dialog: Dialog) -> None:
        text = "Money per metre, by diameter in mm; linear in between. The defaults are assumptions."
        dialog.table(
            "UNIT_COSTS", "Renewal costs", text, ("Diameter (mm)", "Cost per metre"), UNIT_COSTS, advanced=False
        )

    def define(self, dialog: Dialog) -> None:
        super().define(dialog)
        dialog.ranked_lists("pipes")

    def perform(self, call: Call) -> None:
        unit_costs = call.arguments.table("UNIT_COSTS", numeric_keys=True)
        call.outputs.deliver(call.analyse(partial(engine.renewal_plan, unit_costs=unit_costs)))
