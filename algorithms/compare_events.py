"""The algorithm that runs a table of what-if events."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .. import engine
from .shared.base import NetworkAnalysis
from .shared.dialogs.catalogue import TABLE
from .shared.dialogs.parameters import Dialog

if TYPE_CHECKING:
    from .shared.call import Call


class CompareEvents(NetworkAnalysis):
    """Runs a “What if” event for each row of a table, and puts their main figures side by side.

    Use it to go through an emergency plan, or through a layer of flood zones. An event that cannot be run does not
    stop the others. For the maps of one event, run “What if”.
    """

    def define_more(self, dialog: Dialog) -> None:
        text = (
            "A table or a spreadsheet with a row for each event. Its fields are 'name' and any of 'out', 'power_cut', "
            "'backup', 'only_plant', 'fire_at', 'fire_flow', 'fire_h', 'start_hour' and 'duration_h'. An empty cell "
            "takes the value in this dialog. In a layer of polygons, each polygon is the area of its event."
        )
        dialog.source("EVENTS", "Table of events", text, [TABLE], optional=False)

    def perform(self, call: Call) -> None:
        network = call.network()
        events = call.work.run(call.inputs.require("EVENTS").frame)
        call.outputs.deliver(call.analyse(lambda built, *usual: engine.compare_events(built, events, *usual), network))
