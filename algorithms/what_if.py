"""The algorithm that follows a what-if event."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from .. import engine
from .shared.dialogs.catalogue import AREAS, SHAPES
from .shared.dialogs.parameters import Dialog
from .shared.shut_offs import ShutOffAnalysis

if TYPE_CHECKING:
    from .shared.call import Call


class WhatIf(ShutOffAnalysis):
    """Shows who loses water, and when, if several assets are out at once, if the power is cut, or if there is a fire.

    Name the pipes, pumps, valves, tanks and sources by their ids, or give an area such as a flood zone. To take out the
    features that you have selected, use “Features to take out” under the advanced parameters. You can combine all of
    these with a power cut and a fire. You can also do this by clicking in the Mainstay panel.

    With a hydraulic model, the tanks are followed through time, and the map shows how long each junction keeps its
    water. In a power cut, the pumping stations are ranked by what a generator there would save. Without a hydraulic
    model, you get only who is cut off.
    """

    def define_more(self, dialog: Dialog) -> None:
        text = (
            "Polygons, such as a flood zone. Every pipe, pump, control valve, tank and source that they touch is taken "
            "out. In a power cut, they only say which pumps lose their power."
        )
        dialog.source("AREA", "Area", text, [AREAS])
        text = (
            "A layer of pipes, pumps, valves, tanks or sources, or a result layer that copies them. Choose to use only "
            "its selected features, or else all its features are taken out."
        )
        dialog.source("OUT_FEATURES", "Features to take out", text, [SHAPES], advanced=True)

    def perform(self, call: Call) -> None:
        network = call.network()
        analysis = partial(engine.what_if, area=call.frame("AREA"), features=call.frame("OUT_FEATURES"))
        self.deliver(call, network, call.analyse(analysis, network))
