"""The algorithm that maps the differences between two result layers."""

from __future__ import annotations

from typing import TYPE_CHECKING

from qgis.core import QgsProcessingParameterFeatureSink

from .. import engine
from .shared.base import DeclaredAlgorithm
from .shared.dialogs.catalogue import TABLE
from .shared.dialogs.parameters import Dialog

if TYPE_CHECKING:
    from .shared.call import Call


class Compare(DeclaredAlgorithm):
    """Maps what changed between two results, for example before and after a renewal, a new main or a new valve.

    Give two layers of junction results, or two layers of pipe results. Features are paired by their id, or otherwise by
    their geometry.

    For each result that both layers have, the output has a field whose name starts with d_. It holds the value after,
    minus the value before. On the map, light blue is better, and orange to dark purple is worse.

    For two renewal plans, the report lists the jobs that were added, dropped or moved, and why. Give the pipe results
    of the two plans for the fullest reasons. If you give their jobs, the output is that list.
    """

    def define(self, dialog: Dialog) -> None:
        dialog.source(
            "BEFORE",
            "Before",
            "The junction results, the pipe results or the jobs from before the change.",
            [TABLE],
            optional=False,
        )
        dialog.source("AFTER", "After", "The same kind of results, from after the change.", [TABLE], optional=False)
        dialog.add(
            QgsProcessingParameterFeatureSink,
            "OUTPUT",
            "Differences",
            "The features after the change, with the difference in each result added.",
        )
        dialog.results((), self.analysis.tables, self.analysis.numbers)

    def perform(self, call: Call) -> None:
        from ..engine.results import with_units_shown

        after = call.inputs.require("AFTER")
        before = call.inputs.require("BEFORE")
        result = call.work.run(lambda: engine.compare(before.frame(), after.frame(), call.progress))
        result = call.outputs.deliver(with_units_shown(result, call.settings.units))
        if differences := result.values["features"]:
            maps = sorted(differences, key=lambda name: name not in ("d_nsr", "d_risk_m3y"))
            call.outputs.feature_sink("OUTPUT", after, differences, maps, result)
        else:
            call.outputs.table_sink("changes", result.tables["changes"], is_result=True, parameter="OUTPUT")
