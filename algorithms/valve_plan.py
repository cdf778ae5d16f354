"""The algorithm that places new isolation valves, and ranks the existing ones."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from .. import engine
from .shared.base import NetworkAnalysis
from .shared.dialogs.catalogue import POINTS
from .shared.dialogs.parameters import Dialog

if TYPE_CHECKING:
    from .shared.call import Call

_EXISTING = (
    "Valves to exercise",
    "The existing isolation valves, ranked by the risk that is saved if each one is certain to close.",
)


class ValvePlan(NetworkAnalysis):
    """Finds the best places for new isolation valves, and ranks the existing valves for exercising.

    The new valves can reduce either the risk or the worst shut-off. A quick search chooses their places, and a full
    analysis of the outages then checks the benefit. The report shows what each further valve saves, and what renewal
    would save for the same money. It also says whether the search proved that its places are the best.

    To see what exercising the existing valves saves, set “Probability that a valve sticks” under the advanced
    parameters, or give the valves a field p_close.

    If your isolation valves are in the EPANET file, set “Control valves that also isolate” under the advanced
    parameters.
    """

    def define_more(self, dialog: Dialog) -> None:
        text = (
            "Points on the pipes where a valve could be fitted. They may have the fields 'id' and pipe_id. If empty, "
            "every pipe end at a branching is considered."
        )
        dialog.source("CANDIDATES", "Places for new valves", text, [POINTS], advanced=True)

    def define_outputs(self, dialog: Dialog) -> None:
        dialog.results(self.analysis.sinks, self.analysis.tables, self.analysis.numbers, {"valves": _EXISTING})

    def perform(self, call: Call) -> None:
        network = call.network()
        points = call.inputs.read("CANDIDATES")
        candidates = call.work.run(points.frame) if points else None
        plan = partial(engine.valve_plan, candidates=candidates)
        call.outputs.deliver(call.analyse(plan, network))
