"""Follow the register's own connections from one end of a model's pipe to the other.

A simplified model draws a winding main as a straight line, which is near the main only at its ends.
"""

from __future__ import annotations

import heapq
import math
from collections import defaultdict

import numpy as np
from scipy.spatial import cKDTree

from ...arrays import Floats, Indices, Mask
from ..geometry import end_coordinates
from .sides import Side, size_difference
from .steps import Steps

_OFF_THE_END = 4  # the cost of a metre between a route's end and the pipe's, in metres of route
_OTHER_SIZE = 2  # a main of another size counts this many more times its length
_NO_MAIN = 3
_SAME_ID = 0.5
_LONGEST = 1.5  # times the pipe's length; a route may also be this many times shorter
_SLACK_M = 10


def step_nodes(steps: Steps, register: Side) -> Indices:
    """Return the node at each end of each step, with shape (steps, 2). A line's own ends keep their numbers."""
    inner = register.nodes.max() + 1 + np.arange(len(steps.line))
    start = np.where(steps.is_first, register.nodes[steps.line, 0], inner - 1)
    return np.column_stack([start, np.where(steps.is_last, register.nodes[steps.line, 1], inner)])


class Router:
    """A search for routes along the steps that are free. A route that is found takes its steps."""

    def __init__(self, register: Side, steps: Steps, is_free: Mask, namesake: Indices, reach: float) -> None:
        self._register = register
        self._steps = steps
        self._reach = reach
        self._namesake = namesake.tolist()
        self._line = steps.line.tolist()
        self._length = steps.length.tolist()
        self._taken: set[int] = set()
        free = np.flatnonzero(is_free)
        nodes = step_nodes(steps, register)[free]
        self._onward: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for step, (start, end) in zip(free.tolist(), nodes.tolist()):
            self._onward[start].append((step, end))
            self._onward[end].append((step, start))
        self._nodes = nodes.T.ravel()
        self._xy = np.concatenate([steps.start[free], steps.end[free]])
        self._place = dict(zip(self._nodes.tolist(), self._xy.tolist()))
        self._tree = cKDTree(self._xy)

    def _near(self, point: Floats) -> dict[int, float]:
        """Return the nodes within reach of a point, each with the cost of ending a route there."""
        found = self._tree.query_ball_point(point, self._reach)
        gaps = np.linalg.norm(self._xy[found] - point, axis=1)
        return dict(zip(self._nodes[found].tolist(), (_OFF_THE_END * gaps).tolist()))

    def _cheapest(self, ends: Floats, line: int, diameter: float, longest: float) -> list[int]:
        """Return the steps of the cheapest route between two points that is not too long. There may be none."""
        factors: dict[int, float] = {}  # by the register's line

        def cost_of(step: int) -> float:
            own = self._line[step]
            if own not in factors:
                size = 1 + _OTHER_SIZE * float(size_difference(self._register.diameter[own], diameter))
                kind = 1 if self._register.is_main[own] else _NO_MAIN
                factors[own] = _SAME_ID if self._namesake[own] == line else size * kind
            return factors[own] * self._length[step]

        targets = self._near(ends[1])
        goal = ends[1].tolist()
        waiting = [(cost, 0.0, node, -1, -1) for node, cost in self._near(ends[0]).items()] if targets else []
        heapq.heapify(waiting)
        came_by: dict[int, tuple[int, int]] = {}
        best_cost, best_node = math.inf, -1
        while waiting and waiting[0][0] < best_cost:
            cost, metres, node, step, before = heapq.heappop(waiting)
            if node in came_by or metres + math.dist(self._place[node], goal) > longest + self._reach:
                continue
            came_by[node] = step, before
            if cost + targets.get(node, math.inf) < best_cost:
                best_cost, best_node = cost + targets[node], node
            for onward, head in self._onward[node]:
                if onward not in self._taken and head not in came_by:
                    heapq.heappush(waiting, (cost + cost_of(onward), metres + self._length[onward], head, onward, node))
        route = []
        while best_node >= 0:
            step, best_node = came_by[best_node]
            route += [step] if step >= 0 else []
        return route

    def take_route(self, model: Side, line: int) -> tuple[list[int], float]:
        """Return the steps of a route that is about as long as the model's line, and its score. There may be none."""
        lengths = np.array([model.length[line], model.geometry[line].length])
        ends = end_coordinates(model.geometry[[line]])[0]
        route = self._cheapest(ends, line, model.diameter[line], _LONGEST * lengths.max() + _SLACK_M)
        metres = self._steps.length[route]
        ratio = np.abs(np.log((metres.sum() + _SLACK_M) / (lengths + _SLACK_M))).min() / math.log(_LONGEST)
        if not route or ratio > 1:
            return [], 0.0
        self._taken.update(route)
        sizes = size_difference(self._register.diameter[self._steps.line[route]], model.diameter[line])
        return route, float((1 - ratio) * (1 - 0.6 * np.average(sizes, weights=metres)))
