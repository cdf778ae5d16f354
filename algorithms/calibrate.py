"""The algorithm that fits the assumptions to a log of interruptions."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from .. import engine
from .shared.base import NetworkAnalysis
from .shared.dialogs.catalogue import TABLE
from .shared.dialogs.parameters import Dialog

if TYPE_CHECKING:
    from .shared.call import Call

# By quantity: the label of its field, and what the field holds
_FIELDS = {
    "date": ("Date field of the log", "the date of each interruption"),
    "hours": ("Hours field of the log", "the hours for which the water was off"),
    "customers": ("Customers field of the log", "the number of customers who were off"),
}


class Calibrate(NetworkAnalysis):
    """Fits the repair times to your own log of interruptions, and compares our minutes without water with yours.

    The log has a row for each break, with its date, its hours and its customers. The hours may be a number, a start and
    an end, or a band such as 4-8 hours. With a diameter or a pipe id, the hours are fitted by diameter.

    You get an assumptions file. Choose it as “Assumptions file” in the other analyses, or load it in the panel.

    No result is scaled to fit. The report says whether chance explains a gap that remains, and what else may cause it.
    Without a network, you get only the assumptions.
    """

    def define(self, dialog: Dialog) -> None:
        text = "Your recorded interruptions, with one row for each pipe break."
        dialog.source("RECORDS", "Log of interruptions", text, [TABLE])
        for name, (label, content) in _FIELDS.items():
            text = f"The field with {content}. If empty, it is recognised by its name."
            dialog.field(f"{name.upper()}_FIELD", label, text, "RECORDS", advanced=True)
        super().define(dialog)

    def define_outputs(self, dialog: Dialog) -> None:
        text = "A CSV file with every assumption, including the fitted ones. Use it as “Assumptions file”."
        dialog.file_out("OUTPUT_ASSUMPTIONS", "Fitted assumptions", text, "CSV files (*.csv)", optional=True)
        dialog.report(self.analysis.numbers)

    def perform(self, call: Call) -> None:
        network = call.network() if call.arguments.given("INP") or call.arguments.given("PIPES") else None
        records = call.inputs.read("RECORDS")
        calibrate = partial(
            engine.calibrate,
            network,
            settings=call.settings,
            progress=call.progress.part(0.05, 0.95),
            breaks=call.breaks(),
            fields={name: call.arguments.text(f"{name.upper()}_FIELD") for name in _FIELDS},
        )
        result = call.work.run(lambda: calibrate(records and records.frame()))
        call.outputs.deliver(result)
        call.outputs.file("OUTPUT_ASSUMPTIONS", partial(engine.write_csv, result.tables["assumptions"]))
