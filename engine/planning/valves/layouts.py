"""Find the best layouts of one segment for each number of new valves. If there are few, all are tried.

Otherwise the layouts found so far are recombined. Neighbouring pieces are joined, and a piece is cut again along a
random spanning tree. That moves several valves at once, which a loop needs, as one valve alone gains nothing there. If
the aim is the worst shut-off, the pieces of all those layouts are then combined freely.
"""

from __future__ import annotations

import bisect
import math
import random
from collections.abc import Callable, Iterator
from itertools import combinations
from typing import NamedTuple

from .covering import LARGEST_SEGMENT, Covering
from .graph import Score, Segment, members

_MOST_TRIED = 1_500_000  # layouts times the segment's size, for one number of valves
_KEPT = 40  # layouts, for each number of valves
_SPARE = 2  # valves: a layout with this many too many may lead to a good one
_CUTS_SCORED = 3  # of each size, from one tree
_BY_HARM = 0.5  # the share of the steps that pick a piece by its harm; the others pick any piece
_JOINING = 0.7  # the share of the steps that join a neighbour to the piece before they cut it
_KEPT_IF_LARGE = 2
_SIZES_IF_LARGE = 4  # of the cuts, from the smallest
_OVERHEAD = 20  # the work of handling a layout, in atoms
_PATIENCE = 8  # steps without a gain, for each atom and valve


class Option(NamedTuple):
    valves: int
    score: Score
    layout: tuple[int, ...]


class _Kept(NamedTuple):
    rank: tuple[float, ...]  # the lower, the better
    layout: tuple[int, ...]


