"""The renewal plan."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from .. import engine
from .shared.base import NetworkAnalysis
from .shared.dialogs.parameters import Dialog

if TYPE_CHECKING:
    from .shared.call import Call


class RenewalPlan(NetworkAnalysis):
    """Chooses which pipes to renew in which year, to avoid the most undelivered water and repairs within a yearly
    budget.

    Each break is followed through time, as in the criticality analysis, and its undelivered water counts by each
    customer's weight. The report lists the jobs with their reasons, and sets the plan beside oldest-first and
    most-breaks-first. With a cost for each site, neighbouring pipes are renewed together.

    A pipe may have its own ageing (% a year), break_cost (one break) and renew_cost (the whole pipe). The default costs
    are assumptions: enter your own.
    """

    def define_more(self, dialog: Dialog) -> None:
        dialog.unit_costs(advanced=False)

    def define(self, dialog: Dialog) -> None:
        super().define(dialog)
        dialog.ranked_lists("pipes")

    def perform(self, call: Call) -> None:
        unit_costs = call.arguments.table("UNIT_COSTS", numeric_keys=True)
        call.outputs.deliver(call.analyse(partial(engine.renewal_plan, unit_costs=unit_costs)))
