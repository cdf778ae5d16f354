"""Minimal cuts and paths."""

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
    """Lists the sets of pipes whose joint failure cuts a junction off, and the paths that feed it. Without a
    target, it maps single points of failure, then pairs.

    It needs only pipes and a source. The report has the Esary-Proschan bounds, the reliability polynomial and their
    chart. A cut here is a cut of the graph; for a valve shut-off area (Giswater's mincut), use Shut-off segments.
    """

    def define_more(self, dialog: Dialog) -> None:
        dialog.add(
            QgsProcessingParameterPoint,
            "TARGET_POINT",
            "Target junction (click on the map)",
            "The junction nearest to this point is the target, where no id is given.",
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
