"""The algorithm that finds the cheapest works to cut the minutes without water."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from .. import engine
from ..engine.catalogue.messages.planning.remedies import NO_EPANET_FILE, WITH_REMEDIES
from .shared.base import NetworkAnalysis
from .shared.dialogs.catalogue import BARRIERS_HELP
from .shared.dialogs.parameters import Dialog

if TYPE_CHECKING:
    from ..engine.results import Result
    from .shared.call import Call
    from .shared.dialogs.arguments import Arguments

_PROPOSALS = (
    "Works of your own, which are tried beside those that Mainstay proposes. A line is a link main, and a point is a "
    "valve. A point with a volume in the field volume_m3 is a tank. The other optional fields are 'id', 'remedy', "
    "diam_mm and 'cost'."
)
_BUDGET = (
    "The money for all the works together. With “Target”, it is the most that may be spent. To reach the target at "
    "any price, clear it, or leave it out of a script."
)


class Reinforce(NetworkAnalysis):
    """Finds the cheapest way to cut the minutes without water: link mains, twins, storage, standby, valves or renewal.

    It proposes works of all these kinds, and ranks them by the cost of a minute saved. It then chooses the best set for
    your budget, or the cheapest set that reaches your target. A full analysis confirms what the set saves, and checks
    the pressures and the water's quality. The minutes include those from failures of pumps and other equipment.

    You get the changed network as layers and as an EPANET file. Your own layers are never changed.

    The default costs are assumptions. Enter your own under the advanced parameters. A link main is only a straight-line
    sketch. To keep it from crossing rivers and railways, give those as “Barriers”.
    """

    def define_more(self, dialog: Dialog) -> None:
        dialog.several_layers("PROPOSALS", "Your own proposals", _PROPOSALS, advanced=False)
        dialog.several_layers("BARRIERS", "Barriers", BARRIERS_HELP)

    def define_outputs(self, dialog: Dialog) -> None:
        dialog.make_optional("BUDGET", _BUDGET)
        super().define_outputs(dialog)
        dialog.geopackage("customers", optional=True)
        dialog.file_out(
            "OUTPUT_INP",
            "Changed EPANET file",
            "The network with the chosen works, for your own hydraulic tool. It needs hydraulic data.",
            "EPANET files (*.inp)",
            optional=True,
        )

    def network_tables(self, arguments: Arguments) -> tuple[str, ...]:
        tables = super().network_tables(arguments)
        return (*tables, "customers") if arguments.given("CUSTOMERS") else tables

    def perform(self, call: Call) -> None:
        from ..engine.network.gaps import has_hydraulics  # it needs numpy, which may not be installed yet

        network = call.network()
        reinforce = partial(engine.reinforce, proposals=call.frames("PROPOSALS"), barriers=call.frames("BARRIERS"))
        result = call.analyse(reinforce, network)
        call.outputs.geopackage(result.changed, call.inputs.crs, WITH_REMEDIES(name=network.name))
        if has_hydraulics(network):
            call.outputs.file("OUTPUT_INP", partial(_write_inp, call, result))
        elif call.arguments.given("OUTPUT_INP"):
            call.progress.tell(NO_EPANET_FILE())
        call.outputs.deliver(result)


def _write_inp(call: Call, result: Result, path: Path) -> None:
    from ..engine.network.layers.assembly import build

    engine.write_inp(build(result.changed, call.settings, call.progress.part(1, 1).quiet()), path, call.progress)
