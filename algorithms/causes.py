"""The pipes behind one junction's minutes without water."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from .. import engine
from .shared.base import NetworkAnalysis
from .shared.dialogs.parameters import Dialog

if TYPE_CHECKING:
    from .shared.call import Call


class Causes(NetworkAnalysis):
    """Gives one junction's minutes and interruptions a year, and the pipes whose breaks cause them, with their shares.

    Name the junction, or click on it. It needs the outages of the criticality analysis, and takes seconds once an
    assessment with the same settings has run. The Mainstay panel does the same with a click.
    """

    def define_more(self, dialog: Dialog) -> None:
        dialog.point("Place of the junction", "The junction nearest to this point is meant, where no id is given.")

    def define_outputs(self, dialog: Dialog) -> None:
        dialog.sink("pipes", words=("Pipes that cause it", "The pipes that take any minutes from the junction."))
        dialog.report(self.analysis.numbers)

    def perform(self, call: Call) -> None:
        network = call.network()
        call.outputs.deliver(call.analyse(partial(engine.causes, point=call.point()), network), touched={"pipes": ""})
