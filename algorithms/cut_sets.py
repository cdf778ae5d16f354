"""The algorithm that lists minimal cuts and paths."""

from __future__ import annotations

from typing import TYPE_CHECKING

from qgis.core import QgsGeometry, QgsProcessingParameterPoint

from .. import engine
from .shared.base import NetworkAnalysis
from .shared.dialogs.parameters import Dialog
from .shared.dialogs.picking import with_junctions_at

if TYPE_CHECKING:
    from .shared.call import Call


class CutSets(NetworkAnalysis):
    """Finds the pipes that would cut off the supply if they failed, alone or together.

    A minimal cut is a set of pipes that cuts a junction off when they all fail, with no pipe to spare. A minimal path
    is one route from a source to the junction. Choose a target junction to list its cuts and paths. The report then
    also shows how its reliability depends on that of the pipes. Without a target, you get a map of the single points of
    failure, then of the pairs, and so on.

    You need only the pipes and a source. If you want the area that valves shut off, which Giswater calls a mincut, use
    “Shut-off segments”.
    """

    def define_more(self, dialog: Dialog) -> None:
        dialog.add(
            QgsProcessingParameterPoint,
            "TARGET_POINT",
            "Place of the target junction",
            "Click on the map near the target junction. The point is used only if you enter no id.",
            optional=True,
        )

    def perform(self, call: Call) -> None:
        network = call.network()
        if call.arguments.given("TARGET_POINT") and not call.settings.target:
            point = bytes(QgsGeometry.fromPointXY(call.arguments.point("TARGET_POINT", call.inputs.crs)).asWkb())
            call.settings = call.work.run(
                lambda: with_junctions_at(network, call.settings, "target", [point], call.progress)
            )
        call.outputs.deliver(call.analyse(engine.cut_sets, network))
