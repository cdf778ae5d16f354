"""Follow the register's own connections from one end of a model's pipe to the other.

A simplified model draws a winding main as a straight line, which is near the main only at its ends.
"""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ...arrays import Floats, Indices, Mask, pieces
from ..geometry import end_coordinates
from .sides import Side, size_difference
from .steps import Steps

_OFF_THE_END = 4  # the cost of a metre between a route's end and the pipe's, in metres of route
_OTHER_SIZE = 2  # a main of another size counts this many more times its length
_NO_MAIN = 3
_SAME_ID = 0.5
_TAKEN = 3
_LONGEST = 1.5
# The rounds of the search, from the strictest: how many times longer or shorter than its pipe a route may be, and the
# share of it that may cross steps which are taken.
_ROUNDS = ((1.1, 0), (1.1, 0.05), (_LONGEST, 0), (_LONGEST, 0.05))
_GAP_M = 2.5  # a near miss in the register does not end a route
_SLACK_M = 10


class Route(NamedTuple):
    steps: list[int]
    score: float


def step_nodes(steps: Steps, register: Side) -> Indices:
    """Return the node at each end of each step, with shape (steps, 2). A line's own ends keep their numbers."""
    inner = register.nodes.max() + 1 + np.arange(len(steps.line))
    start = np.where(steps.is_first, register.nodes[steps.line, 0], inner - 1)
    return np.column_stack([start, np.where(steps.is_last, register.nodes[steps.line, 1], inner)])


class Router:
    """A search for routes along the steps that are free. A route that is found takes its steps.

    Where two mains part at a small angle, a few steps may have gone to the wrong one. So a route may cross a few too.
    """

    def __init__(self, register: Side, steps: Steps, is_free: Mask, namesake: Indices, reach: float) -> None:
        self._register = register
        self._steps = steps
        self._reach = reach
        self._namesake = namesake.tolist()
        self._line = steps.line.tolist()
        self._length = steps.length.tolist()
        self._taken = set(np.flatnonzero(~is_free).tolist())
        self._xy = np.concatenate([steps.start, steps.end])
        self._tree = cKDTree(self._xy)
        self._nodes = self._with_gaps_closed(step_nodes(steps, register).T.ravel())
        self._onward: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for step, (start, end) in enumerate(self._nodes.reshape(2, -1).T.tolist()):
            self._onward[start].append((step, end))
            self._onward[end].append((step, start))
        self._place = dict(zip(self._nodes.tolist(), self._xy.tolist()))

    def _with_gaps_closed(self, nodes: Indices) -> Indices:
        """Join each loose end to the nearest node of another line, if that is near. `nodes` is over the steps' ends."""
        line = np.tile(self._steps.line, 2)
        loose = np.flatnonzero(np.bincount(nodes)[nodes] == 1)
        gaps, near = self._tree.query(self._xy[loose], range(1, 9), distance_upper_bound=_GAP_M)
        is_other = np.isfinite(gaps) & (np.append(line, -1)[near] != line[loose, None])
        joins = is_other.any(axis=1)
        other = near[np.arange(len(loose)), is_other.argmax(axis=1)]
        return pieces(nodes.max() + 1, nodes[loose[joins]], nodes[other[joins]])[nodes]

    def _near(self, point: Floats) -> dict[int, float]:
        """Return the nodes within reach of a point, each with the cost of ending a route there."""
        found = self._tree.query_ball_point(point, self._reach)
        gaps = np.linalg.norm(self._xy[found] - point, axis=1)
        return dict(zip(self._nodes[found].tolist(), (_OFF_THE_END * gaps).tolist()))

    def _cheapest(self, ends: Floats, line: int, diameter: float, longest: float, most_taken: float) -> list[int]:
        """Return the steps of the cheapest route between two points that is not too long. There may be none."""
        factors: dict[int, float] = {}  # by the register's line

        def cost_of(step: int) -> float:
            own = self._line[step]
            if own not in factors:
                size = 1 + _OTHER_SIZE * float(size_difference(self._register.diameter[own], diameter))
                kind = 1 if self._register.is_main[own] else _NO_MAIN
                factors[own] = _SAME_ID if self._namesake[own] == line else size * kind
            return factors[own] * self._length[step] * (_TAKEN if step in self._taken else 1)

        targets = self._near(ends[1])
        goal = ends[1].tolist()
        waiting = [(cost, 0.0, 0.0, node, -1, -1) for node, cost in self._near(ends[0]).items()] if targets else []
        heapq.heapify(waiting)
        came_by: dict[int, tuple[int, int]] = {}
        best_cost, best_node = math.inf, -1
        while waiting and waiting[0][0] < best_cost:
            cost, metres, taken_m, node, step, before = heapq.heappop(waiting)
            if node in came_by or metres + math.dist(self._place[node], goal) > longest + self._reach:
                continue
            came_by[node] = step, before
            if cost + targets.get(node, math.inf) < best_cost:
                best_cost, best_node = cost + targets[node], node
            for onward, head in self._onward[node]:
                length = self._length[onward]
                then_taken_m = taken_m + length * (onward in self._taken)
                if head not in came_by and then_taken_m <= most_taken * longest:
                    heapq.heappush(waiting, (cost + cost_of(onward), metres + length, then_taken_m, head, onward, node))
        route = []
        while best_node >= 0:
            step, best_node = came_by[best_node]
            route += [step] if step >= 0 else []
        return route

    def _take_route(self, model: Side, line: int, times: float, most_taken: float) -> Route | None:
        lengths = np.array([model.length[line], model.geometry[line].length])
        ends = end_coordinates(model.geometry[[line]])[0]
        steps = self._cheapest(ends, line, model.diameter[line], times * lengths.max() + _SLACK_M, most_taken)
        metres = self._steps.length[steps]
        # A drawing that is much shorter than the stated length has lost its bends, so only the stated length counts.
        compared = lengths[:1] if model.is_straightened[line] else lengths
        misfit = np.abs(np.log((metres.sum() + _SLACK_M) / (compared + _SLACK_M))).min()
        if not steps or misfit > math.log(times):
            return None
        self._taken.update(steps)
        sizes = size_difference(self._register.diameter[self._steps.line[steps]], model.diameter[line])
        return Route(steps, float((1 - misfit / math.log(_LONGEST)) * (1 - 0.6 * np.average(sizes, weights=metres))))

    def routes(self, model: Side, lines: Indices) -> dict[int, Route]:
        """Return a route for each of these lines of the model that has one of about its length."""
        found: dict[int, Route] = {}
        shortest_first = lines[np.argsort(model.length[lines], kind="stable")].tolist()
        for times, most_taken in _ROUNDS:
            for line in (line for line in shortest_first if line not in found):
                if route := self._take_route(model, line, times, most_taken):
                    found[line] = route
        return found
