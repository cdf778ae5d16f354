"""Break rates from records, diameter or material."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from .. import engine
from ..engine.catalogue.default_tables import BREAK_RATES
from .shared.base import DeclaredAlgorithm
from .shared.dialogs.catalogue import TABLE
from .shared.dialogs.parameters import Dialog

if TYPE_CHECKING:
    from .shared.call import Call


class FailureRates(DeclaredAlgorithm):
    """Gives each pipe a break rate with an interval, from material, diameter, age and its own history. Every other
    analysis reads the result.

    Break records are points near the pipes, or a table with a pipe id; neither layer needs geometry then. The model
    is tested on the last years, and the report shows how many breaks it caught. Without records, rates come from
    the diameter, from your table by material, or from a survey of North America.

    A CSV file or a workbook may have titles above its header. QGIS then says that it could not load the table; run
    it all the same.
    """

    def define(self, dialog: Dialog) -> None:
        dialog.source(
            "PIPES",
            "Pipes",
            "Lines, or a table with length_m (m). Material, diameter and year are used where they are given.",
            [TABLE],
            optional=False,
        )
        dialog.source("BREAKS", "Break records", "One point or row for each break, with a date.", [TABLE])
        dialog.field("PIPE_ID_FIELD", "Id field of the pipes", "Empty: id, or another usual name.", "PIPES")
        dialog.field(
            "BREAK_PIPE_FIELD",
            "Pipe id field of the breaks",
            "Empty: pipe_id or asset_id if there is one, else the nearest pipe.",
            "BREAKS",
        )
        dialog.field(
            "BREAK_DATE_FIELD",
            "Date field of the breaks",
            "A date or a year. Empty: date, or another usual name.",
            "BREAKS",
        )
        dialog.settings(self.analysis.basic, advanced=False)
        dialog.settings((*self.advanced_settings(), "diameter_unit", "length_unit"))
        dialog.table(
            "MATERIAL_RATES",
            "Rates by material",
            "Breaks per km and year, for use without records. The defaults are assumptions.",
            ("Material", "Rate"),
            BREAK_RATES,
        )
        dialog.results(self.analysis.sinks, self.analysis.tables, self.analysis.numbers)
        dialog.ranked_lists("pipes")

    def perform(self, call: Call) -> None:
        pipes = call.inputs.require("PIPES")
        breaks = call.inputs.read("BREAKS")
        fit = partial(
            engine.failure_rates,
            settings=call.settings,
            progress=call.progress,
            pipe_id_field=call.arguments.text("PIPE_ID_FIELD"),
            break_pipe_field=call.arguments.text("BREAK_PIPE_FIELD"),
            break_date_field=call.arguments.text("BREAK_DATE_FIELD"),
            material_rates=call.arguments.table("MATERIAL_RATES"),
        )
        call.outputs.deliver(call.work.run(lambda: fit(pipes.frame(), breaks and breaks.frame())))
