"""The algorithm that makes the whole assessment in one run."""

from __future__ import annotations

from .shared.base import NetworkAnalysis
from .shared.dialogs.parameters import Dialog


class Assess(NetworkAnalysis):
    """Shows where the water supply is fragile, and which pipes matter most.

    Give an EPANET file, or your layers. With layers you need at least the pipes and one reservoir or tank. The results
    depend strongly on the repair times and the break rates. Give your break records, and check the assumptions under
    the advanced parameters.

    Start with two results. Minutes without water shows which customers suffer. Risk shows which pipes cause the most
    undelivered water.

    With a hydraulic model you also get the fraction of delivered volume (FDV), the fraction of delivered demand (FDD),
    the fraction of delivered quality (FDQ) and the nodal supply reliability (NSR). Without a model, a break affects
    only the customers that it disconnects, and the log says which data are missing.

    To switch between the maps, use Plugins > Mainstay > Show measure.
    """

    def define(self, dialog: Dialog) -> None:
        super().define(dialog)
        dialog.ranked_lists("pipes", "junctions")
