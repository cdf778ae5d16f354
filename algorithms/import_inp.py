"""The algorithm that turns an EPANET file into layers."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .shared.base import Algorithm
from .shared.dialogs.parameters import Dialog

if TYPE_CHECKING:
    from .shared.call import Call


class ImportInp(Algorithm):
    """Converts an EPANET file into a GeoPackage of layers in metric units, which you can edit and analyse.

    Patterns, curves, controls, rules, options and demand categories go into a table named 'operations'. The analyses
    find that table automatically. Energy prices, labels and report settings are not kept.
    """

    title = "Import an EPANET file"
    topic = "data"

    def define(self, dialog: Dialog) -> None:
        dialog.inp(optional=False)
        dialog.settings(("encoding",))
        dialog.geopackage()

    def perform(self, call: Call) -> None:
        from ..engine.network.model import Use, refuse_faults  # it needs numpy, which may not be installed yet

        frames = call.work.run(call.inputs.network_frames(call.settings.encoding))
        refuse_faults(frames["pipes"].attrs["faults"], *Use)  # in the layers they could no longer be seen
        call.outputs.geopackage(frames, call.inputs.crs)
