"""Fire flow by bisection on a user's file as it is, with fixed demands and a cold start each time."""

import numpy as np
from plain_epanet import Snapshot

from mainstay.engine.network.epanet.toolkit import Node, Option

LITRES = {1: 0.0630901964, 5: 1.0, 8: 1 / 3.6}  # by EPANET's code: in a US gal/min, l/s and m³/h


class PlainFire(Snapshot):
    def __init__(self, path, hour, pressure=14.06):
        super().__init__(path, hour, pressure_driven=False)
        project = self.project
        units = project.get("getflowunits", "i")
        self.litres, self.metres = LITRES[units], 0.3048 if units < 5 else 1
        self.elevation = project.values("node", Node.ELEVATION)
        self.pressure = pressure
        junctions = np.flatnonzero(self.junction) + 1
        self.is_customer = np.zeros(len(self.nodes), bool)
        self.is_customer[junctions - 1] = [self._has_demand(int(node)) for node in junctions]
        self.multiplier = project.get("getoption", "d", Option.DEMANDMULT)
        project.call("addpattern", b"constant")

    def _has_demand(self, node):
        categories = range(1, self.project.get("getnumdemands", "i", node) + 1)
        return any(self.project.get("getbasedemand", "d", node, category) > 0 for category in categories)

    def pressures(self, junction=None, lps=0.0, closed=()):
        """Metres at every node, with this flow drawn at a junction."""
        project = self.project
        if junction is not None:
            node = self.nodes.index(junction) + 1
            project.call("adddemand", node, lps / self.litres / self.multiplier, b"constant", b"")
        self.delivery(closed)
        if junction is not None:
            project.call("deletedemand", node, project.get("getnumdemands", "i", node))
        return (self.head - self.elevation) * self.metres

    def most(self, junction):
        """The l/s that the junction can give, and the junction that limits it."""
        counts = self.is_customer & (self.pressures() >= self.pressure)
        counts[self.nodes.index(junction)] = True

        def lowest(lps):
            pressures = np.where(counts, self.pressures(junction, lps), np.inf)
            return pressures.min(), self.nodes[pressures.argmin()]

        if lowest(0.0)[0] < self.pressure:
            return 0.0, junction
        low, high = 0.0, 16.0
        while lowest(high)[0] >= self.pressure:
            low, high = high, 2 * high
        while high - low > 5e-4 * high:
            middle = (low + high) / 2
            low, high = (middle, high) if lowest(middle)[0] >= self.pressure else (low, middle)
        return low, lowest(high)[1]
