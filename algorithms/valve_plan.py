"""New isolation valves, and the existing ones to exercise."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from .. import engine
from .shared.base import NetworkAnalysis
from .shared.dialogs.catalogue import POINTS
from .shared.dialogs.parameters import Dialog

if TYPE_CHECKING:
    from .shared.call import Call

_EXISTING = ("Valves to exercise", "The existing isolation valves, ranked by what making each one sure would save.")


class ValvePlan(NetworkAnalysis):
    """Chooses where new isolation valves cut the most risk, or the worst shut-off, and ranks the existing ones for the
    crew that exercises them.

    It searches on the graph, and confirms its layout with the full analysis of outages. The report shows what each
    further valve buys, beside renewal for the same money, and says whether the layout is proved best.

    Set the probability that a valve sticks, or give the valves a field p_close, to see what exercising them saves.
    """

    def define_more(self, dialog: Dialog) -> None:
        text = "Points on the pipes, with the optional fields id and pipe_id. Empty: the pipe ends at every branching."
        dialog.source("CANDIDATES", "Places for new valves", text, [POINTS])
        dialog.unit_costs(advanced=True)

    def define_outputs(self, dialog: Dialog) -> None:
        dialog.results(self.analysis.sinks, self.analysis.tables, self.analysis.numbers, {"valves": _EXISTING})

    def perform(self, call: Call) -> None:
        network = call.network()
        points = call.inputs.read("CANDIDATES")
        unit_costs = call.arguments.table("UNIT_COSTS", numeric_keys=True)
        candidates = call.work.run(points.frame) if points else None
        plan = partial(engine.valve_plan, candidates=candidates, unit_costs=unit_costs)
        call.outputs.deliver(call.analyse(plan, network))
