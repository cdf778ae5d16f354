"""The states of the dynamic programme: who reaches whom among the boundary vertices.

A state is a bit matrix in one integer; bit `i * width + j` says that slot i reaches slot j. Row 0
is the root's. Once the root reaches a vertex, nothing else about it matters, and its column is cleared.
A key is the set of slots, as bits, that could still feed a node: 0 if the node is lost.
"""

from __future__ import annotations

from collections.abc import Iterator

SUPPLIED = -1
Waiting = frozenset  # the keys of the terminals that are not yet supplied


def bits(mask: int) -> Iterator[int]:
    while mask:
        low = mask & -mask
        yield low.bit_length() - 1
        mask ^= low


class Move:
    """The state that a union of two states becomes, after its transitive closure is taken and a slot is forgotten."""

    __slots__ = ("_closed", "_supplied", "_keep", "_matrix", "keys", "state", "waits")

    def __init__(self, matrix: Matrix, union: int, pivots: tuple[int, ...], forget: int) -> None:
        width = matrix.width
        row = matrix.row
        column = matrix.column
        # Both halves were closed, so a new path can only turn at a vertex that they share (Warshall).
        for pivot in pivots:
            onward = (union >> pivot * width) & row
            if onward:
                union |= ((union >> pivot) & column) * onward
        self._supplied = union & row
        self._closed = (union ^ union & (column * self._supplied | matrix.diagonal)) | self._supplied
        self._matrix = matrix
        self._keep = ~(1 << forget)
        self.state = (
            self._closed ^ self._closed & (row << forget * width | column << forget) if forget else self._closed
        )
        self.keys: dict[int, int] = {}
        self.waits: dict[Waiting, Waiting | None] = {}

    def key(self, key: int) -> int:
        if key not in self.keys:
            result = SUPPLIED
            if not key & self._supplied:
                result = key
                feeders = self._closed & (self._matrix.column * key)
                while feeders:
                    slot = (feeders.bit_length() - 1) // self._matrix.width
                    result |= 1 << slot
                    feeders &= (1 << slot * self._matrix.width) - 1
                result &= self._keep
            self.keys[key] = result
        return self.keys[key]

    def waiting(self, keys: Waiting) -> Waiting | None:
        """Return the keys of the terminals that still wait after the move, or None if a terminal is lost.

        A key that contains another adds nothing, and is dropped.
        """
        left = {self.key(key) for key in keys} - {SUPPLIED}
        result = None if 0 in left else Waiting(k for k in left if not any(o != k and o & k == o for o in left))
        self.waits[keys] = result
        return result


class Matrix:
    """The masks for states over the first `used` slots. Most tables use only low slots, and their masks are short."""

    def __init__(self, width: int, used: int) -> None:
        self.width = width
        self.row = (1 << width) - 1
        self.column = sum(1 << i * width for i in range(used))
        self.diagonal = sum(1 << i * (width + 1) for i in range(used))
