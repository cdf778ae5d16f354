"""The algorithm that makes the renewal plan."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from .. import engine
from .shared.base import NetworkAnalysis
from .shared.dialogs.parameters import Dialog

if TYPE_CHECKING:
    from .shared.call import Call


class RenewalPlan(NetworkAnalysis):
    """Chooses which pipes to renew in which year, so that a yearly budget avoids as many repairs and as much
    undelivered water as possible.

    If you have break records, give them in “Break records”. The report lists the jobs with their reasons. It compares
    the plan with renewing the oldest pipes first, and with renewing those with the most breaks first.

    The default costs are assumptions. Enter your own in “Renewal costs”, and under the advanced parameters. There you
    can also change “Years of the plan”, which is 5 by default. Set “Fixed cost of a work site” to have
    neighbouring pipes renewed together.

    A pipe can have its own values in the fields 'ageing' (% a year), break_cost (for one break) and renew_cost (for the
    whole pipe). Water for a customer with a higher weight counts for more.
    """

    def define(self, dialog: Dialog) -> None:
        super().define(dialog)
        dialog.unit_costs(advanced=False)
        dialog.ranked_lists("pipes")

    def perform(self, call: Call) -> None:
        unit_costs = call.arguments.table("UNIT_COSTS", numeric_keys=True)
        call.outputs.deliver(call.analyse(partial(engine.renewal_plan, unit_costs=unit_costs)))
