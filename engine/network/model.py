"""The Network: read-only columns in SI, with the feature that each element came from."""

from __future__ import annotations

import dataclasses
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import numpy as np

from ..arrays import Floats, Indices, Integers, Mask, Shapes, Texts, filled, pieces, share, sums
from ..catalogue.kinds import NOT_MAINS
from ..catalogue.messages.network import NO_RESERVOIR, NO_SOURCE, NO_SUCH_JUNCTION
from ..errors import InputError
from ..progress import Note
from .operations import Operations

if TYPE_CHECKING:
    import pandas as pd
    import pyproj

JUNCTION, RESERVOIR, TANK = range(3)
# A tie joins point features that lie on each other, or the two sides of a valve. It has no length and never fails.
PIPE, PUMP, VALVE, TIE = range(4)
NODE_LAYERS = ("junctions", "reservoirs", "tanks")
LINK_LAYERS = ("pipes", "pumps", "valves")
LAYERS = (*NODE_LAYERS, *LINK_LAYERS, "isolation_valves")
LAYERS_BESIDE = ("customers", "hydrants", "register", "matches")  # they are joined to a network once it is built
# EPANET's words, the first two in the order of its codes.
DOSINGS = ("CONCEN", "MASS", "SETPOINT", "FLOWPACED")
MIXINGS = ("MIXED", "2COMP", "FIFO", "LIFO")
VALVE_TYPES = ("PRV", "PSV", "PBV", "FCV", "TCV", "GPV", "PCV")
NAN = float("nan")

_T = TypeVar("_T", bound="Columns")


class Use(Enum):
    """A purpose that a field is needed for. A bad value stops only the work that needs the field for that purpose."""

    LAYOUT = auto()  # who is joined to whom, which all work needs
    LENGTH = auto()
    DIAMETER = auto()
    ROUGHNESS = auto()
    AGE = auto()
    RATES = auto()
    DEMAND = auto()
    POPULATION = auto()
    CUSTOMERS = auto()
    WEIGHT = auto()
    CAPACITY = auto()
    HYDRAULICS = auto()
    QUALITY = auto()
    RENEWAL = auto()
    CLOSING = auto()  # whether a valve closes
    OPENING = auto()  # whether a closed valve or pipe may be opened
    POWER = auto()  # whether a pump runs in a power cut
    FIRE = auto()  # the flow that a hydrant must give


def refuse_faults(faults: Mapping[Use, str], *uses: Use) -> None:
    for use in uses:
        if use in faults:
            raise InputError(faults[use])


def no_lines() -> Shapes:
    return np.zeros(0, object)


def _column(blank: Any) -> Any:
    return field(metadata={"blank": blank})


@dataclass(frozen=True, eq=False)
class Columns:
    """Read-only arrays, each over the same elements. NaN and "" stand for a value that is not given."""

    def __post_init__(self) -> None:
        for column in vars(self).values():
            column.setflags(write=False)

    def __len__(self) -> int:
        return len(next(iter(vars(self).values())))

    @classmethod
    def of(cls: type[_T], size: int, **given: Any) -> _T:
        """Return `size` elements that are blank, except for the given columns."""
        columns = {}
        for spec in dataclasses.fields(cls):
            blank = spec.metadata["blank"]
            columns[spec.name] = np.empty(size, object if isinstance(blank, str) else type(blank))
            columns[spec.name][:] = given.pop(spec.name, blank)
        return cls(**columns, **given)

    def take(self: _T, index: Indices | Mask) -> _T:
        return type(self)(**{name: column[index] for name, column in vars(self).items()})

    def plus(self: _T, *others: _T) -> _T:
        return type(self)(
            **{name: np.concatenate([getattr(part, name) for part in (self, *others)]) for name in vars(self)}
        )

    def changed(self: _T, where: Indices | Mask | Sequence[int] | slice = slice(None), **values: Any) -> _T:
        """Return a copy with new values at `where`."""
        columns = {name: getattr(self, name).copy() for name in values}
        for name, value in values.items():
            columns[name][where] = value
        return dataclasses.replace(self, **columns)


