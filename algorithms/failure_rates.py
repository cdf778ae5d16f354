"""The algorithm that estimates break rates from records, or from diameter or material."""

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
    """Estimates how often each pipe breaks, from its material, diameter and age, and from its own past breaks.

    Use the output as “Pipes” in the other analyses, and they will use these rates.

    The break records can be points near the pipes, or a table with a date and a pipe id. With pipe ids, neither layer
    needs a geometry. The rates are tested against the latest years of the records, and the report shows how well they
    predicted those breaks.

    If you have no records, choose where the rates come from in “Rates without records”.

    A CSV file or a workbook may have title rows above its header. QGIS then says that it could not load the table. You
    can still run the algorithm, because Mainstay reads the file itself.
    """

    chosen_as = (("PIPES", "REGISTER"),)

    def define(self, dialog: Dialog) -> None:
        dialog.source(
            "PIPES",
            "Pipes",
            "The pipes, as lines or as a table with the length in the field length_m. Their material, diameter and "
            "year of installation are used if they have them.",
            [TABLE],
            optional=False,
        )
        dialog.source(
            "BREAKS",
            "Break records",
            "Your past breaks, with one point or one row for each. Each needs a date.",
            [TABLE],
        )
        dialog.field(
            "PIPE_ID_FIELD",
            "Id field of the pipes",
            "The field with each pipe's id. If empty, Mainstay looks for a usual name, such as 'id'.",
            "PIPES",
        )
        dialog.field(
            "BREAK_PIPE_FIELD",
            "Pipe id field of the breaks",
            "The field with the id of the pipe that broke. If empty, Mainstay looks for a usual name, such as pipe_id "
            "or asset_id. Without such a field, each break belongs to the nearest pipe.",
            "BREAKS",
        )
        dialog.field(
            "BREAK_DATE_FIELD",
            "Date field of the breaks",
            "The field with the date or the year of the break. If empty, Mainstay looks for a usual name, such as "
            "'date'.",
            "BREAKS",
        )
        dialog.settings(self.analysis.basic, advanced=False)
        dialog.settings((*self.advanced_settings(), "meanings", "diameter_unit", "length_unit"))
        dialog.table(
            "MATERIAL_RATES",
            "Rates by material",
            "The breaks per km in a year for each material. They are used only if “Rates without records” is set to "
            "this table. The defaults are assumptions, so enter your own.",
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
