"""One pipe's shut-off."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from .. import engine
from .shared.base import NetworkAnalysis
from .shared.dialogs.parameters import Dialog

if TYPE_CHECKING:
    from .shared.call import Call

_SINKS = {
    "valves": ("Valves to close", "The valves around the shut-off. Those with must_close 1 have water behind them."),
    "pipes": ("Pipes that are off", "The pipes that are off, wholly or in part, inside the shut-off and downstream."),
    "junctions": ("Junctions affected", "The junctions that are off, go dry later or lose pressure, and from when."),
    "customers": ("Customers affected", "The same for the customer points; without those, by junction."),
}


class ShutOff(NetworkAnalysis):
    """Breaks one pipe, and gives the valves to close, the pipes and customers that are off, and who loses pressure
    from when.

    Name the pipe, or click on it. With a hydraulic model, the tanks and the shortfall are followed through the repair.
    Name valves that are stuck, and the shut-off grows to the next ones. The Mainstay panel does the same with a click.
    """

    def define_more(self, dialog: Dialog) -> None:
        dialog.point("Place of the break", "The pipe nearest to this point breaks, where no id is given.")

    def define_outputs(self, dialog: Dialog) -> None:
        for name, words in _SINKS.items():
            dialog.sink(name, words=words)
        text = "One A4 page for the crew, with the valves, the maps and the chart."
        dialog.file_out("SHEET", "Sheet", text, "PDF files (*.pdf)", optional=True, by_default=False)
        dialog.report(self.analysis.numbers)

    def perform(self, call: Call) -> None:
        from ..engine.report.shut_off import sheet_views, write_sheet
        from .shared.maps.base_map import base_map_pictures

        network = call.network()
        result = call.analyse(partial(engine.shut_off, point=call.point()), network)
        # A model's control valves can bound a shut-off without being in the user's layer of valves.
        valves_are_features = network.valves is not None and (network.valves.row >= 0).all()
        tables = {
            "valves": "" if valves_are_features else "valves_around",
            "customers": "affected" if network.customers is None else "",
        }
        result = call.outputs.deliver(result, touched={**dict.fromkeys(_SINKS, ""), **tables})
        views = call.work.run(partial(sheet_views, result)) if call.arguments.given("SHEET") else []
        base_maps = base_map_pictures(call.arguments.context.project(), call.inputs.crs, views)
        call.outputs.file("SHEET", partial(write_sheet, result, base_maps=base_maps))
