"""A user's EPANET file, open in the toolkit, with its ids and its units."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass

from .. import units
from .mending import Mending
from .text import InpText
from .toolkit import Count, Option, Project

LINK_TYPES = ("CV", "PIPE", "PUMP", "PRV", "PSV", "PBV", "FCV", "TCV", "GPV", "PCV")


@dataclass(frozen=True)
class OpenModel:
    """An open model, its ids, and the factors from its units to l/s and metres."""

    project: Project
    inp: InpText
    node_ids: list[str]
    link_ids: list[str]
    link_types: list[str]
    junctions: int
    flow: float
    length: float
    pressure: float

    def setting_factor(self, link: int) -> float:
        kind = self.link_types[link - 1]
        return self.pressure if kind in ("PRV", "PSV", "PBV") else self.flow if kind == "FCV" else 1.0


def option_word(inp: InpText, name: str) -> str:
    rows = [row for row in inp.rows("OPTIONS") if row[0].upper().startswith(name) and len(row) > 1]
    return next((row[-1].upper() for row in reversed(rows) if row[-1][0].isalpha()), "")


def ids_of(project: Project, inp: InpText, of: str, count: int) -> list[str]:
    return [inp.original(project.get(f"get{of}id", "s", i + 1)) for i in range(count)]


def _pressure_factor(project: Project, inp: InpText, us: bool) -> float:
    """Return the factor from the file's unit of pressure to metres of water."""
    gravity = project.get("getoption", "d", Option.SP_GRAVITY)
    psi = units.PSI / gravity
    kilopascal = psi / 6.895
    bar = psi / 0.068948
    if project.library.modern:
        return (psi, kilopascal, 1.0, bar, units.FOOT)[int(project.get("getoption", "d", Option.PRESS_UNITS))]
    if us:
        return psi
    return kilopascal if option_word(inp, "PRES") == "KPA" else 1 / gravity


@contextmanager
def open_model(mending: Mending) -> Iterator[OpenModel]:
    inp = mending.inp
    with closing(mending.open()) as project:
        unit = list(units.FLOWS)[project.get("getflowunits", "i")]
        us = unit in units.US_FLOWS
        yield OpenModel(
            project,
            inp,
            node_ids=ids_of(project, inp, "node", project.node_count),
            link_ids=ids_of(project, inp, "link", project.link_count),
            link_types=[LINK_TYPES[project.get("getlinktype", "i", i + 1)] for i in range(project.link_count)],
            junctions=project.node_count - project.count(Count.TANKS),
            flow=units.FLOWS[unit] / units.LITRE,
            length=units.FOOT if us else 1.0,
            pressure=_pressure_factor(project, inp, us),
        )
