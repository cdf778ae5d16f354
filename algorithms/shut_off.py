"""The algorithm that shuts off one pipe."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from .. import engine
from .shared.base import NetworkAnalysis
from .shared.dialogs.parameters import Dialog

if TYPE_CHECKING:
    from .shared.call import Call

_SINKS = {
    "valves": ("Valves to close", "The valves around the shut-off. Close those that have a 1 in the field must_close."),
    "pipes": (
        "Pipes that are off",
        "The pipes that are wholly or partly without water, inside the shut-off and downstream.",
    ),
    "junctions": (
        "Junctions affected",
        "The junctions that lose their water or their pressure, and when that happens.",
    ),
    "customers": (
        "Customers affected",
        "The customers who lose their water or their pressure, and when that happens. Without a customer layer, "
        "they are counted by junction.",
    ),
}


class ShutOff(NetworkAnalysis):
    """Shows what happens when one pipe breaks: which valves to close, and which customers lose water or pressure.

    Enter the pipe's id, or click on it in the map. You can also do this with one click in the Mainstay panel.

    With a hydraulic model, the tanks and the deliveries are followed through the repair, so you see when each customer
    is affected. If a valve cannot be closed, enter it in “Stuck valves” under the advanced parameters. The shut-off
    then extends to the next valves.

    If your isolation valves are in the EPANET file, set “Control valves that also isolate” under the advanced
    parameters.
    """

    def define_more(self, dialog: Dialog) -> None:
        dialog.point(
            "Place of the break",
            "Click on the map near the pipe that breaks. The point is used only if you enter no id.",
        )

    def define_outputs(self, dialog: Dialog) -> None:
        for name, words in _SINKS.items():
            dialog.sink(name, words=words)
        dialog.sink("to_open", by_default=False)
        text = "One A4 page for the crew, with the valves, the maps and the chart."
        dialog.file_out("SHEET", "Sheet for the crew", text, "PDF files (*.pdf)", optional=True, by_default=False)
        dialog.report(self.analysis.numbers)

    def perform(self, call: Call) -> None:
        from ..engine.report.shut_off.sheet import sheet_views, write_sheet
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
