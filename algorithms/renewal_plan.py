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
    """Finds the year in which each main is due for renewal, and chooses the jobs that a yearly budget should pay for.

    The report says what is overdue, what the budget buys, what waiting would cost, and when the backlog is cleared. It
    has a risk matrix, and the evidence for each job. If you have break records, give them in “Break records”.

    The default costs are assumptions. Enter your own in “Renewal costs” and under the advanced parameters, or on the
    page Plan of the panel. “Surroundings” make a break and a renewal dearer near railways, roads, rivers and hospitals.

    A pipe can have its own values in the fields 'ageing' (% a year), break_cost (for one break), renew_cost (for the
    whole pipe) and leak_m3y (its leakage in m³ a year). Water for a customer with a higher weight counts for more.
    """

    def define_more(self, dialog: Dialog) -> None:
        dialog.surroundings()

    def define_outputs(self, dialog: Dialog) -> None:
        super().define_outputs(dialog)
        dialog.ranked_lists("pipes")

    def perform(self, call: Call) -> None:
        network = call.network()
        call.outputs.deliver(
            call.analyse(partial(engine.renewal_plan, surroundings=call.frames("SURROUNDINGS")), network)
        )