@dataclass(frozen=True, eq=False)
class Nodes(Columns):
    """The nodes of a network. Each column has one value for each node."""

    id: Texts = _column("")
    kind: Integers = _column(JUNCTION)
    row: Indices = _column(-1)  # in the layer of its kind; -1 for a node that the builder made
    x: Floats = _column(NAN)  # in the pipes' CRS
    y: Floats = _column(NAN)
    elevation: Floats = _column(NAN)  # a reservoir's head
    pattern: Texts = _column("")  # of a reservoir's head
    required_pressure: Floats = _column(NAN)
    minimum_pressure: Floats = _column(NAN)
    weight: Floats = _column(NAN)
    population: Floats = _column(NAN)
    customers: Floats = _column(NAN)
    emitter: Floats = _column(NAN)  # m³/s at 1 m
    quality: Floats = _column(NAN)
    quality_limit: Floats = _column(NAN)
    quality_low: Floats = _column(NAN)
    quality_high: Floats = _column(NAN)
    dosing: Texts = _column("")  # EPANET's source type
    dose: Floats = _column(NAN)
    dose_pattern: Texts = _column("")
    p_up: Floats = _column(NAN)
    repair_h: Floats = _column(NAN)
    level: Floats = _column(NAN)
    min_level: Floats = _column(NAN)
    max_level: Floats = _column(NAN)
    diameter: Floats = _column(NAN)
    min_volume: Floats = _column(NAN)
    curve: Texts = _column("")
    overflow: Floats = _column(NAN)
    mixing: Texts = _column("")
    mixing_fraction: Floats = _column(NAN)
    bulk: Floats = _column(NAN)


@dataclass(frozen=True, eq=False)
class Links(Columns):
    """The links of a network. Each column has one value for each link. The pieces of one feature are consecutive."""

    id: Texts = _column("")
    kind: Integers = _column(PIPE)
    row: Indices = _column(-1)  # in the layer of its kind; -1 for a link that the builder made
    start: Indices = _column(-1)  # a node
    end: Indices = _column(-1)
    status: Texts = _column("open")  # open, closed or cv; a control valve that regulates is active
    length: Floats = _column(NAN)
    share: Floats = _column(1.0)  # of its feature's length
    part: Indices = _column(-1)  # its line in Network.lines, and how far along it the link starts and ends (0 to 1)
    along_start: Floats = _column(0.0)
    along_end: Floats = _column(1.0)
    diameter: Floats = _column(NAN)
    roughness: Floats = _column(NAN)
    minor_loss: Floats = _column(NAN)
    pipe_kind: Texts = _column("")  # one of PIPE_KINDS; a pipe without one counts as a distribution main
    material: Texts = _column("")
    year: Floats = _column(NAN)
    break_rate: Floats = _column(NAN)
    repair_h: Floats = _column(NAN)
    p_up: Floats = _column(NAN)
    capacity: Floats = _column(NAN)
    renew: Texts = _column("")
    ageing: Floats = _column(NAN)  # % a year
    break_cost: Floats = _column(NAN)
    renew_cost: Floats = _column(NAN)  # of this piece
    leakage: Floats = _column(NAN)  # of this piece, in m³ a year. Only the renewal plan reads it
    curve: Texts = _column("")
    power: Floats = _column(NAN)  # kW
    pattern: Texts = _column("")
    valve_type: Texts = _column("")
    setting: Floats = _column(NAN)  # a pump's speed; a valve's m, l/s, loss coefficient or percent open
    bulk: Floats = _column(NAN)
    wall: Floats = _column(NAN)
    leak_area: Floats = _column(NAN)
    leak_expansion: Floats = _column(NAN)
    may_open: Floats = _column(NAN)  # 0 if it is closed, and no crew may open it to restore supply
    backup: Floats = _column(NAN)  # 1 for a pump that has a generator
    no_demand: Floats = _column(NAN)  # 1 for a pipe that serves nobody along its length, such as a new link main

    def named(self, ids: Collection[str]) -> Mask:
        return np.array([name in ids for name in self.id], bool)

    def feature_count(self, which: Indices | Mask) -> int:
        """Return the number of features that these links are pieces of. They must all be from one layer."""
        return len(set(self.row[which]))

    @property
    def is_main(self) -> Mask:
        """A mask of the pipes that are no service, hydrant lead or drain."""
        return (self.kind == PIPE) & ~np.isin(self.pipe_kind, NOT_MAINS)


@dataclass(frozen=True, eq=False)
class Demands(Columns):
    """The demands of a network. Each column has one value for each demand, and a junction may have several."""

    node: Indices = _column(-1)
    base: Floats = _column(0.0)  # m³/s; negative for an inflow
    pattern: Texts = _column("")
    category: Texts = _column("")


