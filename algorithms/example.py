"""The algorithm that writes the example town, or a network from one of the papers."""

from __future__ import annotations

from typing import TYPE_CHECKING

from qgis.core import QgsCoordinateReferenceSystem, QgsProcessingParameterEnum

from .. import engine
from .shared.base import Algorithm
from .shared.compat import tr
from .shared.dialogs.parameters import Dialog

if TYPE_CHECKING:
    from .shared.call import Call
    from .shared.dialogs.arguments import Arguments


_OF_THE_TOWN = ("breaks", "customers", "hydrants")
NETWORKS = {
    "town": "Synthetic town",
    "wagner_a": "Wagner et al. (1988), network A",
    "wagner_b": "Wagner et al. (1988), network B",
    "guzynin": "Guzynin and Guzynin, ring network",
    "deuerlein_rhombus": "Deuerlein et al. (2009), rhombus",
    "deuerlein_bridge": "Deuerlein et al. (2009), bridge system",
}


class Example(Algorithm):
    """Creates a small town on which you can try Mainstay, or one of the networks from the research papers.

    The town is invented. It has two pressure zones, a pump station, a tank, a pressure reducing valve, isolation
    valves, hydrants, customers, a hospital and twenty years of break records.
    """

    title = "Example network"
    topic = "data"

    def define(self, dialog: Dialog) -> None:
        dialog.add(
            QgsProcessingParameterEnum,
            "NETWORK",
            "Network",
            "The example network to create.",
            [tr(label) for label in NETWORKS.values()],
            defaultValue=0,
        )
        dialog.geopackage(*_OF_THE_TOWN)

    def network_tables(self, arguments: Arguments) -> tuple[str, ...]:
        is_town = arguments.choice("NETWORK") == 0
        tables = super().network_tables(arguments)
        return (*tables, *_OF_THE_TOWN) if is_town else tables

    def perform(self, call: Call) -> None:
        name = list(NETWORKS)[call.arguments.choice("NETWORK")]
        frames = call.work.run(lambda: engine.example(name))
        crs = call.work.run(lambda: str(frames["pipes"].crs or ""))
        call.outputs.geopackage(frames, QgsCoordinateReferenceSystem(crs))