class Layouts:
    """The search for one segment's best layouts, with those found so far."""

    def __init__(self, segment: Segment) -> None:
        self.segment = segment
        whole = ((1 << segment.size) - 1,)
        self.today = segment.total(whole)
        self.exact_up_to = 0  # valves
        self._best: dict[int, list[Option]] = {0: [Option(0, self.today, whole)]}
        self._beside: list[list[tuple[int, int]]] = [[] for _ in range(segment.size)]  # each edge, and its other atom
        for edge, (one, other) in enumerate(segment.edges):
            self._beside[one].append((edge, other))
            self._beside[other].append((edge, one))
        self._random = random.Random(0)  # nosec
        self._is_large = segment.size > LARGEST_SEGMENT  # then each score takes long, and the search is narrower

    @property
    def options(self) -> list[Option]:
        """The best layouts, the fewest valves first.

        For each number of valves, it has those that no other beats in both the worst shut-off and the risk.
        """
        return [option for count in sorted(self._best) for option in self._best[count]]

    def floor(self) -> Score:
        """Return a score that no layout can beat: that of a valve in every place, or 0 for a very large segment."""
        size = self.segment.size
        return self.segment.total([1 << atom for atom in range(size)]) if size**2 <= _MOST_TRIED else Score(0, 0)

    def valves_of(self, layout: tuple[int, ...]) -> list[int]:
        piece_of = {atom: number for number, piece in enumerate(layout) for atom in members(piece)}
        return [edge for edge, (one, other) in enumerate(self.segment.edges) if piece_of[one] != piece_of[other]]

    def _offer(self, count: int, layout: tuple[int, ...]) -> None:
        score = self.segment.total(layout)
        known = self._best.setdefault(count, [])
        if not any(other.score.worst <= score.worst and other.score.risk <= score.risk for other in known):
            known[:] = [other for other in known if other.score.worst < score.worst or other.score.risk < score.risk]
            known.append(Option(count, score, layout))

    def try_all(self, most: int, check: Callable[[], None]) -> None:
        """Try every layout with up to `most` valves. Stop at the first number of valves that has too many layouts."""
        segment = self.segment
        edges = range(len(segment.edges))
        for count in range(self.exact_up_to + 1, most + 1):
            if math.comb(len(edges), count) * (segment.size + len(edges)) > _MOST_TRIED:
                return
            for valves in combinations(edges, count):
                check()
                self._offer(count, tuple(segment.parted_by(valves)))
            self.exact_up_to = count

    def _tree(self, piece: int) -> tuple[list[int], dict[int, int], dict[int, int]]:
        """Draw a random spanning tree of a piece.

        Returns its atoms from the root on, their parents, and each atom's edges within the piece, as bits.
        """
        atoms = list(members(piece))
        edges = dict.fromkeys(atoms, 0)
        parent: dict[int, int] = {}
        frontier = [(self._random.choice(atoms), -1)]
        while frontier:
            place = int(self._random.random() * len(frontier))
            frontier[place], frontier[-1] = frontier[-1], frontier[place]
            atom, before = frontier.pop()
            if atom not in parent:
                parent[atom] = before
                for edge, other in self._beside[atom]:
                    if other in edges:
                        edges[atom] |= 1 << edge
                        frontier.append((other, atom))
        return list(parent), parent, edges

    def _cuts(self, piece: int, most: int, by_worst: bool) -> Iterator[tuple[int, int]]:
        """Yield promising ways to cut a piece in two, each as the number of valves and one of the two parts.

        The parts' own demands decide which cuts are promising.
        """
        segment = self.segment
        order, parent, edges = self._tree(piece)
        below = {atom: 1 << atom for atom in order}
        demand = {atom: segment.inside[atom] for atom in order}
        time_out = {atom: segment.seconds_out[atom] for atom in order}
        for atom in order[:0:-1]:
            above = parent[atom]
            below[above] |= below[atom]
            edges[above] ^= edges[atom]  # an edge with both ends below drops out
            demand[above] += demand[atom]
            time_out[above] += time_out[atom]
        root = order[0]
        by_size: dict[int, list[tuple[float, int]]] = {}
        for atom in order[1:]:
            rest = demand[root] - demand[atom]
            spared = time_out[atom] * rest + (time_out[root] - time_out[atom]) * demand[atom]
            promise = min(demand[atom], rest) if by_worst else spared
            by_size.setdefault(bin(edges[atom]).count("1"), []).append((promise, atom))
        sizes = sorted(size for size in by_size if size <= most)
        for size in sizes[:_SIZES_IF_LARGE] if self._is_large else sizes:
            cuts = sorted(by_size[size])
            scored = cuts[-1:] if self._is_large else [*cuts[-_CUTS_SCORED:], self._random.choice(cuts)]
            yield from ((size, below[atom]) for _, atom in dict.fromkeys(scored))

    def _joined(self, layout: tuple[int, ...], piece: int) -> tuple[int, int]:
        """Return a random neighbour of `piece`, and the number of valves between the two."""
        across = [other for atom in members(piece) for _, other in self._beside[atom] if not piece >> other & 1]
        atom = self._random.choice(across)
        neighbour = next(other for other in layout if other >> atom & 1)
        return neighbour, sum(neighbour >> other & 1 for other in across)

    def _step(
        self, count: int, layout: tuple[int, ...], most: int, by_worst: bool
    ) -> Iterator[tuple[int, tuple[int, ...]]]:
        """The layouts that one recombination makes of this one, each with its number of valves."""
        draw = self._random
        scores = [self.segment.score(piece) for piece in layout]
        weights = [(score.worst**4 if by_worst else score.risk) + 1e-300 for score in scores]
        (piece,) = draw.choices(layout, weights if draw.random() < _BY_HARM else None)
        others = [other for other in layout if other != piece]
        if others and draw.random() < _JOINING:
            neighbour, between = self._joined(layout, piece)
            others.remove(neighbour)
            piece |= neighbour
            count -= between
            yield count, (piece, *others)
        for size, part in self._cuts(piece, most - count, by_worst):
            yield count + size, (part, piece ^ part, *others)

    def _rank(self, layout: tuple[int, ...], by_worst: bool) -> tuple[float, ...]:
        scores = [self.segment.score(piece) for piece in layout]
        if by_worst:
            return tuple(sorted((score.worst for score in scores), reverse=True))
        return (sum(score.risk for score in scores),)

    def recombine(self, most: int, by_worst: bool, work: float, check: Callable[[], None]) -> None:
        """Recombine the layouts until nothing better has been found for a long time, or `work` atoms are scored."""
        kept: dict[int, list[_Kept]] = {}
        for option in self.options:
            layout = tuple(sorted(option.layout))
            bisect.insort(kept.setdefault(len(self.valves_of(layout)), []), _Kept(self._rank(layout, by_worst), layout))
        room = _KEPT_IF_LARGE if self._is_large else _KEPT
        idle = 0
        while idle < _PATIENCE * self.segment.size * most and work > 0:
            check()
            idle += 1
            count = self._random.choice(list(kept))
            parent = kept[count][int(self._random.random() ** 2 * len(kept[count]))]
            for valves, pieces in self._step(count, parent.layout, most + _SPARE, by_worst):
                work -= self.segment.size + _OVERHEAD
                layout = tuple(sorted(pieces))
                child = _Kept(self._rank(layout, by_worst), layout)
                rivals = kept.setdefault(valves, [])
                place = bisect.bisect_left(rivals, child)
                if place < room and child not in rivals[place : place + 1]:
                    if not rivals or child.rank[0] < rivals[0].rank[0] * (1 - 1e-9):
                        idle = 0
                    rivals.insert(place, child)
                    del rivals[room:]
                    self._offer(valves, layout)
            work -= _OVERHEAD + 2 * self.segment.size * self._is_large  # for the tree

    def mix(self, most: int, check: Callable[[], None]) -> None:
        """Look for a smaller worst shut-off by combining pieces from different layouts."""
        if self._is_large:
            return
        covering = Covering(self.segment)
        for count in range(most, self.exact_up_to, -1):
            check()
            worst = min(option.score.worst for option in self.options if option.valves <= count)
            while layout := covering.under(worst, count):
                self._offer(len(self.valves_of(layout)), layout)
                worst = self.segment.total(layout).worst
                check()
