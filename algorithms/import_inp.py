"""An EPANET file as layers."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..engine.errors import InputError
from .shared.base import Algorithm
from .shared.dialogs.parameters import Dialog

if TYPE_CHECKING:
    from .shared.call import Call


class ImportInp(Algorithm):
    """Turns an EPANET file into a GeoPackage of layers in SI units, which you can edit and analyse.

    Patterns, curves, controls, rules, options and demand categories go into the table 'operations', which the
    analyses find by themselves. Energy prices, labels and report settings are not kept.
    """

    title = "Import an EPANET file"
    topic = "data"

    def define(self, dialog: Dialog) -> None:
        dialog.inp(optional=False)
        dialog.settings(("encoding",))
        dialog.geopackage()

    def perform(self, call: Call) -> None:
        frames = call.work.run(call.inputs.network_frames(call.settings.encoding))
        for fault in frames["pipes"].attrs["faults"].values():  # in the layers it could no longer be seen
            raise InputError(fault)
        call.outputs.geopackage(frames, call.inputs.crs)
