"""Small networks with drawn remedies, and the plain way to judge a set: edit the layers, and run `criticality`."""

import itertools

import numpy as np
import pandas as pd
import shapely
from networks import layer, line, point

from mainstay.engine import criticality


def minutes_of(network, **settings):
    numbers = criticality(network, **settings).numbers
    return numbers["MINUTES_LOST"] + numbers["MINUTES_LOST_EQUIPMENT"]


class Village:
    """A random tree with one loop, some valves and customers. It has links and valves as proposals.

    With `hydraulic`, its pipes are so narrow that a second way may not carry enough.
    """

    def __init__(self, seed, hydraulic=False, nodes=9, links=4, valves=4):
        random = np.random.default_rng(seed)
        xy = self.xy = random.uniform(0, 1500, (nodes, 2)).round(1)
        ends = [(int(np.linalg.norm(xy[:node] - xy[node], axis=1).argmin()), node) for node in range(1, nodes)]
        others = [pair for pair in itertools.combinations(range(1, nodes), 2) if pair not in ends]
        others = [others[place] for place in random.permutation(len(others))]
        self.ends = [*ends, others[0]]
        self.links = others[1 : 1 + links]
        seats = [(pipe, side) for pipe in range(len(self.ends)) for side in (0, 1)]
        seats = [seats[place] for place in random.permutation(len(seats))]
        self.valves, self.new_valves = seats[:5], seats[5 : 5 + valves]
        self.prices = random.integers(2, 12, links + valves) * 1000.0
        self.rates = random.uniform(0.05, 0.5, len(self.ends))
        self.sizes = random.choice([80, 100, 150], len(self.ends))
        self.demands = random.uniform(0.3, 2.5, nodes)
        self.counts = random.integers(1, 200, len(self.ends))
        self.is_hydraulic = hydraulic

    def _line(self, ends):
        return line(*self.xy[list(ends)].tolist())

    def _valve(self, ends, side):
        return shapely.from_wkt(self._line(ends)).interpolate(-0.05 if side else 0.05).wkt

    def proposals(self):
        shapes = [*map(self._line, self.links), *(self._valve(self.ends[pipe], side) for pipe, side in self.new_valves)]
        fields = ({"id": f"R{number}", "cost": price, "diam_mm": 100} for number, price in enumerate(self.prices))
        return layer(*zip(shapes, fields))

    def layers(self, chosen=()):
        """The layers with the proposals of these numbers."""
        pipes = [(ends, f"P{i}", self.rates[i], self.sizes[i]) for i, ends in enumerate(self.ends)]
        valves = [(self.ends[pipe], side, f"P{pipe}") for pipe, side in self.valves]
        for number in chosen:
            if number < len(self.links):
                pipes.append((self.links[number], f"R{number}", 0.02, 100))
                valves += [(self.links[number], side, f"R{number}") for side in (0, 1)]
            else:
                pipe, side = self.new_valves[number - len(self.links)]
                valves.append((self.ends[pipe], side, f"P{pipe}"))
        names = ("from_node", "to_node", "id", "break_rate", "diam_mm", "roughness")
        of_model = {"elev_m": 0.0} if self.is_hydraulic else {}
        homes = (shapely.from_wkt(self._line(ends)).interpolate(0.3, normalized=True).wkt for ends in self.ends)
        return {
            "pipes": layer(*((self._line(ends), dict(zip(names, (*ends, *rest, 130)))) for ends, *rest in pipes)),
            "junctions": layer(
                *(
                    (point(*at), {"id": node, "demand_lps": self.demands[node], **of_model})
                    for node, at in enumerate(self.xy.tolist())
                    if node
                )
            ),
            "reservoirs": layer((point(*self.xy[0].tolist()), {"id": 0, "head_m": 45})),
            "isolation_valves": layer(*((self._valve(ends, side), {"pipe_id": name}) for ends, side, name in valves)),
            "customers": layer(
                *((home, {"pipe_id": f"P{i}", "customers": self.counts[i]}) for i, home in enumerate(homes))
            ),
        }

    def every_set(self, **settings):
        """A table of the price and the minutes of every combination of the proposals."""
        numbers = range(len(self.prices))
        sets = [own for size in range(len(numbers) + 1) for own in itertools.combinations(numbers, size)]
        rows = [(own, self.prices[list(own)].sum(), minutes_of(self.layers(own), **settings)) for own in sets]
        return pd.DataFrame(rows, columns=["chosen", "price", "minutes"])
