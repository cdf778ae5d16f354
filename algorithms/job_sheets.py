"""The algorithm that prints a sheet for each job of a renewal plan, and writes their schedule."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from .. import engine
from ..engine.catalogue.messages.planning.renewal import JOB_SHEETS_SAVED
from .shared.base import NetworkAnalysis
from .shared.dialogs.catalogue import TABLE
from .shared.dialogs.parameters import Dialog

if TYPE_CHECKING:
    from .shared.call import Call

_DPI = 130  # of the base map. The PDF holds the pictures of all its pages in memory
_AT_ONCE = 10  # base maps that are drawn while QGIS waits


class JobSheets(NetworkAnalysis):
    """Prints a page for each job of a renewal plan, and writes a workbook from which a contractor can price the jobs.

    Each page has a map over the project's base map, the quantities by diameter, the valves to close for the works, the
    customers to notify, and the hydrants that are out of use. The workbook has the schedule and the full lists.

    Give the network that the plan was made for, with its isolation valves, customers and hydrants. To print only some
    jobs, enter a year, or select them.
    """

    result_inputs = (("JOBS", "jobs"),)

    def define_more(self, dialog: Dialog) -> None:
        text = (
            "The jobs that “Plan renewals” wrote. You can also give lines of your own, each along the pipes of a job."
        )
        dialog.source("JOBS", "Jobs", text, [TABLE], optional=False)

    def define_outputs(self, dialog: Dialog) -> None:
        dialog.settings(("units",))
        dialog.file_out("OUTPUT", "Job sheets", "A PDF with one A4 page for each job.", "PDF files (*.pdf)", True)
        text = "A workbook with the schedule, the quantities, the pipes, the valves, the customers and the hydrants."
        dialog.file_out("SCHEDULE", "Schedule", text, "Excel workbooks (*.xlsx)", optional=True)
        dialog.numbers(self.analysis.numbers)

    def perform(self, call: Call) -> None:
        from ..engine.report.plans.job_sheets import job_views
        from ..engine.report.plans.schedule import schedule_sheets
        from .shared.maps.base_map import base_map_pictures

        network = call.network()
        jobs = call.work.run(call.inputs.require("JOBS").frame)
        result = call.work.run(partial(engine.job_sheets, network, jobs, call.settings, call.progress.part(0.05, 0.2)))
        result = call.outputs.deliver(result)
        call.outputs.workbook("SCHEDULE", partial(schedule_sheets, result))

        if not call.arguments.given("OUTPUT"):
            return
        views = call.work.run(partial(job_views, result))
        base_maps = []
        for first in range(0, len(views), _AT_ONCE):
            call.work.check()
            some = views[first : first + _AT_ONCE]
            base_maps += base_map_pictures(call.arguments.context.project(), call.inputs.crs, some, _DPI)
        base_maps = base_maps if len(base_maps) == len(views) else []
        progress = call.progress.part(0.2, 1)
        call.outputs.file("OUTPUT", partial(engine.write_job_sheets, result, base_maps=base_maps, progress=progress))
        call.progress.tell(JOB_SHEETS_SAVED(result.numbers["SHEETS"], path=call.outputs.results["OUTPUT"]))
