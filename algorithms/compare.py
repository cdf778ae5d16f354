"""Differences between two result layers."""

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
    """Maps what changed between two results, such as before and after a renewal, a new main or a new valve.

    Give two junction layers or two pipe layers. For each result field in both, the output has a field d_… with
    after minus before. Light blue is better, and orange to dark purple is worse. Features are paired by id, else by
    geometry.
    """

    def define(self, dialog: Dialog) -> None:
        dialog.source("BEFORE", "Before", "A layer of junction or pipe results.", [TABLE], optional=False)
        dialog.source("AFTER", "After", "The same kind of results, after the change.", [TABLE], optional=False)
        dialog.add(
            QgsProcessingParameterFeatureSink,
            "OUTPUT",
            "Differences",
            "The features of After, with each difference in the unit of its field.",
        )
        dialog.settings(("units",))
        dialog.numbers(self.analysis.numbers)

    def perform(self, call: Call) -> None:
        after = call.inputs.require("AFTER")
        before = call.inputs.require("BEFORE")
        result = call.work.run(lambda: engine.compare(before.frame(), after.frame(), call.progress))
        changes = result.values["features"]
        call.outputs.feature_sink(
            "OUTPUT", after, changes, sorted(changes, key=lambda name: name not in ("d_nsr", "d_risk_m3y")), result
        )
        call.outputs.results.update(result.numbers)
