"""The algorithm that links a hydraulic model to an asset register."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from .. import engine
from .shared.base import DeclaredAlgorithm
from .shared.dialogs.catalogue import LINES
from .shared.dialogs.parameters import Dialog

if TYPE_CHECKING:
    from .shared.call import Call


class MatchModel(DeclaredAlgorithm):
    """Finds which pipes of your asset register each pipe of your hydraulic model stands for.

    Pipes are matched by id where the ids agree. Otherwise they are matched by position, direction, diameter and
    connection. The model may be drawn several metres off, and it may be simplified.

    Look at the pipes to review. To correct a match, edit the table of matches, and run this again with it as “Table of
    matches”.

    To get risk and a plan on the register's own pipes, give “Register” in “Assess network reliability” or in “Plan
    renewals”. The GeoPackage is the model with the register's materials, years and break rates, for all other analyses.
    """

    chosen_as = (("MODEL_PIPES", "PIPES"),)

    def define(self, dialog: Dialog) -> None:
        dialog.inp(optional=True, instead="Give either this file or “Pipes of the model”.")
        dialog.source(
            "MODEL_PIPES",
            "Pipes of the model",
            "The model's pipes, if the model is layers and no file. Its other layers are taken from the same "
            "GeoPackage, if they have the names that “Import an EPANET file” gives them.",
            [LINES],
        )
        dialog.register(is_needed=True)
        dialog.settings(("meanings", "snap_m", "diameter_unit", "length_unit", "encoding"))
        dialog.geopackage(optional=True)
        dialog.results(self.analysis.sinks, self.analysis.tables, self.analysis.numbers)

    def perform(self, call: Call) -> None:
        from ..engine.network.model import Use, refuse_faults  # it needs numpy, which may not be installed yet

        frames = call.work.run(call.inputs.model_frames(call.settings.encoding))
        register, matches = frames.pop("register"), frames.pop("matches", None)
        refuse_faults(frames["pipes"].attrs.get("faults", {}), *Use)  # in the layers they could no longer be seen
        match = partial(engine.match_model, frames, register, call.settings, call.progress, matches=matches)
        result = call.work.run(match)
        model = {**frames, "pipes": result.tables["model_pipes"]}
        without_keys = {name: frame.drop(columns="fid", errors="ignore") for name, frame in model.items()}
        call.outputs.geopackage(without_keys, call.inputs.crs)
        call.outputs.deliver(result)
