"""Layers as an EPANET file."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .. import engine
from ..engine.catalogue.analyses import READING
from .shared.base import Algorithm
from .shared.dialogs.parameters import Dialog

if TYPE_CHECKING:
    from .shared.call import Call


class ExportInp(Algorithm):
    """Writes the network as an EPANET input file, joined and split as the analyses see it.

    Ids that EPANET cannot take are changed, and islands are left out; the log lists both.
    """

    title = "Export an EPANET file"
    topic = "data"

    def define(self, dialog: Dialog) -> None:
        dialog.network()
        dialog.settings(READING)
        dialog.file_out(
            "OUTPUT",
            "EPANET file",
            "The file to write, in l/s and metres; in US units if a pump has a constant power.",
            "EPANET files (*.inp)",
        )

    def perform(self, call: Call) -> None:
        network = call.network()
        call.outputs.file("OUTPUT", lambda path: engine.write_inp(network, path, call.progress))