@dataclass(frozen=True, eq=False)
class IsolationValves(Columns):
    """The isolation valves that are open and can be closed. Each sits on `link`, where that meets `node`."""

    id: Texts = _column("")
    row: Indices = _column(-1)  # in the layer of isolation valves; -1 for a control valve that is not in it
    link: Indices = _column(-1)
    node: Indices = _column(-1)
    p_close: Floats = _column(NAN)
    is_service_stop: Mask = _column(False)  # it is assumed where a service leaves a main, and is no feature


@dataclass(frozen=True, eq=False)
class ClosedValves(Columns):
    """The isolation valves that are closed. Each separates two nodes, and no link joins those."""

    id: Texts = _column("")
    row: Indices = _column(-1)  # in the layer of isolation valves
    start: Indices = _column(-1)  # the node on one side
    end: Indices = _column(-1)  # the node on the other
    may_open: Mask = _column(True)  # a crew may open it to restore supply


@dataclass(frozen=True, eq=False)
class CustomerPoints(Columns):
    """The customer points that have a location. Each is served from the pipe `link`, at the pressure of `node`."""

    row: Indices = _column(-1)  # in the layer of customers
    link: Indices = _column(-1)
    node: Indices = _column(-1)
    along: Floats = _column(0.5)  # how far along its pipe it lies, from 0 at the start to 1 at the end
    count: Floats = _column(1.0)
    weight: Floats = _column(NAN)


@dataclass(frozen=True)
class Problem:
    """Something to fix in a feature. `at` is a point in the pipes' CRS, if it is not the feature's middle."""

    kind: str
    layer: str
    row: int  # -1 for what is no feature, such as a row that EPANET refuses
    message: str
    at: tuple[float, float] | None = None
    gap_m: float = NAN
    id: str = ""  # of what is no feature


class ValueRead(NamedTuple):
    """One distinct value of a field of kinds or states, and what it was taken for."""

    layer: str
    field: str
    value: str  # as the attribute table shows it
    features: int
    meaning: str  # one of the CHOICES of its vocabulary, or "" if the value is not known
    vocabulary: str
    is_own: bool  # the user has given it this meaning


@dataclass(frozen=True, eq=False)
class Register:
    """The asset register that a hydraulic model is linked to. An asset is one of its pipe features.

    The arrays are over the pairs of an asset and a link of the model that stands for a part of it.
    """

    network: Network  # of the register's pipes alone
    matches: pd.DataFrame  # by the rows of the `model`'s pipe and of the `asset`: `length_m` and `score`
    asset: Indices
    link: Indices
    metres: Floats  # of the asset
    break_share: Floats  # the asset's share of the link's breaks


