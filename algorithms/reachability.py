"""The algorithm for reachability, connectivity and Birnbaum importance."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .. import engine
from .shared.base import NetworkAnalysis
from .shared.dialogs.catalogue import POINTS
from .shared.dialogs.parameters import Dialog
from .shared.dialogs.picking import with_junctions_at

if TYPE_CHECKING:
    from .shared.call import Call


class Reachability(NetworkAnalysis):
    """Maps the probability that each junction is connected to a source, and how much each pipe matters to that.

    You need only the pipes and a source. Pressure is ignored, so any open route counts as a supply. The result is exact
    on a small network. On a large one, it comes with its largest possible error.

    You can also choose important junctions, such as hospitals, to get the probability that all of them are connected at
    the same time.
    """

    def define_more(self, dialog: Dialog) -> None:
        dialog.source(
            "TERMINAL_POINTS",
            "Places to supply together",
            "Points at important places, such as hospitals, or a selection of the junctions. Each point stands for "
            "its nearest junction. You then also get the probability that all of them are connected to a source at "
            "the same time.",
            [POINTS],
        )

    def perform(self, call: Call) -> None:
        network = call.network()
        points = call.inputs.read("TERMINAL_POINTS")
        if points:
            call.settings = call.work.run(
                lambda: with_junctions_at(network, call.settings, "terminals", points.shapes, call.progress)
            )
        call.outputs.deliver(call.analyse(engine.reachability, network))
