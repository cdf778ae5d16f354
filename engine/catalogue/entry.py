"""The form of an analysis's entry. The entries themselves are in `analyses.py`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

PIPES = ("pipes",)
LINKS = ("pipes", "pumps", "valves")
COMPONENTS = (*LINKS, "reservoirs", "tanks")
JUNCTIONS = ("junctions",)
TABLES_ONLY = ()


class Written(NamedTuple):
    """Result fields, and the layers of the network that they are written on."""

    layers: tuple[str, ...]
    names: str  # with spaces between them


@dataclass(frozen=True)
class Analysis:
    """The declaration of one analysis. Its dialog, help, reference, report and Python name are all made from this."""

    id: str  # of the Processing algorithm, of its file in algorithms/, and of the function in mainstay.engine
    title: str  # in the toolbox
    heading: str  # of the report, and of the group of result layers
    topic: str  # the group in the toolbox
    module: str  # the module of the engine that holds the function
    settings: tuple[str, ...] = ()  # all that it reads, beside those of building the network
    basic: tuple[str, ...] = ()  # the settings that are not under Advanced; a dialog shows at most 15 such inputs
    own_defaults: tuple[tuple[str, int], ...] = ()  # the settings whose default is another one in this dialog
    own_labels: tuple[tuple[str, str], ...] = ()  # the parameters and numbers that mean something else here
    takes_customers: bool = False
    takes_hydrants: bool = False
    takes_breaks: bool = False  # break records, to which the rates are fitted first
    takes_register: bool = False  # its results for pipes then go on the register's features
    advanced_layers: tuple[str, ...] = ()  # those of the layers above that are under Advanced, by parameter
    writes: tuple[Written, ...] = ()  # the first field with values on each layer is that layer's map
    sinks: tuple[str, ...] = ("junctions", "pipes", "equipment")  # the outputs that copy the user's features
    tables: tuple[str, ...] = ()  # the other outputs
    numbers: tuple[str, ...] = ()

    @property
    def fields(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for written in self.writes for name in written.names.split()))

    def label(self, parameter: str, usual: str) -> str:
        """Return the label of a parameter or a number in this analysis."""
        return dict(self.own_labels).get(parameter, usual)

    def fields_on(self, layer: str) -> set[str]:
        return {name for written in self.writes if layer in written.layers for name in written.names.split()}
