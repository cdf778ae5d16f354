"""A network as a graph of supply: its units, its sources, the ways that water can pass, and who is cut off by what."""

from __future__ import annotations

import copy
from collections.abc import Callable, Collection, Sequence
from functools import cached_property

import numpy as np

from ..arrays import Floats, Indices, Mask, reached
from ..catalogue.settings.structure import Direction, GraphSettings
from ..network.demand import mean_demand
from ..network.gaps import has_hydraulics
from ..network.model import Network, bare
from ..network.tank_supply import origins
from .components import Components, ShutOff
from .garbage import no_collection
from .isolation import Isolation
from .system import System, build_system, passable


def supplied_components(network: Network, supplied: Mask, demand: Floats) -> Mask:
    """Return a mask of the components that water reaches. `supplied` and `demand` are over the nodes.

    If water reaches no demand junction and no customer, then no component counts as supplied.
    """
    links = network.links
    has_use = demand > 0
    if network.customers is not None:
        has_use[network.customers.node] = True
    if has_use.any() and not (has_use & supplied).any():
        return np.zeros(len(links) + len(supplied), bool)
    supplied_links = network.present & (supplied[links.start] | supplied[links.end])
    on_supplied_link = np.isin(np.arange(len(supplied)), [links.start[supplied_links], links.end[supplied_links]])
    return np.append(supplied_links, supplied & on_supplied_link)


class SupplyGraph:
    """A network's units, sources and directions of flow, and who each unit cuts off.

    Each part is worked out once, when it is first asked for. `flows` gives the flow in each link of the intact network.
    It is called only if the setting DIRECTION needs it.
    """

    def __init__(self, network: Network, settings: GraphSettings, flows: Callable[[], Floats]) -> None:
        self.network = network
        self._settings = settings
        self._flows = flows

    @cached_property
    def is_hydraulic(self) -> bool:
        """Whether the network has the data for a hydraulic analysis."""
        return has_hydraulics(self.network)

    @cached_property
    def demand(self) -> Floats:
        """Each node's mean demand, in m³/s."""
        return mean_demand(self.network)

    @cached_property
    def components(self) -> Components:
        return Components(bare(self.network))

    @cached_property
    def sources(self) -> Indices:
        return self.network.sources(self._settings.tanks_are_sources)

    @cached_property
    def ways(self) -> tuple[Mask, Mask]:
        """Two masks of the links: those that water can pass forward, and those that it can pass backward."""
        direction = self._settings.direction
        return passable(self.network, direction, self._flows() if direction == Direction.AS_FLOWING else None)

    @cached_property
    def system(self) -> System:
        return build_system(self.components, self.sources, *self.ways)

    @cached_property
    def isolation(self) -> Isolation:
        """Who a unit's outage cuts off, with the sources and the directions that the settings choose."""
        with no_collection():
            return Isolation(self.system)

    @cached_property
    def _system_by_device(self) -> System:
        """The system in which every tank is a source, and only the devices limit the direction of the water."""
        ways = passable(self.network, Direction.BY_DEVICE)
        return build_system(self.components, self.network.sources(tanks=True), *ways)

    @cached_property
    def system_from_origins(self) -> System:
        """The same system, but a tank that is filled from elsewhere is no source."""
        return build_system(self.components, origins(self.network), *passable(self.network, Direction.BY_DEVICE))

    @cached_property
    def always_cut_off(self) -> Isolation:
        """Who a unit's outage cuts off whatever the pumps, valves and tanks do."""
        return Isolation(self._system_by_device)

    @property
    def cut_off(self) -> Isolation:
        """Who a unit's outage leaves without water, in the analyses of risk."""
        return self.always_cut_off if self.is_hydraulic else self.isolation

    @property
    def supply(self) -> tuple[Indices, tuple[Mask, Mask]]:
        """The sources and the ways that `cut_off` rests on."""
        if self.is_hydraulic:
            return self.network.sources(tanks=True), passable(self.network, Direction.BY_DEVICE)
        return self.sources, self.ways

    def with_water(self, shut_off: ShutOff | None = None) -> Mask:
        """Return a mask of the nodes that a source reaches, as `cut_off` sees it, with or without a shut-off."""
        sources, (forward, backward) = self.supply
        links = self.network.links
        is_open = ~np.isin(np.arange(len(links)), list(shut_off.closed if shut_off else ()))
        sources = np.setdiff1d(sources, np.array(list(shut_off.inside if shut_off else ()), int))
        ahead, back = forward & is_open, backward & is_open
        root = len(self.network.nodes)
        tails = np.concatenate([links.start[ahead], links.end[back], np.full(len(sources), root)])
        heads = np.concatenate([links.end[ahead], links.start[back], sources])
        return reached(root + 1, tails, heads, root)[:root]

    @cached_property
    def supplied(self) -> Mask:
        """A mask of the components that play a part in anybody's supply."""
        return supplied_components(self.network, self.cut_off.supplied, self.demand)

    def of_unions(self, unions: Sequence[Collection[int]]) -> SupplyGraph:
        """The same graph, in which each of these sets of segments is a unit too."""
        wider = copy.copy(self)
        for of_units in ("system", "_system_by_device", "system_from_origins", "isolation", "always_cut_off"):
            vars(wider).pop(of_units, None)
        wider.components = Components(bare(self.network), unions=unions)
        return wider
