"""The base of the algorithms whose results are those of a shut-off."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from ...engine.catalogue.outputs import OUTPUTS
from .base import NetworkAnalysis
from .dialogs.parameters import Dialog

if TYPE_CHECKING:
    from ...engine.network.model import Network
    from ...engine.results import Result
    from .call import Call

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


class ShutOffAnalysis(NetworkAnalysis):
    """An algorithm whose layers hold only the features that are affected. It also prints a sheet for the crew."""

    def define_outputs(self, dialog: Dialog) -> None:
        for name, words in _SINKS.items():
            dialog.sink(name, words=words)
        for name in self.analysis.tables:
            dialog.sink(name, OUTPUTS[name].by_default)
        text = "One A4 page for the crew, with the valves, the maps and the chart."
        dialog.file_out("SHEET", "Sheet for the crew", text, "PDF files (*.pdf)", optional=True, by_default=False)
        dialog.report(self.analysis.numbers)

    def deliver(self, call: Call, network: Network, result: Result) -> None:
        from ...engine.report.shut_off.sheet import sheet_views, write_sheet
        from .maps.base_map import base_map_pictures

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
