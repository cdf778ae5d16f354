"""The algorithm that follows several yearly budgets over the decades."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from .. import engine
from .shared.base import NetworkAnalysis
from .shared.dialogs.parameters import Dialog

if TYPE_CHECKING:
    from .shared.call import Call


class BudgetOutlook(NetworkAnalysis):
    """Shows what different yearly renewal budgets do to the network over the next decades, by default for thirty years.

    For each budget, and for doing nothing, the report has charts of the breaks, the minutes without water, the risk,
    the age of the pipes and the total cost. It also gives the budget that keeps the breaks at today's number.

    The answer depends on how fast the pipes age. If you have break records, give them in “Break records”. Each pipe
    then has its own ageing, and the charts show the uncertainty.

    The default costs are assumptions. Enter your own in “Renewal costs”, and under the advanced parameters.
    """

    def define_more(self, dialog: Dialog) -> None:
        dialog.surroundings()

    def perform(self, call: Call) -> None:
        network = call.network()
        call.outputs.deliver(
            call.analyse(partial(engine.budget_outlook, surroundings=call.frames("SURROUNDINGS")), network)
        )
