"""Several yearly budgets, over the decades."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from .. import engine
from .shared.base import NetworkAnalysis
from .shared.dialogs.parameters import Dialog

if TYPE_CHECKING:
    from .shared.call import Call


class BudgetOutlook(NetworkAnalysis):
    """Shows what several yearly renewal budgets do to breaks, minutes without water, risk, age and total cost over
    thirty years, beside doing nothing; and finds the budget that holds today's breaks.

    The first years of each budget are its renewal plan. The charts are in the report.

    The answer rests on how fast the pipes age. Give it the pipes from Fit break rates: they bring their own ageing, and
    a band from its uncertainty. The default costs are assumptions: enter your own.
    """

    def define_more(self, dialog: Dialog) -> None:
        dialog.unit_costs(advanced=False)

    def perform(self, call: Call) -> None:
        unit_costs = call.arguments.table("UNIT_COSTS", numeric_keys=True)
        call.outputs.deliver(call.analyse(partial(engine.budget_outlook, unit_costs=unit_costs)))
