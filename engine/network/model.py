"""The Network value: immutable columns in SI, with the feature that each element came from."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from ..arrays import Array, filled, pieces
from ..errors import InputError
from ..progress import Note
from .operations import Operations

JUNCTION, RESERVOIR, TANK = range(3)
# A tie joins point features that lie on each other. It has no length and never fails.
PIPE, PUMP, VALVE, TIE = range(4)
NODE_LAYERS = ("junctions", "reservoirs", "tanks")
LINK_LAYERS = ("pipes", "pumps", "valves")
LAYERS = (*NODE_LAYERS, *LINK_LAYERS, "isolation_valves")
# EPANET's words, the first two in the order of its codes.
DOSINGS = ("CONCEN", "MASS", "SETPOINT", "FLOWPACED")
MIXINGS = ("MIXED", "2COMP", "FIFO", "LIFO")
VALVE_TYPES = ("PRV", "PSV", "PBV", "FCV", "TCV", "GPV", "PCV")
NAN = float("nan")

_T = TypeVar("_T", bound="Columns")


def _column(blank: Any) -> Any:
    return field(metadata={"blank": blank})


@dataclass(frozen=True, eq=False)
class Columns:
    """Read-only arrays of one length. NaN and "" stand for a value that is not given."""

    def __post_init__(self) -> None:
        for column in vars(self).values():
            column.setflags(write=False)

    def __len__(self) -> int:
        return len(next(iter(vars(self).values())))

    @classmethod
    def of(cls: type[_T], size: int, **given: Any) -> _T:
        """`size` elements, blank but for what is given."""
        columns = {}
        for spec in dataclasses.fields(cls):
            blank = spec.metadata["blank"]
            columns[spec.name] = np.empty(size, object if isinstance(blank, str) else type(blank))
            columns[spec.name][:] = given.pop(spec.name, blank)
        return cls(**columns, **given)

    def take(self: _T, index: Array) -> _T:
        return type(self)(**{name: column[index] for name, column in vars(self).items()})

    def plus(self: _T, *others: _T) -> _T:
        return type(self)(
            **{name: np.concatenate([getattr(part, name) for part in (self, *others)]) for name in vars(self)}
        )

    def changed(self: _T, where: Any = slice(None), **values: Any) -> _T:
        """A copy with new values at `where`."""
        columns = {name: getattr(self, name).copy() for name in values}
        for name, value in values.items():
            columns[name][where] = value
        return dataclasses.replace(self, **columns)


@dataclass(frozen=True, eq=False)
class Nodes(Columns):
    id: Array = _column("")
    kind: Array = _column(JUNCTION)
    row: Array = _column(-1)  # in the layer of its kind; -1 for a node that the builder made
    x: Array = _column(NAN)  # in the pipes' CRS
    y: Array = _column(NAN)
    elevation: Array = _column(NAN)  # a reservoir's head
    pattern: Array = _column("")  # of a reservoir's head
    required_pressure: Array = _column(NAN)
    minimum_pressure: Array = _column(NAN)
    weight: Array = _column(NAN)
    population: Array = _column(NAN)
    emitter: Array = _column(NAN)  # m³/s at 1 m
    quality: Array = _column(NAN)
    quality_limit: Array = _column(NAN)
    quality_low: Array = _column(NAN)
    quality_high: Array = _column(NAN)
    dosing: Array = _column("")  # EPANET's source type
    dose: Array = _column(NAN)
    dose_pattern: Array = _column("")
    p_up: Array = _column(NAN)
    repair_h: Array = _column(NAN)
    level: Array = _column(NAN)
    min_level: Array = _column(NAN)
    max_level: Array = _column(NAN)
    diameter: Array = _column(NAN)
    min_volume: Array = _column(NAN)
    curve: Array = _column("")
    overflow: Array = _column(NAN)
    mixing: Array = _column("")
    mixing_fraction: Array = _column(NAN)
    bulk: Array = _column(NAN)


@dataclass(frozen=True, eq=False)
class Links(Columns):
    id: Array = _column("")
    kind: Array = _column(PIPE)
    row: Array = _column(-1)
    start: Array = _column(-1)
    end: Array = _column(-1)
    status: Array = _column("open")  # open, closed or cv; a control valve that regulates is active
    length: Array = _column(NAN)
    share: Array = _column(1.0)  # of its feature's length
    part: Array = _column(-1)  # its line in Network.lines, and how far along it the link starts and ends (0 to 1)
    along_start: Array = _column(0.0)
    along_end: Array = _column(1.0)
    diameter: Array = _column(NAN)
    roughness: Array = _column(NAN)
    minor_loss: Array = _column(NAN)
    material: Array = _column("")
    year: Array = _column(NAN)
    break_rate: Array = _column(NAN)
    repair_h: Array = _column(NAN)
    p_up: Array = _column(NAN)
    capacity: Array = _column(NAN)
    renew: Array = _column("")
    curve: Array = _column("")
    power: Array = _column(NAN)  # kW
    pattern: Array = _column("")
    valve_type: Array = _column("")
    setting: Array = _column(NAN)  # a pump's speed; a valve's m, l/s, loss coefficient or percent open
    bulk: Array = _column(NAN)
    wall: Array = _column(NAN)
    leak_area: Array = _column(NAN)
    leak_expansion: Array = _column(NAN)


@dataclass(frozen=True, eq=False)
class Demands(Columns):
    node: Array = _column(-1)
    base: Array = _column(0.0)  # m³/s; negative for an inflow
    pattern: Array = _column("")
    category: Array = _column("")


@dataclass(frozen=True, eq=False)
class IsolationValves(Columns):
    """The open valves that can be closed. Each sits on `link`, where that meets `node`."""

    id: Array = _column("")
    row: Array = _column(-1)
    link: Array = _column(-1)
    node: Array = _column(-1)


@dataclass(frozen=True)
class Problem:
    """Something to fix in a feature. `at` is a point in the pipes' CRS, if it is not the feature's middle."""

    kind: str
    layer: str
    row: int
    message: str
    at: tuple[float, float] | None = None
    gap_m: float = NAN


@dataclass(frozen=True, eq=False)
class Network:
    nodes: Nodes
    links: Links
    demands: Demands
    operations: Operations = field(default_factory=Operations)
    valves: IsolationValves | None = None  # None: a break takes out its own pipe only
    frames: Mapping[str, Any] = field(default_factory=dict)  # the input features, by layer
    ids: Mapping[str, Array] = field(default_factory=dict)  # each feature's id as given, by layer
    lines: Array = None  # the single lines that the links are cut from
    crs: Any = None
    name: str = "network"
    notes: tuple[Note, ...] = ()
    problems: tuple[Problem, ...] = ()
    flow_unit_known: bool = True
    doubts: tuple[str, ...] = ()  # what must be settled before a hydraulic analysis, beyond missing values

    @cached_property
    def present(self) -> Array:
        """The links that count. A closed one is absent unless something opens it; a pump that is off is a standby."""
        links = self.links
        openable = self.operations.openable()
        return (
            (links.status != "closed") | (links.kind == PUMP) | np.array([name in openable for name in links.id], bool)
        )

    @cached_property
    def one_way(self) -> Array:
        links = self.links
        regulates = (links.valve_type == "PRV") | (links.valve_type == "PSV")
        if regulates.any():  # one held open passes water both ways, unless a control makes it regulate again
            controlled = self.operations.controlled()
            regulates &= (links.status != "open") | np.array([name in controlled for name in links.id], bool)
        return (links.kind == PUMP) | (links.status == "cv") | regulates

    @cached_property
    def piece(self) -> Array:
        """For each node, the connected piece of present links that it lies in."""
        return pieces(len(self.nodes), self.links.start[self.present], self.links.end[self.present])

    @cached_property
    def island(self) -> Array:
        """The nodes whose piece has no reservoir and no tank."""
        return ~np.isin(self.piece, self.piece[self.nodes.kind != JUNCTION])

    @cached_property
    def junction(self) -> Array:
        """The junctions that results are given for: the features, or all where there is no junction layer."""
        return (self.nodes.kind == JUNCTION) & ((self.nodes.row >= 0) | ("junctions" not in self.frames))

    @cached_property
    def weight(self) -> Array:
        return filled(self.nodes.weight, 1.0)

    def sources(self, tanks: bool) -> Array:
        """The source nodes; an error if there is none."""
        found = np.flatnonzero((self.nodes.kind == RESERVOIR) | ((self.nodes.kind == TANK) & tanks))
        if not len(found):
            raise InputError(
                "The network has no source. Add a reservoir (RESERVOIRS)"
                + (" or a tank (TANKS)." if tanks else ", or turn on TANKS_ARE_SOURCES.")
            )
        return found

    def feature_id(self, link: int) -> str:
        """The id of the feature that a link is, or is a part of."""
        kind, row = self.links.kind[link], self.links.row[link]
        return str(self.ids[LINK_LAYERS[kind]][row] if row >= 0 and self.ids else self.links.id[link])

    def junctions_named(self, names: list[str], parameter: str) -> Array:
        index = {self.nodes.id[node]: node for node in np.flatnonzero(self.nodes.kind == JUNCTION)}
        for name in names:
            if name not in index:
                raise InputError(f"{parameter}: there is no junction with the id '{name}'.")
        return np.array([index[name] for name in names], int)