@dataclass(frozen=True, eq=False)
class Network:
    """A water network in SI, which never changes. Build one once to run several analyses on it.

    `read_inp`, `from_frames` and `from_wntr` build one. The builder splits a pipe at each tee, junction and
    valve, so a feature can be several links.

    Examples
    --------
    >>> from mainstay.engine import example, from_frames
    >>> network = from_frames(**example("guzynin"))
    >>> network.name
    'Guzynin and Guzynin, ring network'
    """

    nodes: Nodes
    links: Links
    demands: Demands
    operations: Operations = field(default_factory=Operations)
    valves: IsolationValves | None = None  # None: a break takes out its own pipe only
    frames: Mapping[str, pd.DataFrame] = field(default_factory=dict)  # the input features, by layer
    ids: Mapping[str, Texts] = field(default_factory=dict)  # over each layer's features: the id as given
    lines: Shapes = field(default_factory=no_lines)  # over the single lines that the links are cut from
    crs: pyproj.CRS | None = None
    name: str = "network"
    notes: tuple[Note, ...] = ()
    problems: tuple[Problem, ...] = ()
    flow_unit_known: bool = True
    doubts: tuple[str, ...] = ()  # what must be settled before a hydraulic analysis, beyond missing values
    customers: CustomerPoints | None = None  # None: the customers are counted from the junctions
    faults: Mapping[Use, str] = field(default_factory=dict)  # the first value of each use that could not be read
    # A closed pipe, pump or control valve is a link whose status says so.
    closed_valves: ClosedValves = field(default_factory=lambda: ClosedValves.of(0))
    values_read: tuple[ValueRead, ...] = ()
    register: Register | None = None
    demand_is_spread: bool = False  # the data give only its total

    @property
    def assets(self) -> Network:
        """The network whose pipes get the results: the register if there is one, or else this one."""
        return self if self.register is None else self.register.network

    def need(self, *uses: Use) -> None:
        """Raise an InputError if a value that these uses need could not be read."""
        refuse_faults(self.faults, *uses)

    @cached_property
    def present(self) -> Mask:
        """A mask of the links that count as part of the network.

        A closed link is absent, unless a control or a rule opens it. A pump that is off is present, as a standby.
        """
        links = self.links
        return (links.status != "closed") | (links.kind == PUMP) | links.named(self.operations.openable())

    @cached_property
    def one_way(self) -> Mask:
        """A mask of the links that pass water only from start to end."""
        links = self.links
        regulates = (links.valve_type == "PRV") | (links.valve_type == "PSV")
        if regulates.any():  # one held open passes water both ways, unless a control makes it regulate again
            regulates &= (links.status != "open") | links.named(self.operations.controlled())
        return (links.kind == PUMP) | (links.status == "cv") | regulates

    @cached_property
    def piece(self) -> Indices:
        """The connected piece that each node lies in. Only the present links connect nodes."""
        return pieces(len(self.nodes), self.links.start[self.present], self.links.end[self.present])

    @cached_property
    def island(self) -> Mask:
        """A mask of the nodes whose piece has no reservoir and no tank."""
        return ~np.isin(self.piece, self.piece[self.nodes.kind != JUNCTION])

    @cached_property
    def junction(self) -> Mask:
        """A mask of the junctions that get results: those that are features, or all if there is no junction layer."""
        return (self.nodes.kind == JUNCTION) & ((self.nodes.row >= 0) | ("junctions" not in self.frames))

    @cached_property
    def weight(self) -> Floats:
        """The weight of each node. If it has customer points, their mean weight replaces its own."""
        own = filled(self.nodes.weight, 1.0)
        if self.customers is None or np.isnan(self.customers.weight).all():
            return own
        points = self.customers
        weighted = sums(points.node, points.count * filled(points.weight, own[points.node]), len(own))
        return filled(share(weighted, sums(points.node, points.count, len(own))), own)

    def sources(self, tanks: bool) -> Indices:
        """Return the source nodes, or raise an InputError if there is none. Tanks count if `tanks` is true."""
        found = np.flatnonzero((self.nodes.kind == RESERVOIR) | ((self.nodes.kind == TANK) & tanks))
        if not len(found):
            raise InputError(NO_SOURCE() if tanks else NO_RESERVOIR())
        return found

    def feature_id(self, link: int) -> str:
        """Return the id of the feature that a link is, or is a part of."""
        kind = self.links.kind[link]
        row = self.links.row[link]
        return str(self.ids[LINK_LAYERS[kind]][row] if row >= 0 and self.ids else self.links.id[link])

    def rows_of_links(self, which: Indices | Mask | Sequence[int]) -> dict[str, Indices]:
        """Return the features that these links belong to, as rows by layer."""
        kinds = self.links.kind[which]
        rows = self.links.row[which]
        return {layer: rows[kinds == kind] for kind, layer in enumerate(LINK_LAYERS)}

    def rows_of_nodes(self, which: Indices | Mask | Sequence[int]) -> dict[str, Indices]:
        """Return the features of these nodes, as rows by layer.

        Without a layer of junctions, the junctions' rows are those of the result layer.
        """
        nodes = self.nodes
        is_junction = nodes.kind == JUNCTION
        has_layer = "junctions" in self.frames or (nodes.row[is_junction] >= 0).any()
        rows = nodes.row if has_layer else np.where(is_junction, is_junction.cumsum() - 1, nodes.row)
        return {layer: rows[which][nodes.kind[which] == kind] for kind, layer in enumerate(NODE_LAYERS)}

    def component_id(self, component: int) -> str:
        """Return the id of a component, which is that of a link's feature or of a node.

        The nodes are numbered after the links.
        """
        links = len(self.links)
        return self.feature_id(component) if component < links else str(self.nodes.id[component - links])

    def junctions_named(self, names: list[str], parameter: str) -> Indices:
        index = {self.nodes.id[node]: node for node in np.flatnonzero(self.nodes.kind == JUNCTION)}
        for name in names:
            if name not in index:
                raise InputError(NO_SUCH_JUNCTION(parameter=parameter, id=name))
        return np.array([index[name] for name in names], int)


def bare(network: Network) -> Network:
    """Return the network without its features, which a worker does not need."""
    return dataclasses.replace(
        network, frames={}, ids={}, lines=no_lines(), crs=None, problems=(), notes=(), values_read=(), register=None
    )
