"""Follow what the model's controls do to its links during a run."""

from __future__ import annotations

import numpy as np

from ..arrays import Indices
from ..network.epanet.toolkit import Count, Link, Project, State
from ..network.model import JUNCTION, VALVE, Network

_PUMP = 2  # EPANET's type of link
_BY_LEVEL = (0, 1)  # EPANET's types of control
_CLOSED, _STATE, _SETTING = map(int, (State.CLOSED, Link.STATE, Link.SETTING))


def _not_by_pressure(network: Network) -> Indices:
    """Return the links that controls or rules act on, but none that depends on a junction's pressure."""
    operations = network.operations
    junctions = {("node", name) for name in network.nodes.id[network.nodes.kind == JUNCTION]}
    by_pressure = (named for named in operations.named_together() if not junctions.isdisjoint(named))
    left_out = {name for named in by_pressure for kind, name in named if kind == "link"}
    return np.flatnonzero(network.links.named(operations.controlled() - left_out) & (network.links.status != "cv"))


class SwitchedOff:
    """A reader of the links that controls have closed, and that stay closed whatever the pressures are."""

    def __init__(self, project: Project, network: Network, link_at: Indices) -> None:
        links = _not_by_pressure(network)
        self._value = project.link_value
        is_valve = network.links.kind[links] == VALVE
        self._links = list(zip(links.tolist(), (link_at[links] + 1).tolist(), is_valve.tolist()))

    def read(self) -> tuple[int, ...]:
        """Return those links. A control valve that still has a setting was closed by the heads, and is left out."""
        value = self._value
        return tuple(
            link
            for link, index, is_valve in self._links
            if value(index, _STATE) == _CLOSED and not (is_valve and value(index, _SETTING))
        )


class StalledPumps:
    """A guard that keeps the controls from starting a pump again at every step while it cannot deliver its head.

    EPANET shuts such a pump, but counts it as switched on. A control that switches it on then changes nothing in the
    solution. Yet it restarts the pump at its design flow, and the solver loses the good start of the step before.
    EPANET 2.2 cannot disable a control, so nothing is done there.
    """

    def __init__(self, project: Project) -> None:
        self._project = project
        self._starts = []  # of each control that starts a pump by a level: its index, the pump's, and the speed
        for control in range(1, project.count(Count.CONTROLS) + 1) if project.library.modern else ():
            kind, link, setting, _, _ = project.get("getcontrol", "iidid", control)
            is_start = project.get("getlinktype", "i", link) == _PUMP and kind in _BY_LEVEL and setting > 0
            if is_start and project.get("getcontrolenabled", "i", control):
                self._starts.append((control, link, 1.0 if setting > 1e9 else setting))  # OPEN reads as 1e10
        self.disabled: set[int] = set()

    def _disable_only(self, controls: set[int]) -> None:
        for control in controls ^ self.disabled:
            self._project.call("setcontrolenabled", control, int(control not in controls))
        self.disabled = controls

    def update(self) -> None:
        """Disable the controls that would only restart a pump that has stalled in the last solve."""
        value = self._project.link_value
        self._disable_only(
            {
                control
                for control, pump, speed in self._starts
                if value(pump, _STATE) == State.XHEAD and value(pump, _SETTING) == speed
            }
        )

    def reset(self) -> None:
        self._disable_only(set())
