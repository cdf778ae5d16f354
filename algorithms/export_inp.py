"""The algorithm that writes a network as an EPANET file."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .. import engine
from ..engine.catalogue.analyses import WITHOUT_A_REGISTER
from .shared.base import Algorithm
from .shared.dialogs.parameters import Dialog

if TYPE_CHECKING:
    from .shared.call import Call


class ExportInp(Algorithm):
    """Saves your network as an EPANET input file, with the pipes joined and split as the analyses use them.

    Ids that EPANET cannot accept are changed, and parts that no source reaches are left out. The log lists both.
    """

    title = "Export an EPANET file"
    topic = "data"

    def define(self, dialog: Dialog) -> None:
        dialog.network()
        dialog.settings(WITHOUT_A_REGISTER)
        dialog.file_out(
            "OUTPUT",
            "New EPANET file",
            "The file to write. It is in l/s and metres. If a pump has a constant power, it is in US units instead.",
            "EPANET files (*.inp)",
        )

    def perform(self, call: Call) -> None:
        network = call.network()
        call.outputs.file("OUTPUT", lambda path: engine.write_inp(network, path, call.progress))
