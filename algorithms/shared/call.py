"""One run of an algorithm: what an algorithm's `perform` has to work with."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import pandas as pd
from qgis.core import QgsProcessingFeedback

from ...engine.errors import Cancelled
from ...engine.network.layers.assembly import build
from ...engine.network.model import Network
from ...engine.results import Result
from .dialogs.arguments import Arguments
from .dialogs.settings import labels_of, read_settings
from .layers.inputs import Inputs
from .layers.outputs import Outputs
from .layers.preparation import Preparation
from .stages import StageFeedback
from .work import Work


class Call:
    def __init__(
        self, arguments: Arguments, prepared: Preparation, feedback: QgsProcessingFeedback, fields: Sequence[str]
    ) -> None:
        self.arguments = arguments
        self.settings = read_settings(arguments.algorithm, arguments.parameters, arguments.context)
        self.work = Work(feedback, labels_of(arguments.algorithm))
        self.progress = self.work.progress
        self.inputs = Inputs(arguments, prepared, self.work)
        self.outputs = Outputs(arguments, prepared, self.inputs, self.work, fields, self.settings.units)

    def network(self, tolerant: bool = False) -> Network:
        frames = self.inputs.network_frames(self.settings.encoding, tolerant)
        points = {layer: self.inputs.read(layer.upper()) for layer in ("customers", "hydrants")}

        def built() -> Network:
            tables = {**frames(), **{layer: found.frame() for layer, found in points.items() if found}}
            return build(tables, self.settings, self.progress.part(0, 0.05), tolerant)

        return self.work.run(built)

    def point(self) -> tuple[float, float] | None:
        """Return the parameter POINT in the network's CRS, or None if it is not given. Read the network first."""
        if not self.arguments.given("POINT"):
            return None
        point = self.arguments.point("POINT", self.inputs.crs)
        return point.x(), point.y()

    def frame(self, parameter: str) -> pd.DataFrame | None:
        """Return a layer in the network's CRS, or None if it is not given. Read the network first."""
        found = self.inputs.read(parameter)
        return self.work.run(found.frame) if found else None

    def breaks(self) -> pd.DataFrame | None:
        return self.frame("BREAKS")

    def frames(self, parameter: str) -> list[pd.DataFrame]:
        """Return the layers of a parameter that takes several, in the network's CRS. Read the network first."""
        return [self.work.run(layer.frame) for layer in self.inputs.read_all(parameter)]

    def analyse(self, analysis: Callable[..., Result], network: Network | None = None) -> Result:
        """Call a function of the engine with the network, the settings, the progress and any break records.

        A `StageFeedback` is given each stage. If it ends the run early, the last stage is the result.
        """
        network = network or self.network()
        more = {} if (breaks := self.breaks()) is None else {"breaks": breaks}
        progress = self.progress.part(0.05, 0.95)
        feedback = self.work.feedback
        stages: list[Result] = []

        def on_stage(stage: Result) -> None:
            stages.append(stage)
            feedback.staged.emit(self.outputs.stage_layers(stage))

        progress.on_stage = on_stage if isinstance(feedback, StageFeedback) else None
        try:
            return self.work.run(lambda: analysis(network, self.settings, progress, **more))
        except Cancelled:
            if feedback.isCanceled() or not stages:
                raise
            return stages[-1]
